package org.limpid.restore;

import org.limpid.internal.run.Words;

/** The rule for the step length in VMILAn, SGP and PAM. It changes the speed, not the solution. */
public enum StepLength {
    /** {@link #CG} where the solver and the metric are automatic too and the model suits it; otherwise {@link #BB}. */
    AUTO,
    /** The two Barzilai-Borwein steps, alternated by a moving threshold. */
    BB,
    /** Steps from the Ritz values of the last three gradients, which are kept in memory. */
    RITZ,
    /** The long Barzilai-Borwein step alone. */
    BB1,
    /** The two Barzilai-Borwein steps, alternated by a fixed threshold. */
    ABB,
    /** Always the reciprocal of the curvature that the metric estimates. */
    FIXED,
    /** Conjugate directions with a search along each. With vmilan or sgp it selects {@link Solver#CG}. */
    CG;

    /** The word for this choice in macros and the shell. */
    @Override
    public String toString() {
        return Words.of(this);
    }
}
