package org.limpid.restore;

import org.limpid.internal.run.Words;

/** The diagonal scaling of the gradient in VMILAn and SGP. It changes the speed, not the solution. */
public enum Metric {
    /** Split gradient. */
    AUTO,
    /** No scaling. */
    IDENTITY,
    /** Split gradient: brighter voxels take longer steps. */
    SG,
    /** Majorise-minimise: scaled by a bound on the curvature. */
    MM;

    /** The word for this choice in macros and the shell. */
    @Override
    public String toString() {
        return Words.of(this);
    }
}
