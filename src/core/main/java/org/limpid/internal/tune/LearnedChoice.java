package org.limpid.internal.tune;

import java.util.ArrayList;
import java.util.List;
import java.util.function.DoubleConsumer;
import org.limpid.internal.imaging.Camera;
import org.limpid.internal.imaging.noise.NoiseSurvey;
import org.limpid.internal.plan.LearnedRefinement;
import org.limpid.internal.plan.Penalty;
import org.limpid.internal.plan.Plan;
import org.limpid.internal.run.Remark;
import org.limpid.internal.run.Remarks;
import org.limpid.internal.term.AdaptivePrior;

/** Puts prior learned in the place of adaptive. Its weight needs no search, as its network adapts to the specimen. */
record LearnedChoice(NoiseSurvey survey, TuningConstants constants) {
    /** A bias of this share of the signal is excused. In a bright image it shows, but matters less than the detail that is gained. */
    private static final double BIAS = 0.01;

    /** But no more than this share of the loss. */
    private static final double MOST_EXCUSED = 0.25;

    /** For a user who asked for it. */
    Plan named(Plan adaptive, Remarks remarks) {
        Plan learned = learned(adaptive);
        if (!LearnedRefinement.suits(learned)) {
            remarks.warn(
                    Remark.Kind.OTHER,
                    "prior learned was not trained for so faint an image, or for such a PSF. Leave the prior at auto.");
        }
        return learned;
    }

    /** With the weight for the noise at the low frequencies that a PSF passes, or else with the floor. */
    private Plan learned(Plan adaptive) {
        double beta = adaptive.penalty().beta();
        double measured = LearnedRefinement.weight(adaptive.camera(), beta);
        double widening =
                Math.sqrt(Math.max(1, 1 + 2 * survey.correlation(0)) * Math.max(1, 1 + 2 * survey.correlation(1)));
        double floor = WeightSearch.floor(adaptive, constants)
                / Penalty.automaticWeight(
                        AdaptivePrior.MODEL,
                        adaptive.camera(),
                        adaptive.instrument().psf());
        return adaptive.with(new Penalty(AdaptivePrior.LEARNED, measured * Math.max(widening, floor), beta));
    }

    /** The network counts on a camera's noise and a microscope's PSF. Held-out pixels show if the image has others all the same. */
    WeightSearch.Found ifBetter(WeightSearch.Found found, CrossValidation validation, DoubleConsumer progress) {
        Plan learned = learned(found.plan());
        if (survey.texture() != NoiseSurvey.Texture.NOISY
                || !found.plan().penalty().prior().equals(AdaptivePrior.MODEL)
                || !LearnedRefinement.suits(learned)) {
            return found;
        }
        Score rival = validation.score(validation.forAll(found.plan()), found.best(), progress);
        Score score = validation.score(validation.forAll(learned), rival, progress);
        Camera camera = learned.camera();
        double excused =
                Math.pow(BIAS * camera.signal(), 2) * camera.stiffness(camera.signal() + camera.background()) / 2;
        boolean fails = rival.beats(score, Score.Evidence.CERTAIN)
                && score.loss() > rival.loss() + Math.min(excused, MOST_EXCUSED * rival.loss());
        List<Trial> trials = new ArrayList<>(found.trials());
        trials.add(new Trial(AdaptivePrior.LEARNED, score.weight(), score.loss()));
        return new WeightSearch.Found(fails ? found.plan() : learned, trials, found.misfit(), found.best());
    }
}
