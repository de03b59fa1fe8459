package org.limpid.internal.blind;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.NavigableMap;
import java.util.TreeMap;
import java.util.function.Function;
import org.apache.commons.math3.linear.Array2DRowRealMatrix;
import org.apache.commons.math3.linear.ArrayRealVector;
import org.apache.commons.math3.linear.RealMatrix;
import org.apache.commons.math3.linear.RealVector;
import org.apache.commons.math3.linear.SingularValueDecomposition;
import org.limpid.internal.grid.Grid;
import org.limpid.internal.grid.Rows;
import org.limpid.internal.imaging.psf.AberratedPsf;
import org.limpid.internal.imaging.psf.Aberration;
import org.limpid.internal.plan.Plan;
import org.limpid.internal.run.TaskProgress;
import org.limpid.internal.solver.Driver;
import org.limpid.internal.term.DataTerm;
import org.limpid.internal.tune.CrossValidation;
import org.limpid.internal.tune.Score;

/**
 * Fits aberrations so that crops predict their held-out pixels. The pixels that a specimen was fitted to would not do:
 * its noise agrees with theirs, which makes every blur seem too wide. Waves are listed by the index of each {@link
 * Aberration}.
 */
final class AberrationFit {
    private static final Driver AFRESH = new Driver(40, 0);
    private static final Driver ONWARD = new Driver(20, 0);

    /** The most rounds for one aberration alone, and for all together. */
    private static final int ROUNDS_ALONE = 5;

    private static final int ROUNDS_TOGETHER = 4;

    /** In waves: the difference that stands for a derivative, the longest step, and a step that counts as none. */
    private static final double DIFFERENCE = 0.02;

    private static final double LONGEST = 0.04;
    private static final double SETTLED = 0.006;

    /** The spacing of a scan, in waves. From 0.15 on, a focus splits in two, and valleys are hardly wider. */
    private static final double SPACING = 0.045;

    private static final int SCANNED = 5;

    /** A short solve leaves the specimen behind, so steps fall short. They grow until they turn, and then shrink. */
    private static final double GROWTH = 1.7;

    private static final double SHRINKAGE = 0.6;

    /** Noise alone gives a chi-squared of 1 for each aberration. Below this much, a descent ends. */
    private static final double CHANCE = 2;

    private final CrossValidation crops;
    private final Plan plan;
    private final AberratedPsf model;
    private final TaskProgress pace;

    /** Some aberrations, with the crops' solutions and predictions under them. */
    private record Point(RealVector waves, Score score, List<Grid> blurred) {}

    /** A step in the free aberrations, with the chi-squared of the gradient that asks for it. */
    private record Step(RealVector waves, double evidence) {}

    AberrationFit(CrossValidation crops, Plan plan, AberratedPsf model, TaskProgress pace) {
        this.crops = crops;
        this.plan = plan;
        this.model = model;
        this.pace = pace;
    }

    /**
     * Scans the first of the free aberrations, descends its two deepest valleys, and then frees the others.
     *
     * @param signed whether the data can tell the sign of the first
     */
    double[] fit(List<Aberration> free, boolean signed) {
        Point best = valleys(scan(free.get(0), signed)).stream()
                .map(valley -> descend(valley, free.subList(0, 1), ROUNDS_ALONE))
                .min(Comparator.comparingDouble(point -> point.score.loss()))
                .orElseThrow();
        return descend(best, free, ROUNDS_TOGETHER).waves.toArray();
    }

    /** For a model whose round aberration is known already. */
    double[] fitOthers(List<Aberration> free) {
        return descend(solve(new ArrayRealVector(Aberration.COUNT), null), free, ROUNDS_TOGETHER)
                .waves
                .toArray();
    }

    /** By multiples of the spacing: every second one, and then the others on the side that does better. */
    private NavigableMap<Integer, Point> scan(Aberration aberration, boolean signed) {
        NavigableMap<Integer, Point> points = new TreeMap<>();
        Function<Integer, Point> at =
                k -> solve(moved(new ArrayRealVector(Aberration.COUNT), aberration, k * SPACING), null);
        double lead = 0;
        for (int k = 2; signed && k <= SCANNED; k += 2) {
            lead += points.computeIfAbsent(k, at).score.leadOver(points.computeIfAbsent(-k, at).score);
        }
        int side = lead < 0 ? -1 : 1;
        points.keySet().removeIf(k -> k * side < 0);
        for (int k = 0; k <= SCANNED; k++) {
            points.computeIfAbsent(side * k, at);
        }
        return points;
    }

    private static List<Point> valleys(NavigableMap<Integer, Point> points) {
        return points.entrySet().stream()
                .filter(entry -> points.subMap(entry.getKey() - 1, entry.getKey() + 2).values().stream()
                        .noneMatch(other ->
                                other.score.loss() < entry.getValue().score.loss()))
                .map(Map.Entry::getValue)
                .sorted(Comparator.comparingDouble(point -> point.score.loss()))
                .limit(2)
                .toList();
    }

    /** Gauss-Newton steps. Each derivative takes a solve, as the specimen makes up for most of a change in the PSF. */
    private Point descend(Point start, List<Aberration> free, int rounds) {
        RealVector waves = start.waves;
        RealVector last = new ArrayRealVector(free.size());
        double[] gains = new double[free.size()];
        Point near = start;
        for (int round = 0; round < rounds; round++) {
            List<List<Grid>> varied = new ArrayList<>();
            for (Aberration aberration : free) {
                varied.add(solve(moved(waves, aberration, DIFFERENCE), near).blurred);
            }
            near = solve(waves, near);
            Step newton = newtonStep(near.blurred, varied);
            if (newton.evidence < CHANCE * free.size()) {
                break;
            }
            RealVector step = newton.waves;
            for (int j = 0; j < free.size(); j++) {
                gains[j] =
                        step.getEntry(j) * last.getEntry(j) > 0 ? GROWTH * gains[j] : round == 0 ? GROWTH : SHRINKAGE;
                last.setEntry(j, Math.max(-LONGEST, Math.min(LONGEST, gains[j] * step.getEntry(j))));
                waves = moved(waves, free.get(j), last.getEntry(j));
            }
            if (last.getLInfNorm() < SETTLED) {
                break;
            }
        }
        return new Point(waves, near.score, near.blurred);
    }

    private static RealVector moved(RealVector waves, Aberration aberration, double by) {
        RealVector moved = waves.copy();
        moved.addToEntry(aberration.index(), by);
        return moved;
    }

    /** From the solutions of {@code near}, or afresh if that is null. */
    private Point solve(RealVector waves, Point near) {
        Plan under = plan.withPsf(model.with(waves.toArray()));
        Score score = near == null
                ? crops.score(under, null, AFRESH, pace.next())
                : crops.score(under, near.score, ONWARD, pace.next());
        return new Point(waves, score, crops.blurred(score));
    }

    private Step newtonStep(List<Grid> blurred, List<List<Grid>> varied) {
        int n = varied.size();
        RealVector gradient = new ArrayRealVector(n);
        RealMatrix curvature = new Array2DRowRealMatrix(n, n);
        RealMatrix scatter = new Array2DRowRealMatrix(n, n);
        RealVector slopes = new ArrayRealVector(n);
        for (int f = 0; f < blurred.size(); f++) {
            Grid counts = crops.scored().get(f);
            DataTerm term = plan.camera().term(counts.max());
            float[] predicted = new float[counts.shape().nx()];
            float[] pull = new float[predicted.length];
            for (int r = 0; r < counts.shape().rows(); r++) {
                float[] plain = blurred.get(f).row(r);
                Rows.shift(predicted, plain, (float) (plan.background() + crops.lift()));
                term.derivative(predicted, counts.row(r), pull);
                for (int x = 0; x < predicted.length; x++) {
                    if (!Float.isNaN(counts.row(r)[x])) {
                        for (int j = 0; j < n; j++) {
                            slopes.setEntry(j, (varied.get(j).get(f).row(r)[x] - plain[x]) / DIFFERENCE);
                        }
                        gradient.combineToSelf(1, pull[x], slopes);
                        RealMatrix outer = slopes.outerProduct(slopes);
                        curvature =
                                curvature.add(outer.scalarMultiply(plan.camera().stiffness(predicted[x])));
                        scatter = scatter.add(outer.scalarMultiply((double) pull[x] * pull[x]));
                    }
                }
            }
        }
        return new Step(divided(gradient, curvature).mapMultiply(-1), gradient.dotProduct(divided(gradient, scatter)));
    }

    /** What the data cannot tell, as on a blank crop, comes out as zero. */
    private static RealVector divided(RealVector vector, RealMatrix matrix) {
        return new SingularValueDecomposition(matrix).getSolver().solve(vector);
    }
}
