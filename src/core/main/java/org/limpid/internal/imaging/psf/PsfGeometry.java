package org.limpid.internal.imaging.psf;

import java.util.Arrays;
import java.util.Comparator;
import java.util.stream.IntStream;
import org.limpid.internal.grid.Grid;
import org.limpid.internal.grid.Rows;
import org.limpid.internal.grid.Shape;

/** Where the light of a PSF lies. The PSF has no negative or NaN values. */
public final class PsfGeometry {
    /** The share of the largest value at which the top of a PSF begins. */
    private static final float TOP = 0.7f;

    private PsfGeometry() {}

    /** The centre by convention: size / 2 on each axis. */
    public static int[] centre(Shape shape) {
        return new int[] {shape.nx() / 2, shape.ny() / 2, shape.nz() / 2};
    }

    /**
     * The middle of the bright top, since in a measured PSF noise decides which voxel is the brightest. Where the top
     * has separate lobes, the middle of the brightest voxels.
     */
    public static int[] peak(Grid psf) {
        Shape shape = psf.shape();
        float top = psf.max();
        int[] centre = centre(shape);
        if (psf.get(0, 0, 0) == top && psf.get(centre[0], centre[1], centre[2]) < top) {
            return new int[Shape.AXES];
        }
        int[] middle = centroidAbove(psf, TOP * top);
        return psf.get(middle[0], middle[1], middle[2]) > TOP * top ? middle : centroidAbove(psf, Math.nextDown(top));
    }

    private static int[] centroidAbove(Grid psf, float level) {
        Shape shape = psf.shape();
        double[] sums = new double[Shape.AXES];
        double light = 0;
        for (int r = 0; r < shape.rows(); r++) {
            for (int x = 0; x < shape.nx(); x++) {
                double excess = Math.max(0, psf.row(r)[x] - level);
                int z = r / shape.ny();
                sums[0] += excess * x;
                sums[1] += excess * (r % shape.ny());
                sums[2] += excess * z;
                light += excess;
            }
        }
        double total = light;
        return Arrays.stream(sums)
                .mapToInt(sum -> (int) Math.round(sum / total))
                .toArray();
    }

    /** The slice that holds the brightest voxel; of several, the one nearest the centre. */
    public static int focalPlane(Grid psf) {
        Shape shape = psf.shape();
        Shape plane = new Shape(shape.nx(), shape.ny(), 1);
        float top = psf.max();
        return IntStream.range(0, shape.nz())
                .boxed()
                .filter(z -> psf.crop(new int[] {0, 0, z}, plane).max() == top)
                .min(Comparator.comparingInt(z -> Math.abs(z - shape.nz() / 2)))
                .orElseThrow();
    }

    /**
     * The PSF with its peak at the centre, and all its light. A peak on the first sample of an axis marks a PSF stored
     * wrapped, as Fourier transforms have it, which is rolled; otherwise the short side is padded with zeros.
     */
    public static Grid recentred(Grid psf) {
        Shape shape = psf.shape();
        int[] peak = peak(psf);
        int[] sizes = new int[Shape.AXES];
        int[][] sources = new int[Shape.AXES][];
        for (int axis = 0; axis < Shape.AXES; axis++) {
            int n = shape.size(axis);
            int at = peak[axis];
            int size = at == 0 || at == n / 2 ? n : 2 * Math.max(at, n - 1 - at) + 1;
            sizes[axis] = size;
            sources[axis] = new int[size];
            Arrays.setAll(sources[axis], i -> {
                int source = i - size / 2 + at;
                return at == 0 ? Math.floorMod(source, n) : source < n ? source : -1;
            });
        }
        return Grid.of(Shape.of(sizes), (x, y, z) -> {
            boolean inside = sources[0][x] >= 0 && sources[1][y] >= 0 && sources[2][z] >= 0;
            return inside ? psf.get(sources[0][x], sources[1][y], sources[2][z]) : 0;
        });
    }

    /**
     * The level of a constant background, or 0 if there seems to be none. Towards the rim of its focal plane a real
     * PSF keeps falling, while a background levels out.
     */
    public static double pedestal(Grid psf) {
        Shape shape = psf.shape();
        int[] peak = peak(psf);
        double[] sums = new double[2];
        int[] counts = new int[2];
        for (int y = 0; y < shape.ny(); y++) {
            for (int x = 0; x < shape.nx(); x++) {
                double radius = Math.max(outward(x, peak[0], shape.nx()), outward(y, peak[1], shape.ny()));
                if (radius > 0.65) {
                    int ring = radius > 0.85 ? 1 : 0;
                    sums[ring] += psf.get(x, y, peak[2]);
                    counts[ring]++;
                }
            }
        }
        double rim = sums[1] / counts[1];
        boolean level = rim > 0.75 * sums[0] / counts[0];
        boolean matters = rim * (double) shape.count() > 0.1 * psf.sum() && psf.max() > 2 * rim;
        return level && matters && peak[0] + peak[1] > 0 ? rim : 0;
    }

    private static double outward(int position, int peak, int size) {
        return Math.abs(position - peak) / (double) Math.max(1, Math.max(peak, size - 1 - peak));
    }

    /** The light in each slice. */
    public static double[] sliceLight(Grid psf) {
        double[] light = new double[psf.shape().nz()];
        for (int r = 0; r < psf.shape().rows(); r++) {
            light[r / psf.shape().ny()] += Rows.sum(psf.row(r));
        }
        return light;
    }

    /** Whether light that is out of focus is spread and not lost: a slice with a tenth of the peak keeps most of it. */
    public static boolean isWidefield(Grid psf) {
        double[] light = sliceLight(psf);
        double inFocus = light[focalPlane(psf)];
        Shape plane = new Shape(psf.shape().nx(), psf.shape().ny(), 1);
        float peak = psf.max();
        return IntStream.range(0, light.length)
                .anyMatch(z -> light[z] > 0.7 * inFocus
                        && psf.crop(new int[] {0, 0, z}, plane).max() < 0.1 * peak);
    }
}
