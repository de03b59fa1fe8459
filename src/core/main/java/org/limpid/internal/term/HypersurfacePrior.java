package org.limpid.internal.term;

import java.util.Set;
import org.limpid.internal.grid.Grid;
import org.limpid.internal.grid.Rows;
import org.limpid.internal.grid.Sweep;
import org.limpid.internal.operator.Differences;
import org.limpid.internal.term.PriorModel.Scaling;
import org.limpid.internal.term.PriorModel.Trait;

/** Total variation made smooth: the sum of sqrt(|D x|^2 + beta^2). */
public final class HypersurfacePrior implements SmoothPrior {
    public static final PriorModel MODEL = new PriorModel(
            "hypersurface", Set.of(Trait.CONVEX, Trait.USES_BETA), new Scaling(0.07, 1, 1), 1, HypersurfacePrior::new);

    private final Differences differences;
    private final Sweep sweep;
    private final float squaredBeta;
    /** The reciprocal q of each term. The gradient is D' (q D x). */
    private final Grid diffusivity;

    public HypersurfacePrior(Differences differences, double beta, Sweep sweep) {
        this.differences = differences;
        this.sweep = sweep;
        squaredBeta = (float) (beta * beta);
        diffusivity = new Grid(sweep.shape());
    }

    @Override
    public double value(Grid x) {
        return sweep.sum((row, lane) -> {
            float[] terms = lane.temp(0);
            differences.squaredNorm(x, row, terms, lane.temp(1));
            Rows.root(terms, terms, squaredBeta);
            Rows.add(lane.total(0), terms);
            Rows.reciprocal(diffusivity.row(row), terms);
        });
    }

    @Override
    public void addGradient(Grid x, int row, float factor, float[] out, Sweep.Lane lane) {
        for (int c = 0; c < differences.components(); c++) {
            float scale = factor * differences.weight(c) * differences.weight(c);
            float[] flux = lane.temp(0);
            Rows.difference(flux, scale, x.row(row), differences.next(x, row, c, flux));
            Rows.addProduct(out, flux, diffusivity.row(row));
            Rows.difference(flux, scale, x.row(row), differences.previous(x, row, c, flux));
            Rows.addProduct(out, flux, differences.previous(diffusivity, row, c, lane.temp(1)));
        }
    }

    @Override
    public void addCurvature(int row, float factor, float[] out, float[] temp) {
        for (int c = 0; c < differences.components(); c++) {
            float scale = factor * differences.weight(c) * differences.weight(c);
            Rows.combine(out, out, scale, diffusivity.row(row));
            Rows.combine(out, out, scale, differences.previous(diffusivity, row, c, temp));
        }
    }
}
