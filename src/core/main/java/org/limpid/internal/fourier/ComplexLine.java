package org.limpid.internal.fourier;

/** The complex rows along one axis, listed in their natural order for each of the three stages of a convolution. */
final class ComplexLine {
    final float[][] inRe;
    final float[][] inIm;
    final float[][] spectrumRe;
    final float[][] spectrumIm;
    final float[][] outRe;
    final float[][] outIm;
    private final RowFft fft;

    /** A line of new rows. */
    static ComplexLine allocate(RowFft fft, int length, int columns) {
        float[][] re = new float[length][];
        float[][] im = new float[length][];
        // With its 16-byte header, each row takes a whole number of cache lines. Rows that lie together then share
        // their alignment, and a vector loop, which aligns one row, straddles no cache line in the others.
        int padded = (columns + 3) / 16 * 16 + 12;
        for (int i = 0; i < length; i++) {
            re[i] = new float[padded];
            im[i] = new float[padded];
        }
        return new ComplexLine(fft, re, im);
    }

    ComplexLine(RowFft fft, float[][] re, float[][] im) {
        this.fft = fft;
        inRe = re;
        inIm = im;
        spectrumRe = fft.reordered(re);
        spectrumIm = fft.reordered(im);
        outRe = fft.reordered(spectrumRe);
        outIm = fft.reordered(spectrumIm);
    }

    void forward(Ring ring, boolean adjoint, int columns) {
        ring.extend(inRe, adjoint, columns);
        ring.extend(inIm, adjoint, columns);
        forward(columns);
    }

    /** Transforms rows that are all filled. */
    void forward(int columns) {
        fft.transform(inRe, inIm, columns);
    }

    void inverse(Ring ring, boolean adjoint, int columns) {
        fft.transform(spectrumIm, spectrumRe, columns);
        if (adjoint) {
            ring.fold(outRe, columns);
            ring.fold(outIm, columns);
        }
    }
}
