package org.limpid.internal.plan;

import java.util.function.DoubleConsumer;
import org.limpid.internal.grid.Grid;
import org.limpid.internal.grid.Shape;
import org.limpid.internal.grid.Sweep;
import org.limpid.internal.grid.Workers;
import org.limpid.internal.imaging.Observation;
import org.limpid.internal.operator.Differences;
import org.limpid.internal.operator.FieldOperator;
import org.limpid.internal.operator.Nodes;
import org.limpid.internal.solver.Algorithm;
import org.limpid.internal.solver.Driver;
import org.limpid.internal.solver.Method;
import org.limpid.internal.term.Fit;
import org.limpid.internal.term.Measurement;
import org.limpid.internal.term.NoiseModel;
import org.limpid.internal.term.PoissonTerm;
import org.limpid.internal.term.PriorModel;
import org.limpid.internal.term.SmoothPrior;
import org.limpid.restore.Boundary;

/** Solves one plan on one observation in counts, be that a volume, a slice, a tile or a crop. */
public final class PartSolver {
    private final Plan plan;
    private final Observation counts;
    private final Workers workers;
    private final FieldOperator blur;

    /** The unknowns, with their margin, and the course of the run that found them. */
    public record Solution(Grid x, Nodes nodes, Driver.Trace trace) {}

    /** Sets the instrument's operator up, which takes a while: {@link #with} and {@link #on} keep it where they can. */
    public PartSolver(Plan plan, Observation counts, Workers workers) {
        this(
                plan,
                counts,
                workers,
                isGraded(plan, counts)
                        ? plan.instrument().gradedOperator(counts.place(), workers)
                        : plan.instrument().operator(counts.place(), boundary(plan, counts), workers));
    }

    private PartSolver(Plan plan, Observation counts, Workers workers, FieldOperator blur) {
        this.plan = plan;
        this.counts = counts;
        this.workers = workers;
        this.blur = blur;
    }

    public PartSolver with(Plan other) {
        return on(other, counts);
    }

    public PartSolver on(Plan other, Observation part) {
        boolean same = other.instrument().equals(plan.instrument())
                && other.instrument().isAlikeIn(part.place(), counts.place())
                && boundary(other, part) == boundary(plan, counts)
                && isGraded(other, part) == isGraded(plan, counts);
        return same ? new PartSolver(other, part, workers, blur) : new PartSolver(other, part, workers);
    }

    public Plan plan() {
        return plan;
    }

    public Observation counts() {
        return counts;
    }

    public Workers workers() {
        return workers;
    }

    /** The instrument's operator, without the sensitivity of the pixels. */
    public FieldOperator blur() {
        return blur;
    }

    /** Saturated pixels are still the best guess here, so it comes before {@link #dropUnfit}. */
    public Grid start() {
        return InitialGuess.of(counts.levelled(plan.background()), blur, plan, workers);
    }

    /** A solution for the same pixels as a start for this one, whose nodes may be others. */
    public Grid startFrom(Solution other) {
        return other.nodes.carry(other.x, blur.nodes(), workers);
    }

    /** Overwrites with NaN the counts that cannot be fitted. */
    public void dropUnfit() {
        Grid pixels = counts.pixels();
        Counts.dropWhere(pixels, pixels, plan.camera().counts(plan.saturation()));
        if (boundary(plan, counts) == Boundary.ZERO
                && plan.camera().is(NoiseModel.Trait.POISSON)
                && plan.background() == 0) {
            // A PSF to one side of its centre sends no light to the opposite edge, where a count would cost infinitely.
            Counts.dropWhere(pixels, blurred(Grid.filled(blur.domain(), -1)), -PoissonTerm.RESOLUTION);
        }
    }

    /** Takes over the start. Stages that only improve it take the default method, and count as neither iterations nor progress. */
    public Solution solve(Method method, Grid start, Driver driver, DoubleConsumer progress) {
        Grid x = start;
        for (Plan stage : ScaleContinuation.stages(plan, start.max())) {
            x = with(stage).minimise(Method.DEFAULT, x, ScaleContinuation.DRIVER, done -> progress.accept(0)).x;
        }
        if (!plan.penalty().prior().hasSecondStage() || plan.penalty().weight() == 0) {
            return minimise(method, x, driver, progress);
        }
        Solution pilot = minimise(method, x, driver, done -> progress.accept(done / 2));
        DoubleConsumer rest = done -> progress.accept((1 + done) / 2);
        return new Solution(
                plan.penalty().prior().is(PriorModel.Trait.LEARNED)
                        ? new LearnedRefinement(this).refined(pilot.x, rest)
                        : new WaveletRefinement(this).refined(pilot.x, rest),
                pilot.nodes,
                pilot.trace);
    }

    /** The specimen's light in each pixel: H x times the sensitivity. */
    public Grid blurred(Grid x) {
        Grid blurred = new Grid(blur.range());
        counts.through(blur).apply(x, blurred);
        return blurred;
    }

    /** The expected counts. */
    public Grid predicted(Grid x) {
        Grid predicted = blurred(x);
        predicted.rescale(1, plan.background());
        return predicted;
    }

    public Grid fieldOfView(Grid x) {
        return blur.fieldOfView(x);
    }

    /** The objective alone, with no stage before or after. */
    Solution minimise(Method method, Grid start, Driver driver, DoubleConsumer progress) {
        // Finer unknowns are more, and each counts for less.
        Shape factors = plan.instrument().layout().upsample();
        Penalty penalty = plan.withWeight(plan.penalty().weight() / (double) factors.count())
                .penalty();
        Sweep sweep = new Sweep(blur.domain(), workers);
        Differences differences = blur.differences(plan.voxel().sides(), factors);
        Fit fit = fit(penalty.smoothPart(differences, sweep), penalty.weight());
        Algorithm algorithm = method.algorithm(fit, penalty.proximalPart(differences, sweep), start, sweep);
        Driver.Trace trace = driver.run(algorithm, progress);
        return new Solution(algorithm.solution(), blur.nodes(), trace);
    }

    /** The data term, with a prior unless that is null. */
    Fit fit(SmoothPrior prior, double weight) {
        Measurement measured = Counts.measurement(counts.pixels(), plan.background());
        return new Fit(
                counts.through(blur), plan.camera().term(measured.data().max()), measured, prior, weight, workers);
    }

    private static boolean isGraded(Plan plan, Observation counts) {
        return boundary(plan, counts) == Boundary.UNKNOWN
                && plan.penalty().prior().allowsGradedMargin();
    }

    private static Boundary boundary(Plan plan, Observation counts) {
        return plan.within(counts).numerics().boundary();
    }
}
