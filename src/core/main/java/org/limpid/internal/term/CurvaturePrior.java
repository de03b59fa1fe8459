package org.limpid.internal.term;

import java.util.Set;
import org.limpid.internal.grid.Grid;
import org.limpid.internal.grid.Rows;
import org.limpid.internal.grid.Sweep;
import org.limpid.internal.operator.Differences;
import org.limpid.internal.term.PriorModel.Scaling;
import org.limpid.internal.term.PriorModel.Trait;

/**
 * The sum of (L s)^2, for the Laplacian L and s = sqrt(x + beta). The root makes it smooth dim regions more than
 * bright ones, in step with photon noise. The gradient is (L L s) / s.
 */
public final class CurvaturePrior implements SmoothPrior {
    public static final PriorModel MODEL =
            new PriorModel("curvature", Set.of(Trait.USES_BETA), new Scaling(0.2, 1, 4), 2, CurvaturePrior::new);

    private final Differences differences;
    private final Sweep sweep;
    private final float beta;
    /** Half the diagonal of L L. Over s^2, it is the diagonal of the Gauss-Newton Hessian. */
    private final float diagonal;

    private final Grid root;
    private final Grid laplacian;

    public CurvaturePrior(Differences differences, double beta, Sweep sweep) {
        this.differences = differences;
        this.sweep = sweep;
        this.beta = (float) beta;
        diagonal = differences.halfSquaredDiagonal();
        root = new Grid(sweep.shape());
        laplacian = new Grid(sweep.shape());
    }

    @Override
    public double value(Grid x) {
        sweep.each((row, lane) -> Rows.root(root.row(row), x.row(row), beta));
        return sweep.sum((row, lane) -> {
            differences.laplacian(root, row, laplacian.row(row), lane.temp(0), lane.temp(1));
            Rows.addProduct(lane.total(0), laplacian.row(row), laplacian.row(row));
        });
    }

    @Override
    public void addGradient(Grid x, int row, float factor, float[] out, Sweep.Lane lane) {
        differences.laplacian(laplacian, row, lane.temp(0), lane.temp(1), lane.temp(2));
        Rows.addQuotient(out, factor, lane.temp(0), root.row(row));
    }

    @Override
    public void addCurvature(int row, float factor, float[] out, float[] temp) {
        float scale = factor * diagonal;
        float[] s = root.row(row);
        for (int i = 0; i < out.length; i++) {
            out[i] += scale / (s[i] * s[i]);
        }
    }
}
