package org.limpid.restore;

import org.limpid.internal.run.Words;

/** How far a result can be trusted, from the best to the worst. */
public enum Verdict {
    /** Nothing speaks against it. */
    GOOD,
    /** It may be worse than it could be, or wrong in places. Compare it with the data. */
    DOUBTFUL,
    /** Do not use it before the cause is mended. */
    BAD;

    /** The word for this verdict in the log and the report. */
    @Override
    public String toString() {
        return Words.of(this);
    }
}
