package org.limpid.internal.solver.step;

/** A rule for the step length alpha. The metrics carry the problem's scale, so that 1 is a cautious step. */
public abstract sealed class StepRule permits BarzilaiBorwein, FixedStep, Ritz {
    static final double SHORTEST = 1e-5;
    public static final double LONGEST = 1e5;

    /** Called once in every step, with the gradient and the scaling up to date. */
    public abstract double next(Iterate iterate);

    public static double bounded(double alpha) {
        return Math.max(SHORTEST, Math.min(LONGEST, alpha));
    }
}
