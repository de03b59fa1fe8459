package org.limpid.internal.frame;

import java.util.List;
import java.util.stream.IntStream;

/**
 * The frequency responses of an orthonormal directional filter bank, after Bamberger and Smith. A tree of two-channel
 * banks halves the range of directions, and the density of the samples, at each node.
 *
 * <p>A node has a function f of the frequency that is positive on one half of its wedge, and changes its sign under the
 * shift by which the halves alias. The responses are the root of 2 times the cosine and the sine of an angle that turns
 * with f from 0 to a right one, and the second half is sampled between the samples of the first. The aliases then cancel.
 */
final class Wedges {
    /** The size of f beyond which a response is flat. A wide transition keeps the atoms short. */
    private static final double TRANSITION = 0.9;

    private Wedges() {}

    /**
     * A leaf of the tree: the frequencies whose slope, across over along, lies between 2 index / count - 1 and the next.
     *
     * @param steep whether "along" is y
     * @param count the leaves in its cone, a power of two from 2 on. Samples lie that far apart across, and 2 along
     */
    record Wedge(boolean steep, int index, int count) {
        /** The size of the response at a frequency in radians a sample. */
        double gain(double wx, double wy) {
            double along = steep ? wy : wx;
            double across = steep ? wx : wy;
            double gain = half(StrictMath.cos(across) - StrictMath.cos(along), true);
            for (int m = 1; m < count && gain != 0; m *= 2) {
                // The slope in the middle of the node, times m.
                int middle = 2 * (index / (count / m)) + 1 - m;
                gain *= half(StrictMath.sin(m * across - middle * along) * StrictMath.sin(along), isUpper(m));
            }
            return gain;
        }

        /** The phase of the response, from where its samples lie. */
        double phase(double wx, double wy) {
            double along = steep ? wy : wx;
            double across = steep ? wx : wy;
            double phase = steep ? wx : 0;
            for (int m = 1; m < count; m *= 2) {
                phase += !isUpper(m) ? 0 : m == 1 ? along + across : m * across;
            }
            return phase;
        }

        private boolean isUpper(int m) {
            return (index & (count / m / 2)) != 0;
        }
    }

    /** All leaves of a bank with twice this many directions. */
    static List<Wedge> of(int count) {
        return IntStream.range(0, 2 * count)
                .mapToObj(i -> new Wedge(i >= count, i % count, count))
                .toList();
    }

    /** Rises from 0 at -1 to 1 at 1, such that the squares at t and -t add up to 1. */
    static double rise(double t) {
        return t <= -1 ? 0 : t >= 1 ? 1 : StrictMath.sin(Math.PI / 4 * (1 + StrictMath.sin(Math.PI / 2 * t)));
    }

    private static double half(double f, boolean positive) {
        return Math.sqrt(2) * rise((positive ? f : -f) / TRANSITION);
    }
}
