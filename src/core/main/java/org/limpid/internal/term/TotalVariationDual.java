package org.limpid.internal.term;

import java.util.Arrays;
import org.limpid.internal.grid.Grid;
import org.limpid.internal.grid.Rows;
import org.limpid.internal.grid.Sweep;
import org.limpid.internal.operator.Differences;

/**
 * A multiple of the total variation, as the maximum of v . K x for K = weight D. The vectors of the field v have at
 * most unit length, or, if it is not isotropic, components of at most 1. Its row kernels hold the components of a
 * field in a lane's first temporaries.
 */
final class TotalVariationDual implements SaddleForm {
    /** The temporaries from this one on are left alone. */
    static final int FREE_TEMP = 4;

    private static final int NORM = 3;

    final Differences differences;
    final float weight;
    final Grid[] dual;
    /** Another field, for whoever moves the dual. */
    final Grid[] ahead;

    private final boolean isotropic;
    private final Sweep sweep;

    TotalVariationDual(Differences differences, double weight, boolean isotropic, Sweep sweep) {
        this.differences = differences;
        this.weight = (float) weight;
        this.isotropic = isotropic;
        this.sweep = sweep;
        dual = new Grid[differences.components()];
        ahead = new Grid[differences.components()];
        Arrays.setAll(dual, c -> new Grid(sweep.shape()));
        Arrays.setAll(ahead, c -> new Grid(sweep.shape()));
    }

    @Override
    public double value(Grid x) {
        return weight * sweep.sum((row, lane) -> addVariation(x, row, lane));
    }

    @Override
    public double squaredImage(Grid x) {
        return (double) weight
                * weight
                * sweep.sum((row, lane) -> {
                    differences.squaredNorm(x, row, lane.temp(0), lane.temp(1));
                    Rows.add(lane.total(0), lane.temp(0));
                });
    }

    @Override
    public double squaredNorm() {
        return 4.0 * weight * weight * differences.weightSum(2);
    }

    @Override
    public Grid slopeAhead(Grid x, double sigma, Grid gradient, Grid out) {
        step(x, sigma, ahead);
        sweep.each((row, lane) -> slope(gradient, ahead, row, out.row(row), lane.temp(0)));
        return out;
    }

    @Override
    public void ascend(Grid x, double sigma) {
        step(x, sigma, dual);
    }

    /** Sets out to a row of gradient + K' v. */
    void slope(Grid gradient, Grid[] v, int row, float[] out, float[] temp) {
        Rows.copy(out, gradient.row(row));
        for (int c = 0; c < v.length; c++) {
            differences.addAdjoint(v[c], row, c, weight, out, temp);
        }
    }

    /** Adds a row's variation to the first total, and leaves the field D x in the lane. */
    void addVariation(Grid x, int row, Sweep.Lane lane) {
        for (int c = 0; c < dual.length; c++) {
            differences.apply(x, row, c, lane.temp(c));
            if (!isotropic) {
                addAbsolute(lane.total(0), lane.temp(c));
            }
        }
        if (isotropic) {
            Rows.add(lane.total(0), length(lane));
        }
    }

    /** Projects the lane's field onto those that are allowed. */
    void project(Sweep.Lane lane) {
        float[] length = isotropic ? length(lane) : null;
        for (int c = 0; c < dual.length; c++) {
            shrinkToUnit(lane.temp(c), isotropic ? length : lane.temp(c));
        }
    }

    private void step(Grid x, double sigma, Grid[] to) {
        float step = (float) (sigma * weight);
        sweep.each((row, lane) -> {
            for (int c = 0; c < dual.length; c++) {
                differences.apply(x, row, c, lane.temp(c));
                Rows.combine(lane.temp(c), dual[c].row(row), step, lane.temp(c));
            }
            project(lane);
            for (int c = 0; c < dual.length; c++) {
                Rows.copy(to[c].row(row), lane.temp(c));
            }
        });
    }

    private float[] length(Sweep.Lane lane) {
        float[] length = lane.temp(NORM);
        Arrays.fill(length, 0);
        for (int c = 0; c < dual.length; c++) {
            Rows.addProduct(length, lane.temp(c), lane.temp(c));
        }
        Rows.root(length, length, 0);
        return length;
    }

    private static void shrinkToUnit(float[] component, float[] length) {
        for (int i = 0; i < component.length; i++) {
            component[i] /= Math.max(Math.abs(length[i]), 1);
        }
    }

    private static void addAbsolute(float[] total, float[] a) {
        for (int i = 0; i < total.length; i++) {
            total[i] += Math.abs(a[i]);
        }
    }
}
