package org.limpid.internal.solver;

import java.util.Arrays;
import org.limpid.internal.grid.Grid;
import org.limpid.internal.grid.Sweep;
import org.limpid.internal.solver.metric.IdentityMetric;
import org.limpid.internal.solver.step.BarzilaiBorwein;
import org.limpid.internal.solver.step.StepRule;
import org.limpid.internal.term.Proximal;
import org.limpid.internal.term.Smooth;
import org.limpid.internal.tune.Trial;

/**
 * Minimises f0 + f1 by SPIRAL, of Harmany, Marcia and Willett, the baseline in Porta and Loris. The long
 * Barzilai-Borwein step is halved until its proximal point lies well below the highest of the recent objectives.
 */
public final class Spiral extends ProximalGradient {
    private static final int MEMORY = 10;
    private static final double SIGMA = 0.1;

    private final StepRule stepRule;
    private final double[] recent = new double[MEMORY];
    private int steps;

    public Spiral(Smooth f0, Proximal f1, IdentityMetric unit, Grid start, Sweep sweep) {
        super(f0, f1, unit, start, sweep);
        stepRule = new BarzilaiBorwein(BarzilaiBorwein.Choice.LONG, sweep);
        Arrays.fill(recent, objective());
    }

    @Override
    public void step() {
        recent[steps++ % MEMORY] = objective();
        double allowance = Arrays.stream(recent).max().orElseThrow() - objective();
        linearise();
        for (double alpha = stepRule.next(at); alpha > LEAST_ALPHA; alpha /= 2) {
            Proximal.Point y = propose(at.gradient, alpha, Vmilan::isAccurate);
            Trial trial = aim(y);
            if (trial.change() <= allowance - SIGMA * y.quadratic()) {
                accept(trial);
                return;
            }
        }
        stay();
    }
}
