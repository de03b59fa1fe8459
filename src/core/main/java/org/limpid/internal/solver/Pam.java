package org.limpid.internal.solver;

import org.limpid.internal.grid.Grid;
import org.limpid.internal.grid.Sweep;
import org.limpid.internal.solver.metric.IdentityMetric;
import org.limpid.internal.solver.step.StepLimit;
import org.limpid.internal.solver.step.StepRule;
import org.limpid.internal.term.Proximal;
import org.limpid.internal.term.Smooth;

/**
 * Minimises f0 + f1 by the proximal Armijo method: Algorithm 2 of Porta and Loris, "On some steplength approaches for
 * proximal algorithms". A proximal point need only give a direction of descent (their equation 35). The paper takes f0
 * as convex, but its proof that limit points are stationary does not use that.
 */
public final class Pam extends ProximalGradient {
    private final StepRule stepRule;
    private final StepLimit ceiling = new StepLimit();

    public Pam(Smooth f0, Proximal f1, IdentityMetric unit, StepRule stepRule, Grid start, Sweep sweep) {
        super(f0, f1, unit, start, sweep);
        this.stepRule = stepRule;
    }

    @Override
    public void step() {
        linearise();
        Proximal.Point y = propose(at.gradient, ceiling.limit(stepRule.next(at)), Pam::descends);
        ceiling.update(at.alpha, y);
        if (descends(y)) {
            accept(armijo(aim(y), y.linear()));
        } else {
            at.lambda = 0;
        }
    }

    private static boolean descends(Proximal.Point y) {
        return y.linear() < 0;
    }
}
