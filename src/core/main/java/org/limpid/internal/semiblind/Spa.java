package org.limpid.internal.semiblind;

import org.limpid.internal.grid.Grid;
import org.limpid.internal.grid.Rows;
import org.limpid.internal.grid.Sweep;
import org.limpid.internal.solver.Algorithm;

/**
 * Minimises F(x) + H(x, y) + G(y) by the semiproximal alternating method of Beck, Sabach and Teboulle (2016): one
 * proximal gradient step in the image x, and then the exact minimum in the PSF's errors y.
 *
 * <p>L is the Lipschitz constant of the gradient, or is found by backtracking (their remark 4). It may then also fall,
 * as the curvature along a step is mostly far below the largest.
 */
public final class Spa implements Algorithm {
    /** The factors on L at the start of a search, and after each step that was too long. */
    private static final double RELAXATION = 0.7;

    private static final double GROWTH = 2;

    /** Where nothing moves, every step passes the test. L stays above this share of its first value. */
    private static final double LEAST_SHARE = 1e-4;

    private final ConvexPrior f;
    private final StructuredFit fit;
    private final boolean backtracks;
    private final Sweep sweep;
    private final double leastLipschitz;
    private final Grid work;
    private Grid x;
    private Grid next;
    private double lipschitz;

    /** Takes over the start. */
    public Spa(ConvexPrior f, StructuredFit fit, boolean backtracks, Grid start, Sweep sweep) {
        this.f = f;
        this.fit = fit;
        this.backtracks = backtracks;
        this.sweep = sweep;
        x = start;
        next = new Grid(start.shape());
        work = new Grid(start.shape());
        f.makeFeasible(x);
        fit.moveTo(x);
        lipschitz = fit.lipschitz();
        leastLipschitz = LEAST_SHARE * lipschitz;
    }

    @Override
    public void step() {
        lipschitz = backtracks ? Math.max(RELAXATION * lipschitz, leastLipschitz) : fit.lipschitz();
        proximalGradientStep();
        while (backtracks && fit.curvature(move()) > lipschitz) {
            lipschitz *= GROWTH;
            proximalGradientStep();
        }
        Grid last = x;
        x = next;
        next = last;
        fit.minimiseOverY(x); // equation 10
    }

    @Override
    public Grid solution() {
        return x;
    }

    @Override
    public double objective() {
        return f.value(x) + fit.value();
    }

    /** Equation 9. */
    private void proximalGradientStep() {
        fit.gradient(lipschitz, work);
        sweep.each((row, lane) -> Rows.difference(work.row(row), 1, x.row(row), work.row(row)));
        f.proximal(work, 1 / lipschitz, x, next);
    }

    private Grid move() {
        sweep.each((row, lane) -> Rows.difference(work.row(row), 1, next.row(row), x.row(row)));
        return work;
    }
}
