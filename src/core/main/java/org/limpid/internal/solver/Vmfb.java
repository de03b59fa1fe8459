package org.limpid.internal.solver;

import org.limpid.internal.grid.Grid;
import org.limpid.internal.grid.Sweep;
import org.limpid.internal.solver.metric.MajorantMetric;
import org.limpid.internal.term.Proximal;
import org.limpid.internal.term.Smooth;
import org.limpid.internal.tune.Trial;

/**
 * Minimises f0 + f1 by the variable metric forward-backward algorithm of Chouzenoux, Pesquet and Repetti, a baseline in
 * Bonettini et al. Its metric A is that of a parabola above f0, so any step below 2 descends without a search.
 */
public final class Vmfb extends ProximalGradient {
    private static final double GAMMA = 1.9;

    public Vmfb(Smooth f0, Proximal f1, Grid start, Sweep sweep) {
        super(f0, f1, MajorantMetric.strict(f0, sweep), start, sweep);
    }

    @Override
    public void step() {
        linearise();
        Trial trial = aim(propose(at.gradient, GAMMA, Vmfb::descends));
        // Only rounding, or an inner loop that ran out, can fail this.
        if (trial.change() < 0) {
            accept(trial);
        } else {
            stay();
        }
    }

    /** The parabola has gamma times the model's quadratic part. An exact point would pass with twice that part. */
    private static boolean descends(Proximal.Point y) {
        return y.linear() + (GAMMA + 2) / 2 * y.quadratic() <= 0;
    }
}
