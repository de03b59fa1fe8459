package org.limpid.internal.fourier;

import java.util.Arrays;

/**
 * A real transform of even length n across rows. Even and odd rows are the real and imaginary parts of a complex
 * transform of length n / 2, from which the frequencies 0 to n / 2 are then separated. The forward transform gives
 * twice the spectrum, and the round trip multiplies by 2n.
 */
final class RealFft {
    private final int half;
    private final RowFft fft;
    private final Twiddle[] separating;
    private final Twiddle[] merging;

    RealFft(int length) {
        half = length / 2;
        fft = new RowFft(half);
        separating = new Twiddle[half / 2 + 1];
        merging = new Twiddle[half / 2 + 1];
        Arrays.setAll(separating, k -> Twiddle.clockwise(0.25 + (double) k / length));
        Arrays.setAll(merging, k -> Twiddle.clockwise(-0.25 - (double) k / length));
    }

    /** The number of complex rows in a spectrum. */
    int frequencies() {
        return half + 1;
    }

    /** The rows of one transform, listed in their natural order for each stage of a convolution. */
    final class Line {
        final float[][] in;
        final float[][] spectrumRe;
        final float[][] spectrumIm;
        final float[][] out;
        private final ComplexLine pairs;

        Line(int columns) {
            pairs = ComplexLine.allocate(fft, frequencies(), columns);
            spectrumRe = pairs.spectrumRe;
            spectrumIm = pairs.spectrumIm;
            in = interleave(pairs.inRe, pairs.inIm);
            out = interleave(pairs.outRe, pairs.outIm);
        }

        void forward(int columns) {
            pairs.forward(columns);
            System.arraycopy(spectrumRe[0], 0, spectrumRe[half], 0, columns);
            System.arraycopy(spectrumIm[0], 0, spectrumIm[half], 0, columns);
            mirror(separating, columns);
        }

        void inverse(int columns) {
            mirror(merging, columns);
            fft.transform(spectrumIm, spectrumRe, columns);
        }

        /** Combines each frequency k with frequency n / 2 - k. */
        private void mirror(Twiddle[] twiddles, int columns) {
            for (int k = 0; 2 * k < half; k++) {
                float[] ar = spectrumRe[k];
                float[] ai = spectrumIm[k];
                float[] br = spectrumRe[half - k];
                float[] bi = spectrumIm[half - k];
                Butterflies.conjugateTwiddled(ar, ai, br, bi, twiddles[k], columns);
                Butterflies.conjugatePlain(ar, ai, br, bi, columns);
            }
            if (half % 2 == 0) {
                float[] re = spectrumRe[half / 2];
                float[] im = spectrumIm[half / 2];
                for (int i = 0; i < columns; i++) {
                    re[i] *= 2;
                    im[i] *= -2;
                }
            }
        }

        private float[][] interleave(float[][] even, float[][] odd) {
            float[][] rows = new float[2 * half][];
            Arrays.setAll(rows, y -> (y % 2 == 0 ? even : odd)[y / 2]);
            return rows;
        }
    }
}
