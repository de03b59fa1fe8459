package org.limpid.restore;

import org.limpid.internal.run.Words;

/** The noise model, which sets the data term. Below, u is the blurred estimate and g the data, both in counts. */
public enum Noise {
    /** Poisson as a rule; Gaussian if the noise is the same everywhere; mixed if the settings imply a read noise. */
    AUTO,
    /** The sum of (u - g)^2 / 2. */
    GAUSSIAN,
    /** The sum of g log(g / u) + u - g. */
    POISSON,
    /** Photon and read noise: the sum of ((u - g)^2 / v + log v) / 2, with v = u + (read noise / gain)^2. */
    MIXED,
    /** For data with outliers: the sum of log(scale^2 + (u - g)^2) / 2. */
    CAUCHY;

    /** The word for this choice in macros and the shell. */
    @Override
    public String toString() {
        return Words.of(this);
    }
}
