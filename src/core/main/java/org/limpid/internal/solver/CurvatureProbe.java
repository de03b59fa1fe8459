package org.limpid.internal.solver;

import org.limpid.internal.grid.Grid;
import org.limpid.internal.grid.Rows;
import org.limpid.internal.grid.Sweep;
import org.limpid.internal.solver.step.Iterate;
import org.limpid.internal.term.Proximal;
import org.limpid.internal.term.Smooth;

/** Looks at f0 in a proposed point, to learn how fast its gradient changes. Khobotov's step rules rest on that. */
final class CurvatureProbe {
    /** The gradient at the point last visited. */
    Grid gradient;
    /** The value there. */
    double value;

    private final Smooth f0;
    private final Sweep sweep;

    CurvatureProbe(Smooth f0, Sweep sweep) {
        this.f0 = f0;
        this.sweep = sweep;
        gradient = new Grid(sweep.shape());
    }

    /**
     * Moves f0 to the point just proposed. Returns the change of the gradient over the distance, both in the metric's
     * units, or 0 if the point is x.
     */
    double visit(Iterate at, Proximal.Point y) {
        value = f0.moveTo(at.spare);
        f0.gradient(at.spare, gradient);
        double squaredChange = sweep.sum((row, lane) -> {
            Rows.difference(lane.temp(0), 1, gradient.row(row), at.gradient.row(row));
            Rows.multiply(lane.temp(1), lane.temp(0), at.scaling.row(row));
            Rows.addProduct(lane.total(0), lane.temp(0), lane.temp(1));
        });
        return y.quadratic() > 0 ? Math.sqrt(squaredChange / (2 * at.alpha * y.quadratic())) : 0;
    }
}
