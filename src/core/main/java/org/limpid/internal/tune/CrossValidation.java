package org.limpid.internal.tune;

import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Random;
import java.util.function.DoubleConsumer;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.limpid.internal.grid.Grid;
import org.limpid.internal.grid.Quantiles;
import org.limpid.internal.grid.Shape;
import org.limpid.internal.grid.Workers;
import org.limpid.internal.imaging.Camera;
import org.limpid.internal.imaging.Observation;
import org.limpid.internal.imaging.noise.Outliers;
import org.limpid.internal.imaging.sample.Crops;
import org.limpid.internal.plan.Counts;
import org.limpid.internal.plan.PartSolver;
import org.limpid.internal.plan.Plan;
import org.limpid.internal.plan.WarmStart;
import org.limpid.internal.run.Remarks;
import org.limpid.internal.solver.Driver;
import org.limpid.internal.solver.Method;

/**
 * Scores plans by how well they predict pixels that were left out of their fit, on crops of the image. All plans meet the
 * same crops and holes, so they must share the gain and the offset. Unlike the objective, the score gains nothing from a
 * weight of zero or from a PSF that collapses to a point.
 */
public final class CrossValidation {
    /** With fewer pixels scored than this, nothing can be told. */
    private static final int FEWEST_SCORED = 200;

    /** Small images are used several times, with other holes, until this many pixels are scored or a limit is met. */
    private static final int ENOUGH_SCORED = 10_000;

    private static final int MOST_PIXELS = 250_000;

    /** The steps of a solve from a solution nearby. One from the usual start may take twice as many. */
    private static final int STEPS = 40;

    private final Design design;
    private final HeldOutLoss loss;
    private final List<Observation> frames;
    private final List<Fold> folds = new ArrayList<>();

    /** The last solver, whose operator the next one may keep. */
    private PartSolver last;

    /** How many pixels are held out, and how far each fold is solved. */
    public enum Design {
        /** A ninth is held out. A solve that ended too soon would favour a low weight, with which it had further to go. */
        CLOSE(1, 8),
        /** For many PSFs, which differ less than weights do: three times the holes tell as much in a third of the solves. */
        QUICK(3, 4);

        private final int punches;
        private final int mostFolds;

        Design(int punches, int mostFolds) {
            this.punches = punches;
            this.mostFolds = mostFolds;
        }
    }

    /** A crop as counts with holes of NaN, and the lifted counts that are scored, with NaN elsewhere. */
    private record Fold(Observation holed, Grid scored) {}

    /** The planner's frames must still be raw. */
    public CrossValidation(Planner planner, Plan plan, Design design, Workers workers) {
        this(planner.frames(), plan, Holes.suiting(planner.survey()), design, TuningConstants.FITTED, workers);
    }

    CrossValidation(
            List<Observation> frames,
            Plan plan,
            Holes holes,
            Design design,
            TuningConstants constants,
            Workers workers) {
        this.design = design;
        this.frames = frames;
        Camera camera = plan.camera();
        loss = HeldOutLoss.of(camera, constants);
        Shape size = Crops.size(plan.instrument().part(frames.get(0).shape()));
        Random random = new Random(1);
        for (Observation crop : Crops.choose(frames, size, foldCount(frames, size, plan, holes))) {
            last = last == null ? new PartSolver(plan, crop, workers) : last.on(plan, crop);
            Counts.convert(crop.pixels(), camera, Remarks.unheard());
            last.dropUnfit();
            Outliers.dropHot(crop.pixels(), camera.background(), camera.signal());
            Grid scored = holes.punch(crop.pixels(), design.punches, random);
            scored.replace(loss::lifted);
            folds.add(new Fold(crop, scored));
        }
    }

    private int foldCount(List<Observation> frames, Shape size, Plan plan, Holes holes) {
        long pixels = Math.min(MOST_PIXELS, (long) ENOUGH_SCORED * holes.spacing() / design.punches);
        // A second crop shows more of the specimen, and is worth it while the two cost less than a quarter of the
        // image.
        boolean large = design == Design.CLOSE
                && frames.size()
                                * plan.instrument()
                                        .gradedFootprint(frames.get(0).shape())
                                        .unknowns()
                        > 8 * plan.instrument().gradedFootprint(size).unknowns();
        return (int) Math.max(large ? 2 : 1, Math.min(design.mostFolds, 1 + pixels / size.count()));
    }

    public boolean hasEnoughPixels() {
        return scored().stream()
                        .mapToLong(grid -> grid.countFrom(Float.NEGATIVE_INFINITY))
                        .sum()
                >= FEWEST_SCORED;
    }

    /** Each fold's counts, with NaN for the pixels that are held out. A PSF estimated from one can be judged on its holes. */
    public List<Observation> evidence() {
        return folds.stream().map(Fold::holed).toList();
    }

    /** The counts of each fold that are scored, plus {@link #lift}, with NaN elsewhere. */
    public List<Grid> scored() {
        return folds.stream().map(Fold::scored).toList();
    }

    public double lift() {
        return loss.lift();
    }

    /** The same plan for each fold. */
    public List<Plan> forAll(Plan plan) {
        return Collections.nCopies(folds.size(), plan);
    }

    /** H x for each fold's solution. */
    public List<Grid> blurred(Score score) {
        return IntStream.range(0, folds.size())
                .mapToObj(f ->
                        solver(score.plans, f).blurred(score.solutions.get(f).x()))
                .toList();
    }

    /** A quantile of a score's solutions within the crops. */
    double quantile(Score score, double share) {
        return quantile(
                IntStream.range(0, folds.size())
                        .mapToObj(f -> solver(score.plans, f)
                                .fieldOfView(score.solutions.get(f).x())),
                share);
    }

    /** The same within the middle frame, roughly. */
    double quantileOfWhole(Score score, double share) {
        Observation frame = frames.get(frames.size() / 2);
        Observation counts = frame.with(frame.pixels().copy());
        Counts.convert(counts.pixels(), score.plan().camera(), Remarks.unheard());
        return quantile(Stream.of(WarmStart.coarsest(score.plan(), counts, last.workers())), share);
    }

    private static double quantile(Stream<Grid> grids, double share) {
        return Quantiles.of(
                grids.flatMap(x -> IntStream.range(0, x.shape().rows()).mapToObj(x::row))
                        .flatMapToDouble(row -> IntStream.range(0, row.length).mapToDouble(i -> row[i]))
                        .toArray(),
                share);
    }

    /** A rough score, for PSFs that differ little. It goes on from {@code near}, unless that is null. */
    public Score roughScore(Plan plan, Score near, DoubleConsumer progress) {
        return score(plan, near, rough(near), progress);
    }

    /** The same under a rule of the caller's. */
    public Score score(Plan plan, Score near, Driver driver, DoubleConsumer progress) {
        return score(forAll(plan), near, driver, progress);
    }

    /** With a plan for each fold. It goes on from the solutions of {@code near}, unless that is null. */
    Score score(List<Plan> plans, Score near, DoubleConsumer progress) {
        return score(plans, near, design == Design.QUICK ? rough(near) : close(plans.get(0), near), progress);
    }

    private static Driver rough(Score near) {
        return near == null ? new Driver(2 * STEPS, 1e-3) : new Driver(STEPS, 0.02);
    }

    /** A solve that goes on from another counts that one's gain as its own, so that all end equally near their solutions. */
    private static Driver close(Plan plan, Score near) {
        // Steps in a plane are cheap.
        boolean deep = plan.instrument().isDeep();
        Driver driver = plan.driver(near == null ? 2 * STEPS : STEPS, deep ? 6e-4 : 2e-4, deep ? 5 : 20);
        return near == null ? driver : driver.after(near.gain);
    }

    /** The method is never the user's, as a slow one would end far from the solution. */
    private Score score(List<Plan> plans, Score near, Driver driver, DoubleConsumer progress) {
        List<PartSolver.Solution> solutions = new ArrayList<>();
        DoubleStream.Builder losses = DoubleStream.builder();
        double gain = 0;
        for (Fold fold : folds) {
            int index = solutions.size();
            DoubleConsumer share = done -> progress.accept((index + done) / folds.size());
            PartSolver solver = solver(plans, index);
            WarmStart start = near == null
                    ? WarmStart.of(solver, driver, done -> share.accept(0))
                    : new WarmStart(solver.startFrom(near.solutions.get(index)), 0);
            // Under a prior with sharp bends, conjugate directions gain so little at first that a quick solve would end
            // there.
            Method method =
                    design == Design.QUICK ? Method.DEFAULT : solver.plan().usualMethod();
            PartSolver.Solution solution = solver.solve(method, start.x(), driver.after(start.gain()), share);
            gain += start.gain() + solution.trace().decrease();
            solutions.add(solution);
            loss.each(solver.predicted(solution.x()), fold.scored, losses);
        }
        return new Score(
                plans, solutions, losses.build().toArray(), (near == null ? 0 : near.gain) + gain / folds.size());
    }

    /** What a score's solutions leave unexplained of the pixels that they were fitted to. */
    Misfit misfit(Score score) {
        return IntStream.range(0, folds.size())
                .mapToObj(f -> Misfit.of(
                        folds.get(f).holed.pixels(),
                        solver(score.plans, f).predicted(score.solutions.get(f).x()),
                        score.plan().camera()))
                .reduce(Misfit::plus)
                .orElseThrow();
    }

    private PartSolver solver(List<Plan> plans, int fold) {
        last = last.on(plans.get(fold), folds.get(fold).holed);
        return last;
    }
}
