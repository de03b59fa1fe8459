package org.limpid.internal.fourier;

import java.util.Arrays;

/**
 * How one axis of a convolution lies on a circle of samples. The input fills the first positions of the circle, and
 * each other position either repeats an input sample or is zero. The output is read from the first positions. Every
 * boundary rule is one such layout.
 */
public final class Ring {
    /** The source of a position that holds zero. */
    public static final int NONE = -1;

    private final int inputs;
    private final int outputs;
    private final int origin;
    private final int[] sources;

    /**
     * Lays out an axis.
     *
     * @param origin the kernel's tap that carries position p of the circle to position p of the output
     * @param sources for each position of the circle, the input sample that it holds, or {@link #NONE}
     */
    public Ring(int inputs, int outputs, int origin, int[] sources) {
        this.inputs = inputs;
        this.outputs = outputs;
        this.origin = origin;
        this.sources = sources.clone();
    }

    public int size() {
        return sources.length;
    }

    public int inputs() {
        return inputs;
    }

    public int outputs() {
        return outputs;
    }

    /** The input sample at a position, which is taken round the circle, or {@link #NONE}. */
    public int source(int position) {
        return sources[Math.floorMod(position, sources.length)];
    }

    /** How far round the circle a tap of the kernel moves a sample. */
    public int shift(int tap) {
        return Math.floorMod(tap - origin, sources.length);
    }

    /** For each shift, the sample of a kernel that makes it, or {@link #NONE}. The layout's position p holds tap p. */
    int[] arrange(Ring layout) {
        int[] samples = new int[sources.length];
        Arrays.setAll(samples, shift -> layout.source(shift + origin));
        return samples;
    }

    /** The ring for the same convolution with the roles swapped: the taps are the input, and this is the kernel's layout. */
    public Ring ofTaps(int taps) {
        int[] first = new int[sources.length];
        Arrays.setAll(first, p -> p < taps ? p : NONE);
        return new Ring(taps, outputs, origin, first);
    }

    /** The number of samples that a convolution, or its adjoint, reads. */
    int read(boolean adjoint) {
        return adjoint ? outputs : inputs;
    }

    /** The number of samples that a convolution, or its adjoint, writes. */
    int written(boolean adjoint) {
        return adjoint ? inputs : outputs;
    }

    /** Fills the rows that follow those read. */
    void extend(float[][] rows, boolean adjoint, int columns) {
        for (int p = read(adjoint); p < sources.length; p++) {
            if (adjoint || sources[p] == NONE) {
                Arrays.fill(rows[p], 0, columns, 0);
            } else {
                System.arraycopy(rows[sources[p]], 0, rows[p], 0, columns);
            }
        }
    }

    /** The adjoint of the extension: adds each repeated row to its source. */
    void fold(float[][] rows, int columns) {
        for (int p = inputs; p < sources.length; p++) {
            if (sources[p] != NONE) {
                float[] home = rows[sources[p]];
                float[] repeat = rows[p];
                for (int i = 0; i < columns; i++) {
                    home[i] += repeat[i];
                }
            }
        }
    }
}
