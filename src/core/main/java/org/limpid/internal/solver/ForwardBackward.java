package org.limpid.internal.solver;

import org.limpid.internal.grid.Grid;
import org.limpid.internal.grid.Sweep;
import org.limpid.internal.solver.metric.IdentityMetric;
import org.limpid.internal.solver.step.StepRule;
import org.limpid.internal.term.Proximal;
import org.limpid.internal.term.Smooth;
import org.limpid.internal.tune.Trial;

/**
 * Minimises f0 + f1 by forward-backward splitting (Porta and Loris, equation 7). The step is halved until the model
 * lies above the objective at the proximal point, as Beck and Teboulle do. It also grows from one iteration to the
 * next, since the curvature at the start says little about that at the end.
 */
public final class ForwardBackward extends ProximalGradient {
    static final double GROWTH = 1.1;

    public ForwardBackward(Smooth f0, Proximal f1, IdentityMetric unit, Grid start, Sweep sweep) {
        super(f0, f1, unit, start, sweep);
    }

    @Override
    public void step() {
        linearise();
        for (double alpha = Math.min(GROWTH * at.alpha, StepRule.LONGEST); alpha > LEAST_ALPHA; alpha /= 2) {
            Proximal.Point y = propose(at.gradient, alpha, Vmilan::isAccurate);
            if (!(y.predicted() < 0)) {
                break;
            }
            Trial trial = aim(y);
            if (trial.change() <= y.predicted()) {
                accept(trial);
                return;
            }
        }
        stay();
    }
}
