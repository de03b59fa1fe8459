package org.limpid.internal.imaging.faults;

import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.stream.IntStream;
import org.apache.commons.math3.stat.StatUtils;

/**
 * Finds the few sudden changes in a smooth profile along z: a step, as when a lamp jumps, or one slice apart from the others, as
 * when the first exposure is short. They are picked one by one, by matching their second differences, which show the least noise, and then their third, which show the least of the specimen.
 */
final class Jumps {
    private static final int MOST = 6;

    /** In standard deviations of the differences. Chance gives that in about one stack of 200, before the windows are asked. */
    private static final double CLEAR = 5;

    /** The first or the last slice looks much like a change next to it, and is by far the likelier. */
    private static final double AT_AN_END = 1.2;

    private static final double[][] STENCILS = {{1, -2, 1}, {-1, 3, -3, 1}};

    private Jumps() {}

    /** A change of 1 at a slice, which lasts or not. */
    private record Change(int slice, boolean lasts) {
        double at(int z) {
            return z == slice || (lasts && z > slice) ? 1 : 0;
        }

        /** Its amplitude in a profile by least squares, and the square root of the weight of that. */
        double[] fit(double[] profile, double[] stencil) {
            double product = 0;
            double squares = 0;
            for (int z = Math.max(0, slice + 1 - stencil.length);
                    z <= Math.min(slice, profile.length - stencil.length);
                    z++) {
                double own = 0;
                double found = 0;
                for (int k = 0; k < stencil.length; k++) {
                    own += stencil[k] * at(z + k);
                    found += stencil[k] * profile[z + k];
                }
                product += Double.isNaN(found) ? 0 : own * found;
                squares += Double.isNaN(found) ? 0 : own * own;
            }
            return squares > 0 ? new double[] {product / squares, Math.sqrt(squares)} : new double[2];
        }

        double strength(double[] profile, double[] stencil) {
            double[] fit = fit(profile, stencil);
            return Math.abs(fit[0] * fit[1]) * (slice == 0 || slice == profile.length - 1 ? AT_AN_END : 1);
        }
    }

    /** Removes from a profile those of at least a size that most windows show too, and returns their sum. */
    static double[] take(double[] profile, List<double[]> windows, double least) {
        double[] jumps = new double[profile.length];
        for (double[] stencil : STENCILS) {
            double limit = CLEAR
                    * Math.sqrt(StatUtils.sumSq(stencil))
                    * Series.spread(Series.differences(profile, stencil.length - 1));
            for (int round = 0; round < MOST; round++) {
                Change best = IntStream.range(0, 2 * profile.length)
                        .mapToObj(i -> new Change(i / 2, i % 2 == 1))
                        .max(Comparator.comparingDouble(change -> change.strength(profile, stencil)))
                        .orElseThrow();
                double size = best.fit(profile, stencil)[0];
                if (!(best.strength(profile, stencil) > limit
                        && Math.abs(size) > least
                        && Series.quantile(windows.stream().mapToDouble(own -> best.fit(own, stencil)[0] / size), 0.5)
                                > 0.5)) {
                    break;
                }
                Arrays.setAll(jumps, z -> jumps[z] + size * best.at(z));
                Arrays.setAll(profile, z -> profile[z] - size * best.at(z));
            }
        }
        return jumps;
    }
}
