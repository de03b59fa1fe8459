package org.limpid.restore;

import org.limpid.internal.run.Words;

/** A method that finds the pixels to keep in a {@link Compression}. */
public enum MaskSolver {
    /** VMILAn. */
    AUTO,
    /** The variable metric inexact line-search algorithm of Bonettini et al., with Ritz steps. */
    VMILAN,
    /** The inertial proximal algorithm of Ochs, Chen, Brox and Pock. */
    IPIANO;

    /** The word for this choice in macros and the shell. */
    @Override
    public String toString() {
        return Words.of(this);
    }
}
