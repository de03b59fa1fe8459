package org.limpid.restore;

import org.limpid.internal.run.Words;

/** What a coefficient z costs, before its weight. */
public enum SparsePenalty {
    /** |z| - s log(1 + |z| / s), which is l1 rounded off within s of zero. */
    SMOOTHED,
    /** |z|. */
    L1,
    /** z^2. */
    L2;

    /** The word for this choice in macros and the shell. */
    @Override
    public String toString() {
        return Words.of(this);
    }
}
