package org.limpid.internal.operator;

import java.util.Arrays;
import java.util.function.IntFunction;
import org.limpid.internal.grid.Rows;

/** A matrix whose rows each have one short run of entries. It maps the samples along one axis of a grid. */
final class Banded {
    private final int columns;
    private final int[] first;
    private final float[][] entries;

    /** The entry in a row and a column. */
    @FunctionalInterface
    interface Entry {
        double at(int row, int column);
    }

    Banded(int rows, int columns, Entry entry) {
        this.columns = columns;
        first = new int[rows];
        entries = new float[rows][];
        float[] dense = new float[columns];
        for (int r = 0; r < rows; r++) {
            int end = 0;
            for (int c = 0; c < columns; c++) {
                dense[c] = (float) entry.at(r, c);
                first[r] = end == 0 && dense[c] != 0 ? c : first[r];
                end = dense[c] != 0 ? c + 1 : end;
            }
            entries[r] = Arrays.copyOfRange(dense, first[r], end);
        }
    }

    /** Linear interpolation between rising positions, and level beyond the first and the last. */
    static Banded interpolation(double[] from, double[] to) {
        int last = from.length - 1;
        return new Banded(to.length, from.length, (r, c) -> {
            int other = Math.max(0, Math.min(last, to[r] < from[c] ? c - 1 : c + 1));
            return other == c ? 1 : Math.max(0, (from[other] - to[r]) / (from[other] - from[c]));
        });
    }

    int rows() {
        return first.length;
    }

    int columns() {
        return columns;
    }

    Banded transposed() {
        return new Banded(columns, rows(), (r, c) -> at(c, r));
    }

    Banded times(Banded right) {
        return new Banded(rows(), right.columns, (r, c) -> {
            double sum = 0;
            for (int k = 0; k < entries[r].length; k++) {
                sum += entries[r][k] * right.at(first[r] + k, c);
            }
            return sum;
        });
    }

    private float at(int row, int column) {
        int k = column - first[row];
        return k >= 0 && k < entries[row].length ? entries[row][k] : 0;
    }

    /** Adds to out the product with the samples of one row. */
    void addAlong(float[] samples, float[] out) {
        for (int r = 0; r < out.length; r++) {
            float[] run = entries[r];
            int start = first[r];
            float sum = 0;
            // Runs are short, so starting a loop costs more than its passes.
            int k = run.length % 3;
            if (k > 0) {
                sum = run[0] * samples[start] + (k > 1 ? run[1] * samples[start + 1] : 0);
            }
            if (run.length == 3) {
                sum = three(run, 0, samples, start);
                k = 3;
            }
            for (; k < run.length; k += 3) {
                sum += three(run, k, samples, start + k);
            }
            out[r] += sum;
        }
    }

    private static float three(float[] run, int k, float[] samples, int at) {
        return run[k] * samples[at] + run[k + 1] * samples[at + 1] + run[k + 2] * samples[at + 2];
    }

    /** Adds to out one row of the product with a matrix, which is given by its rows. */
    void addAcross(int row, IntFunction<float[]> samples, float[] out) {
        float[] run = entries[row];
        int start = first[row];
        int k = 0;
        for (; k + 3 <= run.length; k += 3) {
            Rows.addMix(
                    out,
                    run[k],
                    samples.apply(start + k),
                    run[k + 1],
                    samples.apply(start + k + 1),
                    run[k + 2],
                    samples.apply(start + k + 2));
        }
        for (; k < run.length; k++) {
            Rows.combine(out, out, run[k], samples.apply(start + k));
        }
    }
}
