package org.limpid.internal.solver;

import org.limpid.internal.grid.Grid;
import org.limpid.internal.grid.Sweep;
import org.limpid.internal.solver.metric.VariableMetric;
import org.limpid.internal.solver.step.StepLimit;
import org.limpid.internal.solver.step.StepRule;
import org.limpid.internal.term.Differentiable;
import org.limpid.internal.term.Proximal;
import org.limpid.internal.tune.Trial;

/**
 * Minimises f0 + f1, with f0 smooth and f1 convex, by the variable metric inexact line-search algorithm VMILAn:
 * Algorithm 1 of Bonettini, Loris, Porta, Prato and Rebegoldi, "On the convergence of a linesearch based
 * proximal-gradient method for nonconvex optimization", with gamma = 1. Where f1 is only a constraint, this is scaled
 * gradient projection (SGP).
 */
public final class Vmilan extends ProximalGradient {
    /** The share of the best possible decrease of the model that a proximal point must be known to reach. */
    private static final double ETA = 0.01;

    private final StepRule stepRule;
    private final StepLimit ceiling = new StepLimit();

    public Vmilan(Differentiable f0, Proximal f1, VariableMetric metric, StepRule stepRule, Grid start, Sweep sweep) {
        super(f0, f1, metric, start, sweep);
        this.stepRule = stepRule;
    }

    @Override
    public void step() {
        linearise();
        Proximal.Point y = propose(at.gradient, ceiling.limit(stepRule.next(at)), Vmilan::isAccurate);
        ceiling.update(at.alpha, y);
        if (!(y.predicted() < 0)) {
            at.lambda = 0;
            return;
        }
        Trial whole = aim(y);
        Trial trial = armijo(whole, y.predicted());
        accept(whole.change() < trial.change() ? tryAt(1) : trial);
    }

    /** Equation 15. */
    public static boolean isAccurate(Proximal.Point y) {
        return y.predicted() <= ETA * (y.predicted() - y.gap());
    }
}
