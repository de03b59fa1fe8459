package org.limpid.internal.solver;

import org.limpid.internal.grid.Grid;
import org.limpid.internal.grid.Sweep;
import org.limpid.internal.solver.metric.IdentityMetric;
import org.limpid.internal.solver.step.StepRule;
import org.limpid.internal.term.Proximal;
import org.limpid.internal.term.Smooth;

/**
 * Minimises a convex f0 + f1 by the proximal Khobotov method: Algorithm 1 of Porta and Loris, "On some steplength
 * approaches for proximal algorithms". It steps from x against the gradient at a first proximal point, and shortens
 * alpha until their condition 13 holds. Errors in the proximal points must be summable (their Theorem 2).
 */
public final class Pkm extends ProximalGradient {
    private static final double RHO = 0.99;

    /** The duality gap, which bounds the square of an error, falls with this power of the iteration. */
    private static final double DECAY = 2.1;

    /** A second point at which condition 13 fails by this factor lies at the edge of the domain of f0. */
    private static final double STEEPEST = 10;

    private final CurvatureProbe probe;
    private final Steps rule;
    private double nextAlpha;
    private double firstGap = Double.NaN;
    private int steps;

    /**
     * How alpha moves. The theorems allow any rule that ends with condition 13.
     *
     * @param growth the most by which it rises in an iteration
     * @param cut the least share of it that is kept when it is shortened
     */
    public record Steps(double first, double growth, double cut) {
        public static final Steps DEFAULT = new Steps(1, 1.2, 0.1);

        /** As in the paper's box, where one steep place slows down the whole rest of the run. */
        public static Steps published(double first) {
            return new Steps(first, 1, 0);
        }
    }

    public Pkm(Smooth f0, Proximal f1, IdentityMetric unit, Steps rule, Grid start, Sweep sweep) {
        super(f0, f1, unit, start, sweep);
        this.rule = rule;
        probe = new CurvatureProbe(f0, sweep);
        nextAlpha = rule.first;
        linearise();
    }

    @Override
    public void step() {
        steps++;
        for (double alpha = nextAlpha; ; ) {
            double lipschitz = probe.visit(at, propose(at.gradient, alpha, this::isAccurate));
            double safe = 1 / (Math.sqrt(2) * lipschitz);
            if (alpha * lipschitz <= RHO || alpha <= LEAST_ALPHA) {
                Proximal.Point y = propose(probe.gradient, alpha, this::isAccurate);
                if (alpha * probe.visit(at, y) <= STEEPEST || alpha <= LEAST_ALPHA) {
                    jump(y, probe);
                    nextAlpha = Math.max(alpha, Math.min(StepRule.LONGEST, Math.min(rule.growth * alpha, safe)));
                    return;
                }
            }
            alpha = safe < alpha / 2 ? Math.max(safe, rule.cut * alpha) : alpha / 2;
            alpha = Math.max(alpha, LEAST_ALPHA);
        }
    }

    private boolean isAccurate(Proximal.Point y) {
        if (Double.isNaN(firstGap)) {
            firstGap = y.gap();
        }
        return y.gap() <= firstGap / StrictMath.pow(steps, DECAY);
    }
}
