package org.limpid.internal.solver;

import org.limpid.internal.grid.Grid;
import org.limpid.internal.grid.Rows;
import org.limpid.internal.grid.Sweep;
import org.limpid.internal.model.Proximal;
import org.limpid.internal.model.Smooth;

/**
 * Minimises f0 + f1, with f0 smooth and f1 convex, by the variable metric inexact line-search algorithm VMILAn:
 * Algorithm 1 of Bonettini, Loris, Porta, Prato and Rebegoldi, "On the convergence of a linesearch based
 * proximal-gradient method for nonconvex optimization", with gamma = 1. Where f1 is only a constraint, this is scaled
 * gradient projection (SGP).
 */
public final class Vmilan implements Algorithm {
    private static final double DELTA = 0.5;
    private static final double BETA = 1e-4;

    /** A move shorter than this is lost in a float's rounding. */
    private static final double SHORTEST_LAMBDA = 1e-7;

    private final Smooth f0;
    private final Proximal f1;
    private final VariableMetric metric;
    private final StepRule stepRule;
    private final Sweep sweep;
    private final Iterate at;
    private double objective;
    private double convexPart;

    /** The point x + lambda d, with the change of the objective and the value of f1 there. */
    private record Trial(double lambda, double change, double convexPart) {}

    /** Takes over the start, which must meet the constraints. */
    public Vmilan(Smooth f0, Proximal f1, VariableMetric metric, StepRule stepRule, Grid start, Sweep sweep) {
        this.f0 = f0;
        this.f1 = f1;
        this.metric = metric;
        this.stepRule = stepRule;
        this.sweep = sweep;
        at = new Iterate(start);
        convexPart = f1.value(start);
        objective = f0.moveTo(start) + convexPart;
    }

    @Override
    public void step() {
        // Step 1
        f0.gradient(at.x, at.spare);
        at.swapGradient();
        metric.update(at.x, at.scaling);
        at.alpha = stepRule.next(at);

        // Steps 2 and 3
        Proximal.Model model = new Proximal.Model(at.x, at.gradient, at.scaling, at.alpha, convexPart);
        Proximal.Point y = f1.approximate(model, at.spare, at.direction);

        if (!(y.predicted() < 0)) {
            at.lambda = 0;
            return;
        }

        // Step 4
        f0.aim(at.direction);
        Trial whole = new Trial(1, f0.change(1, at.spare) + y.value() - convexPart, y.value());
        Trial trial = whole;
        while (trial.lambda > 0 && !(trial.change <= BETA * trial.lambda * y.predicted())) {
            trial = tryAt(trial.lambda > SHORTEST_LAMBDA ? DELTA * trial.lambda : 0);
        }

        // Step 5
        if (whole.change < trial.change) {
            trial = tryAt(1);
        }
        f0.advance(trial.lambda);
        at.swapPoint();
        at.lambda = trial.lambda;
        objective += trial.change;
        convexPart = trial.convexPart;
    }

    private Trial tryAt(double lambda) {
        sweep.each(
                (row, lane) -> Rows.combine(at.spare.row(row), at.x.row(row), (float) lambda, at.direction.row(row)));
        double value = f1.value(at.spare);
        return new Trial(lambda, f0.change(lambda, at.spare) + value - convexPart, value);
    }

    @Override
    public Grid solution() {
        return at.x;
    }

    @Override
    public double objective() {
        return objective;
    }
}
