package org.limpid.internal.imaging.faults;

import java.util.Arrays;
import java.util.stream.IntStream;
import org.limpid.internal.grid.Grid;
import org.limpid.internal.grid.Region;
import org.limpid.internal.grid.Shape;
import org.limpid.internal.grid.Source;

/**
 * The mean brightness of each slice, in 4 x 4 windows and in one over the whole field. The windows are tapered, so that light that
 * spreads with the defocus leaves them only slowly. Each slice is compared with the one before it on the pixels that both have.
 */
final class SliceLight {
    private static final int ACROSS = 4;

    /** The number of small windows, which is also the index of the large one. */
    static final int WHOLE = ACROSS * ACROSS;

    private final double[][] weights;
    private final double[][] sums;
    private final double[][] before;
    private final boolean[] measured;

    SliceLight(Source volume) {
        Shape shape = volume.shape();
        weights = new double[WHOLE + 1][shape.nz()];
        sums = new double[WHOLE + 1][shape.nz()];
        before = new double[WHOLE + 1][shape.nz()];
        measured = new boolean[shape.nz()];
        double[] across = Slices.taper(shape.nx());
        double[] down = Slices.taper(shape.ny());
        double[] smallAcross = windows(shape.nx());
        double[] smallDown = windows(shape.ny());
        for (Region band : Slices.bands(shape)) {
            Grid last = null;
            for (int z = 0; z < shape.nz(); z++) {
                Grid plane = volume.read(Slices.at(band, z));
                if (!Float.isFinite(plane.max())) {
                    continue;
                }
                measured[z] = true;
                for (int r = 0; r < band.size().ny(); r++) {
                    int y = band.y() + r;
                    float[] row = plane.row(r);
                    float[] earlier = last == null ? row : last.row(r);
                    for (int x = 0; x < row.length; x++) {
                        if (!Float.isNaN(row[x] - earlier[x])) {
                            int window = ACROSS * x / shape.nx() + ACROSS * (ACROSS * y / shape.ny());
                            add(window, z, smallAcross[x] * smallDown[y], row[x], earlier[x]);
                            add(WHOLE, z, across[x] * down[y], row[x], earlier[x]);
                        }
                    }
                }
                last = plane;
            }
        }
    }

    private static double[] windows(int length) {
        double[] weights = new double[length];
        Arrays.setAll(weights, i -> Math.abs(StrictMath.sin(Math.PI * ACROSS * (i + 0.5) / length)));
        return weights;
    }

    private void add(int window, int z, double weight, float value, float earlier) {
        weights[window][z] += weight;
        sums[window][z] += weight * value;
        before[window][z] += weight * earlier;
    }

    /** In raw units; NaN for a slice without pixels in the window. */
    double[] means(int window) {
        double[] means = new double[measured.length];
        Arrays.setAll(means, z -> sums[window][z] / weights[window][z]);
        return means;
    }

    /** About the number of pixels behind a mean. */
    double pixels(int window, int z) {
        return weights[window][z];
    }

    /** The lowest mean of a window. */
    double least(int window) {
        return IntStream.range(0, measured.length)
                .filter(z -> weights[window][z] > 0)
                .mapToDouble(z -> Math.min(sums[window][z], before[window][z]) / weights[window][z])
                .min()
                .orElse(Double.POSITIVE_INFINITY);
    }

    /** The logarithm of the light above a level that is below {@link #least}, but for a constant. */
    double[] logarithms(int window, double dark) {
        double[] profile = new double[measured.length];
        double level = 0;
        for (int z = 0; z < profile.length; z++) {
            double floor = dark * weights[window][z];
            boolean known = weights[window][z] > 0;
            level += known ? StrictMath.log((sums[window][z] - floor) / (before[window][z] - floor)) : 0;
            profile[z] = known ? level : Double.NaN;
        }
        return profile;
    }
}
