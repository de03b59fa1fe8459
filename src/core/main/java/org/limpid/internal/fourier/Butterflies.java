package org.limpid.internal.fourier;

/**
 * The loops of the transforms. Each combines whole rows, real and imaginary parts apart, over their first
 * {@code columns} columns.
 *
 * <p>Their exact form decides whether the JIT vectorises them, which is worth a factor of eight. JDK 17 gives up on a
 * loop over more than four rows. JDK 21 gives up on a butterfly that rotates before it adds, so all decimate in
 * frequency. A rotation written as a sum and a difference fails on either, so it is two differences, with the sine
 * passed in both signs. After any change here, run the convolution benchmark on each JDK.
 */
final class Butterflies {
    private static final float SIN_THIRD = (float) Math.sin(2 * Math.PI / 3);
    private static final float SIN_FIFTH = (float) Math.sin(2 * Math.PI / 5);
    private static final float GOLDEN_SECTION = (float) ((Math.sqrt(5) - 1) / 2);
    private static final float HALF_COSINE_GAP = (float) (Math.sqrt(5) / 4);

    private Butterflies() {}

    /** (a, b) becomes (a + b, a - b). */
    static void plain(float[] ar, float[] ai, float[] br, float[] bi, int columns) {
        for (int i = 0; i < columns; i++) {
            float ur = ar[i];
            float ui = ai[i];
            float vr = br[i];
            float vi = bi[i];
            ar[i] = ur + vr;
            ai[i] = ui + vi;
            br[i] = ur - vr;
            bi[i] = ui - vi;
        }
    }

    /** (a, b) becomes (a + b, w (a - b)). */
    static void twiddled(float[] ar, float[] ai, float[] br, float[] bi, Twiddle w, int columns) {
        float cos = w.cos();
        float sin = w.sin();
        float minusSin = w.minusSin();
        for (int i = 0; i < columns; i++) {
            float ur = ar[i];
            float ui = ai[i];
            float vr = br[i];
            float vi = bi[i];
            float dr = ur - vr;
            float di = ui - vi;
            ar[i] = ur + vr;
            ai[i] = ui + vi;
            br[i] = dr * cos - di * sin;
            bi[i] = di * cos - dr * minusSin;
        }
    }

    /** (a, b) becomes (a - i b, a + i b). */
    static void crossed(float[] ar, float[] ai, float[] br, float[] bi, int columns) {
        for (int i = 0; i < columns; i++) {
            float ur = ar[i];
            float ui = ai[i];
            float vr = br[i];
            float vi = bi[i];
            ar[i] = ur + vi;
            ai[i] = ui - vr;
            br[i] = ur - vi;
            bi[i] = ui + vr;
        }
    }

    /** (a, b) becomes (a + conj b, w (a - conj b)). */
    static void conjugateTwiddled(float[] ar, float[] ai, float[] br, float[] bi, Twiddle w, int columns) {
        float cos = w.cos();
        float sin = w.sin();
        float minusSin = w.minusSin();
        for (int i = 0; i < columns; i++) {
            float ur = ar[i];
            float ui = ai[i];
            float vr = br[i];
            float vi = bi[i];
            float dr = ur - vr;
            float di = ui + vi;
            ar[i] = ur + vr;
            ai[i] = ui - vi;
            br[i] = dr * cos - di * sin;
            bi[i] = di * cos - dr * minusSin;
        }
    }

    /** (a, b) becomes (a + b, conj(a - b)). */
    static void conjugatePlain(float[] ar, float[] ai, float[] br, float[] bi, int columns) {
        for (int i = 0; i < columns; i++) {
            float ur = ar[i];
            float ui = ai[i];
            float vr = br[i];
            float vi = bi[i];
            ar[i] = ur + vr;
            ai[i] = ui + vi;
            br[i] = ur - vr;
            bi[i] = vi - ui;
        }
    }

    /** Multiplies a row by w. */
    static void rotate(float[] re, float[] im, Twiddle w, int columns) {
        float cos = w.cos();
        float sin = w.sin();
        float minusSin = w.minusSin();
        for (int i = 0; i < columns; i++) {
            float r = re[i];
            float m = im[i];
            re[i] = r * cos - m * sin;
            im[i] = m * cos - r * minusSin;
        }
    }

    /** One part of a radix-4 butterfly: (a, b, c, d) becomes their sum, alternating sum, a - c and b - d. */
    static void quarters(float[] a, float[] b, float[] c, float[] d, int columns) {
        for (int i = 0; i < columns; i++) {
            float u = a[i];
            float v = b[i];
            float w = c[i];
            float x = d[i];
            float even = u + w;
            float odd = v + x;
            a[i] = even + odd;
            b[i] = even - odd;
            c[i] = u - w;
            d[i] = v - x;
        }
    }

    /** One part, real or imaginary, of a radix-3 butterfly: (a, b, c) becomes their sum, cosine term and sine term. */
    static void thirds(float[] a, float[] b, float[] c, int columns) {
        for (int i = 0; i < columns; i++) {
            float u = a[i];
            float v = b[i];
            float w = c[i];
            float sum = v + w;
            a[i] = u + sum;
            b[i] = u - 0.5f * sum;
            c[i] = SIN_THIRD * (v - w);
        }
    }

    /** One part of a radix-5 butterfly: the first input and the two symmetric sums become the total and cosine terms. */
    static void fifths(float[] a, float[] b, float[] c, int columns) {
        for (int i = 0; i < columns; i++) {
            float u = a[i];
            float v = b[i];
            float w = c[i];
            float sum = v + w;
            float middle = u - 0.25f * sum;
            float gap = HALF_COSINE_GAP * (v - w);
            a[i] = u + sum;
            b[i] = middle + gap;
            c[i] = middle - gap;
        }
    }

    /** One part of a radix-5 butterfly: the two antisymmetric differences become the sine terms. */
    static void sines(float[] a, float[] b, int columns) {
        // A reflection, as two shears: JDK 17 does not vectorise it in one loop.
        for (int i = 0; i < columns; i++) {
            a[i] = SIN_FIFTH * (a[i] + GOLDEN_SECTION * b[i]);
        }
        for (int i = 0; i < columns; i++) {
            b[i] = GOLDEN_SECTION * a[i] - 1.25f / SIN_FIFTH * b[i];
        }
    }

    /** Multiplies a by b. */
    static void multiply(float[] ar, float[] ai, float[] br, float[] bi, int columns) {
        for (int i = 0; i < columns; i++) {
            float ur = ar[i];
            float ui = ai[i];
            float vr = br[i];
            float vi = bi[i];
            ar[i] = ur * vr - ui * vi;
            ai[i] = ur * vi + ui * vr;
        }
    }
}
