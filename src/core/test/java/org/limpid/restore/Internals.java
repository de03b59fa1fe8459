package org.limpid.restore;

import org.limpid.internal.plan.Plan;

/** Lets the tests of other packages see what a public type holds. */
public final class Internals {
    private Internals() {}

    public static Plan plan(Tuning tuning) {
        return tuning.plan();
    }
}
