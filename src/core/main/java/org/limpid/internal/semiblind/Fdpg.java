package org.limpid.internal.semiblind;

import java.util.Arrays;
import org.limpid.internal.grid.Grid;
import org.limpid.internal.grid.Rows;
import org.limpid.internal.grid.Sweep;
import org.limpid.internal.operator.Differences;

/**
 * F(x) = f(D x), with its proximal map by Beck and Teboulle's fast dual proximal gradient method. That is FISTA on the
 * dual field w, for which the best point is u = v - D' w. Each call goes on from the dual at which the last one ended.
 */
public final class Fdpg implements ConvexPrior {
    /** As in the experiments of Beck, Sabach and Teboulle. */
    private static final int ITERATIONS = 12;

    /** They are repeated up to this many times, until the point is no worse than the solver's. */
    private static final int MOST_ROUNDS = 10;

    private final NormFunction f;
    private final Differences differences;
    private final Sweep sweep;

    /** A bound on the square of the norm of D. The dual is kept multiplied by it, which gives it the scale of D u. */
    private final float lipschitz;

    private final Grid[] dual;
    private final Grid[] ahead;
    private final Grid[] field;
    private double lastT = Double.POSITIVE_INFINITY;

    public Fdpg(NormFunction f, Differences differences, Sweep sweep) {
        this.f = f;
        this.differences = differences;
        this.sweep = sweep;
        lipschitz = 4 * differences.weightSum(2);
        dual = newField();
        ahead = newField();
        field = newField();
    }

    @Override
    public double value(Grid x) {
        return f.value(differencesOf(x), sweep);
    }

    @Override
    public void makeFeasible(Grid x) {
        double room = f.room(differencesOf(x), sweep);
        if (room < 1 && f.kind() == NormFunction.Kind.MAX_BALL) {
            // One steep edge must not cost the whole image its contrast.
            SlopeLimiter.limit(x, differences, f.amount());
        } else if (room < 1) {
            x.rescale(room, (1 - room) * x.mean());
        }
    }

    @Override
    public void proximal(Grid v, double t, Grid x, Grid u) {
        carryDualTo(t);
        double atX = value(x);
        double theta = 1;
        for (int round = 0; round < MOST_ROUNDS; round++) {
            for (int k = 0; k < ITERATIONS; k++) {
                double nextTheta = (1 + Math.sqrt(1 + 4 * theta * theta)) / 2;
                primal(v, ahead, u);
                ascend(u, t, (float) ((theta - 1) / nextTheta));
                theta = nextTheta;
            }
            primal(v, dual, u);
            makeFeasible(u);
            if (t * (value(u) - atX) + changeOfDistance(v, x, u) <= 0) {
                return;
            }
        }
        sweep.each((row, lane) -> Rows.copy(u.row(row), x.row(row)));
    }

    /** Near a solver's fixed point, the dual is proportional to the step. */
    private void carryDualTo(double t) {
        float factor = (float) (t / lastT);
        lastT = t;
        sweep.each((row, lane) -> {
            for (int c = 0; c < dual.length; c++) {
                Rows.scale(dual[c].row(row), factor, dual[c].row(row));
                Rows.copy(ahead[c].row(row), dual[c].row(row));
            }
        });
    }

    private void primal(Grid v, Grid[] w, Grid u) {
        sweep.each((row, lane) -> {
            Rows.copy(u.row(row), v.row(row));
            for (int c = 0; c < w.length; c++) {
                differences.addAdjoint(w[c], row, c, -1 / lipschitz, u.row(row), lane.temp(0));
            }
        });
    }

    /** By Moreau's identity, the proximal map of the conjugate of f is what that of f takes off. */
    private void ascend(Grid u, double t, float momentum) {
        sweep.each((row, lane) -> {
            for (int c = 0; c < dual.length; c++) {
                differences.apply(u, row, c, lane.temp(0));
                Rows.add(ahead[c].row(row), lane.temp(0));
            }
        });
        NormFunction.Shrinkage conjugate =
                f.proximal(ahead, lipschitz * t, sweep).remainder();
        sweep.each((row, lane) -> {
            for (int c = 0; c < dual.length; c++) {
                float[] next = lane.temp(0);
                conjugate.apply(next, ahead[c].row(row));
                Rows.difference(ahead[c].row(row), momentum, next, dual[c].row(row));
                Rows.add(ahead[c].row(row), next);
                Rows.copy(dual[c].row(row), next);
            }
        });
    }

    /** Returns (|u - v|^2 - |x - v|^2) / 2, without cancellation. */
    private double changeOfDistance(Grid v, Grid x, Grid u) {
        return sweep.sum((row, lane) -> {
            Rows.difference(lane.temp(0), 1, u.row(row), x.row(row));
            Rows.difference(lane.temp(1), 1, x.row(row), v.row(row));
            Rows.combine(lane.temp(1), lane.temp(1), 0.5f, lane.temp(0));
            Rows.addProduct(lane.total(0), lane.temp(0), lane.temp(1));
        });
    }

    private Grid[] differencesOf(Grid x) {
        sweep.each((row, lane) -> {
            for (int c = 0; c < field.length; c++) {
                differences.apply(x, row, c, field[c].row(row));
            }
        });
        return field;
    }

    private Grid[] newField() {
        Grid[] components = new Grid[differences.components()];
        Arrays.setAll(components, c -> new Grid(sweep.shape()));
        return components;
    }
}
