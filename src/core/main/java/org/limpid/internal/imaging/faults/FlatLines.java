package org.limpid.internal.imaging.faults;

import java.util.BitSet;

/**
 * Finds the rows, columns or slices that hold one value although their neighbours are noisy. Where light fades into true zeros,
 * the lines before them grow quiet first. So a flat line counts as never measured only if the two lines beside it,
 * extrapolated, predict {@value #EXPECTED} changes of value within it. Noise gives none with a chance below 1e-6.
 */
final class FlatLines {
    private static final int EXPECTED = 32;

    /** The line next to a flat one departs from its value by at least this share of what the one beyond does. */
    private static final double ABRUPT = 0.4;

    private final float[] last;
    private final long[] changes;
    private final long[] counts;
    private final double[] sums;
    private final double[] squares;

    FlatLines(int lines) {
        last = new float[lines];
        changes = new long[lines];
        counts = new long[lines];
        sums = new double[lines];
        squares = new double[lines];
    }

    /** Takes the next pixel of a line, which is not NaN. */
    void add(int line, float value) {
        changes[line] += counts[line] > 0 && value != last[line] ? 1 : 0;
        last[line] = value;
        counts[line]++;
        sums[line] += value;
        squares[line] += (double) value * value;
    }

    /** That of a flat line. */
    float value(int line) {
        return last[line];
    }

    /** Lines at or above the ceiling are saturated, which is another matter. */
    BitSet unmeasured(float ceiling) {
        BitSet found = new BitSet();
        int from = 0;
        while (from < last.length) {
            int to = from;
            while (to < last.length && counts[to] > 0 && changes[to] == 0 && last[to] == last[from]) {
                to++;
            }
            if (to > from && last[from] < ceiling && (endsAbruptly(from, -1) || endsAbruptly(to - 1, 1))) {
                found.set(from, to);
            }
            from = Math.max(to, from + 1);
        }
        return found;
    }

    private boolean endsAbruptly(int flat, int direction) {
        int next = flat + direction;
        int beyond = last.length == 2 ? next : next + direction;
        if (beyond < 0 || beyond >= last.length || changes[next] == 0) {
            return false;
        }
        double rate = (double) changes[next] / (double) counts[next];
        double further = (double) changes[beyond] / (double) counts[beyond];
        return (double) counts[flat] * rate * rate / Math.max(rate, further) >= EXPECTED
                && meanSquare(next, last[flat]) >= ABRUPT * ABRUPT * meanSquare(beyond, last[flat]);
    }

    private double meanSquare(int line, double about) {
        return (squares[line] - 2 * about * sums[line]) / (double) counts[line] + about * about;
    }
}
