package org.limpid.internal.tune;

import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.function.DoubleConsumer;
import java.util.function.Supplier;
import java.util.stream.IntStream;
import net.imglib2.RandomAccessibleInterval;
import net.imglib2.type.numeric.RealType;
import org.limpid.internal.grid.Grid;
import org.limpid.internal.grid.Shape;
import org.limpid.internal.grid.Workers;
import org.limpid.internal.imaging.Pixels;
import org.limpid.internal.imaging.noise.CameraEstimate;
import org.limpid.internal.imaging.noise.NoiseSurvey;
import org.limpid.internal.imaging.psf.Psfs;
import org.limpid.internal.imaging.sample.PatchSample;
import org.limpid.internal.plan.Camera;
import org.limpid.internal.plan.Counts;
import org.limpid.internal.plan.Penalty;
import org.limpid.internal.plan.Plan;
import org.limpid.internal.plan.Settings;
import org.limpid.internal.run.Inputs;
import org.limpid.internal.run.Remarks;
import org.limpid.internal.solver.SolverRequirements;
import org.limpid.restore.BadInputException;
import org.limpid.restore.Noise;
import org.limpid.restore.Prior;
import org.limpid.restore.Solver;

/**
 * Turns settings into a plan, by looking at the data.
 *
 * @param frames copies of the raw pixels, with NaN for those that do not count
 * @param psf ready for use
 */
public record Planner(Settings settings, List<Grid> frames, Grid psf, Remarks remarks) {

    /** Noise that was smoothed passes for structure even across a wide hole, so the search finds too little weight. */
    private static final double PROCESSED_CAUTION = 2;

    /** A volume that is tuned on a sample may be restored in tiles, which agree only as far as each has converged. */
    private static final double TOLERANCE_OF_TILES = 3e-5;

    /** A plan, with the search and the estimates that it rests on. */
    public record Choice(Plan plan, List<Trial> trials, Map<String, Double> estimates) {}

    /** Takes up to three frames of a series, or all patches of a sample. */
    public static Planner of(
            Settings settings,
            List<? extends RandomAccessibleInterval<? extends RealType<?>>> series,
            RandomAccessibleInterval<? extends RealType<?>> givenPsf,
            Remarks remarks) {
        if (series.isEmpty()) {
            throw new BadInputException("There are no frames to choose settings from.");
        }
        List<Grid> frames = (series instanceof PatchSample
                        ? IntStream.range(0, series.size())
                        : PatchSample.ofSeries(series.size()))
                .mapToObj(i -> Inputs.read(series.get(i), "image"))
                .toList();
        Shape shape = frames.get(0).shape();

        Grid psf = Psfs.prepare(Inputs.read(givenPsf, "PSF"), shape, settings.recenter(), remarks);
        for (Grid frame : frames) {
            if (!frame.shape().equals(shape)) {
                throw new BadInputException("The frames differ in size: " + shape + " and " + frame.shape() + ".");
            }
            Pixels.dropUnusable(frame, settings.mask(), remarks);
        }
        boolean strict =
                series instanceof PatchSample && settings.givenTolerance().isEmpty();
        return new Planner(
                strict ? settings.withLimits(settings.iterations(), TOLERANCE_OF_TILES) : settings,
                frames,
                psf,
                remarks);
    }

    /** Tells {@code progress} how far the search is, if there is one. */
    public Choice choose(DoubleConsumer progress) {
        if (settings.isComplete()) {
            return new Choice(plan(Camera.given(settings), () -> survey().texture()), List.of(), Map.of());
        }
        NoiseSurvey survey = survey();
        CameraEstimate estimate = estimate(survey);
        Camera camera = Camera.of(settings, survey, estimate, frames);
        Plan plan = plan(camera, survey::texture);
        List<Trial> trials = new ArrayList<>();
        if (settings.weight().isEmpty() && plan.penalty().weight() > 0) {
            // Neither l1 nor the absence of noise leaves a best weight to find, and the Cauchy term's many minima make
            // its loss erratic.
            if (plan.penalty().prior() != Prior.L1
                    && camera.noise() != Noise.CAUCHY
                    && survey.texture() != NoiseSurvey.Texture.CLEAN) {
                plan = search(
                        plan,
                        Camera.of(settings, survey, estimate.withDarkest(), frames),
                        Holes.suiting(survey),
                        trials,
                        progress);
                estimate = plan.camera().equals(camera) ? estimate : estimate.withDarkest();
            }
            double factor =
                    settings.smoothing() * (survey.texture() == NoiseSurvey.Texture.PROCESSED ? PROCESSED_CAUTION : 1);
            plan = plan.scaled(factor);
            plan.checkMagnitudes();
        }
        explain(survey, estimate);
        return new Choice(plan, List.copyOf(trials), Collections.unmodifiableMap(estimate.figures()));
    }

    /** The camera as {@link #choose} finds it before a search, with a prior at its usual weight. Remarks on nothing. */
    public Plan ruleOfThumb(Prior prior) {
        NoiseSurvey survey = survey();
        Camera camera = Camera.of(settings, survey, estimate(survey), frames);
        return new Planner(settings, frames, psf, new Remarks(done -> {}))
                .plan(camera, survey::texture)
                .with(Penalty.usual(prior, camera, psf));
    }

    /** Without a blur, nothing tells noise from the specimen. */
    private CameraEstimate estimate(NoiseSurvey survey) {
        return psf.max() < 1 ? CameraEstimate.of(survey) : CameraEstimate.NONE;
    }

    public NoiseSurvey survey() {
        return NoiseSurvey.unpadded(frames, psf, settings.noise() == Noise.CAUCHY);
    }

    /** With what was given, or else the rule of thumb, for the prior and the weight. */
    private Plan plan(Camera camera, Supplier<NoiseSurvey.Texture> texture) {
        float saturation = Float.POSITIVE_INFINITY;
        for (Grid frame : frames) {
            saturation = Math.min(
                    saturation,
                    Pixels.saturationLevel(
                            frame, settings.saturation(), () -> texture.get() == NoiseSurvey.Texture.NOISY, remarks));
            Counts.checkRange(frame, camera);
        }
        Plan plan = new Plan(settings, camera, Penalty.of(settings, camera, psf, remarks), saturation);
        new SolverRequirements(camera.noise(), plan.penalty().prior(), camera.background() == 0)
                .require(settings.solver());
        plan.checkMagnitudes();
        warnOfIdleSettings(plan);
        return plan;
    }

    private Plan search(Plan guess, Camera dark, Holes holes, List<Trial> trials, DoubleConsumer progress) {
        try (Workers workers = new Workers(settings.threads())) {
            HeldOut heldOut = new HeldOut(guess, frames, psf, holes, workers);
            if (!heldOut.hasEnoughPixels()) {
                remarks.note("The image has too few pixels to search for the weight, so a rule of thumb sets it.");
                return guess;
            }
            return new Search(heldOut, psf, trials, done -> {
                        progress.accept(done);
                        remarks.checkCancelled();
                    })
                    .best(guess, dark);
        }
    }

    private void warnOfIdleSettings(Plan plan) {
        if (settings.smoothing() != 1
                && (settings.weight().isPresent() || plan.penalty().weight() == 0)) {
            remarks.warn("smoothing has no effect, as it scales only an automatic weight.");
        }
        if (settings.readNoise().orElse(0) > 0 && plan.camera().noise() != Noise.MIXED) {
            remarks.warn("read-noise has no effect under noise " + plan.camera().noise()
                    + ". Choose noise mixed to use it.");
        }
        if (settings.offset().orElse(0) > 0
                && frames.stream().allMatch(frame -> frame.max() < plan.camera().offset())) {
            remarks.warn("The offset is above every pixel, so nothing is left to restore. It is meant in grey levels.");
        }
    }

    private void explain(NoiseSurvey survey, CameraEstimate estimate) {
        boolean estimated = settings.offset().isEmpty()
                && settings.solver() != Solver.RL
                && settings.noise() != Noise.GAUSSIAN
                && settings.noise() != Noise.CAUCHY;
        if (survey.texture() == NoiseSurvey.Texture.PROCESSED
                && (estimated || settings.weight().isEmpty())) {
            remarks.note(
                    "The image has far less noise between neighbouring pixels than a camera leaves, so it seems to "
                            + "have been processed. No camera is estimated, and an automatic weight is less sure. Raw data restore best.");
        } else if (survey.texture() == NoiseSurvey.Texture.NOISY && estimated) {
            double correlation = Math.max(survey.correlation(0), survey.correlation(1));
            remarks.note(estimate.describe()
                    + (correlation > 2 * Holes.CORRELATED && !estimate.figures().isEmpty()
                            ? " The noise is correlated between neighbours (" + Math.round(100 * correlation)
                                    + "%), so the gain is less sure."
                            : ""));
        }
    }
}
