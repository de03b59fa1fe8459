package org.limpid.internal.grid;

import java.util.Arrays;

/**
 * Elementwise kernels on rows of equal length. The result comes first, and may be one of the operands unless stated.
 * Each loop is small and free of branches, which is what the JIT needs to vectorise it.
 */
public final class Rows {
    /** While 1 + t is within this factor of 1, five terms of the series for log(1 + t) are exact to a float's precision. */
    private static final float SERIES_RANGE = 5f / 3;

    private static final float WIDE_RANGE = SERIES_RANGE * SERIES_RANGE * SERIES_RANGE * SERIES_RANGE;

    private Rows() {}

    public static double sum(float[] a) {
        double even = 0;
        double odd = 0;
        for (int i = 1; i < a.length; i += 2) {
            even += a[i - 1];
            odd += a[i];
        }
        return even + odd + (a.length % 2 == 1 ? a[a.length - 1] : 0);
    }

    public static void copy(float[] out, float[] a) {
        System.arraycopy(a, 0, out, 0, out.length);
    }

    /** Sets out to a + c. */
    public static void shift(float[] out, float[] a, float c) {
        for (int i = 0; i < out.length; i++) {
            out[i] = a[i] + c;
        }
    }

    /** Sets out to c a. */
    public static void scale(float[] out, float c, float[] a) {
        for (int i = 0; i < out.length; i++) {
            out[i] = c * a[i];
        }
    }

    /** Sets out to a + c b. */
    public static void combine(float[] out, float[] a, float c, float[] b) {
        for (int i = 0; i < out.length; i++) {
            out[i] = a[i] + c * b[i];
        }
    }

    /** Sets out to c (a - b). */
    public static void difference(float[] out, float c, float[] a, float[] b) {
        for (int i = 0; i < out.length; i++) {
            out[i] = c * (a[i] - b[i]);
        }
    }

    public static void multiply(float[] out, float[] a, float[] b) {
        for (int i = 0; i < out.length; i++) {
            out[i] = a[i] * b[i];
        }
    }

    public static void divide(float[] out, float[] a, float[] b) {
        for (int i = 0; i < out.length; i++) {
            out[i] = a[i] / b[i];
        }
    }

    /** Sets out to 1 / a. */
    public static void reciprocal(float[] out, float[] a) {
        for (int i = 0; i < out.length; i++) {
            out[i] = 1 / a[i];
        }
    }

    /** Sets out to the square root of a + c. */
    public static void root(float[] out, float[] a, float c) {
        for (int i = 0; i < out.length; i++) {
            out[i] = (float) Math.sqrt(a[i] + c);
        }
    }

    public static void atLeast(float[] out, float[] a, float floor) {
        for (int i = 0; i < out.length; i++) {
            out[i] = Math.max(a[i], floor);
        }
    }

    public static void atMost(float[] out, float[] a, float top) {
        for (int i = 0; i < out.length; i++) {
            out[i] = Math.min(a[i], top);
        }
    }

    public static void min(float[] out, float[] a, float[] b) {
        for (int i = 0; i < out.length; i++) {
            out[i] = Math.min(a[i], b[i]);
        }
    }

    public static void max(float[] out, float[] a, float[] b) {
        for (int i = 0; i < out.length; i++) {
            out[i] = Math.max(a[i], b[i]);
        }
    }

    /** Sets out to a where x, which is never negative, is positive, and to 0 elsewhere. */
    public static void wherePositive(float[] out, float[] a, float[] x) {
        for (int i = 0; i < out.length; i++) {
            out[i] = a[i] * (x[i] / (x[i] + Float.MIN_NORMAL));
        }
    }

    public static void add(float[] out, float[] a) {
        for (int i = 0; i < out.length; i++) {
            out[i] += a[i];
        }
    }

    /** Sets out to the sum of five rows. */
    public static void sum(float[] out, float[] p, float[] q, float[] r, float[] s, float[] t) {
        for (int i = 0; i < out.length; i++) {
            out[i] = p[i] + q[i] + r[i] + s[i] + t[i];
        }
    }

    /** Adds a p + b q + c r to out. */
    public static void addMix(float[] out, float a, float[] p, float b, float[] q, float c, float[] r) {
        for (int i = 0; i < out.length; i++) {
            out[i] += a * p[i] + b * q[i] + c * r[i];
        }
    }

    /** Adds a b to out. */
    public static void addProduct(float[] out, float[] a, float[] b) {
        for (int i = 0; i < out.length; i++) {
            out[i] += a[i] * b[i];
        }
    }

    /** Adds c a / b to out. */
    public static void addQuotient(float[] out, float c, float[] a, float[] b) {
        for (int i = 0; i < out.length; i++) {
            out[i] += c * a[i] / b[i];
        }
    }

    /**
     * Sets out, which must not be t, to log(1 + t), and to minus infinity where t is -1 or less. Math.log would cost
     * as much as a convolution, and nearly every t of a line search is small enough for a short series.
     */
    public static void log1p(float[] out, float[] t) {
        log1p(out, t, -1);
    }

    /** The same, with minus infinity from a limit on that lies between -1 and -0.4. */
    public static void log1p(float[] out, float[] t, float limit) {
        if (firstOutside(t, 1 / SERIES_RANGE - 1, SERIES_RANGE - 1, out) == t.length) {
            for (int i = 0; i < out.length; i++) {
                out[i] = t[i] / (2 + t[i]);
            }
            twiceAtanh(out, 1);
            return;
        }
        // The fourth root of 1 + t is in range, and is found without cancellation.
        float low = Math.max(Math.nextUp(limit), 1 / WIDE_RANGE - 1);
        float high = WIDE_RANGE - 1;
        int first = firstOutside(t, low, high, out);
        root(out, t, 1);
        for (int i = 0; i < out.length; i++) {
            float sum = 1 + out[i];
            out[i] = t[i] / (2 + t[i] + 2 * (out[i] + sum * (float) Math.sqrt(out[i])));
        }
        twiceAtanh(out, 4);
        for (int i = first; i < out.length; i++) {
            if (t[i] < low || t[i] > high) {
                out[i] = t[i] > limit ? (float) Math.log(1.0 + t[i]) : Float.NEGATIVE_INFINITY;
            }
        }
    }

    /** The length if there is none. A comparison of whole rows is vectorised, and a search is not. */
    private static int firstOutside(float[] a, float low, float high, float[] temp) {
        atLeast(temp, a, low);
        atMost(temp, temp, high);
        int first = Arrays.mismatch(temp, a);
        return first < 0 ? a.length : first;
    }

    /** Replaces z by a multiple of log((1 + z) / (1 - z)). */
    private static void twiceAtanh(float[] row, float factor) {
        for (int i = 0; i < row.length; i++) {
            float z = row[i];
            float square = z * z;
            row[i] = factor * z * (2 + square * (2f / 3 + square * (2f / 5 + square * (2f / 7 + square * (2f / 9)))));
        }
    }
}
