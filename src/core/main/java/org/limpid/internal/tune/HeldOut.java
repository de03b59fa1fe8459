package org.limpid.internal.tune;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Random;
import java.util.function.DoubleConsumer;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import org.limpid.internal.grid.Grid;
import org.limpid.internal.grid.Norms;
import org.limpid.internal.grid.Shape;
import org.limpid.internal.grid.Workers;
import org.limpid.internal.imaging.Camera;
import org.limpid.internal.imaging.Observation;
import org.limpid.internal.imaging.sample.Crops;
import org.limpid.internal.plan.PartSolver;
import org.limpid.internal.plan.Plan;
import org.limpid.internal.plan.WarmStart;
import org.limpid.internal.solver.Driver;
import org.limpid.internal.solver.Plateau;
import org.limpid.internal.term.DataTerm;
import org.limpid.internal.term.NoiseModel;

/** Scores a plan by how well it predicts pixels that were left out of its fit, on crops of the image. */
public final class HeldOut {
    /** With fewer pixels scored than this, the rule of thumb is the better guide. */
    private static final int FEWEST_SCORED = 200;

    /** Small images are used several times, with other holes, until this many pixels are scored or a limit is met. */
    private static final int ENOUGH_SCORED = 10_000;

    private static final int MOST_FOLDS = 8;
    private static final int TILE = 8;
    private static final int MOST_PIXELS = 250_000;

    private final Holes holes;
    private final double lift;
    private final List<Fold> folds = new ArrayList<>();
    private PartSolver last;

    /** The solution of each fold under a plan, and the loss at each scored pixel. */
    public static final class Score {
        public final Plan plan;
        public final double loss;
        private final double[] losses;
        private final List<Grid> solutions;

        /** By how much a fold's objective has fallen on average, in this solve and those that it went on from. */
        final double gain;

        private Score(Plan plan, double[] losses, List<Grid> solutions, double gain) {
            this.gain = gain;
            this.plan = plan;
            this.losses = losses;
            this.solutions = solutions;
            loss = Arrays.stream(losses).average().orElse(0);
        }

        /** By how many standard errors this loss is below another. */
        public double leadOver(Score other) {
            return Fold.lead(losses, other.losses);
        }
    }

    /** Takes raw frames. Solutions carry over between plans whose PSFs have the same support. */
    HeldOut(Plan plan, List<Observation> frames, Holes holes, Workers workers) {
        Grid psf = plan.instrument().psf();
        Shape size = Crops.size(plan.instrument().part(frames.get(0).shape()));
        this.holes = holes;
        Camera camera = plan.camera();
        lift = camera.is(NoiseModel.Trait.POISSON) ? Fold.LIFT * camera.signal() : 0;
        long pixels = Math.min(MOST_PIXELS, (long) ENOUGH_SCORED * holes.spacing());
        // A second crop shows more of the specimen, and is worth it while the two cost less than a quarter of the
        // image.
        boolean large = (double) frames.size() * withMargin(frames.get(0).shape(), psf) > 8 * withMargin(size, psf);
        int count = (int) Math.max(large ? 2 : 1, Math.min(MOST_FOLDS, 1 + pixels / size.count()));
        Random random = new Random(1);
        for (PartSolver crop : Fold.crops(frames, size, count, plan, workers)) {
            last = crop;
            Grid scored = holes.punch(crop.counts().pixels(), random);
            scored.rescale(1, lift);
            folds.add(new Fold(crop.counts(), scored));
        }
    }

    /** Keeps the last operator for as long as it serves. */
    private PartSolver solver(Plan plan, int fold) {
        last = last.on(plan, folds.get(fold).holed());
        return last;
    }

    /** The counts of each crop that are scored, plus {@link #lift}, with NaN elsewhere. */
    public List<Grid> scored() {
        return folds.stream().map(Fold::scored).toList();
    }

    public double lift() {
        return lift;
    }

    /** H x for each crop's solution. */
    public List<Grid> blurred(Score score) {
        return IntStream.range(0, folds.size())
                .mapToObj(f -> solver(score.plan, f).blurred(score.solutions.get(f)))
                .toList();
    }

    private static double withMargin(Shape field, Grid psf) {
        return (double) Shape.scene(field, psf.shape()).count();
    }

    public boolean hasEnoughPixels() {
        return Fold.scoredPixels(folds) >= FEWEST_SCORED;
    }

    /** Solves from the solutions of {@code near}, or afresh if that is null. The method is always the default one, as a slow one would end far from the solution. */
    public Score score(Plan plan, Score near, DoubleConsumer progress) {
        return score(plan, near, near == null ? Fold.AFRESH : Fold.ONWARD, progress);
    }

    public Score score(Plan plan, Score near, Driver driver, DoubleConsumer progress) {
        boolean afresh = near == null;
        List<Grid> solutions = new ArrayList<>();
        DoubleStream.Builder losses = DoubleStream.builder();
        double gain = 0;
        for (Fold fold : folds) {
            int index = solutions.size();
            DoubleConsumer share = done -> progress.accept((index + done) / folds.size());
            PartSolver solver = solver(plan, index);
            WarmStart start = afresh
                    ? WarmStart.of(solver, driver, share)
                    : new WarmStart(near.solutions.get(index).copy(), 0);

            PartSolver.Solution solution =
                    solver.solve(plan.usualMethod(), start.x(), driver.after(start.gain()), share);
            gain += start.gain() + solution.trace().decrease();
            Grid x = solution.x();
            solutions.add(x);
            addLosses(plan, solver.blurred(x), fold.scored(), losses);
        }
        return new Score(
                plan,
                losses.build().toArray(),
                solutions,
                (driver.rule() instanceof Plateau plateau ? plateau.gained() : 0) + gain / folds.size());
    }

    /** The sum of the squares of the results. It rises as peaks are made sharper. */
    double energy(Score score) {
        return IntStream.range(0, folds.size())
                .mapToObj(f -> solver(score.plan, f).fieldOfView(score.solutions.get(f)))
                .mapToDouble(Norms::squaredNorm)
                .sum();
    }

    /**
     * The variance of the residuals' sums over tiles, over what noise would give. It is about 1 or less where a
     * result can explain the data, and more where the PSF or the offset is wrong.
     */
    double misfit(Score score) {
        double ofTiles = 0;
        double ofPixels = 0;
        for (int f = 0; f < folds.size(); f++) {
            Grid counts = folds.get(f).holed().pixels();
            Grid blurred = solver(score.plan, f).blurred(score.solutions.get(f));
            Shape shape = counts.shape();
            for (int z = 0; z < shape.nz(); z++) {
                int across = shape.nx() / TILE + 1;
                double[] sums = new double[across * (shape.ny() / TILE + 1)];
                for (int y = 0; y < shape.ny(); y++) {
                    for (int x = 0; x < shape.nx(); x++) {
                        double residual = counts.get(x, y, z) - blurred.get(x, y, z) - score.plan.background();
                        if (!Double.isNaN(residual)) {
                            sums[x / TILE + across * (y / TILE)] += residual;
                            ofPixels += residual * residual;
                        }
                    }
                }
                ofTiles += Arrays.stream(sums).map(sum -> sum * sum).sum();
            }
        }
        return ofPixels > 0 ? ofTiles / ofPixels / (1 + 0.5 * holes.rimX()) / (1 + 0.5 * holes.rimY()) : 0;
    }

    private void addLosses(Plan plan, Grid predicted, Grid scored, DoubleConsumer losses) {
        predicted.rescale(1, plan.background() + lift);
        DataTerm term = plan.camera().term(scored.max());
        float[] values = new float[predicted.shape().nx()];
        float[] temp = new float[values.length];
        for (int r = 0; r < predicted.shape().rows(); r++) {
            term.value(predicted.row(r), scored.row(r), values, temp);
            for (int x = 0; x < values.length; x++) {
                if (!Float.isNaN(scored.row(r)[x])) {
                    losses.accept(values[x]);
                }
            }
        }
    }
}
