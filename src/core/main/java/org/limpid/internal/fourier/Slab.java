package org.limpid.internal.fourier;

import java.util.Arrays;
import java.util.function.Function;

/** The work rows of a few y frequencies, at every x and z, with their part of the kernel's spectrum. */
final class Slab {
    private final Strip[] strips;
    private final int from;
    private final int to;
    /** For each strip, the slab's rows after the transform along z. */
    private final float[][][] re;

    private final float[][][] im;
    /** The kernel's spectrum, by x frequency. */
    private final float[][] kernelRe;

    private final float[][] kernelIm;
    private final int rows;

    /** The slab of the y frequencies from {@code from} up to {@code to}. */
    Slab(Strip[] strips, int from, int to, int nx) {
        this.strips = strips;
        this.from = from;
        this.to = to;
        re = gather(line -> line.spectrumRe);
        im = gather(line -> line.spectrumIm);
        rows = re[0].length;
        kernelRe = new float[nx][];
        kernelIm = new float[nx][];
    }

    private float[][][] gather(Function<ComplexLine, float[][]> part) {
        return Arrays.stream(strips)
                .map(strip -> Arrays.stream(strip.depths, from, to)
                        .map(part)
                        .flatMap(Arrays::stream)
                        .toArray(float[][]::new))
                .toArray(float[][][]::new);
    }

    /** Finishes the transform of what the work rows hold, and keeps it as the kernel's spectrum. */
    void keepAsKernel(ComplexLine transposed) {
        for (int s = 0; s < strips.length; s++) {
            int columns = strips[s].columns(kernelRe.length);
            for (int k = from; k < to; k++) {
                strips[s].depths[k].forward(columns);
            }
            transpose(s, transposed, columns);
        }
        transposed.forward(rows);
        for (int k = 0; k < kernelRe.length; k++) {
            kernelRe[k] = copy(transposed.spectrumRe[k], kernelRe[k]);
            kernelIm[k] = copy(transposed.spectrumIm[k], kernelIm[k]);
        }
    }

    /** Reuses the row of an earlier kernel, if there was one. */
    private static float[] copy(float[] row, float[] earlier) {
        if (earlier == null) {
            return row.clone();
        }
        System.arraycopy(row, 0, earlier, 0, row.length);
        return earlier;
    }

    /** Transforms along z and x, multiplies by the kernel's spectrum or its conjugate, and transforms back. */
    void filter(Ring alongX, Ring alongZ, boolean adjoint, ComplexLine transposed) {
        for (int s = 0; s < strips.length; s++) {
            int columns = strips[s].columns(alongX.read(adjoint));
            for (int k = from; k < to; k++) {
                strips[s].depths[k].forward(alongZ, adjoint, columns);
            }
            transpose(s, transposed, columns);
        }
        transposed.forward(alongX, adjoint, rows);
        // Swapping the parts of one factor and of the product conjugates the other factor.
        float[][] real = adjoint ? transposed.spectrumIm : transposed.spectrumRe;
        float[][] imaginary = adjoint ? transposed.spectrumRe : transposed.spectrumIm;
        for (int k = 0; k < real.length; k++) {
            Butterflies.multiply(real[k], imaginary[k], kernelRe[k], kernelIm[k], rows);
        }
        transposed.inverse(alongX, adjoint, rows);
        for (int s = 0; s < strips.length; s++) {
            int columns = strips[s].columns(alongX.written(adjoint));
            Transpose.copy(transposed.outRe, strips[s].first, re[s], 0, /* rows= */ columns, /* columns= */ rows);
            Transpose.copy(transposed.outIm, strips[s].first, im[s], 0, /* rows= */ columns, /* columns= */ rows);
            for (int k = from; k < to; k++) {
                strips[s].depths[k].inverse(alongZ, adjoint, columns);
            }
        }
    }

    private void transpose(int s, ComplexLine transposed, int columns) {
        Transpose.copy(re[s], 0, transposed.inRe, strips[s].first, rows, columns);
        Transpose.copy(im[s], 0, transposed.inIm, strips[s].first, rows, columns);
    }
}
