package org.limpid.restore;

import org.limpid.internal.run.Words;

/** What lies beyond the edge of the image. */
public enum Boundary {
    /** More specimen, which is solved for and then cropped away. Right for real images. */
    UNKNOWN,
    /** The opposite edge. */
    PERIODIC,
    /** The mirror image, with the edge sample repeated. */
    REFLEXIVE,
    /** Nothing. */
    ZERO;

    /** The word for this choice in macros and the shell. */
    @Override
    public String toString() {
        return Words.of(this);
    }
}
