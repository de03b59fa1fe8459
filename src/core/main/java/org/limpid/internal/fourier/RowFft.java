package org.limpid.internal.fourier;

import java.util.Arrays;

/**
 * A complex transform of length 2^a 3^b 5^c across rows: sample j is the whole row j, so that every column is
 * transformed at once. It works in place and leaves the frequencies in digit-reversed order. No data is moved to undo
 * that: {@link #reordered} lists the same rows in the natural order. Swapping real and imaginary parts gives the
 * inverse, unscaled.
 */
final class RowFft {
    /** Radix-2 stages are done three at a time on groups of this many rows, which stay in the first-level cache. */
    private static final int GROUP = 8;

    private final int length;
    private final Twiddle[] twiddles;

    RowFft(int length) {
        if (!Sizes.isSmooth(length)) {
            throw new IllegalArgumentException(length + " has a prime factor above 5");
        }
        this.length = length;
        twiddles = new Twiddle[length];
        Arrays.setAll(twiddles, k -> Twiddle.clockwise((double) k / length));
    }

    int length() {
        return length;
    }

    /** The row in which a transform leaves frequency k. */
    int position(int k) {
        int position = 0;
        int rest = k;
        for (int n = length; n > 1; ) {
            int radix = n % 2 == 0 ? 2 : n % 3 == 0 ? 3 : 5;
            n /= radix;
            position += rest % radix * n;
            rest /= radix;
        }
        return position;
    }

    /** The same rows, listed so that row k is the one that holds frequency k after a transform. */
    float[][] reordered(float[][] rows) {
        float[][] natural = rows.clone();
        for (int k = 0; k < length; k++) {
            natural[k] = rows[position(k)];
        }
        return natural;
    }

    void transform(float[][] re, float[][] im, int columns) {
        split(re, im, 0, length, columns);
    }

    /** Transforms the n rows that begin at {@code first}, depth first, so that each part in turn fits a cache. */
    private void split(float[][] re, float[][] im, int first, int n, int columns) {
        int parts = n % 2 == 0 ? Math.min(GROUP, Integer.lowestOneBit(n)) : n % 3 == 0 ? 3 : n % 5 == 0 ? 5 : 1;
        int m = n / parts;
        int stride = length / n;
        for (int j = 0; j < m; j++) {
            if (parts % 2 == 0) {
                halve(re, im, first, n, m, j, columns);
                continue;
            }
            if (parts == 3) {
                radix3(re, im, first + j, m, columns);
            } else if (parts == 5) {
                radix5(re, im, first + j, m, columns);
            }
            for (int q = 1; j > 0 && q < parts; q++) {
                int row = first + j + q * m;
                Butterflies.rotate(re[row], im[row], twiddles[j * q * stride], columns);
            }
        }
        for (int q = 0; m > 1 && q < parts; q++) {
            split(re, im, first + q * m, m, columns);
        }
    }

    /** The radix-2 stages from span n down to span 2m, for the rows that are j modulo m. */
    private void halve(float[][] re, float[][] im, int first, int n, int m, int j, int columns) {
        for (int half = n / 2, stride = length / n; half >= m; half /= 2, stride *= 2) {
            if (m == 1 && half == 2) {
                for (int block = first; block < first + n; block += 4) {
                    radix4(re, im, block, columns);
                }
                return;
            }
            for (int block = first; block < first + n; block += 2 * half) {
                for (int k = j; k < half; k += m) {
                    int a = block + k;
                    int b = a + half;
                    if (k == 0) {
                        Butterflies.plain(re[a], im[a], re[b], im[b], columns);
                    } else {
                        Butterflies.twiddled(re[a], im[a], re[b], im[b], twiddles[k * stride], columns);
                    }
                }
            }
        }
    }

    private static void radix3(float[][] re, float[][] im, int a, int m, int columns) {
        int b = a + m;
        int c = b + m;
        Butterflies.thirds(re[a], re[b], re[c], columns);
        Butterflies.thirds(im[a], im[b], im[c], columns);
        Butterflies.crossed(re[b], im[b], re[c], im[c], columns);
    }

    /** The last two radix-2 stages, which need no twiddles, with a quarter fewer stores. */
    private static void radix4(float[][] re, float[][] im, int a, int columns) {
        Butterflies.quarters(re[a], re[a + 1], re[a + 2], re[a + 3], columns);
        Butterflies.quarters(im[a], im[a + 1], im[a + 2], im[a + 3], columns);
        Butterflies.crossed(re[a + 2], im[a + 2], re[a + 3], im[a + 3], columns);
    }

    private static void radix5(float[][] re, float[][] im, int a, int m, int columns) {
        int b = a + m;
        int c = b + m;
        int d = c + m;
        int e = d + m;
        Butterflies.plain(re[b], im[b], re[e], im[e], columns);
        Butterflies.plain(re[c], im[c], re[d], im[d], columns);
        Butterflies.fifths(re[a], re[b], re[c], columns);
        Butterflies.fifths(im[a], im[b], im[c], columns);
        Butterflies.sines(re[e], re[d], columns);
        Butterflies.sines(im[e], im[d], columns);
        Butterflies.crossed(re[b], im[b], re[e], im[e], columns);
        Butterflies.crossed(re[c], im[c], re[d], im[d], columns);
    }
}
