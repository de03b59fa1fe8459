package org.limpid.internal.diffusion;

import org.limpid.internal.grid.Grid;
import org.limpid.internal.grid.Rows;
import org.limpid.internal.grid.Sweep;
import org.limpid.internal.solver.ProximalGradient;
import org.limpid.internal.solver.Vmilan;
import org.limpid.internal.solver.metric.IdentityMetric;
import org.limpid.internal.solver.step.StepRule;
import org.limpid.internal.term.Differentiable;
import org.limpid.internal.term.Proximal;
import org.limpid.internal.tune.Trial;

/**
 * Minimises f0 + f1 by forward-backward steps with inertia: iPiano with backtracking, of Ochs, Chen, Brox and Pock.
 *
 * <pre>x+ = prox(x - alpha gradient + beta (x - x-)),  alpha = 1.99 (1 - beta) / L</pre>
 *
 * <p>L grows until it bounds the curvature along the move, and shrinks a little after each step. The objective may rise.
 */
public final class Ipiano extends ProximalGradient {
    private static final double BETA = 0.8;
    private static final double GROWTH = 1.2;
    private static final double DECAY = 1.05;

    private final Grid lastMove;
    private final Grid slope;
    private double lipschitz;

    /** Takes a first guess of L. */
    public Ipiano(Differentiable f0, Proximal f1, double lipschitz, Grid start, Sweep sweep) {
        super(f0, f1, IdentityMetric.unscaled(), start, sweep);
        this.lipschitz = lipschitz;
        lastMove = new Grid(start.shape());
        slope = new Grid(start.shape());
    }

    @Override
    public void step() {
        linearise();
        lipschitz = Math.max(lipschitz / DECAY, 1 / StepRule.LONGEST);
        for (double growth = GROWTH; lipschitz < 1 / LEAST_ALPHA; growth *= growth) {
            double alpha = 1.99 * (1 - BETA) / lipschitz;
            sweep.each((row, lane) ->
                    Rows.combine(slope.row(row), at.gradient.row(row), (float) (-BETA / alpha), lastMove.row(row)));
            Proximal.Point y = propose(slope, alpha, Vmilan::isAccurate);
            double[] sums = sweep.sums(2, (row, lane) -> {
                Rows.addProduct(lane.total(0), at.direction.row(row), at.gradient.row(row));
                Rows.addProduct(lane.total(1), at.direction.row(row), at.direction.row(row));
            });
            Trial trial = aim(y);
            if (trial.change() - (y.value() - convexPart()) <= sums[0] + lipschitz / 2 * sums[1]) {
                sweep.each((row, lane) -> Rows.copy(lastMove.row(row), at.direction.row(row)));
                accept(trial);
                return;
            }
            lipschitz *= growth;
        }
        lipschitz = 1;
        lastMove.fill(0);
        stay();
    }
}
