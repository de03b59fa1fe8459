package org.limpid.internal.diffusion;

import java.util.Arrays;
import org.limpid.internal.grid.Grid;
import org.limpid.internal.grid.Rows;
import org.limpid.internal.grid.Sweep;
import org.limpid.internal.grid.Vectors;
import org.limpid.internal.operator.Diffusion;
import org.limpid.internal.solver.Algorithm;
import org.limpid.internal.solver.Stepper;
import org.limpid.internal.solver.Vmilan;
import org.limpid.internal.solver.metric.OscillationMetric;
import org.limpid.internal.solver.step.Ritz;
import org.limpid.internal.term.Box;
import org.limpid.restore.MaskSolver;

/** Minimises the objective of {@link MaskFit} for one plane. Between steps, its weight may change and pixels be barred. */
final class MaskSearch implements Stepper {
    private static final float TOP = 1.5f;

    /** Below 8/7 no mask is singular. A crowded one is held there until it has thinned to a mean, or for so many steps. */
    private static final float SAFE_TOP = 1.125f;

    private static final double THIN = 0.3;
    private static final int MOST_HELD = 100;

    /** The longest move of a sample in one step. Longer ones leave the mask a jumble that is all but singular. */
    private static final float REACH = 0.25f;

    /** The share of its error that a solve may leave. Errors do not add up, as each solve mends the last. */
    private static final double ACCURACY = 0.1;

    /** iPiano tests the curvature, which is a small difference between the objective and its tangent. */
    private static final double FINE = 0.01;

    /** The image is scaled so that the weight starts as this, which suits the solvers' first steps. */
    private static final double WEIGHT = 0.0036;

    /** On a plane that spans 1, a weight beyond this or its reciprocal keeps the same pixels, and might overflow. */
    private static final double EXTREME = 1e12;

    private final MaskSolver solver;
    private final MaskFit fit;
    private final Sweep sweep;
    private final Grid tops;

    /** The objective in the plane's units, over that of the fit. */
    private final double unit;

    private Algorithm algorithm;
    private float top = SAFE_TOP;
    private int steps;

    /** Takes a plane whose values have the mean 0 and span 1. */
    MaskSearch(Grid plane, MaskStart start, MaskSolver solver, Diffusion diffusion) {
        this.solver = solver;
        unit = Math.max(1 / EXTREME, Math.min(EXTREME, start.weight())) / WEIGHT;
        Grid scaled = plane.copy();
        scaled.rescale(1 / Math.sqrt(unit), 0);
        fit = new MaskFit(scaled, WEIGHT, diffusion, solver == MaskSolver.IPIANO ? FINE : ACCURACY);
        sweep = diffusion.sweep();
        tops = Grid.filled(plane.shape(), SAFE_TOP);
        startAt(start.mask());
    }

    private void startAt(Grid start) {
        Box box = new Box(tops, REACH, sweep);
        algorithm = solver == MaskSolver.IPIANO
                ? new Ipiano(fit, box, 1, start, sweep)
                : new Vmilan(fit, box, new OscillationMetric(sweep), new Ritz(sweep), start, sweep);
    }

    @Override
    public void step() {
        if (top < TOP && (++steps > MOST_HELD || mask().mean() < THIN)) {
            tops.replace(allowed -> allowed > 0 ? TOP : 0);
            top = TOP;
        }
        algorithm.step();
    }

    @Override
    public double objective() {
        return unit * fit.value();
    }

    private Grid mask() {
        return algorithm.solution();
    }

    /** How many pixels the mask is not zero at. */
    long support() {
        return mask().countFrom(Float.MIN_NORMAL);
    }

    /** The sum of the mask, with no pixel counting for more than 1. */
    double mass() {
        Grid capped = mask().copy();
        capped.replace(c -> Math.min(c, 1));
        return capped.sum();
    }

    /** The part of the objective that is the error. */
    double errorShare() {
        return 1 - fit.weight() * mask().sum() / fit.value();
    }

    void allowAll() {
        tops.fill(top);
    }

    void scaleWeight(double factor) {
        fit.setWeight(factor * fit.weight());
    }

    /** From now on, the mask is zero at all but its highest pixels. */
    void barAllBut(long count) {
        Grid allowed = highest(count);
        Grid start = mask();
        sweep.each((row, lane) -> {
            Rows.scale(tops.row(row), top, allowed.row(row));
            Rows.multiply(start.row(row), start.row(row), allowed.row(row));
        });
        startAt(start);
    }

    /** Ones at the mask's highest pixels: at most so many, none where it is zero, but at least one. */
    Grid highest(long most) {
        float[] c = Vectors.toArray(mask());
        float[] sorted = c.clone();
        Arrays.sort(sorted);
        int count = (int) Math.max(1, Math.min(most, support()));
        float least = sorted[c.length - count];
        long above = mask().countFrom(Math.nextUp(least));
        long tied = mask().countFrom(least) - above;
        // Pixels that tie for the last places are taken at even intervals.
        long turn = 0;
        for (int i = 0; i < c.length; i++) {
            turn += c[i] == least ? count - above : 0;
            c[i] = c[i] > least || turn >= tied ? 1 : 0;
            turn %= tied;
        }
        Grid ones = new Grid(sweep.shape());
        Vectors.write(c, ones);
        return ones;
    }
}
