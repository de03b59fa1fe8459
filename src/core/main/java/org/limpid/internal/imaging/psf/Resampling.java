package org.limpid.internal.imaging.psf;

import java.util.Arrays;
import org.limpid.internal.grid.Grid;
import org.limpid.internal.grid.Shape;

/**
 * Carries a PSF over to voxels of another size, with its sum and its centre at size / 2. The running sum along each
 * line is interpolated by a monotone cubic, so that no light is lost and none turns negative.
 */
public final class Resampling {
    private Resampling() {}

    /** Takes the new side over the old for each axis. Values that are NaN or infinite count as zero. */
    public static Grid resampled(Grid psf, double... ratios) {
        Grid result = Grid.of(psf.shape(), (x, y, z) -> Float.isFinite(psf.get(x, y, z)) ? psf.get(x, y, z) : 0);
        double flux = result.sum();
        for (int axis = 0; axis < 2; axis++) {
            result = along(result, axis, ratios[axis], ratios[axis]);
        }
        // A pixel gathers light, but a slice is a sample: a longer step must not blur. Where the slices are too few to
        // catch the light in this way, they gather it too.
        Grid sampled = along(result, 2, ratios[2], 1);
        if (sampled != result && Math.abs(sampled.sum() * ratios[2] - flux) < 0.1 * Math.abs(flux)) {
            sampled.rescale(flux / sampled.sum(), 0);
            return sampled;
        }
        return along(result, 2, ratios[2], ratios[2]);
    }

    /** Each new sample takes the light within a window, whose width is in old samples. */
    private static Grid along(Grid psf, int axis, double ratio, double window) {
        int n = psf.shape().size(axis);
        if (ratio == 1 || (n == 1 && axis == Shape.AXES - 1)) {
            return psf;
        }
        int centre = n / 2;
        int half = (int) Math.ceil((centre + 0.5) / ratio - 0.5 - 1e-9);
        double[] sums = new double[n + 1];
        return LineFilters.map(psf, axis, 2 * half + 1, (from, to) -> {
            for (int i = 0; i < n; i++) {
                sums[i + 1] = sums[i] + from[i];
            }
            for (int i = 0; i < to.length; i++) {
                double middle = centre + 0.5 + (i - half) * ratio;
                to[i] = sumUpTo(middle + window / 2, from, sums) - sumUpTo(middle - window / 2, from, sums);
            }
        });
    }

    /**
     * Moves an image along an axis, into lines of another length that are zero elsewhere. It keeps the light of each spot, and
     * sets no sample below the least of its line. Those next to one that is not finite become NaN.
     */
    public static Grid moved(Grid image, int axis, int length, double distance) {
        int n = image.shape().size(axis);
        double[] sums = new double[n + 1];
        double[] light = new double[n];
        return LineFilters.map(image, axis, length, (from, to) -> {
            double least = Arrays.stream(from).filter(Double::isFinite).min().orElse(0);
            for (int i = 0; i < n; i++) {
                light[i] = Double.isFinite(from[i]) ? from[i] - least : 0;
                sums[i + 1] = sums[i] + light[i];
            }
            for (int i = 0; i < length; i++) {
                double first = Math.max(0, i - distance);
                double last = Math.min(n, i + 1 - distance);
                // A sample that is less than half covered counts as outside, and any other as wholly inside.
                boolean inside = last - first >= 0.5;
                to[i] = inside
                        ? least + (sumUpTo(last, light, sums) - sumUpTo(first, light, sums)) / (last - first)
                        : 0;
                if (inside && !Double.isFinite(from[(int) first] + from[(int) Math.ceil(last) - 1])) {
                    to[i] = Double.NaN;
                }
            }
        });
    }

    /** Sample i lies between the positions i and i + 1. */
    private static double sumUpTo(double position, double[] line, double[] sums) {
        if (position <= 0 || position >= line.length) {
            return position <= 0 ? 0 : sums[line.length];
        }
        int i = (int) position;
        double t = position - i;
        double bend = (1 - t) * density(line, i) - t * density(line, i + 1);
        return sums[i] + t * t * (3 - 2 * t) * line[i] + t * (1 - t) * bend;
    }

    /** The light at the border before sample i: to fourth order, but held to what keeps the running sum monotone. */
    private static double density(double[] line, int i) {
        int last = line.length - 1;
        double before = line[Math.max(0, i - 1)];
        double after = line[Math.min(last, i)];
        double estimate = (7 * (before + after) - line[Math.max(0, i - 2)] - line[Math.min(last, i + 1)]) / 12;
        return Math.max(0, Math.min(estimate, 3 * Math.min(before, after)));
    }
}
