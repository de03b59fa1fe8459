package org.limpid.internal.operator;

import org.limpid.internal.grid.Grid;
import org.limpid.internal.grid.Rows;
import org.limpid.internal.grid.Shape;

/** An operator whose output is multiplied by a factor for each sample. */
public final class Weighted implements LinearOperator {
    private final LinearOperator operator;
    private final Grid factors;
    private final Grid between;

    public Weighted(LinearOperator operator, Grid factors) {
        this.operator = operator;
        this.factors = factors;
        between = new Grid(factors.shape());
    }

    @Override
    public Shape domain() {
        return operator.domain();
    }

    @Override
    public Shape range() {
        return operator.range();
    }

    @Override
    public void apply(Grid x, Grid out) {
        operator.apply(x, out);
        weigh(out, out);
    }

    @Override
    public void applyAdjoint(Grid y, Grid out) {
        weigh(y, between);
        operator.applyAdjoint(between, out);
    }

    /** Multiplies by the factors alone. The output may be the input. */
    public void weigh(Grid in, Grid out) {
        for (int r = 0; r < factors.shape().rows(); r++) {
            Rows.multiply(out.row(r), in.row(r), factors.row(r));
        }
    }
}
