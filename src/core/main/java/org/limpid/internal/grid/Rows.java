package org.limpid.internal.grid;

import java.util.Arrays;

/**
 * Elementwise kernels on rows of equal length. The result comes first, and may be one of the operands unless stated.
 * Each loop is small and free of branches, which is what the JIT needs to vectorise it.
 */
public final class Rows {
    /** Up to this size of t / (2 + t), five terms of the series for log(1 + t) are exact to a float's precision. */
    private static final float SERIES_RANGE = 0.25f;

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
        float low = -2 * SERIES_RANGE / (1 + SERIES_RANGE);
        float high = 2 * SERIES_RANGE / (1 - SERIES_RANGE);
        // A comparison of whole rows is vectorised, and a search is not.
        atLeast(out, t, low);
        atMost(out, out, high);
        int first = Arrays.mismatch(out, t);
        series(out, t);
        for (int i = first < 0 ? out.length : first; i < out.length; i++) {
            if (t[i] < low || t[i] > high) {
                out[i] = t[i] > limit ? (float) Math.log(1.0 + t[i]) : Float.NEGATIVE_INFINITY;
            }
        }
    }

    private static void series(float[] out, float[] t) {
        for (int i = 0; i < out.length; i++) {
            out[i] = t[i] / (2 + t[i]);
        }
        for (int i = 0; i < out.length; i++) {
            float z = out[i];
            float square = z * z;
            out[i] = z * (2 + square * (2f / 3 + square * (2f / 5 + square * (2f / 7 + square * (2f / 9)))));
        }
    }
}
