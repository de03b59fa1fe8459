package org.limpid.internal.semiblind;

import org.limpid.internal.grid.Grid;
import org.limpid.internal.grid.Sweep;

/** F(x) = f(x), whose proximal map has a closed form. */
public record ValuePrior(NormFunction f, Sweep sweep) implements ConvexPrior {
    @Override
    public double value(Grid x) {
        return f.value(new Grid[] {x}, sweep);
    }

    @Override
    public void makeFeasible(Grid x) {
        proximal(x, 0, x, x);
    }

    @Override
    public void proximal(Grid v, double t, Grid x, Grid u) {
        NormFunction.Shrinkage shrinkage = f.proximal(new Grid[] {v}, t, sweep);
        sweep.each((row, lane) -> shrinkage.apply(u.row(row), v.row(row)));
    }
}
