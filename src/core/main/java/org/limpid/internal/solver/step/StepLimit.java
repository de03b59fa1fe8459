package org.limpid.internal.solver.step;

import org.limpid.internal.term.Proximal;

/**
 * An upper limit on alpha that follows the cost of proximal points. A step rule sees only the smooth part, and can ask
 * for a step so long that the inner loop cannot find its proximal point. That step fails, spoils the warm start of the
 * next, and would be asked for again.
 */
public final class StepLimit {
    private static final int MANY_STEPS = 10;
    private static final double RISE = 1.1;

    private double ceiling = Double.POSITIVE_INFINITY;

    public double limit(double alpha) {
        return Math.min(alpha, ceiling);
    }

    /** Learns from the point that a step gave. Near a solution every point is costly, so the cautious step stays allowed. */
    public void update(double alpha, Proximal.Point y) {
        ceiling = y.steps() > MANY_STEPS ? Math.max(1, alpha / 2) : RISE * ceiling;
    }
}
