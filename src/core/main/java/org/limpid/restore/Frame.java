package org.limpid.restore;

import org.limpid.internal.run.Words;

/** A dictionary in which an image is sparse. Several make a union. */
public enum Frame {
    /** Undecimated Haar wavelets: spots and edges. */
    HAAR,
    /** Undecimated Daubechies wavelets with two vanishing moments: smooth structures. */
    WAVELET,
    /** Orthonormal symlets with four vanishing moments: the least time and memory. */
    ORTHOGONAL,
    /** The cosine transform of overlapping blocks: textures. */
    DCT,
    /** Contourlets: curves. They work slice by slice, as does a union with them. */
    CONTOURLET,
    /** The filters of a network that was trained on fluorescent specimens. In a union, the others add what it has missed. */
    LEARNED;

    /** The word for this choice in macros and the shell. */
    @Override
    public String toString() {
        return Words.of(this);
    }
}
