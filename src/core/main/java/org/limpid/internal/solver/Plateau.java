package org.limpid.internal.solver;

import java.util.Collections;
import java.util.List;

/**
 * Stops once the objective has levelled off.
 *
 * @param tolerance stop once the last quarter of the steps, and at least the window, have gained at most this share of the
 *     whole decrease of the objective; 0 takes every step
 * @param vanishing whether a perfect fit would make the objective 0. The whole decrease then counts as at most ten
 *     times what is left, since it grows with an image's brightness while the gains that matter do not
 * @param gained the part of the whole decrease that lies before the first step
 */
public record Plateau(double tolerance, int window, boolean vanishing, double gained) implements StoppingRule {
    /** The recent gain falls with about this power of the number of steps. */
    private static final double DECAY = 2.3;

    /** About how many steps a restoration takes, before its course tells more. */
    public static double usualSteps(double tolerance) {
        return 1 / Math.sqrt(tolerance);
    }

    @Override
    public Watch watch(Stepper algorithm) {
        return this::progress;
    }

    @Override
    public StoppingRule after(double gain) {
        return new Plateau(tolerance, window, vanishing, gained + gain);
    }

    @Override
    public boolean isStrict() {
        return tolerance < Driver.TOLERANCE;
    }

    /** Whether a run that took this course has levelled off. */
    public boolean isReachedBy(List<Double> objective) {
        return progress(objective) >= 1;
    }

    private double progress(List<Double> objective) {
        int k = objective.size() - 1;
        if (tolerance == 0 || k < window) {
            return Math.min(0.5, k / usualSteps(tolerance));
        }
        List<Double> last = objective.subList(k - Math.max(window, k / 4), k + 1);
        double now = objective.get(k);
        double recent = Math.abs(last.get(0) - now);
        double whole =
                Math.min(Math.abs(gained + objective.get(0) - now), vanishing ? 10 * Math.abs(now) : Double.MAX_VALUE);
        // Under some solvers the objective also rises, and may pass an earlier value by chance.
        if (recent <= tolerance * whole && Collections.max(last) - Collections.min(last) <= tolerance * whole) {
            return 1;
        }
        return recent > tolerance * whole ? Math.pow(tolerance * whole / recent, 1 / DECAY) : 0;
    }
}
