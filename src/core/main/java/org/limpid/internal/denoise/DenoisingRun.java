package org.limpid.internal.denoise;

import java.io.Serializable;
import java.util.ArrayList;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.OptionalDouble;
import java.util.stream.Stream;
import org.limpid.internal.grid.Grid;
import org.limpid.internal.grid.Heap;
import org.limpid.internal.grid.Shape;
import org.limpid.internal.grid.Workers;
import org.limpid.internal.imaging.faults.RepairSettings;
import org.limpid.internal.imaging.noise.BiasCorrection;
import org.limpid.internal.imaging.noise.NoiseSurvey;
import org.limpid.internal.operator.Harmonic;
import org.limpid.internal.run.Remark;
import org.limpid.internal.run.Remarks;
import org.limpid.internal.run.Result;
import org.limpid.internal.run.Words;
import org.limpid.internal.solver.Driver;
import org.limpid.internal.sparse.Dictionary;
import org.limpid.internal.sparse.SparseMethod;
import org.limpid.internal.term.GaussianTerm;
import org.limpid.internal.term.PoissonTerm;
import org.limpid.restore.Denoising;
import org.limpid.restore.Noise;

/** The recipe of {@link Denoising}: measure the noise, even it out, choose a frame, and denoise tile by tile. */
public final class DenoisingRun {
    /** Noise below this share of an image's range is lost in the rounding of floats. */
    private static final double FINEST = 1e-7;

    private final Choices choices;
    private final Remarks remarks;
    private final List<Driver.Trace> traces = new ArrayList<>();

    /**
     * What the user asked for. A dictionary without frames is automatic.
     *
     * @param sigma NaN if it is to be measured
     * @param sparse whether a setting of the sparse fit was given, so that an automatic dictionary must have one
     * @param neighbours the time points to either side that may help
     */
    public record Choices(
            Dictionary dictionary,
            Noise noise,
            double sigma,
            double smoothing,
            boolean pure,
            SparseMethod method,
            int iterations,
            boolean sparse,
            int neighbours,
            int threads,
            RepairSettings repair)
            implements Serializable {}

    /**
     * What an image has told.
     *
     * @param padding the value of the pixels that are no part of the image; NaN if there are none
     * @param dictionary without frames if there is no noise to remove
     * @param levels null if there is no bias to correct
     */
    public record Findings(NoiseLevel grain, float padding, Dictionary dictionary, BiasCorrection levels)
            implements Serializable {}

    public DenoisingRun(Choices choices, Remarks remarks) {
        this.choices = choices;
        this.remarks = remarks;
    }

    /** Takes the time points around the image, and what another image has told, or null. */
    public Result run(Grid given, List<Grid> neighbours, Findings known) {

        Findings found;
        Grid result;
        try (Workers workers = workers()) {
            found = known == null ? examine(given, workers) : known;
            Grid raw = unpadded(given, found.padding);
            result = estimate(
                    raw,
                    neighbours.stream()
                            .map(other -> unpadded(other, found.padding))
                            .toList(),
                    found,
                    workers);
            BiasCorrection levels = known == null ? levels(result, raw, found) : known.levels;
            if (levels != null) {
                levels.correct(result, found.grain::stabilise);
            }
        }
        for (int r = 0; r < given.shape().rows(); r++) {
            for (int x = 0; x < given.shape().nx(); x++) {
                result.row(r)[x] = given.row(r)[x] == found.padding ? found.padding : result.row(r)[x];
            }
        }
        Driver.Trace all =
                Driver.Trace.total(traces.isEmpty() ? List.of(new Driver.Trace(List.of(0.0), true)) : traces);
        return new Result(result, describe(found), all.objective(), all.converged(), remarks);
    }

    public Findings tune(Grid given) {

        try (Workers workers = workers()) {
            Findings found = examine(given, workers);
            Grid raw = unpadded(given, found.padding);
            return needsLevels(found)
                    ? new Findings(
                            found.grain,
                            found.padding,
                            found.dictionary,
                            levels(estimate(raw, List.of(), found, workers), raw, found))
                    : found;
        }
    }

    /** In bytes, for the largest of the dictionaries that may be chosen. */
    public static long memory(Choices choices, Shape shape) {
        Stream<Dictionary> candidates = choices.dictionary.frames().isEmpty()
                ? Stream.of(FrameChoice.LARGEST, FrameChoice.LEARNED)
                : Stream.of(choices.dictionary);
        return Heap.bytes(candidates
                .mapToDouble(own -> Estimator.floats(choices, own, shape))
                .max()
                .orElseThrow());
    }

    /** The cores are counted here, as the choices may have come from another machine. */
    private Workers workers() {
        return new Workers(Math.min(choices.threads, Runtime.getRuntime().availableProcessors()));
    }

    private Findings examine(Grid given, Workers workers) {
        NoiseSurvey survey = NoiseSurvey.unpadded(List.of(given), Grid.filled(new Shape(1, 1, 1), 1), false);
        Grid raw = survey.frames().get(0);
        float padding = raw.min() > given.min() ? given.min() : Float.NaN;
        boolean measured = Double.isNaN(choices.sigma);
        NoiseLevel grain = NoiseLevel.of(
                survey, choices.noise, measured ? OptionalDouble.empty() : OptionalDouble.of(choices.sigma), workers);
        if (!(grain.size() > FINEST * ((double) raw.max() - raw.min()))) {
            remarks.note(
                    Remark.Kind.CAMERA,
                    "The image shows no noise, or is too small to measure it, so it is left as it is."
                            + (measured ? " Give noise-sigma to denoise it all the same." : ""));
            return new Findings(grain, padding, Dictionary.of(), null);
        }
        remarks.note(Remark.Kind.CAMERA, grain.describe());
        Dictionary dictionary = choices.dictionary;
        if (dictionary.frames().isEmpty()) {
            dictionary = choices.neighbours > 0
                    ? FrameChoice.LEARNED
                    : FrameChoice.best(filled(raw, workers), grain, !choices.sparse, workers);
        }
        return new Findings(grain, padding, dictionary, null);
    }

    /** With NaN for the padding, unless that would leave nothing. */
    private static Grid unpadded(Grid given, float padding) {
        if (Float.isNaN(padding) || given.min() == given.max()) {
            return given;
        }
        Grid raw = given.copy();
        raw.replace(value -> value == padding ? Double.NaN : value);
        return raw;
    }

    private Grid filled(Grid raw, Workers workers) {
        Grid pixels = raw.copy();
        Harmonic.fill(pixels, workers, remarks::checkCancelled);
        return pixels;
    }

    private static BiasCorrection levels(Grid estimate, Grid raw, Findings found) {
        return needsLevels(found) ? new BiasCorrection(estimate, raw, found.grain::stabilise) : null;
    }

    /** A sparse fit works on Anscombe's transform, and the network on the raw values. */
    private static boolean needsLevels(Findings found) {
        return found.grain.photons() && !found.dictionary.fixed().frames().isEmpty();
    }

    private Grid estimate(Grid raw, List<Grid> neighbours, Findings found, Workers workers) {
        Grid pixels = filled(raw, workers);
        return found.dictionary.frames().isEmpty()
                ? pixels
                : new Estimator(choices, found.grain, found.dictionary, workers)
                        .estimate(pixels, neighbours, traces, remarks::advance);
    }

    private Map<String, String> describe(Findings found) {
        Map<String, String> words = new LinkedHashMap<>();
        words.put("noise", (found.grain.photons() ? PoissonTerm.MODEL : GaussianTerm.MODEL).toString());
        if (!found.grain.photons()) {
            words.put("noise-sigma", Words.number(found.grain.size()));
        }
        if (!found.dictionary.frames().isEmpty()) {
            words.put("frame", found.dictionary.toString());
            words.put("smoothing", Words.number(choices.smoothing));
            if (choices.neighbours > 0) {
                words.put("neighbours", Integer.toString(choices.neighbours));
            }
        }
        if (!found.dictionary.fixed().frames().isEmpty()) {
            words.put("pure", Boolean.toString(choices.pure));
            choices.method.describe(words);
            words.put("iterations", Integer.toString(choices.iterations));
        }
        return Collections.unmodifiableMap(words);
    }
}
