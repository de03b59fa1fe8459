package org.limpid.restore;

/** The rule for the step length in VMILAn and SGP. It changes the speed, not the solution. */
public enum StepLength {
    /** Barzilai-Borwein. */
    AUTO,
    /** The two Barzilai-Borwein steps, alternated adaptively. */
    BB,
    /** Steps from the Ritz values of the last three gradients, which are kept in memory. */
    RITZ;

    /** The word for this choice in macros and the shell. */
    @Override
    public String toString() {
        return Words.of(this);
    }
}
