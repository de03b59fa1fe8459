package org.limpid.internal.solver.step;

/** The same step length in every iteration. Only a line search makes that safe. */
public final class FixedStep extends StepRule {
    private final double alpha;

    public FixedStep(double alpha) {
        this.alpha = alpha;
    }

    @Override
    public double next(Iterate iterate) {
        return alpha;
    }
}
