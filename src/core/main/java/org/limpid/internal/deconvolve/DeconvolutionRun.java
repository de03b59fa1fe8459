package org.limpid.internal.deconvolve;

import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.function.DoubleConsumer;
import net.imglib2.RandomAccessibleInterval;
import net.imglib2.type.numeric.RealType;
import org.limpid.internal.grid.Grid;
import org.limpid.internal.grid.Heap;
import org.limpid.internal.grid.Rows;
import org.limpid.internal.grid.Shape;
import org.limpid.internal.grid.Workers;
import org.limpid.internal.plan.Counts;
import org.limpid.internal.plan.PartSolver;
import org.limpid.internal.plan.Penalty;
import org.limpid.internal.plan.Plan;
import org.limpid.internal.plan.Settings;
import org.limpid.internal.plan.WarmStart;
import org.limpid.internal.plan.WaveletRefinement;
import org.limpid.internal.run.Remarks;
import org.limpid.internal.run.Result;
import org.limpid.internal.solver.Driver;
import org.limpid.internal.term.Measurement;
import org.limpid.internal.tune.Planner;
import org.limpid.restore.BadInputException;
import org.limpid.restore.Boundary;
import org.limpid.restore.Deconvolution;
import org.limpid.restore.Monitor;
import org.limpid.restore.Noise;
import org.limpid.restore.Prior;
import org.limpid.restore.Solver;

/** The recipe of {@link Deconvolution}: check the inputs, make a plan, and solve the volume or each of its slices. */
public final class DeconvolutionRun {
    /** A loss of light above this share is worth a note. */
    private static final double NOTABLE_LOSS = 0.02;

    /** The share of the progress that a search takes. */
    private static final double SEARCH_SHARE = 0.5;

    /** The spectrum of the PSF and that of the image. */
    private static final int BLUR_GRIDS = 2;

    private final Plan plan;
    private final Remarks remarks;
    private final double progressBefore;
    private final List<Driver.Trace> traces = new ArrayList<>();

    /** The largest share of a part's light that the prior took. */
    private double mostLost;

    private DeconvolutionRun(Plan plan, Remarks remarks, double progressBefore) {
        this.plan = plan;
        this.remarks = remarks;
        this.progressBefore = progressBefore;
    }

    public static Result run(
            Settings settings,
            RandomAccessibleInterval<? extends RealType<?>> image,
            RandomAccessibleInterval<? extends RealType<?>> givenPsf,
            Monitor monitor) {
        Remarks remarks = new Remarks(monitor);
        Planner planner = Planner.of(settings, Collections.singletonList(image), givenPsf, remarks);
        Planner.Choice choice = planner.choose(done -> monitor.progress(SEARCH_SHARE * done));
        Plan plan = choice.plan();
        Grid pixels = planner.frames().get(0);
        Counts.convert(pixels, plan.camera(), remarks);

        Shape part = PartSolver.part(pixels.shape(), planner.psf());
        DeconvolutionRun run =
                new DeconvolutionRun(plan, remarks, choice.trials().isEmpty() ? 0 : SEARCH_SHARE);
        try (Workers workers = new Workers(settings.threads())) {
            run.restoreInPlace(pixels, part, new PartSolver(part, planner.psf(), settings.boundary(), workers));
        } catch (OutOfMemoryError e) {
            OutOfMemoryError error = new OutOfMemoryError("restoring " + pixels.shape() + " pixels with a PSF of "
                    + planner.psf().shape() + " needs about "
                    + Heap.text(memory(settings, pixels.shape(), planner.psf().shape())));
            error.initCause(e);
            throw error;
        }
        pixels.rescale(plan.camera().gain(), plan.camera().baseline());
        Driver.Trace all = Driver.Trace.total(run.traces);
        List<Double> objective = all.objective();
        if (!Double.isFinite(pixels.sum()) || !objective.stream().allMatch(Double::isFinite)) {
            throw new BadInputException("The result does not fit 32-bit floats. Check that the weight, beta, gain and "
                    + "noise settings are of the image's order of magnitude: " + plan.describe());
        }
        return new Result(pixels, plan.describe(), objective, all.converged(), remarks);
    }

    private void restoreInPlace(Grid counts, Shape part, PartSolver solver) {
        int parts = counts.shape().nz() / part.nz();
        for (int i = 0; i < parts; i++) {
            Grid data = parts == 1 ? counts : counts.crop(new int[] {0, 0, i}, part);
            Grid restored = solver.fieldOfView(solve(solver, data, i, parts));
            for (int r = 0; r < part.rows(); r++) {
                Rows.copy(counts.row(i * part.rows() + r), restored.row(r));
            }
        }
        if (mostLost > NOTABLE_LOSS) {
            remarks.note("The prior took " + Math.round(100 * mostLost) + "% of the light, as it does from dim or "
                    + "sparse images. To measure intensities, lower the weight or choose prior none.");
        }
    }

    private Grid solve(PartSolver solver, Grid counts, int index, int parts) {
        DoubleConsumer progress =
                done -> remarks.advance(progressBefore + (1 - progressBefore) * (index + done) / parts);
        WarmStart start = WarmStart.of(solver, plan, counts, plan.driver(), progress);
        solver.dropUnfit(plan, counts);
        Measurement measured = Counts.measurement(counts, plan.background());
        PartSolver.Solution solution = solver.solve(
                plan, plan.method(), measured, start.x(), plan.driver().after(start.gain()), progress);
        traces.add(solution.trace());
        if (plan.penalty().weight() > 0 && plan.camera().noise() == Noise.POISSON) {
            double lost = 1 - Counts.shareExplained(measured, solver.blurred(solution.x()));
            mostLost = lost > mostLost ? lost : mostLost;
        }
        return solution.x();
    }

    /** In bytes. The prior is the largest that the settings may come to. */
    public static long memory(Settings settings, Shape image, Shape psf) {
        boolean flat = psf.nz() == 1 || image.nz() == 1;
        Shape part = new Shape(image.nx(), image.ny(), flat ? 1 : image.nz());
        double unknowns = 1;
        for (int axis = 0; axis < (flat ? 2 : Shape.AXES); axis++) {
            // Other boundaries but the periodic one have no unknowns there, but their transforms have the margin too.
            unknowns *= part.size(axis) + (settings.boundary() == Boundary.PERIODIC ? 0 : psf.size(axis) - 1);
        }
        Prior prior = settings.prior() != Prior.AUTO
                ? settings.prior()
                : settings.solver() == Solver.RL
                        ? Prior.NONE
                        : flat && settings.weight().isEmpty() ? Prior.WAVELET : Prior.CURVATURE;
        int grids = settings.method().grids() + Penalty.grids(prior);
        return Heap.bytes((prior == Prior.WAVELET
                        ? WaveletRefinement.floats(Shape.scene(part, flat ? new Shape(psf.nx(), psf.ny(), 1) : psf))
                        : 0)
                + BLUR_GRIDS * unknowns
                + grids * (settings.boundary() == Boundary.UNKNOWN ? unknowns : (double) part.count())
                + 3.0 * (double) part.count()
                + (flat && image.nz() > 1 ? 3.0 : 2.0) * (double) image.count());
    }
}
