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
        ring.extend(inRe, adjoint, 0, columns);
        ring.extend(inIm, adjoint, 0, columns);
        fft.transform(inRe, inIm, 0, columns);
    }

    void inverse(Ring ring, boolean adjoint, int columns) {
        fft.transform(spectrumIm, spectrumRe, 0, columns);
        if (adjoint) {
            ring.fold(outRe, 0, columns);
            ring.fold(outIm, 0, columns);
        }
    }
}
