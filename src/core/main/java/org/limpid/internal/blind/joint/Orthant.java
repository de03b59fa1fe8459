package org.limpid.internal.blind.joint;

import org.limpid.internal.grid.Grid;
import org.limpid.internal.grid.Rows;
import org.limpid.internal.grid.Sweep;

/** All grids that are nowhere negative. */
public final class Orthant implements FeasibleSet {

    private final Sweep sweep;

    public Orthant(Sweep sweep) {
        this.sweep = sweep;
    }

    @Override
    public void project(Grid z, double step, Grid gradient, Grid out) {
        sweep.each((row, lane) -> {
            Rows.combine(out.row(row), z.row(row), (float) -step, gradient.row(row));
            Rows.atLeast(out.row(row), out.row(row), 0);
        });
    }

    @Override
    public double squaredAlongFace(Grid v, Grid z) {
        return sweep.sum((row, lane) -> {
            Rows.wherePositive(lane.temp(0), v.row(row), z.row(row));
            Rows.addProduct(lane.total(0), lane.temp(0), lane.temp(0));
        });
    }
}
