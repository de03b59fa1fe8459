package org.limpid.internal.solver;

import org.limpid.internal.grid.Grid;
import org.limpid.internal.grid.Rows;
import org.limpid.internal.grid.Sweep;
import org.limpid.internal.solver.metric.IdentityMetric;
import org.limpid.internal.solver.step.StepRule;
import org.limpid.internal.term.Proximal;
import org.limpid.internal.term.Smooth;
import org.limpid.internal.tune.Trial;

/**
 * Minimises a convex f0 + f1 by Beck and Teboulle's FISTA with backtracking, with three changes that counts need. The
 * extrapolated point is kept from being negative, where f0 may not exist. The step may grow, and the momentum allows
 * for that. And the momentum is dropped whenever the objective has risen.
 */
public final class Fista extends ProximalGradient {
    /** The duality gap of a proximal point, as a share of the model's quadratic part. */
    private static final double INEXACTNESS = 1;

    private Grid last;
    private Grid beforeLast;
    private double t = 1;

    public Fista(Smooth f0, Proximal f1, IdentityMetric unit, Grid start, Sweep sweep) {
        super(f0, f1, unit, start, sweep);
        last = start.copy();
        beforeLast = new Grid(start.shape());
    }

    @Override
    public void step() {
        remember();
        double before = objective();
        double lastAlpha = at.alpha;
        for (double alpha = Math.min(ForwardBackward.GROWTH * lastAlpha, StepRule.LONGEST);
                alpha > LEAST_ALPHA;
                alpha /= 2) {
            double nextT = (1 + Math.sqrt(1 + 4 * t * t * lastAlpha / alpha)) / 2;
            extrapolate((t - 1) / nextT);
            linearise();
            Proximal.Point y = propose(at.gradient, alpha, point -> point.gap() <= INEXACTNESS * point.quadratic());
            Trial trial = aim(y);
            if (trial.change() <= y.predicted()) {
                accept(trial);
                t = objective() > before ? 1 : nextT;
                return;
            }
        }
        extrapolate(0);
        t = 1;
    }

    private void remember() {
        Grid free = beforeLast;
        beforeLast = last;
        last = free;
        sweep.each((row, lane) -> Rows.copy(last.row(row), at.x.row(row)));
    }

    private void extrapolate(double momentum) {
        sweep.each((row, lane) -> {
            float[] x = at.x.row(row);
            Rows.difference(x, (float) momentum, last.row(row), beforeLast.row(row));
            Rows.add(x, last.row(row));
            Rows.atLeast(x, x, 0);
        });
        evaluate();
    }
}
