package org.limpid.internal.imaging.psf;

import org.limpid.internal.grid.Grid;
import org.limpid.internal.grid.Shape;

/** Changes the size of a PSF, and keeps its centre at size / 2. */
public final class PsfCropping {
    private PsfCropping() {}

    /** The least size about the centre that holds all which is not zero. */
    public static Shape support(Grid psf) {
        Shape shape = psf.shape();
        int[] reach = new int[Shape.AXES];
        for (int r = 0; r < shape.rows(); r++) {
            float[] row = psf.row(r);
            int first = 0;
            int last = row.length - 1;
            while (first <= last && row[first] == 0) {
                first++;
            }
            while (first < last && row[last] == 0) {
                last--;
            }
            if (first <= last) {
                reach[0] = Math.max(reach[0], Math.max(shape.nx() / 2 - first, last - shape.nx() / 2));
                reach[1] = Math.max(reach[1], Math.abs(r % shape.ny() - shape.ny() / 2));
                reach[2] = Math.max(reach[2], Math.abs(r / shape.ny() - shape.nz() / 2));
            }
        }
        return Shape.of(axis -> 2 * reach[axis] + 1).atMost(shape);
    }

    /** A PSF of odd sizes, without the outer layers that hold no more than a share of the light on each axis. */
    public static Grid trimmed(Grid psf, double share) {
        Shape shape = psf.shape();
        double[][] sums = {new double[shape.nx()], new double[shape.ny()], new double[shape.nz()]};
        for (int r = 0; r < shape.rows(); r++) {
            for (int x = 0; x < shape.nx(); x++) {
                sums[0][x] += psf.row(r)[x];
                sums[1][r % shape.ny()] += psf.row(r)[x];
                sums[2][r / shape.ny()] += psf.row(r)[x];
            }
        }
        int[] sizes = new int[Shape.AXES];
        double total = psf.sum();
        for (int axis = 0; axis < Shape.AXES; axis++) {
            int n = shape.size(axis);
            int cut = 0;
            double lost = sums[axis][0] + sums[axis][n - 1];
            while (n - 2 * cut > 3 && lost <= share * total) {
                cut++;
                lost += sums[axis][cut] + sums[axis][n - 1 - cut];
            }
            sizes[axis] = n - 2 * cut;
        }
        return psf.centred(Shape.of(sizes));
    }
}
