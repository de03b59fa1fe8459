package org.limpid.internal.blind.joint;

import org.limpid.internal.solver.step.StepSwitch;

/**
 * Steps on one unknown of a blind deconvolution: a projected gradient step of a length that alternates between those
 * of Barzilai and Borwein, then Armijo's search along the way to it. The length carries over when the other unknown
 * moves.
 */
public final class GradientProjection {

    private static final double SUFFICIENT = 1e-4;
    private static final double BACKTRACK = 0.4;
    private static final double LEAST_SHARE = 1e-10;

    /** The longest step, in units of the one that the Lipschitz constant allows. */
    private static final double LONGEST = 1e10;

    private final Subproblem z;
    private final StepSwitch steps = new StepSwitch();
    private double alpha;

    public GradientProjection(Subproblem z) {
        this.z = z;
    }

    /** Returns whether the unknown moved. */
    public boolean step() {
        alpha = Math.max(1 / z.lipschitz(), Math.min(LONGEST / z.lipschitz(), alpha));
        Subproblem.Move move = z.propose(1 / alpha);
        for (double share = 1; move.slope() < 0 && share > LEAST_SHARE; share *= BACKTRACK) {
            if (z.excess(move, share) <= -(1 - SUFFICIENT) * share * move.slope()) {
                z.take(share);
                alpha = nextLength(move, share);
                return true;
            }
        }
        // The step was lost in rounding, so a longer one gets the next turn.
        alpha *= 10;
        return false;
    }

    private double nextLength(Subproblem.Move move, double share) {
        double[] secant = z.secant();
        if (!(secant[0] > 0 && secant[1] > 0)) {
            return 10 * alpha;
        }
        double longStep = share * move.squaredLength() / secant[0];
        double shortStep = share * secant[0] / secant[1];
        return steps.choose(shortStep, longStep);
    }
}
