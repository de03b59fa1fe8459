package org.limpid.restore;

/** The algorithm that minimises the objective. */
public enum Solver {
    /** VMILAn. */
    AUTO,
    /** The variable metric inexact line-search algorithm of Bonettini et al., for every model. */
    VMILAN,
    /** Scaled gradient projection, which is VMILAn for the priors that are smooth. */
    SGP,
    /** Richardson-Lucy, for Poisson noise and no prior. */
    RL;

    /** The word for this choice in macros and the shell. */
    @Override
    public String toString() {
        return Words.of(this);
    }
}
