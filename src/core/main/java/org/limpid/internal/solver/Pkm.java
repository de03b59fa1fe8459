package org.limpid.internal.solver;

import org.limpid.internal.grid.Grid;
import org.limpid.internal.grid.Sweep;
import org.limpid.internal.model.Proximal;
import org.limpid.internal.model.Smooth;

/**
 * Minimises a convex f0 + f1 by the proximal Khobotov method: Algorithm 1 of Porta and Loris, "On some steplength
 * approaches for proximal algorithms". It steps from x against the gradient at a first proximal point, and shortens
 * alpha until their condition 13 holds. Errors in the proximal points must be summable (their Theorem 2).
 */
public final class Pkm extends ProximalGradient {
    private static final double RHO = 0.99;

    /** The duality gap, which bounds the square of an error, falls with this power of the iteration. */
    private static final double DECAY = 2.1;

    private static final double GROWTH = 1.5;
    private final Probe probe;
    private final double growth;
    private double nextAlpha;
    private double firstGap = Double.NaN;
    private int steps;

    /**
     * How alpha is chosen before it is shortened.
     *
     * @param growth the most by which it may rise in an iteration. In the paper's box that is 1, and one steep place
     *     slows down the whole rest of the run; its theorems allow any
     */
    public record Steps(double first, double growth) {
        public static final Steps DEFAULT = new Steps(1, GROWTH);
    }

    public Pkm(Smooth f0, Proximal f1, IdentityMetric unit, Steps rule, Grid start, Sweep sweep) {
        super(f0, f1, unit, start, sweep);
        probe = new Probe(f0, sweep);
        nextAlpha = rule.first;
        growth = rule.growth;
    }

    @Override
    public void step() {
        steps++;
        linearise();
        double alpha = nextAlpha;
        double lipschitz = probe.visit(at, propose(at.gradient, alpha, this::isAccurate));
        while (alpha * lipschitz > RHO && alpha > LEAST_ALPHA) {
            alpha = Math.max(LEAST_ALPHA, Math.min(alpha / 2, 1 / (Math.sqrt(2) * lipschitz)));
            lipschitz = probe.visit(at, propose(at.gradient, alpha, this::isAccurate));
        }
        Proximal.Point y = propose(probe.gradient, alpha, this::isAccurate);
        jump(y, f0.moveTo(at.spare));
        nextAlpha =
                Math.max(alpha, Math.min(StepRule.LONGEST, Math.min(growth * alpha, 1 / (Math.sqrt(2) * lipschitz))));
    }

    private boolean isAccurate(Proximal.Point y) {
        if (Double.isNaN(firstGap)) {
            firstGap = y.gap();
        }
        return y.gap() <= firstGap / StrictMath.pow(steps, DECAY);
    }
}
