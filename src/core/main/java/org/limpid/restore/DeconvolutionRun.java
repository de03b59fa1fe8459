package org.limpid.restore;

import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.CancellationException;
import java.util.stream.IntStream;
import net.imglib2.RandomAccessibleInterval;
import net.imglib2.type.numeric.RealType;
import org.limpid.internal.grid.Grid;
import org.limpid.internal.grid.Images;
import org.limpid.internal.grid.Rows;
import org.limpid.internal.grid.Shape;
import org.limpid.internal.grid.Sweep;
import org.limpid.internal.grid.Workers;
import org.limpid.internal.model.Fit;
import org.limpid.internal.model.Measurement;
import org.limpid.internal.model.PoissonTerm;
import org.limpid.internal.operator.Blur;
import org.limpid.internal.operator.Differences;
import org.limpid.internal.operator.Extension;
import org.limpid.internal.optics.NoiseSurvey;
import org.limpid.internal.solver.Algorithm;
import org.limpid.internal.solver.Driver;

/** The recipe of {@link Deconvolution}: check the inputs, make a plan, and solve the volume or each of its slices. */
final class DeconvolutionRun {
    /** A loss of light above this share is worth a note. */
    private static final double NOTABLE_LOSS = 0.02;

    private final Plan plan;
    private final Monitor monitor;
    private final Workers workers;
    private final Blur blur;
    private final Sweep sweep;
    private final List<Driver.Trace> traces = new ArrayList<>();

    /** The largest share of a part's light that the prior took. */
    private double mostLost;

    private DeconvolutionRun(Plan plan, Shape part, Grid psf, Monitor monitor, Workers workers) {
        this.plan = plan;
        this.monitor = monitor;
        this.workers = workers;
        blur = new Blur(part, psf, Extension.valueOf(plan.settings().boundary().name()), workers);
        sweep = new Sweep(blur.domain(), workers);
    }

    static Restoration run(
            Settings settings,
            RandomAccessibleInterval<? extends RealType<?>> image,
            RandomAccessibleInterval<? extends RealType<?>> givenPsf,
            Monitor monitor) {
        Remarks remarks = new Remarks(monitor);
        Grid pixels = Inputs.read(image, "image");
        Shape shape = pixels.shape();
        Grid psf = Psfs.prepare(Inputs.read(givenPsf, "PSF"), shape, settings.recenter(), remarks);
        Pixels.dropUnusable(pixels, settings, remarks);
        NoiseSurvey survey = new NoiseSurvey(pixels, settings.offset().orElse(0), settings.noise() == Noise.CAUCHY);
        Camera camera = Camera.of(settings, survey);
        Penalty penalty = Penalty.of(settings, camera, psf, remarks);
        Plan plan = new Plan(
                settings, camera, penalty, Pixels.saturationLevel(pixels, settings, survey.isNoisy(), remarks));
        Counts.convert(pixels, camera, remarks);
        plan.checkMagnitudes();

        Shape part = psf.shape().nz() == 1 ? new Shape(shape.nx(), shape.ny(), 1) : shape;
        List<Driver.Trace> traces;
        try (Workers workers = new Workers(settings.threads())) {
            traces = new DeconvolutionRun(plan, part, psf, monitor, workers).restoreInPlace(pixels, remarks);
        } catch (OutOfMemoryError e) {
            throw shortOfMemory(plan, shape, part, psf.shape(), e);
        }
        pixels.rescale(camera.gain(), 0);
        List<Double> objective = total(traces);
        if (!Double.isFinite(pixels.sum()) || !objective.stream().allMatch(Double::isFinite)) {
            throw new BadInputException("The result does not fit 32-bit floats. Check that the weight, beta, gain and "
                    + "noise settings are of the image's order of magnitude: " + plan.describe());
        }
        boolean converged = traces.stream().allMatch(Driver.Trace::converged);
        return new Restoration(
                Images.toImage(pixels, image.dimensionsAsLongArray()), plan, objective, converged, remarks);
    }

    private List<Driver.Trace> restoreInPlace(Grid counts, Remarks remarks) {
        Shape part = blur.range();
        int parts = counts.shape().nz() / part.nz();
        for (int i = 0; i < parts; i++) {
            Grid data = parts == 1 ? counts : counts.crop(new int[] {0, 0, i}, part);
            Grid restored = blur.fieldOfView(solve(data, i, parts));
            for (int r = 0; r < part.rows(); r++) {
                Rows.copy(counts.row(i * part.rows() + r), restored.row(r));
            }
        }
        if (mostLost > NOTABLE_LOSS) {
            remarks.note(
                    "The prior took " + Math.round(100 * mostLost)
                            + "% of the light, as it does from dim or sparse images. To measure intensities, lower the weight or choose prior none.");
        }
        return traces;
    }

    private Grid solve(Grid counts, int index, int parts) {
        // Saturated pixels are still the best guess for the start.
        Grid start = Start.of(counts, blur, plan, sweep);
        double peak = Math.max(counts.max(), 0);
        Counts.dropWhere(counts, counts, plan.camera().counts(plan.saturation()));
        if (plan.settings().boundary() == Boundary.ZERO
                && plan.camera().noise() == Noise.POISSON
                && plan.background() == 0) {
            dropUnlit(counts);
        }
        Measurement measured = Counts.measurement(counts, plan.background());
        for (Plan stage : Graduation.stages(plan, start.max())) {
            start = prepare(algorithm(stage, measured, peak, start), (double) index / parts);
        }
        Algorithm algorithm = algorithm(plan, measured, peak, start);
        traces.add(plan.driver().run(algorithm, done -> report((index + done) / parts)));
        if (plan.penalty().weight() > 0 && plan.camera().noise() == Noise.POISSON) {
            Grid blurred = new Grid(blur.range());
            blur.apply(algorithm.solution(), blurred);
            double lost = 1 - Counts.shareExplained(measured, blurred);
            mostLost = lost > mostLost ? lost : mostLost;
        }
        return algorithm.solution();
    }

    /** Runs a stage that only improves the start, and so counts neither as iterations nor as progress. */
    private Grid prepare(Algorithm stage, double progress) {
        Graduation.DRIVER.run(stage, done -> report(progress));
        return stage.solution();
    }

    private Algorithm algorithm(Plan stage, Measurement measured, double peak, Grid start) {
        Penalty penalty = stage.penalty();
        Differences differences =
                new Differences(blur.domain(), stage.settings().voxel().sides());
        Fit fit = new Fit(
                blur,
                stage.camera().term(peak),
                measured,
                penalty.smoothPart(differences, sweep),
                penalty.weight(),
                workers);
        return stage.algorithm(fit, penalty.proximalPart(differences, sweep), start, sweep);
    }

    private void report(double progress) {
        monitor.progress(progress);
        if (monitor.isCancelled() || Thread.currentThread().isInterrupted()) {
            throw new CancellationException("Cancelled.");
        }
    }

    /** A PSF to one side of its centre sends no light to the opposite edge, where a count would cost infinitely. */
    private void dropUnlit(Grid counts) {
        Grid darkness = new Grid(blur.range());
        blur.apply(Grid.filled(blur.domain(), -1), darkness);
        Counts.dropWhere(counts, darkness, -PoissonTerm.RESOLUTION);
    }

    /** The sum of the parts' objectives, each held at its last value once it has stopped. */
    private static List<Double> total(List<Driver.Trace> traces) {
        int length = traces.stream()
                .mapToInt(trace -> trace.objective().size())
                .max()
                .orElseThrow();
        return IntStream.range(0, length)
                .mapToObj(k -> traces.stream()
                        .map(Driver.Trace::objective)
                        .mapToDouble(values -> values.get(Math.min(k, values.size() - 1)))
                        .sum())
                .toList();
    }

    private static OutOfMemoryError shortOfMemory(Plan plan, Shape image, Shape part, Shape psf, Throwable cause) {
        double unknowns = 1;
        for (int axis = 0; axis < Shape.AXES; axis++) {
            unknowns *= part.size(axis) + (plan.settings().boundary() == Boundary.UNKNOWN ? psf.size(axis) - 1 : 0);
        }
        // A fifth more for padding and the garbage collector.
        double bytes = 1.2
                * Float.BYTES
                * (plan.grids() * unknowns + 3.0 * (double) part.count() + 2.0 * (double) image.count());
        OutOfMemoryError error = new OutOfMemoryError("restoring " + image + " pixels with a PSF of " + psf
                + " needs about " + (long) Math.ceil(bytes / (1 << 20)) + " MB");
        error.initCause(cause);
        return error;
    }
}
