package org.limpid.restore;

import org.limpid.internal.run.Words;

/** Whether faults of the acquisition, such as hot pixels, blank slices or flicker, are looked for. */
public enum Repair {
    /** They are found and allowed for, and each is named in a note. An image without faults is not changed. */
    AUTO,
    /** Every pixel is fitted as it is. The camera's maps, if any are given, still apply. */
    NONE;

    /** The word for this choice in macros and the shell. */
    @Override
    public String toString() {
        return Words.of(this);
    }
}
