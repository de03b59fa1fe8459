package org.limpid.bench.papers;

import org.limpid.internal.grid.Workers;

/**
 * What every experiment is given.
 *
 * @param seed for all noise
 * @param brief whether runs are cut short
 */
record Setup(Classics images, long seed, boolean brief, Workers workers) {
    private static final int BRIEF_SHARE = 100;

    /** How many iterations to run where the experiment calls for a full number. */
    int iterations(int full) {
        return brief ? Math.max(1, full / BRIEF_SHARE) : full;
    }
}
