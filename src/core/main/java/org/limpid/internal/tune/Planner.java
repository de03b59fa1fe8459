package org.limpid.internal.tune;

import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.DoubleConsumer;
import java.util.function.DoubleFunction;
import java.util.function.Supplier;
import org.limpid.internal.grid.Grid;
import org.limpid.internal.grid.Workers;
import org.limpid.internal.imaging.Camera;
import org.limpid.internal.imaging.Instrument;
import org.limpid.internal.imaging.Observation;
import org.limpid.internal.imaging.noise.CameraEstimate;
import org.limpid.internal.imaging.noise.NoiseSurvey;
import org.limpid.internal.imaging.noise.Saturation;
import org.limpid.internal.imaging.psf.PsfGeometry;
import org.limpid.internal.plan.CameraChoice;
import org.limpid.internal.plan.Counts;
import org.limpid.internal.plan.LearnedRefinement;
import org.limpid.internal.plan.Penalty;
import org.limpid.internal.plan.Plan;
import org.limpid.internal.plan.Settings;
import org.limpid.internal.plan.Sideways;
import org.limpid.internal.plan.WarmStart;
import org.limpid.internal.run.Remark;
import org.limpid.internal.run.Remarks;
import org.limpid.internal.solver.SolverRequirements;
import org.limpid.internal.term.AdaptivePrior;
import org.limpid.internal.term.CurvaturePrior;
import org.limpid.internal.term.NoiseModel.Trait;
import org.limpid.internal.term.PriorModel;

/**
 * Turns settings into a plan, by looking at the data.
 *
 * @param frames of one size, and raw
 * @param instrument prepared for the image
 */
public record Planner(Settings settings, List<Observation> frames, Instrument instrument, Remarks remarks) {

    /** A plan, with the search and the estimates that it rests on. */
    public record Choice(Plan plan, List<Trial> trials, Map<String, Double> estimates) {
        public Choice with(Plan other) {
            return new Choice(other, trials, estimates);
        }
    }

    public Grid psf() {
        return instrument.psf();
    }

    public Planner with(Instrument other) {
        return new Planner(settings, frames, other, remarks);
    }

    public Planner with(Remarks others) {
        return new Planner(settings, frames, instrument, others);
    }

    /** The raw value from which a frame's pixels count as saturated. */
    public float saturation(Grid frame, Supplier<NoiseSurvey.Texture> texture) {
        return (float) settings.saturation()
                .orElseGet(() -> Saturation.level(frame, () -> texture.get() == NoiseSurvey.Texture.NOISY));
    }

    /** Tells {@code progress} how far the search is, if there is one. An automatic prior is one under which PSFs can be tried. */
    public Choice choose(DoubleConsumer progress) {
        return choose(TuningConstants.FITTED, false, progress);
    }

    /** The same for a PSF that is settled, with which an automatic prior may be the learned one. */
    public Choice chooseToRestore(DoubleConsumer progress) {
        return choose(TuningConstants.FITTED, true, progress);
    }

    Choice choose(TuningConstants constants, boolean settled, DoubleConsumer progress) {
        boolean learned = settings.prior()
                .filter(prior -> prior.is(PriorModel.Trait.LEARNED))
                .isPresent();
        if (learned) {
            LearnedRefinement.check(instrument, settings);
        }
        new PlanRemarks(this).onSignal();
        if (settings.isComplete()) {
            return new Choice(plan(CameraChoice.given(settings), () -> survey().texture()), List.of(), Map.of());
        }
        NoiseSurvey survey = survey();
        CameraEstimate estimate = estimate(survey);
        Camera camera = camera(survey, estimate);
        Plan plan = plan(camera, survey::texture);
        List<Trial> trials = List.of();
        if (settings.weight().isEmpty() && plan.penalty().weight() > 0) {
            // Neither l1 nor the absence of noise leaves a best weight to find, and the Cauchy term's many minima make
            // its loss erratic.
            if (!plan.penalty().prior().is(PriorModel.Trait.FLUX_ONLY)
                    && !camera.is(Trait.HEAVY_TAILED)
                    && survey.texture() != NoiseSurvey.Texture.CLEAN) {
                LearnedChoice learning = new LearnedChoice(survey, constants);
                WeightSearch.Found found = search(
                        learned ? plan.withPrior(AdaptivePrior.MODEL) : adaptive(plan),
                        camera(survey, estimate.withDarkest()),
                        Holes.suiting(survey),
                        constants,
                        settled && settings.prior().isEmpty() ? Optional.of(learning) : Optional.empty(),
                        progress);
                found = learned ? found.with(learning.named(found.plan(), remarks)) : found;
                trials = found.trials();
                new PlanRemarks(this).onMisfit(found.misfit(), survey);
                plan = settings.givenTolerance().isEmpty()
                        ? found.plan()
                                .withToleranceTimes(found.misfit()
                                        .slack(instrument.isDeep() && WarmStart.serves(instrument), constants))
                        : found.plan();
                estimate = plan.camera().equals(camera) ? estimate : estimate.withDarkest();
            }
            double factor = settings.smoothing()
                    * (survey.texture() == NoiseSurvey.Texture.PROCESSED ? constants.processedCaution() : 1);
            plan = plan.scaled(factor);
            plan.checkMagnitudes();
        } else if (settings.keepsDarkness()) {
            plan = withBackground(plan, survey, estimate, constants, progress);
        }
        new PlanRemarks(this).onCamera(survey, estimate);
        return new Choice(plan, trials, Collections.unmodifiableMap(estimate.figures()));
    }

    /** The camera as {@link #choose} finds it before a search, with a prior at its usual weight. Remarks on nothing. */
    public Plan ruleOfThumb(PriorModel prior) {
        NoiseSurvey survey = survey();
        Camera camera = camera(survey, estimate(survey));
        return with(Remarks.unheard()).plan(camera, survey::texture).with(Penalty.usual(prior, camera, psf()));
    }

    private Camera camera(NoiseSurvey survey, CameraEstimate estimate) {
        return CameraChoice.of(
                settings,
                survey,
                settings.keepsDarkness() && PsfGeometry.isWidefield(psf()) ? estimate.belowHaze() : estimate,
                Observation.pixels(frames));
    }

    /** Results that are to be compared need their backgrounds found as well as a search for the weight would find them. */
    private Plan withBackground(
            Plan plan,
            NoiseSurvey survey,
            CameraEstimate estimate,
            TuningConstants constants,
            DoubleConsumer progress) {
        DoubleFunction<Camera> cameras = share -> camera(survey, estimate.between(share));
        if (!BackgroundSearch.isCalledFor(plan, cameras.apply(1))
                || Sideways.of(plan, frames.get(0).shape()).isPresent()) {
            return plan;
        }
        try (Workers workers = new Workers(settings.threads())) {
            CrossValidation validation = new CrossValidation(
                    frames, plan, Holes.suiting(survey), CrossValidation.Design.CLOSE, constants, workers);
            return validation.hasEnoughPixels()
                    ? BackgroundSearch.find(validation, plan, cameras, cancellable(progress))
                    : plan;
        }
    }

    private DoubleConsumer cancellable(DoubleConsumer progress) {
        return done -> {
            progress.accept(done);
            remarks.checkCancelled();
        };
    }

    /** Without a blur, nothing tells noise from the specimen. */
    private CameraEstimate estimate(NoiseSurvey survey) {
        return psf().max() < 1 ? CameraEstimate.of(survey) : CameraEstimate.NONE;
    }

    public NoiseSurvey survey() {
        return NoiseSurvey.unpadded(Observation.pixels(frames), psf(), settings.is(Trait.HEAVY_TAILED));
    }

    /** With what was given, or else the rule of thumb, for the prior and the weight. */
    private Plan plan(Camera camera, Supplier<NoiseSurvey.Texture> texture) {
        float saturation = Float.POSITIVE_INFINITY;
        for (Grid frame : Observation.pixels(frames)) {
            saturation = Math.min(saturation, Saturation.reached(frame, saturation(frame, texture), remarks));
            Counts.checkRange(frame, camera);
        }
        Plan plan = Plan.of(settings, instrument, camera, Penalty.of(settings, camera, psf(), remarks), saturation);
        new SolverRequirements(
                        Optional.of(camera.noise()), Optional.of(plan.penalty().prior()), camera.background() == 0)
                .require(settings.solver());
        plan.checkMagnitudes();
        new PlanRemarks(this).onIdleSettings(plan);
        return plan;
    }

    /**
     * A search takes one prior for all specimens, so that similar images get similar results. It gives way at structure,
     * which makes its best weight much the same for sparse and dense ones. But it would cut a saturated peak off.
     */
    private Plan adaptive(Plan plan) {
        boolean free = settings.prior().isEmpty()
                && plan.penalty().prior().equals(CurvaturePrior.MODEL)
                && Float.isInfinite(plan.saturation());
        return free ? plan.withPrior(AdaptivePrior.suiting(psf().shape())) : plan;
    }

    private WeightSearch.Found search(
            Plan guess,
            Camera dark,
            Holes holes,
            TuningConstants constants,
            Optional<LearnedChoice> learning,
            DoubleConsumer progress) {
        Optional<Plan> sideways = Sideways.of(guess, frames.get(0).shape());
        if (sideways.isPresent()) {
            WeightSearch.Found found = new Planner(
                            settings,
                            frames.stream().map(Sideways::of).toList(),
                            sideways.get().instrument(),
                            remarks)
                    .search(sideways.get(), dark, new Holes(holes.rimY(), holes.rimX()), constants, learning, progress);
            return found.with(
                    guess.with(found.plan().camera()).with(found.plan().penalty()));
        }

        try (Workers workers = new Workers(settings.threads())) {
            CrossValidation validation =
                    new CrossValidation(frames, guess, holes, CrossValidation.Design.CLOSE, constants, workers);
            if (!validation.hasEnoughPixels()) {
                remarks.note(
                        Remark.Kind.TOO_SMALL,
                        "The image has too few pixels to search for the weight, so a rule of thumb sets it.");
                double weight = Math.max(guess.penalty().weight(), WeightSearch.floor(guess, constants));
                return new WeightSearch.Found(guess.withWeight(weight), List.of(), Misfit.NONE, null);
            }
            WeightSearch.Found found = new WeightSearch(validation, constants, cancellable(progress)).find(guess, dark);
            return learning.map(own -> own.ifBetter(found, validation, done -> remarks.checkCancelled()))
                    .orElse(found);
        }
    }
}
