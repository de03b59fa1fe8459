package org.limpid.internal.plan;

import java.util.function.DoubleConsumer;
import org.limpid.internal.grid.Grid;
import org.limpid.internal.grid.Shape;
import org.limpid.internal.grid.Sweep;
import org.limpid.internal.grid.Workers;
import org.limpid.internal.operator.Blur;
import org.limpid.internal.operator.Differences;
import org.limpid.internal.operator.Extension;
import org.limpid.internal.solver.Algorithm;
import org.limpid.internal.solver.Driver;
import org.limpid.internal.solver.Method;
import org.limpid.internal.term.Fit;
import org.limpid.internal.term.Measurement;
import org.limpid.internal.term.PoissonTerm;
import org.limpid.restore.Boundary;
import org.limpid.restore.Noise;
import org.limpid.restore.Prior;

/** Solves parts of one size, be they volumes, slices or crops, with one blur that is set up once. */
public final class PartSolver {
    private final Workers workers;
    private final Boundary boundary;
    private final Grid psf;
    private final Blur blur;
    private final Sweep sweep;

    /** The unknowns, with their margin, and the course of the run that found them. */
    public record Solution(Grid x, Driver.Trace trace) {}

    public PartSolver(Shape part, Grid psf, Boundary boundary, Workers workers) {
        this.workers = workers;
        this.boundary = boundary;
        this.psf = psf;
        blur = new Blur(part, psf, Extension.valueOf(boundary.name()), workers);
        sweep = new Sweep(blur.domain(), workers);
    }

    public PartSolver with(Grid otherPsf) {
        return with(blur.range(), otherPsf);
    }

    PartSolver with(Shape otherPart, Grid otherPsf) {
        return new PartSolver(otherPart, otherPsf, boundary, workers);
    }

    Workers workers() {
        return workers;
    }

    Grid psf() {
        return psf;
    }

    public Blur blur() {
        return blur;
    }

    /** The size of what is solved at once: a slice under a 2D PSF, and otherwise the volume. */
    public static Shape part(Shape image, Grid psf) {
        return psf.shape().nz() == 1 ? new Shape(image.nx(), image.ny(), 1) : image;
    }

    /** Takes counts in which NaN marks pixels that do not count. Saturated pixels are still the best guess here. */
    public Grid start(Plan plan, Grid counts) {
        return InitialGuess.of(counts, blur, plan, workers);
    }

    /** Overwrites with NaN the counts that cannot be fitted. */
    public void dropUnfit(Plan plan, Grid counts) {
        Counts.dropWhere(counts, counts, plan.camera().counts(plan.saturation()));
        if (plan.settings().boundary() == Boundary.ZERO
                && plan.camera().noise() == Noise.POISSON
                && plan.background() == 0) {
            // A PSF to one side of its centre sends no light to the opposite edge, where a count would cost infinitely.
            Counts.dropWhere(counts, blurred(Grid.filled(blur.domain(), -1)), -PoissonTerm.RESOLUTION);
        }
    }

    /** Takes over the start. Stages that only improve it take the default method, and count as neither iterations nor progress. */
    public Solution solve(
            Plan plan, Method method, Measurement measured, Grid start, Driver driver, DoubleConsumer progress) {
        Grid x = start;
        for (Plan stage : ScaleContinuation.stages(plan, start.max())) {
            Algorithm rough = algorithm(stage, Method.DEFAULT, measured, x);
            ScaleContinuation.DRIVER.run(rough, done -> progress.accept(0));
            x = rough.solution();
        }
        if (plan.penalty().prior() != Prior.WAVELET || plan.penalty().weight() == 0) {
            return run(algorithm(plan, method, measured, x), driver, progress);
        }
        Solution pilot = run(algorithm(plan, method, measured, x), driver, done -> progress.accept(done / 2));
        return new Solution(
                new WaveletRefinement(psf, blur, workers)
                        .refined(pilot.x, measured, plan.camera(), done -> progress.accept((1 + done) / 2)),
                pilot.trace);
    }

    private static Solution run(Algorithm algorithm, Driver driver, DoubleConsumer progress) {
        Driver.Trace trace = driver.run(algorithm, progress);
        return new Solution(algorithm.solution(), trace);
    }

    /** H x, without the background. */
    public Grid blurred(Grid x) {
        Grid blurred = new Grid(blur.range());
        blur.apply(x, blurred);
        return blurred;
    }

    public Grid fieldOfView(Grid x) {
        return blur.fieldOfView(x);
    }

    Algorithm algorithm(Plan plan, Method method, Measurement measured, Grid start) {
        Penalty penalty = plan.penalty();
        Differences differences =
                new Differences(blur.domain(), plan.settings().voxel().sides());
        Fit fit = new Fit(
                blur,
                plan.camera().term(measured.data().max()),
                measured,
                penalty.smoothPart(differences, sweep),
                penalty.weight(),
                workers);
        return method.algorithm(fit, penalty.proximalPart(differences, sweep), start, sweep);
    }
}
