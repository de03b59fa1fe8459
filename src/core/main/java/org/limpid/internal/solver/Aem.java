package org.limpid.internal.solver;

import org.limpid.internal.grid.Grid;
import org.limpid.internal.grid.Sweep;
import org.limpid.internal.solver.metric.IdentityMetric;
import org.limpid.internal.solver.step.StepRule;
import org.limpid.internal.term.Proximal;
import org.limpid.internal.term.SaddleForm;
import org.limpid.internal.term.Smooth;

/**
 * Finds a saddle point of g1(x) + f0(x) + v . K x - g2(v), for a convex f0, by the generalised alternating
 * extragradient method: equation 25 of Porta and Loris, "On some steplength approaches for proximal algorithms". It has
 * no inner loop. The coupling is linear in v, so C is zero in their condition 23, which leaves 1 - 2 alpha A - 2
 * alpha^2 B^2 at least epsilon.
 *
 * <p>One step length can serve x and v only in fitting units. Those of x make A about 1, and those of v make B at
 * most 1.
 */
public final class Aem extends ProximalGradient {
    private static final double EPSILON = 1e-4;
    private static final double GROWTH = 1.2;

    /** The next step is tried at this share of the longest that would have passed. */
    private static final double CAUTION = 0.9;

    private final SaddleForm saddle;
    private final CurvatureProbe probe;
    private final Grid slope;
    private final double dualUnit;
    private double nextAlpha = 1;
    private double maximum;

    /** The proximal points of g1 must be exact. */
    public Aem(Smooth f0, Proximal g1, SaddleForm saddle, IdentityMetric unit, Grid start, Sweep sweep) {
        super(f0, g1, unit, start, sweep);
        this.saddle = saddle;
        probe = new CurvatureProbe(f0, sweep);
        slope = new Grid(start.shape());
        maximum = saddle.value(start);
        linearise();
        dualUnit = saddle.squaredNorm() > 0 ? 1 / (at.scaling.max() * saddle.squaredNorm()) : 0;
    }

    @Override
    public void step() {
        double alpha = nextAlpha;
        Proximal.Point y = proposeAhead(alpha);
        double longest = longestStep(y);
        while (!(alpha <= longest) && alpha > LEAST_ALPHA) {
            // At the edge of the domain of f0 the gradient is huge, and says nothing about a shorter step.
            alpha = longest > alpha / 10 ? CAUTION * longest : alpha / 10;
            y = proposeAhead(alpha);
            longest = longestStep(y);
        }
        jump(y, probe);
        saddle.ascend(at.x, alpha * dualUnit);
        maximum = saddle.value(at.x);
        nextAlpha = Math.max(LEAST_ALPHA, Math.min(StepRule.LONGEST, Math.min(GROWTH * alpha, CAUTION * longest)));
    }

    @Override
    public double objective() {
        return super.objective() + maximum;
    }

    private Proximal.Point proposeAhead(double alpha) {
        return propose(saddle.slopeAhead(at.x, alpha * dualUnit, at.gradient, slope), alpha, exact -> true);
    }

    /** The alpha at which the condition would just hold, with A and B as they are for this move (equation 24). */
    private double longestStep(Proximal.Point y) {
        double a = probe.visit(at, y);
        double squaredB =
                y.quadratic() > 0 ? dualUnit * saddle.squaredImage(at.direction) / (2 * at.alpha * y.quadratic()) : 0;
        return (1 - EPSILON) / (a + Math.sqrt(a * a + 2 * (1 - EPSILON) * squaredB));
    }
}
