package org.limpid.internal.imaging.noise;

import java.util.DoubleSummaryStatistics;
import org.limpid.internal.grid.Grid;
import org.limpid.internal.grid.Shape;

/**
 * Tells an image that holds nothing but noise. Binning n pixels divides the variance of noise by n, but not that of a
 * specimen, and noise has no pixel that stands far out. It needs no model of the camera, and errs towards seeing a specimen.
 */
public final class EmptyField {
    /** Fewer pixels cannot show that nothing is there. */
    private static final int FEWEST_PIXELS = 1024;

    private static final int FEWEST_DIFFERENCES = 16;

    /** Noise that is correlated between neighbours loses less by the first binning, and by those after it, by these factors. */
    private static final double FIRST_EXCESS = 2;

    private static final double LATER_EXCESS = 1.4;

    /** In standard deviations: of a variance by chance, and of the largest difference that noise makes. */
    private static final double CHANCE = 4;

    private static final double OUTSTANDING = 7;

    private EmptyField() {}

    /** Pixels that are NaN are passed over. */
    public static boolean is(Grid image) {
        if (image.countFrom(Float.NEGATIVE_INFINITY) < FEWEST_PIXELS) {
            return false;
        }
        Grid binned = image;
        double base = 0;
        double pixels = 1;
        for (int level = 0; ; level++) {
            DoubleSummaryStatistics squares = squaredDifferences(binned);
            if (squares.getCount() < FEWEST_DIFFERENCES) {
                return level > 2;
            }
            double variance = pixels * squares.getAverage();
            // Neighbouring differences share samples, which doubles the scatter of their mean square.
            double allowed =
                    (level == 1 ? FIRST_EXCESS : LATER_EXCESS) + CHANCE * Math.sqrt(4.0 / (double) squares.getCount());
            if (squares.getMax() > OUTSTANDING * OUTSTANDING * squares.getAverage()
                    || (level > 0 && variance > allowed * base)) {
                return false;
            }
            base = level < 2 ? variance : base;
            Grid next = halved(binned);
            if (next.shape().equals(binned.shape())) {
                return level >= 2;
            }
            pixels *= Math.min(2, binned.shape().nx())
                    * Math.min(2, binned.shape().ny());
            binned = next;
        }
    }

    /** Second differences along each axis, which a gradient of the illumination does not enter. */
    private static DoubleSummaryStatistics squaredDifferences(Grid grid) {
        Shape shape = grid.shape();
        DoubleSummaryStatistics squares = new DoubleSummaryStatistics();
        for (int axis = 0; axis < Shape.AXES; axis++) {
            int dx = axis == 0 ? 1 : 0;
            int dy = axis == 1 ? 1 : 0;
            int dz = axis == 2 ? 1 : 0;
            for (int z = dz; z < shape.nz() - dz; z++) {
                for (int y = dy; y < shape.ny() - dy; y++) {
                    float[] before = grid.row(y - dy, z - dz);
                    float[] here = grid.row(y, z);
                    float[] after = grid.row(y + dy, z + dz);
                    for (int x = dx; x < shape.nx() - dx; x++) {
                        double difference = before[x - dx] - 2.0 * here[x] + after[x + dx];
                        if (!Double.isNaN(difference)) {
                            squares.accept(difference * difference);
                        }
                    }
                }
            }
        }
        return squares;
    }

    /** The means of two by two pixels, or NaN if one of them is. */
    private static Grid halved(Grid grid) {
        Shape shape = grid.shape();
        int dx = Math.min(1, shape.nx() - 1);
        int dy = Math.min(1, shape.ny() - 1);
        return Grid.of(
                new Shape(shape.nx() >> dx, shape.ny() >> dy, shape.nz()),
                (x, y, z) -> ((double) grid.get(2 * x, 2 * y, z)
                                + grid.get(2 * x + dx, 2 * y, z)
                                + grid.get(2 * x, 2 * y + dy, z)
                                + grid.get(2 * x + dx, 2 * y + dy, z))
                        / 4);
    }
}
