package org.limpid.internal.deconvolve;

import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.function.DoubleConsumer;
import net.imglib2.RandomAccessibleInterval;
import net.imglib2.type.numeric.RealType;
import org.limpid.internal.grid.Grid;
import org.limpid.internal.grid.Heap;
import org.limpid.internal.grid.Partition;
import org.limpid.internal.grid.Region;
import org.limpid.internal.grid.Shape;
import org.limpid.internal.grid.Workers;
import org.limpid.internal.imaging.Camera;
import org.limpid.internal.imaging.Instrument;
import org.limpid.internal.imaging.Observation;
import org.limpid.internal.imaging.Volume;
import org.limpid.internal.imaging.layout.Framing;
import org.limpid.internal.imaging.noise.Saturation;
import org.limpid.internal.operator.Kernels;
import org.limpid.internal.plan.Counts;
import org.limpid.internal.plan.PartSolver;
import org.limpid.internal.plan.Plan;
import org.limpid.internal.plan.Settings;
import org.limpid.internal.plan.Sideways;
import org.limpid.internal.plan.WarmStart;
import org.limpid.internal.run.Inputs;
import org.limpid.internal.run.Progress;
import org.limpid.internal.run.Remark;
import org.limpid.internal.run.Remarks;
import org.limpid.internal.run.ResidualMap;
import org.limpid.internal.run.Result;
import org.limpid.internal.solver.Driver;
import org.limpid.internal.solver.Plateau;
import org.limpid.internal.term.NoiseModel;
import org.limpid.restore.BadInputException;

/** Restores an observation by a plan: the volume at once, or each of its slices. */
public final class DeconvolutionRun {
    /** A loss of light above this share is worth a note. */
    private static final double NOTABLE_LOSS = 0.02;

    /** A run whose last quarter gained this share of its whole decrease was visibly not done. */
    private static final double STILL_GAINING = 3e-3;

    /** The share of the progress that a search takes. */
    private static final double SEARCH_SHARE = 0.5;

    /** In counts. Below this, a stray photon would stand out of the map of the residual. */
    private static final double FAINTEST = 0.25;

    private final Plan plan;
    private final Remarks remarks;
    /** Null for an image that is solved sideways. */
    private final ResidualMap residual;

    private final List<Driver.Trace> traces = new ArrayList<>();

    /** The largest share of a part's light that the prior took. */
    private double mostLost;

    private DeconvolutionRun(Plan plan, ResidualMap residual, Remarks remarks) {
        this.residual = residual;
        this.plan = plan;
        this.remarks = remarks;
    }

    /** Tunes on an image that a caller passed, and restores it. */
    public static Result run(
            Settings settings,
            RandomAccessibleInterval<? extends RealType<?>> image,
            RandomAccessibleInterval<? extends RealType<?>> psf,
            Remarks remarks) {
        Volume volume = Volume.of(image, settings.mask());
        Kernels given = Kernels.of(Inputs.read(psf, "PSF"));
        return run(settings, volume, new Instruments(settings, volume.shape(), remarks).given(given), remarks);
    }

    public static Result run(Settings settings, Volume volume, Instrument given, Remarks heard) {
        Remarks remarks = new Remarks(Progress.rising(heard.monitor()), heard.all(), heard.wanted());
        remarks.advance(0);
        ChannelTuning tuning =
                new ChannelTuning(settings, List.of(volume), frame -> given, remarks.stage(0, SEARCH_SHARE));
        Remarks rest = remarks.stage(tuning.choice().trials().isEmpty() ? 0 : SEARCH_SHARE, 1);
        Plan plan = tuning.planFor(0, rest);
        Result result = restore(plan, tuning.volume(0).observe(rest), settings.threads(), rest);
        Framing framing = plan.instrument().framing(volume.shape());
        return new Result(framing.upright(result.image(), Region.whole(volume.shape())), result.outcome());
    }

    /** Takes over the raw pixels. The result names the level of saturation only if they reach it. It is not set upright. */
    public static Result restore(Plan given, Observation levelled, int threads, Remarks remarks) {
        Camera camera = given.camera();
        Observation raw =
                levelled.withExposureInModel(camera.offset() + camera.gain() * camera.background(), given.saturation());
        Plan plan = given.withSaturation(Saturation.reached(raw.pixels(), given.saturation(), remarks));
        Counts.checkRange(raw.pixels(), plan.camera());
        Counts.convert(raw.pixels(), plan.camera(), remarks);
        Optional<Plan> sideways = Sideways.of(plan, raw.shape());
        DeconvolutionRun run = new DeconvolutionRun(
                sideways.orElse(plan), sideways.isPresent() ? null : ResidualMap.of(raw.place(), raw.whole()), remarks);
        Grid pixels;
        try (Workers workers =
                new Workers(Math.min(threads, Runtime.getRuntime().availableProcessors()))) {
            pixels = sideways.isPresent()
                    ? run.solveParts(Sideways.of(raw), workers).transposed()
                    : run.solveParts(raw, workers);
        } catch (OutOfMemoryError e) {
            Shape psf = plan.instrument().psf().shape();
            long need = SolveCost.of(plan).bytes(raw.shape());
            OutOfMemoryError error = new OutOfMemoryError(
                    "restoring " + raw.shape() + " pixels with a PSF of " + psf + " needs about " + Heap.text(need));
            error.initCause(e);
            throw error;
        }
        pixels.rescale(
                plan.camera().gain() * plan.instrument().scale(), plan.camera().baseline());
        Driver.Trace all = Driver.Trace.total(run.traces);
        List<Double> objective = all.objective();
        if (!Double.isFinite(pixels.sum()) || !objective.stream().allMatch(Double::isFinite)) {
            throw new BadInputException("The result does not fit 32-bit floats. Check that the weight, beta, gain and "
                    + "noise settings are of the image's order of magnitude: " + plan.describe());
        }
        return new Result(raw.padded(pixels), plan.describe(), objective, all.converged(), remarks).with(run.residual);
    }

    private Grid solveParts(Observation counts, Workers workers) {
        Partition parts = new Partition(counts.shape(), plan.instrument().part(counts.shape()));
        List<Grid> results = new ArrayList<>();
        PartSolver solver = null;
        for (int i = 0; i < parts.count(); i++) {
            Observation part = parts.count() == 1 ? counts : counts.crop(parts.get(i));
            solver = solver == null ? new PartSolver(plan, part, workers) : solver.on(plan, part);
            results.add(solver.fieldOfView(solve(solver, i, parts.count())));
        }
        // Above 1, there was no light above the background to lose.
        if (mostLost > NOTABLE_LOSS && mostLost <= 1) {
            remarks.note(
                    Remark.Kind.LOST_LIGHT,
                    "The prior took " + Math.round(100 * mostLost) + "% of the light, as it does from dim or "
                            + "sparse images. To measure intensities, lower the weight or choose prior none.");
        }
        int rows = results.get(0).shape().rows();
        return Grid.ofRows(
                counts.shape().times(plan.instrument().layout().upsample()),
                r -> results.get(r / rows).row(r % rows));
    }

    private Grid solve(PartSolver solver, int index, int parts) {
        DoubleConsumer progress = done -> remarks.advance((index + done) / parts);
        double first = WarmStart.share(solver);
        WarmStart start = WarmStart.of(solver, plan.startDriver(), done -> progress.accept(first * done));
        solver.dropUnfit();
        PartSolver.Solution solution = solver.solve(
                plan.method(),
                start.x(),
                plan.driver().after(start.gain()),
                done -> progress.accept(first + (1 - first) * done));
        traces.add(solution.trace());
        warnIfCutShort(solution.trace(), start.gain());
        Grid blurred = solver.blurred(solution.x());
        if (residual != null) {
            map(solver.counts(), blurred);
        }
        if (plan.penalty().weight() > 0 && plan.camera().is(NoiseModel.Trait.POISSON)) {
            double lost = 1 - Counts.shareExplained(solver.counts().pixels(), plan.background(), blurred);
            mostLost = lost > mostLost ? lost : mostLost;
        }
        return solution.x();
    }

    private void map(Observation counts, Grid blurred) {
        Camera camera = plan.camera();
        Region place = counts.place();
        for (int r = 0; r < blurred.shape().rows(); r++) {
            for (int x = 0; x < blurred.shape().nx(); x++) {
                double expected = blurred.row(r)[x] + camera.background();
                double gap = counts.pixels().row(r)[x] - expected;
                if (!Double.isNaN(gap)) {
                    residual.add(
                            place.x() + x,
                            place.y() + r % place.size().ny(),
                            gap * gap / camera.variance(Math.max(expected, FAINTEST)));
                }
            }
        }
    }

    /** Without a clear minimum, or without a tolerance, the number of iterations is the user's way to regularise. */
    private void warnIfCutShort(Driver.Trace trace, double gained) {
        Plateau rough = new Plateau(STILL_GAINING, 1, plan.camera().is(NoiseModel.Trait.VANISHING), gained);
        if (!trace.converged()
                && plan.hasClearMinimum()
                && plan.numerics().tolerance() > 0
                && !rough.isReachedBy(trace.objective())) {
            remarks.warn(
                    Remark.Kind.NOT_CONVERGED,
                    "The run has not converged: it was still improving fast at the limit of "
                            + plan.numerics().iterations()
                            + " iterations. Raise iterations, or leave it and the solver at auto.");
        }
    }
}
