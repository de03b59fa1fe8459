package org.limpid.internal.diffusion;

import java.nio.ByteBuffer;
import java.util.ArrayList;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.OptionalDouble;
import net.imglib2.RandomAccessibleInterval;
import net.imglib2.type.numeric.RealType;
import net.imglib2.type.numeric.integer.UnsignedByteType;
import org.limpid.internal.codec.Lpd;
import org.limpid.internal.codec.Sketch;
import org.limpid.internal.grid.Grid;
import org.limpid.internal.grid.Images;
import org.limpid.internal.grid.Norms;
import org.limpid.internal.grid.Rows;
import org.limpid.internal.grid.Shape;
import org.limpid.internal.grid.Workers;
import org.limpid.internal.operator.Differences;
import org.limpid.internal.operator.Diffusion;
import org.limpid.internal.run.Inputs;
import org.limpid.internal.run.Remark;
import org.limpid.internal.run.Remarks;
import org.limpid.internal.run.Result;
import org.limpid.internal.run.Words;
import org.limpid.internal.solver.Driver;
import org.limpid.internal.solver.Stepper;
import org.limpid.restore.BadInputException;
import org.limpid.restore.Compression;
import org.limpid.restore.MaskSolver;
import org.limpid.restore.Monitor;

/** The recipe of {@link Compression}, slice by slice: find the mask, fit the grey values to it, round them, and encode. */
public final class CompressionRun {
    /** The step between grey values, over the root of the error before rounding. It adds about 6% to that error. */
    private static final double STEP = 1.2;

    /** The finest step, over the range of a plane. */
    private static final double FINEST = 0x1p-16;

    /** Ritz steps can gain next to nothing for about this many iterations, and then pick up again. */
    private static final int LONGEST_STALL = 30;

    /** Under a very high weight the mask is faint but nowhere zero. At most this many times its sum are kept. */
    private static final double FAINTEST = 5;

    private final Choices choices;
    private final Remarks remarks;
    private final List<Driver.Trace> traces = new ArrayList<>(List.of(new Driver.Trace(List.of(0.0), true)));

    /** The density counts only if there is no weight. */
    public record Choices(
            OptionalDouble weight,
            double density,
            OptionalDouble range,
            MaskSolver solver,
            int iterations,
            double tolerance,
            int threads) {
        Map<String, String> describe(double usedRange) {
            Map<String, String> words = new LinkedHashMap<>();
            if (weight.isPresent()) {
                words.put("weight", Words.number(weight.getAsDouble()));
                words.put("range", Words.number(usedRange));
                words.put("tolerance", Words.number(tolerance));
            } else {
                words.put("density", Words.number(density));
            }
            words.put("solver", solver.toString());
            words.put("iterations", Integer.toString(iterations));
            return Collections.unmodifiableMap(words);
        }
    }

    /** The file, what comes back from it, the pixels that it stores, and the mean squared error. */
    public record Compressed(Lpd file, Result result, Grid mask, double error) {}

    public CompressionRun(Choices choices, Monitor monitor) {
        this.choices = choices;
        remarks = new Remarks(monitor);
    }

    public Compressed run(RandomAccessibleInterval<? extends RealType<?>> image) {
        Grid raw = Inputs.read(image, "image");
        Shape shape = raw.shape();
        Lpd.Layout layout = new Lpd.Layout(shape.nx(), shape.ny(), shape.nz(), 1, 1);
        if (!layout.isAllowed()) {
            throw new BadInputException(
                    "The image is " + shape + ", and an .lpd file holds at most " + Lpd.Layout.LIMITS + ".");
        }
        if (!Double.isFinite(raw.sum())) {
            throw new BadInputException(
                    "The image has pixels that are NaN or infinite, which cannot be stored. Fill them with inpaint first.");
        }
        double range = choices.range()
                .orElseGet(() -> image.getType() instanceof UnsignedByteType
                        ? 255
                        : raw.max() > raw.min() ? (double) raw.max() - raw.min() : 1);
        Shape plane = new Shape(shape.nx(), shape.ny(), 1);
        Grid mask = new Grid(shape);
        List<ByteBuffer> blocks = new ArrayList<>();
        try (Workers workers = new Workers(choices.threads())) {
            // The format takes pixels as square, whatever their calibration.
            Diffusion diffusion = new Diffusion(plane, Differences.cube(), workers, remarks::checkCancelled);
            for (int z = 0; z < shape.nz(); z++) {
                Remarks stage = remarks.stage((double) z / shape.nz(), (z + 1.0) / shape.nz());
                Grid slice = raw.crop(new int[] {0, 0, z}, plane);
                Sketch sketch = sketch(slice, range, diffusion, stage);
                blocks.add(ByteBuffer.wrap(sketch.encode()));
                for (int y = 0; y < shape.ny(); y++) {
                    Rows.copy(mask.row(y, z), sketch.levels().row(y));
                }
            }
            mask.replace(level -> Double.isNaN(level) ? 0 : 1);
            Lpd file = new Lpd(layout, Map.of(), blocks);
            Grid rebuilt = Images.toGrid(Decompression.image(file, workers, remarks, done -> {}));
            Driver.Trace all = Driver.Trace.total(traces);

            return new Compressed(
                    file,
                    new Result(rebuilt, choices.describe(range), all.objective(), all.converged(), remarks),
                    mask,
                    Norms.squaredDistance(rebuilt, raw) / (double) shape.count());
        }
    }

    private Sketch sketch(Grid raw, double range, Diffusion diffusion, Remarks stage) {
        float low = raw.min();
        float high = raw.max();
        if (low == high) {
            return new Sketch(Grid.of(raw.shape(), (x, y, z) -> x + y == 0 ? 0 : Double.NaN), low, high, 1);
        }
        double span = (double) high - low;
        double mean = raw.mean();
        Grid plane = Grid.of(raw.shape(), (x, y, z) -> (raw.get(x, y, z) - mean) / span);
        Grid mask = mask(plane, span / range, diffusion, stage);
        GreyValues.Best best = new GreyValues(diffusion, mask).fit(plane);
        double finest = isWhole(raw) ? Math.max(1, FINEST * span) : Math.max(Float.MIN_VALUE, FINEST * span);
        float step = (float) Math.min(Float.MAX_VALUE, Math.max(finest, STEP * span * Math.sqrt(best.error())));
        Grid levels = Grid.of(raw.shape(), (x, y, z) -> {
            double level = Math.rint((mean - low + span * best.values().get(x, y, z)) / step);
            return mask.get(x, y, z) > 0
                    ? Math.max(-Sketch.MOST_LEVEL, Math.min(Sketch.MOST_LEVEL, level))
                    : Double.NaN;
        });
        return new Sketch(levels, low, high, step);
    }

    /** Takes a plane whose values span 1, and what that span is in the units of the objective. */
    private Grid mask(Grid plane, double span, Diffusion diffusion, Remarks stage) {
        long pixels = plane.shape().count();
        if (choices.weight().isPresent()) {
            MaskStart start =
                    new MaskStart(choices.weight().getAsDouble() / (span * span), Grid.filled(plane.shape(), 1));
            MaskSearch search = new MaskSearch(plane, start, choices.solver(), diffusion);
            if (!run(search, choices.tolerance(), span, stage) && choices.tolerance() > 0) {
                stage.note(
                        Remark.Kind.OTHER,
                        "The search stopped at the limit of " + choices.iterations()
                                + " iterations. More might keep fewer pixels.");
            }
            return search.highest((long) Math.ceil(FAINTEST * search.mass()));
        }
        long count = Math.max(1, (long) (choices.density() * (double) pixels + 1e-6));
        if (count == pixels) {
            return Grid.filled(plane.shape(), 1);
        }
        MaskStart start = MaskStart.atDensity(plane, choices.density(), diffusion);
        MaskSearch search = new MaskSearch(plane, start, choices.solver(), diffusion);
        run(new DensityControl(search, count, choices.iterations()), 0, span, stage);
        return search.highest(count);
    }

    /** Tells whether the search converged. */
    private boolean run(Stepper search, double tolerance, double span, Remarks stage) {
        Driver.Trace trace =
                new Driver(choices.iterations(), tolerance, LONGEST_STALL, true).run(search, stage.monitor()::progress);
        traces.add(new Driver.Trace(
                trace.objective().stream().map(value -> value * span * span).toList(), trace.converged()));
        return trace.converged();
    }

    private static boolean isWhole(Grid grid) {
        Grid fractions = grid.copy();
        fractions.replace(value -> Math.abs(value - Math.rint(value)));
        return fractions.max() == 0;
    }
}
