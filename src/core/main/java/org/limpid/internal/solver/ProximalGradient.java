package org.limpid.internal.solver;

import java.util.function.Predicate;
import org.limpid.internal.grid.Grid;
import org.limpid.internal.grid.Rows;
import org.limpid.internal.grid.Sweep;
import org.limpid.internal.solver.metric.VariableMetric;
import org.limpid.internal.solver.step.Iterate;
import org.limpid.internal.term.Differentiable;
import org.limpid.internal.term.Proximal;

/**
 * The state and the moves that all methods for f0 + f1 share, with f0 smooth and f1 convex. A method takes over its
 * start, which must meet the constraints. Step lengths are in the units of its metric, so that 1 suits any intensities.
 */
public abstract class ProximalGradient implements Algorithm {
    /** A search that shortens alpha itself gives up here. */
    public static final double LEAST_ALPHA = 1e-12;

    /** Armijo's rule asks for this share of the predicted decrease. */
    private static final double SUFFICIENT = 1e-4;

    /** A move shorter than this is lost in a float's rounding. */
    private static final double SHORTEST_LAMBDA = 1e-7;

    final Differentiable f0;
    public final Sweep sweep;
    public final Iterate at;
    private final Proximal f1;
    private final VariableMetric metric;
    private double objective;
    private double convexPart;

    /** The point x + lambda d, with the change of the objective and the value of f1 there. */
    public record Trial(double lambda, double change, double convexPart) {}

    public ProximalGradient(Differentiable f0, Proximal f1, VariableMetric metric, Grid start, Sweep sweep) {
        this.f0 = f0;
        this.f1 = f1;
        this.sweep = sweep;
        this.metric = metric;
        at = new Iterate(start);
        evaluate();
    }

    @Override
    public Grid solution() {
        return at.x;
    }

    @Override
    public double objective() {
        return objective;
    }

    /** The value of f1 at x. */
    public final double convexPart() {
        return convexPart;
    }

    /** Computes the objective anew, after x was overwritten. Costs a product with the operator. */
    final void evaluate() {
        convexPart = f1.value(at.x);
        objective = f0.moveTo(at.x) + convexPart;
    }

    /** Computes the gradient and the metric at x. Costs a product with the adjoint. */
    public final void linearise() {
        f0.gradient(at.x, at.spare);
        at.swapGradient();
        metric.update(at.x, at.scaling);
    }

    /** Finds the proximal point y of a step against a slope. Leaves y in the spare grid, and y - x as the direction. */
    public final Proximal.Point propose(Grid slope, double alpha, Predicate<Proximal.Point> isAccurate) {
        at.alpha = alpha;
        return f1.approximate(
                new Proximal.Model(at.x, slope, at.scaling, alpha, convexPart), isAccurate, at.spare, at.direction);
    }

    /** Tries the point just proposed. Costs a product with the operator; other points on the way there then cost none. */
    public final Trial aim(Proximal.Point y) {
        f0.aim(at.direction);
        return new Trial(1, f0.change(1, at.spare) + y.value() - convexPart, y.value());
    }

    final Trial tryAt(double lambda) {
        sweep.each(
                (row, lane) -> Rows.combine(at.spare.row(row), at.x.row(row), (float) lambda, at.direction.row(row)));
        double value = f1.value(at.spare);
        return new Trial(lambda, f0.change(lambda, at.spare) + value - convexPart, value);
    }

    /** Halves lambda until the objective falls by enough of what is predicted for the whole way, or lambda is 0. */
    final Trial armijo(Trial whole, double predicted) {
        Trial trial = whole;
        while (trial.lambda > 0 && !(trial.change <= SUFFICIENT * trial.lambda * predicted)) {
            trial = tryAt(trial.lambda > SHORTEST_LAMBDA ? trial.lambda / 2 : 0);
        }
        return trial;
    }

    /** Moves to the point that was tried last. */
    public final void accept(Trial trial) {
        f0.advance(trial.lambda);
        at.swapPoint();
        at.lambda = trial.lambda;
        objective += trial.change;
        convexPart = trial.convexPart;
    }

    /** Ends a step in which points were tried, and none was good enough. */
    public final void stay() {
        f0.change(0, at.x);
        at.lambda = 0;
    }

    /** Moves to the point just proposed, which the probe has visited, and takes over its gradient. */
    final void jump(Proximal.Point y, CurvatureProbe probe) {
        Grid free = at.gradient;
        at.gradient = probe.gradient;
        probe.gradient = free;
        at.swapPoint();
        convexPart = y.value();
        objective = probe.value + convexPart;
    }
}
