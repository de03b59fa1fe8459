package org.limpid.internal.fourier;

import java.util.Arrays;

/**
 * The work rows for a range of x, at every y and z. Strips keep a wide plane's transform in cache and let threads
 * share one plane. Each has arrays of its own, since threads that share rows fight over their cache lines.
 */
final class Strip {
    final int first;
    /** The planes as they are loaded, by z. */
    final RealFft.Line[] loaded;
    /** The same planes, by the z that they hold after the round trip along z. */
    final RealFft.Line[] finished;
    /** The same rows as lines along z, by y frequency. */
    final ComplexLine[] depths;

    private final int width;

    Strip(int first, int width, RealFft fftY, RowFft fftZ) {
        this.first = first;
        this.width = width;
        int nz = fftZ.length();
        loaded = new RealFft.Line[nz];
        Arrays.setAll(loaded, z -> fftY.new Line(width));
        finished = new RealFft.Line[nz];
        Arrays.setAll(finished, z -> loaded[fftZ.position(fftZ.position(z))]);
        depths = new ComplexLine[fftY.frequencies()];
        Arrays.setAll(
                depths,
                k -> new ComplexLine(
                        fftZ,
                        Arrays.stream(loaded).map(plane -> plane.spectrumRe[k]).toArray(float[][]::new),
                        Arrays.stream(loaded).map(plane -> plane.spectrumIm[k]).toArray(float[][]::new)));
    }

    /** How many of the first {@code total} columns of a plane lie in this strip. */
    int columns(int total) {
        return Math.max(0, Math.min(width, total - first));
    }
}
