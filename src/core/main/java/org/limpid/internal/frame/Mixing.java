package org.limpid.internal.frame;

import org.limpid.internal.grid.Rows;

/** The row kernels of the filter banks. */
final class Mixing {
    private Mixing() {}

    /** Sets out to the sum of the first {@code count} rows, at least one, each times its factor. */
    static void mix(float[] out, float[] factors, float[][] rows, int count) {
        int i = 1;
        if (count % 2 == 1) {
            Rows.scale(out, factors[0], rows[0]);
        } else {
            setPair(out, factors[0], rows[0], factors[1], rows[1]);
            i = 2;
        }
        for (; i < count; i += 2) {
            addPair(out, factors[i], rows[i], factors[i + 1], rows[i + 1]);
        }
    }

    /** Copies a row from an index on, and then what came before. */
    static void rotate(float[] row, int first, float[] out) {
        System.arraycopy(row, first, out, 0, row.length - first);
        System.arraycopy(row, 0, out, row.length - first, first);
    }

    private static void setPair(float[] out, float c, float[] a, float d, float[] b) {
        for (int i = 0; i < out.length; i++) {
            out[i] = c * a[i] + d * b[i];
        }
    }

    private static void addPair(float[] out, float c, float[] a, float d, float[] b) {
        for (int i = 0; i < out.length; i++) {
            out[i] += c * a[i] + d * b[i];
        }
    }
}
