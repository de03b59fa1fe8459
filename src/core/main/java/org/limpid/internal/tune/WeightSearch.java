package org.limpid.internal.tune;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.function.DoubleConsumer;
import java.util.stream.DoubleStream;
import org.limpid.internal.grid.Grid;
import org.limpid.internal.imaging.Camera;
import org.limpid.internal.imaging.psf.PsfGeometry;
import org.limpid.internal.imaging.psf.Widths;
import org.limpid.internal.plan.Penalty;
import org.limpid.internal.plan.Plan;
import org.limpid.internal.term.PriorModel;

/**
 * Chooses the weight for the least error in the specimen. Held-out pixels tell how much the noise calls for. They cannot
 * tell how much the errors of the PSF call for, which sets a floor instead.
 */
final class WeightSearch {
    /** About this many solves make a search. */
    private static final double USUAL_SOLVES = 3;

    /** The width in pixels of a PSF that is sampled at the Nyquist rate. */
    private static final double NYQUIST_WIDTH = 2.1;

    private final CrossValidation validation;
    private final TuningConstants constants;
    private final DoubleConsumer progress;
    private final List<Step> steps = new ArrayList<>();
    private int solves;

    /** The plan that was chosen, how it was found, what the nearest trial left unexplained, and the best one, or null. */
    record Found(Plan plan, List<Trial> trials, Misfit misfit, Score best) {
        Found with(Plan other) {
            return new Found(other, trials, misfit, best);
        }
    }

    private record Step(Trial trial, Misfit misfit) {}

    WeightSearch(CrossValidation validation, TuningConstants constants, DoubleConsumer progress) {
        this.validation = validation;
        this.constants = constants;
        this.progress = progress;
    }

    /** Takes a plan with the weight of the rule of thumb, and a camera with as much background as the image allows. */
    Found find(Plan guess, Camera dark) {
        WeightWalk walk = new WeightWalk(
                validation,
                WeightWalk.STEP,
                this::record,
                done -> progress.accept(Math.tanh(1.5 * (solves + done) / USUAL_SOLVES)));
        double floor = floor(guess, constants);
        double lowest = floor / constants.caution();
        Plan first =
                guess.withWeight(Math.max(guess.penalty().weight(), lowest)).scaled(WeightWalk.STEP);
        double limit = lowest / Math.sqrt(WeightWalk.STEP);
        WeightWalk.Valley valley = walk.from(walk.start(validation.forAll(first)), limit, Double.POSITIVE_INFINITY);
        if (dark.offset() == guess.camera().offset()
                && showsPedestal(valley.best(), dark.background() - guess.background())) {
            int known = steps.size();
            Score other = walk.start(validation.forAll(valley.best().plan().with(dark)));
            boolean better = other.beats(valley.best(), Score.Evidence.LIKELY);
            (better ? steps.subList(0, known) : steps.subList(known, steps.size())).clear();
            valley = better ? walk.from(other, limit, Double.POSITIVE_INFINITY) : valley;
        }
        double sparsity = hasRuleOfThumb(guess) ? Math.max(1, guess.penalty().weight() / valley.weight()) : 1;
        double weight = Math.max(
                floor, constants.caution() * valley.weight() * StrictMath.pow(sparsity, constants.shrinkage()));
        Step nearest = steps.stream()
                .min(Comparator.comparingDouble(step -> Math.abs(StrictMath.log(step.trial.weight() / weight))))
                .orElseThrow();
        return new Found(
                valley.best().plan().withWeight(weight),
                steps.stream().map(Step::trial).toList(),
                nearest.misfit,
                valley.best());
    }

    /**
     * Whether the darker parts of a solution lie near a level. If they are far below it, it is haze and no background. If they are far
     * above, taking it away would change nothing that the crops can show.
     */
    private boolean showsPedestal(Score score, double level) {
        if (level <= BackgroundSearch.NEGLIGIBLE * score.plan().camera().signal()) {
            return false;
        }
        double darker = validation.quantile(score, 0.25);
        // The haze of what lies about a crop passes for a pedestal in it.
        return darker > level / 2
                && darker < 2 * level
                && (!PsfGeometry.isWidefield(score.plan().instrument().psf())
                        || validation.quantileOfWhole(score, 0.25) > level / 2);
    }

    /**
     * The least weight: the rule of thumb for noise as large as the PSF's errors. Unlike noise, those do not average out
     * over slices, nor over the pixels that a wide PSF covers.
     */
    static double floor(Plan plan, TuningConstants constants) {
        if (!hasRuleOfThumb(plan)) {
            return 0;
        }
        Camera camera = plan.camera();
        double pull = camera.pull() * constants.psfError() * camera.signal() / camera.deviation();
        double oversampling = Math.max(1, lateralWidth(plan.instrument().psf()) / NYQUIST_WIDTH);
        return Penalty.matching(
                pull * oversampling * oversampling, plan.penalty().prior(), camera);
    }

    private static boolean hasRuleOfThumb(Plan plan) {
        return !plan.penalty().prior().is(PriorModel.Trait.UNKNOWN_SCALING);
    }

    /** The lesser of the two, in pixels; 0 if the PSF has no peak to measure. */
    private static double lateralWidth(Grid psf) {
        return DoubleStream.of(Widths.of(psf, 0), Widths.of(psf, 1))
                .filter(Double::isFinite)
                .min()
                .orElse(0);
    }

    private void record(Score score) {
        solves++;
        steps.add(new Step(
                new Trial(score.plan().penalty().prior(), score.weight(), score.loss()), validation.misfit(score)));
    }
}
