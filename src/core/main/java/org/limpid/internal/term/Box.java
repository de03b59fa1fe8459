package org.limpid.internal.term;

import java.util.function.Predicate;
import org.limpid.internal.grid.Grid;
import org.limpid.internal.grid.Rows;
import org.limpid.internal.grid.Sweep;

/**
 * The constraint that each sample lies between 0 and a top of its own.
 *
 * @param reach how far a sample may move in one step. Where that binds, the point is not the model's minimum, but still
 *     lowers it
 */
public record Box(Grid tops, float reach, Sweep sweep) implements Proximal {
    @Override
    public SaddleForm saddle() {
        return SaddleForm.NONE;
    }

    @Override
    public Point approximate(Model model, Predicate<Point> isAccurate, Grid y, Grid direction) {
        double[] sums = sweep.sums(2, (row, lane) -> {
            NonNegativity.step(model, row, model.gradient().row(row), y.row(row));
            Rows.shift(lane.temp(0), model.x().row(row), -reach);
            Rows.max(y.row(row), y.row(row), lane.temp(0));
            Rows.shift(lane.temp(0), model.x().row(row), reach);
            Rows.min(y.row(row), y.row(row), lane.temp(0));
            Rows.min(y.row(row), y.row(row), tops.row(row));
            NonNegativity.measure(model, row, y.row(row), direction.row(row), lane);
        });
        return new Point(sums[0], sums[1], 0, 0, 0);
    }

    @Override
    public double value(Grid x) {
        return 0;
    }
}
