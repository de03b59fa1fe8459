package org.limpid.internal.term;

import java.util.Arrays;
import org.limpid.internal.grid.Shape;
import org.limpid.restore.Prior;
import org.limpid.testing.Formulas;
import org.limpid.testing.Grids;
import org.limpid.testing.PlainDifferences;
import org.limpid.testing.Problem;

/** The model h of a proximal step with total variation, and its minimiser, in double precision. */
record PlainProximal(double[] x, double[] gradient, double[] steps, Prior prior, double weight, PlainDifferences d) {
    static PlainProximal of(Proximal.Model model, Prior prior, double weight) {
        return new PlainProximal(
                Grids.values(model.x()),
                Grids.values(model.gradient()),
                Arrays.stream(Grids.values(model.scaling()))
                        .map(scaling -> model.alpha() * scaling)
                        .toArray(),
                prior,
                weight,
                new PlainDifferences(model.x().shape(), Problem.voxel()));
    }

    double convexPart(double[] y) {
        return weight * Formulas.prior(prior, d, y);
    }

    double h(double[] y) {
        double sum = convexPart(y) - convexPart(x);
        for (int i = 0; i < y.length; i++) {
            sum += (y[i] - x[i]) * (gradient[i] + (y[i] - x[i]) / (2 * steps[i]));
        }
        return sum;
    }

    /** By FISTA on the dual, until the duality gap proves the answer. */
    double[] minimiser() {
        double step = 1 / (12 * weight * Arrays.stream(steps).max().orElseThrow());
        double[][] dual = new double[Shape.AXES][x.length];
        double[][] ahead = new double[Shape.AXES][x.length];
        for (int k = 0; k < 100_000; k++) {
            double[][] next = d.apply(primal(ahead));
            for (int axis = 0; axis < Shape.AXES; axis++) {
                next[axis] = Grids.combine(ahead[axis], step, next[axis]);
            }
            project(next);
            for (int axis = 0; axis < Shape.AXES; axis++) {
                ahead[axis] = Grids.combine(next[axis], k / (k + 3.0), Grids.combine(next[axis], -1, dual[axis]));
            }
            dual = next;
            if (k % 50 == 0) {
                double[] y = primal(dual);
                if (convexPart(y) - weight * Grids.dot(y, d.applyAdjoint(dual)) <= 1e-7 * Math.abs(h(y))) {
                    return y;
                }
            }
        }
        throw new AssertionError("the reference proximal point did not converge");
    }

    /** The best point for a dual field. */
    double[] primal(double[][] dual) {
        double[] pull = d.applyAdjoint(dual);
        Arrays.setAll(pull, i -> Math.max(0, x[i] - steps[i] * (gradient[i] + weight * pull[i])));
        return pull;
    }

    private void project(double[][] v) {
        for (int i = 0; i < x.length; i++) {
            double length = Math.sqrt(v[0][i] * v[0][i] + v[1][i] * v[1][i] + v[2][i] * v[2][i]);
            for (double[] component : v) {
                component[i] /= Math.max(1, prior == Prior.TV ? length : Math.abs(component[i]));
            }
        }
    }
}
