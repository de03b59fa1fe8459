package org.limpid.internal.blind;

import java.util.List;
import org.limpid.internal.grid.Grid;
import org.limpid.internal.imaging.Observation;
import org.limpid.internal.plan.Penalty;
import org.limpid.internal.plan.Plan;
import org.limpid.internal.run.TaskProgress;
import org.limpid.internal.term.CurvaturePrior;
import org.limpid.internal.term.HypersurfacePrior;
import org.limpid.internal.term.PriorModel;
import org.limpid.internal.tune.CrossValidation;
import org.limpid.internal.tune.Score;
import org.limpid.internal.tune.WeightWalk;

/**
 * Cross-validates free-form PSFs of sum 1, each at its own best weight. The hypersurface prior tells them apart best, as
 * it cannot mimic a missing blur.
 */
record PsfScorer(CrossValidation validation, Plan plan, TaskProgress pace) {
    /** The ratio of neighbouring weights. */
    private static final double STEP = 2.5;

    /**
     * The weight stays within this many steps of the rule of thumb. With less weight, small objects would shrink to
     * points and leave their size to the PSF.
     */
    private static final int MOST_STEPS = 2;

    /** The same PSF for each fold. The walk starts at the weight of {@code near}, which may be null. */
    Score score(Grid psf, Score near) {
        return score(evidence().stream().map(fold -> psf).toList(), near);
    }

    /** With a PSF for each fold. */
    Score score(List<Grid> psfs, Score near) {
        return walk(
                psfs, HypersurfacePrior.MODEL, near == null ? 1 : Math.min(level(near) + 1, MOST_STEPS), MOST_STEPS);
    }

    List<Observation> evidence() {
        return validation.evidence();
    }

    /** Whether the weight is the least allowed, as for small objects on a dark ground. */
    static boolean isSparse(Score score) {
        return level(score) == -MOST_STEPS;
    }

    /**
     * The hypersurface prior likes too wide a PSF on a smooth specimen, and its least weight one too narrow on a sparse
     * specimen. So an estimate must still lead when both PSFs may also take the curvature prior, at any weight.
     *
     * @param leastGain the share of the loss that it must save
     */
    boolean wins(Score estimate, Score rival, double leastGain) {
        return estimate.beats(rival, Score.Evidence.CERTAIN)
                && estimate.loss() <= (1 - leastGain) * rival.loss()
                && secondOpinion(estimate).beats(secondOpinion(rival), Score.Evidence.CLEAR);
    }

    private Score secondOpinion(Score first) {
        Score second = walk(first.psfs(), CurvaturePrior.MODEL, 1, 4 * MOST_STEPS);
        return second.loss() < first.loss() ? second : first;
    }

    /** The first weight and the reach are in steps from the rule of thumb. */
    private Score walk(List<Grid> psfs, PriorModel prior, int first, int reach) {
        Plan usual = plan.withPsf(psfs.get(0)).withPrior(prior);
        Plan start = usual.scaled(StrictMath.pow(STEP, first));
        double range = StrictMath.pow(STEP, reach + 0.5);
        double weight = usual.penalty().weight();
        WeightWalk walk = new WeightWalk(validation, STEP, score -> {}, pace.next());
        return walk.from(walk.start(psfs.stream().map(start::withPsf).toList()), weight / range, weight * range)
                .best();
    }

    /** The weight, in steps from the rule of thumb. */
    private static int level(Score score) {
        Plan own = score.plan();
        double usual = Penalty.automaticWeight(
                own.penalty().prior(), own.camera(), own.instrument().psf());
        return (int) Math.round(StrictMath.log(score.weight() / usual) / StrictMath.log(STEP));
    }
}
