package org.limpid.restore;

import org.limpid.internal.run.Words;

/** Whether a PSF that is computed from the optics is fitted to the image. One given as an image never is. */
public enum Refinement {
    /** Fits the effective aperture, and spherical aberration or an index mismatch, where a stack shows them clearly. */
    AUTO,
    /** Keeps the nominal PSF. */
    NONE;

    /** The word for this choice in macros and the shell. */
    @Override
    public String toString() {
        return Words.of(this);
    }
}
