package org.limpid.internal.term;

import java.util.function.Predicate;
import org.limpid.internal.grid.Grid;
import org.limpid.internal.grid.Rows;
import org.limpid.internal.grid.Sweep;

/** The constraint that no sample is negative. In a diagonal metric its proximal point is a projection, and exact. */
public final class NonNegativity implements Proximal {
    private final Sweep sweep;

    public NonNegativity(Sweep sweep) {
        this.sweep = sweep;
    }

    @Override
    public double value(Grid x) {
        return 0;
    }

    @Override
    public Point approximate(Model model, Predicate<Point> isAccurate, Grid y, Grid direction) {
        double[] sums = sweep.sums(
                2, (row, lane) -> project(model, row, model.gradient().row(row), y.row(row), direction.row(row), lane));
        return new Point(sums[0], sums[1], 0, 0, 0);
    }

    @Override
    public SaddleForm saddle() {
        return SaddleForm.NONE;
    }

    /**
     * For one row, writes the projection y of the scaled step against {@code slope} and writes d = y - x. Adds the
     * terms of gradient . d to the first total, and those of the model's quadratic part to the second.
     */
    static void project(Model model, int row, float[] slope, float[] y, float[] d, Sweep.Lane lane) {
        step(model, row, slope, y);
        measure(model, row, y, d, lane);
    }

    /** The first half of that, which writes y. */
    static void step(Model model, int row, float[] slope, float[] y) {
        float[] x = model.x().row(row);
        float[] scaling = model.scaling().row(row);
        float alpha = (float) model.alpha();
        for (int i = 0; i < y.length; i++) {
            y[i] = Math.max(x[i] - alpha * scaling[i] * slope[i], 0);
        }
    }

    /** The second half, for any y. */
    static void measure(Model model, int row, float[] y, float[] d, Sweep.Lane lane) {
        float[] scaling = model.scaling().row(row);
        Rows.difference(d, 1, y, model.x().row(row));
        Rows.addProduct(lane.total(0), d, model.gradient().row(row));
        float[] quadratic = lane.total(1);
        float half = 0.5f / (float) model.alpha();
        for (int i = 0; i < y.length; i++) {
            quadratic[i] += d[i] * (half * d[i] / scaling[i]);
        }
    }
}
