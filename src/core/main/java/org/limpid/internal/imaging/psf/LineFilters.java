package org.limpid.internal.imaging.psf;

import java.util.function.BiConsumer;
import org.limpid.internal.grid.Grid;
import org.limpid.internal.grid.Shape;

/** Work on a grid that is done one line at a time. */
public final class LineFilters {
    /** The full width at half maximum of a Gaussian, in standard deviations. */
    static final double FWHM = 2 * Math.sqrt(2 * Math.log(2));

    private LineFilters() {}

    /** A grid whose lines along an axis have the given length, and are filled by {@code rule} from those of another. */
    public static Grid map(Grid grid, int axis, int length, BiConsumer<double[], double[]> rule) {
        Shape shape = grid.shape();
        int[] sizes = {shape.nx(), shape.ny(), shape.nz()};
        double[] from = new double[sizes[axis]];
        double[] to = new double[length];
        sizes[axis] = length;
        Grid result = new Grid(Shape.of(sizes));
        int inner = axis == 0 ? 1 : 0;
        int outer = axis == 2 ? 1 : 2;
        int[] at = new int[Shape.AXES];
        for (at[outer] = 0; at[outer] < sizes[outer]; at[outer]++) {
            for (at[inner] = 0; at[inner] < sizes[inner]; at[inner]++) {
                for (at[axis] = 0; at[axis] < from.length; at[axis]++) {
                    from[at[axis]] = grid.get(at[0], at[1], at[2]);
                }
                rule.accept(from, to);
                for (at[axis] = 0; at[axis] < length; at[axis]++) {
                    result.set(at[0], at[1], at[2], to[at[axis]]);
                }
            }
        }
        return result;
    }

    /** Blurs with a Gaussian of the given standard deviations, in samples. The edges are mirrored. */
    public static Grid smoothed(Grid grid, double... sigmas) {
        Grid result = grid;
        for (int axis = 0; axis < Shape.AXES; axis++) {
            int n = grid.shape().size(axis);
            int reach = Math.min(n - 1, (int) Math.ceil(3 * sigmas[axis]));
            double[] taps = new double[2 * reach + 1];
            double sum = 0;
            for (int i = -reach; i <= reach; i++) {
                taps[i + reach] = i == 0 ? 1 : Math.exp(-0.5 * i * i / (sigmas[axis] * sigmas[axis]));
                sum += taps[i + reach];
            }
            double scale = 1 / sum;
            result = map(result, axis, n, (from, to) -> {
                for (int i = 0; i < n; i++) {
                    double value = 0;
                    for (int t = 0; t < taps.length; t++) {
                        int j = i + t - reach;
                        value += taps[t] * from[j < 0 ? -j : j >= n ? 2 * (n - 1) - j : j];
                    }
                    to[i] = scale * value;
                }
            });
        }
        return result;
    }
}
