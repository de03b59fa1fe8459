package org.limpid.restore;

import java.util.ArrayList;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.OptionalDouble;
import net.imglib2.RandomAccessibleInterval;
import net.imglib2.type.numeric.RealType;
import org.limpid.internal.grid.Grid;
import org.limpid.internal.grid.Images;
import org.limpid.internal.grid.Shape;
import org.limpid.internal.grid.Tiling;
import org.limpid.internal.grid.Workers;
import org.limpid.internal.operator.Harmonic;
import org.limpid.internal.optics.Levels;
import org.limpid.internal.optics.NoiseSurvey;
import org.limpid.internal.solver.Driver;

/** The recipe of {@link Denoising}: measure the noise, even it out, choose a frame, and denoise tile by tile. */
final class DenoisingRun {
    /** The largest cores of tiles. Those of a stack take about 350 MB with the solver's vectors. */
    private static final Shape PLANE = new Shape(512, 512, 1);

    private static final Shape STACK = new Shape(256, 64, 24);

    /** Noise below this share of an image's range is lost in the rounding of floats. */
    private static final double FINEST = 1e-7;

    private final Choices choices;
    private final Remarks remarks;

    /** What the user asked for. A dictionary without frames is automatic. */
    record Choices(
            Dictionary dictionary,
            Noise noise,
            OptionalDouble sigma,
            double smoothing,
            boolean pure,
            SparseMethod method,
            int iterations,
            int threads) {}

    DenoisingRun(Choices choices, Monitor monitor) {
        this.choices = choices;
        remarks = new Remarks(monitor);
    }

    Restoration run(RandomAccessibleInterval<? extends RealType<?>> image) {
        Grid given = Inputs.read(image, "image");
        Pixels.dropUnusable(given, null, remarks);
        NoiseSurvey survey = NoiseSurvey.unpadded(List.of(given), Grid.filled(new Shape(1, 1, 1), 1), false);
        Grid raw = survey.frames().get(0);
        Grain grain = Grain.of(survey, choices.noise, choices.sigma, remarks);
        Grid result = raw.copy();
        try (Workers workers = new Workers(choices.threads)) {
            Harmonic.fill(result, workers, remarks::checkCancelled);
        }
        Map<String, String> words = new LinkedHashMap<>();
        words.put("noise", (grain.photons() ? Noise.POISSON : Noise.GAUSSIAN).toString());
        if (!grain.photons()) {
            words.put("noise-sigma", Plan.number(grain.size()));
        }
        List<Driver.Trace> traces = new ArrayList<>();
        if (grain.size() > FINEST * ((double) raw.max() - raw.min())) {
            remarks.note(grain.describe());
            try (Workers workers = new Workers(choices.threads)) {
                result = denoised(result, grain, words, traces, workers);
            }
            if (grain.photons()) {
                Levels.match(result, raw, grain::stabilise);
            }
        } else {
            remarks.note("The image shows no noise, or is too small to measure it, so it is left as it is."
                    + (choices.sigma.isEmpty() ? " Give noise-sigma to denoise it all the same." : ""));
            traces.add(new Driver.Trace(List.of(0.0), true));
        }
        Driver.Trace all = Driver.Trace.total(traces);
        return new Restoration(
                Images.toImage(withPadding(result, raw, given), image.dimensionsAsLongArray()),
                Collections.unmodifiableMap(words),
                all.objective(),
                all.converged(),
                remarks);
    }

    /** Puts back the pixels that the survey has left out. */
    private static Grid withPadding(Grid result, Grid surveyed, Grid given) {
        for (int r = 0; r < given.shape().rows(); r++) {
            for (int x = 0; x < given.shape().nx(); x++) {
                if (Float.isNaN(surveyed.row(r)[x]) && !Float.isNaN(given.row(r)[x])) {
                    result.row(r)[x] = given.row(r)[x];
                }
            }
        }
        return result;
    }

    /** Takes over the pixels, and adds to the settings and the traces. */
    private Grid denoised(
            Grid pixels, Grain grain, Map<String, String> words, List<Driver.Trace> traces, Workers workers) {
        pixels.replace(grain::stabilise);
        Dictionary dictionary =
                choices.dictionary.frames().isEmpty() ? FrameChoice.best(pixels, grain, workers) : choices.dictionary;
        words.put("frame", dictionary.toString());
        words.put("smoothing", Plan.number(choices.smoothing));
        words.put("pure", Boolean.toString(choices.pure));
        choices.method.describe(words);
        words.put("iterations", Integer.toString(choices.iterations));
        Shape shape = pixels.shape();
        Tiling tiling = shape.nz() > 1 && !dictionary.isPlanar()
                ? Tiling.of(shape, STACK, new int[] {8, 8, 4}, dictionary.unit(shape))
                : Tiling.of(shape, PLANE, new int[] {16, 16, 0}, dictionary.unit(shape));
        TileDenoiser denoiser =
                new TileDenoiser(dictionary.over(tiling.tile(), workers), grain, choices.smoothing, workers);
        Grid result = new Grid(shape);
        for (int i = 0; i < tiling.count(); i++) {
            int index = i;
            TileDenoiser.Result tile = denoiser.denoise(
                    tiling.cut(pixels, i), !choices.pure, choices.method, new Driver(choices.iterations, 0), done -> {
                        remarks.monitor().progress((index + done) / tiling.count());
                        remarks.checkCancelled();
                    });
            tiling.paste(tile.image(), i, result);
            traces.add(tile.trace());
        }
        result.replace(grain::restore);
        return result;
    }
}
