package org.limpid.internal.tune;

import java.util.Arrays;
import java.util.List;
import org.limpid.internal.grid.Grid;
import org.limpid.internal.plan.PartSolver;
import org.limpid.internal.plan.Plan;

/** How well the folds' solutions under a plan predict the pixels that were held out of them. */
public final class Score {
    /** The plan of each fold. They differ at most in their PSFs. */
    final List<Plan> plans;

    final List<PartSolver.Solution> solutions;

    /** By how much a fold's objective has fallen on average, in this solve and those that it went on from. */
    final double gain;

    private final double[] losses;
    private final double loss;

    Score(List<Plan> plans, List<PartSolver.Solution> solutions, double[] losses, double gain) {
        this.plans = plans;
        this.solutions = solutions;
        this.losses = losses;
        this.gain = gain;
        loss = Arrays.stream(losses).average().orElse(0);
    }

    /** That of the first fold. */
    public Plan plan() {
        return plans.get(0);
    }

    public double weight() {
        return plan().penalty().weight();
    }

    /** The PSF of each fold. */
    public List<Grid> psfs() {
        return plans.stream().map(plan -> plan.instrument().psf()).toList();
    }

    /** The mean over the held-out pixels. */
    public double loss() {
        return loss;
    }

    /** By how many standard errors this loss is below that of another score on the same folds. */
    public double leadOver(Score other) {
        double sum = 0;
        double squares = 0;
        for (int i = 0; i < losses.length; i++) {
            double gap = other.losses[i] - losses[i];
            sum += gap;
            squares += gap * gap;
        }
        return squares > 0 ? sum / Math.sqrt(squares) : 0;
    }

    /** The one test of whether a PSF, or a camera, is better than its rival. */
    public boolean beats(Score rival, Evidence needed) {
        return leadOver(rival) >= needed.standardErrors;
    }

    /** How strongly the held-out pixels must speak for a change. */
    public enum Evidence {
        LIKELY(1),
        CLEAR(2),
        CERTAIN(3);

        private final double standardErrors;

        Evidence(double standardErrors) {
            this.standardErrors = standardErrors;
        }
    }
}
