package org.limpid.internal.tune;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.Random;
import java.util.function.DoubleConsumer;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.limpid.internal.grid.Grid;
import org.limpid.internal.grid.Shape;
import org.limpid.internal.grid.Workers;
import org.limpid.internal.imaging.Camera;
import org.limpid.internal.imaging.Observation;
import org.limpid.internal.imaging.sample.Crops;
import org.limpid.internal.plan.PartSolver;
import org.limpid.internal.plan.Plan;
import org.limpid.internal.run.TaskProgress;
import org.limpid.internal.solver.Driver;
import org.limpid.internal.solver.Method;
import org.limpid.internal.term.CurvaturePrior;
import org.limpid.internal.term.DataTerm;
import org.limpid.internal.term.GaussianTerm;
import org.limpid.internal.term.HypersurfacePrior;
import org.limpid.internal.term.NoiseModel;
import org.limpid.internal.term.PoissonTerm;
import org.limpid.internal.term.PriorModel;

/**
 * Judges PSFs by how well a restoration predicts pixels that were left out of it. PSFs differ less in that than weights
 * do, so unlike {@link HeldOut} it leaves out a quarter of the pixels, which tells as much in a third of the solves. And
 * each fold may have a PSF of its own, so that one can be estimated without the pixels that judge it.
 */
public final class PsfJury {

    private static final int PUNCHES = 3;
    private static final int FEWEST_SCORED = 300;
    private static final int ENOUGH_SCORED = 12_000;
    private static final int MOST_FOLDS = 4;

    /** Beyond this many deviations a pixel's loss levels off, or a few that no PSF predicts, as at edges, would decide. */
    private static final double OUTLYING = 4;

    /** The ratio of neighbouring weights. */
    private static final double STEP = 2.5;

    /**
     * The weight stays within this many steps of the rule of thumb. With less weight, small objects would shrink to
     * points and leave their size to the PSF.
     */
    private static final int MOST_STEPS = 2;

    private final Plan plan;
    private final double lift;
    private final double knee;
    private final TaskProgress pace;
    private final Workers workers;
    private final List<Fold> folds = new ArrayList<>();

    /** How PSFs of sum 1, one for each fold, did under a plan. */
    public static final class Score {

        public final List<Grid> psfs;
        public final Plan plan;
        public final double loss;

        /** The weight, in steps from the rule of thumb. */
        private final int level;

        private final double[] losses;

        private Score(List<Grid> psfs, Plan plan, int level, double[] losses) {
            this.level = level;
            this.psfs = psfs;
            this.plan = plan;
            this.losses = losses;
            loss = Arrays.stream(losses).average().orElse(0);
        }

        /** Whether the weight is the least allowed, as for small objects on a dark ground. */
        public boolean isSparse() {
            return level == -MOST_STEPS;
        }

        /** By how many standard errors this loss is below another. */
        public double leadOver(Score other) {
            return Fold.lead(losses, other.losses);
        }
    }

    /** The planner's frames must be raw. */
    public PsfJury(Planner planner, Plan plan, TaskProgress pace, Workers workers) {
        this.plan = plan;
        this.pace = pace;
        this.workers = workers;
        Camera camera = plan.camera();
        // The mixed term has no natural zero. Photon noise over the read noise's variance is all but the same, and has.
        lift = camera.is(NoiseModel.Trait.LEAST_SQUARES)
                ? 0
                : Fold.LIFT * camera.signal() + Math.pow(camera.readNoise() / camera.gain(), 2);
        double least = camera.is(NoiseModel.Trait.LEAST_SQUARES) ? Double.NEGATIVE_INFINITY : 0;
        double variance = camera.is(NoiseModel.Trait.LEAST_SQUARES) ? 1 : camera.signal() + camera.background() + lift;
        knee = Math.pow(OUTLYING * camera.deviation(), 2) / (2 * variance);
        Holes holes = Holes.suiting(planner.survey());
        Shape size = Crops.size(planner.frames().get(0).shape());
        double wanted = (double) ENOUGH_SCORED * holes.spacing() / PUNCHES / (double) size.count();

        Random random = new Random(1);
        int count = (int) Math.min(MOST_FOLDS, Math.ceil(wanted));
        for (PartSolver crop : Fold.crops(planner.frames(), size, count, plan, workers)) {
            Grid counts = crop.counts().pixels();
            List<Grid> middles = Stream.generate(() -> holes.punch(counts, random))
                    .limit(PUNCHES)
                    .toList();
            Grid scored = Grid.of(size, (x, y, z) -> Math.max(lift + firstNumber(middles, x, y, z), least));
            folds.add(new Fold(crop.counts(), scored));
        }
    }

    public boolean hasEnoughPixels() {
        return Fold.scoredPixels(folds) >= FEWEST_SCORED;
    }

    /** Each fold's counts, with NaN for the pixels that are left out. */
    public List<Observation> evidence() {
        return folds.stream().map(Fold::holed).toList();
    }

    /** The same PSF for each fold. */
    public List<Grid> forAll(Grid psf) {
        return Collections.nCopies(folds.size(), psf);
    }

    /** Under the hypersurface prior. The search for the weight starts at that of {@code near}, which may be null. */
    public Score score(List<Grid> psfs, Score near) {
        return walk(psfs, HypersurfacePrior.MODEL, near == null ? 0 : Math.min(near.level, MOST_STEPS - 1), MOST_STEPS);
    }

    /** The better of a score and the best that its PSFs can do under the curvature prior, however low the weight. */
    public Score secondOpinion(Score first) {
        Score second = walk(first.psfs, CurvaturePrior.MODEL, 0, 4 * MOST_STEPS);
        return second.loss < first.loss ? second : first;
    }

    /** Goes along the weights while the loss falls. */
    private Score walk(List<Grid> psfs, PriorModel prior, int first, int reach) {
        Sitting sitting = new Sitting(psfs, plan.withPsf(psfs.get(0)).withPrior(prior));
        Score higher = sitting.solve(first + 1, Fold.AFRESH);
        Score best = sitting.solve(first, Fold.ONWARD);
        int way = best.loss < higher.loss ? -1 : 1;
        best = way < 0 ? best : higher;
        while (Math.abs(best.level + way) <= reach) {
            Score next = sitting.solve(best.level + way, Fold.ONWARD);
            if (!(next.loss < best.loss)) {
                break;
            }
            best = next;
        }
        return best;
    }

    private static float firstNumber(List<Grid> grids, int x, int y, int z) {
        for (Grid grid : grids) {
            if (!Float.isNaN(grid.get(x, y, z))) {
                return grid.get(x, y, z);
            }
        }
        return Float.NaN;
    }

    /** The solves of all folds with their PSFs. Each starts from the last. */
    private final class Sitting {

        private final List<Grid> psfs;
        private final Plan usual;
        private final List<PartSolver> solvers = new ArrayList<>();
        private final List<Grid> solutions = new ArrayList<>();
        private final DoubleConsumer progress = pace.next();

        Sitting(List<Grid> psfs, Plan usual) {
            this.usual = usual;
            this.psfs = psfs;
            for (int f = 0; f < folds.size(); f++) {
                Observation counts = folds.get(f).holed();
                Plan own = usual.withPsf(psfs.get(f));
                solvers.add(f > 0 ? solvers.get(0).on(own, counts) : new PartSolver(own, counts, workers));
                solutions.add(solvers.get(f).start());
            }
        }

        Score solve(int level, Driver driver) {
            Plan weighted = usual.scaled(StrictMath.pow(STEP, level));
            DoubleStream.Builder losses = DoubleStream.builder();
            for (int f = 0; f < folds.size(); f++) {
                Fold fold = folds.get(f);
                PartSolver solver = solvers.get(f).with(weighted.withPsf(psfs.get(f)));
                Grid x = solver.solve(Method.DEFAULT, solutions.get(f), driver, progress)
                        .x();
                solutions.set(f, x);
                addLosses(solver.blurred(x), fold.scored(), losses);
            }
            return new Score(psfs, weighted, level, losses.build().toArray());
        }

        private void addLosses(Grid predicted, Grid scored, DoubleConsumer losses) {
            predicted.rescale(1, plan.background() + lift);
            DataTerm term = plan.camera().is(NoiseModel.Trait.LEAST_SQUARES)
                    ? new GaussianTerm()
                    : new PoissonTerm(scored.max());
            float[] values = new float[scored.shape().nx()];
            float[] temp = new float[values.length];
            for (int r = 0; r < scored.shape().rows(); r++) {
                float[] counts = scored.row(r);
                term.value(predicted.row(r), counts, values, temp);
                IntStream.range(0, values.length)
                        .filter(x -> !Float.isNaN(counts[x]))
                        .forEach(x -> losses.accept(knee * StrictMath.log1p(Math.max(0, values[x]) / knee)));
            }
        }
    }
}
