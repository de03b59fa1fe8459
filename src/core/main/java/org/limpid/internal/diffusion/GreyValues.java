package org.limpid.internal.diffusion;

import org.limpid.internal.grid.Grid;
import org.limpid.internal.grid.Rows;
import org.limpid.internal.grid.Sweep;
import org.limpid.internal.operator.Diffusion;

/**
 * The values g at the ones of a binary mask from which diffusion best rebuilds an image f: the minimum of |B g - f|^2,
 * with B the solution of A u = C g. The method is conjugate gradients, scaled by the area that each value governs.
 */
public final class GreyValues {
    private static final int MOST_STEPS = 30;
    private static final double ACCURACY = 1e-3;

    /** The search ends at a step that gains less than this share of the error. */
    private static final double TOLERANCE = 2e-4;

    private final Diffusion diffusion;
    private final Sweep sweep;
    private final Grid mask;

    /** The best values, which are 0 off the mask, and the mean squared error that they leave. */
    public record Best(Grid values, double error) {}

    /** The mask must have a one. */
    public GreyValues(Diffusion diffusion, Grid mask) {
        this.diffusion = diffusion;
        this.mask = mask;
        sweep = diffusion.sweep();
        diffusion.setMask(mask);
    }

    public Best fit(Grid image) {
        Grid values = product(mask, image);
        Grid start = image.copy();
        diffusion.solve(values, start, 0);
        Grid residual = image.plus(-1, start);
        Grid scaling = gathered(Grid.filled(mask.shape(), 1));
        scaling.replace(area -> 1 / Math.max(1, area));
        Grid direction = new Grid(mask.shape());
        double error = dot(residual, residual);
        double before = Double.POSITIVE_INFINITY;
        for (int step = 0; step < MOST_STEPS; step++) {
            Grid pull = gathered(residual);
            Grid scaled = product(scaling, pull);
            double now = dot(scaled, pull);
            direction = scaled.plus(now / before, direction);
            before = now;
            Grid spread = solved(direction);
            double along = dot(spread, residual);
            double length = along / dot(spread, spread);
            if (!(length * along > TOLERANCE * error)) {
                break;
            }
            values = values.plus(length, direction);
            residual = residual.plus(-length, spread);
            error = dot(residual, residual);
        }
        return new Best(values, error / (double) mask.shape().count());
    }

    /** B' r: what r puts on each one of the mask, directly and by the flow from the pixels between. */
    private Grid gathered(Grid r) {
        Grid q = solved(r.plus(-1, product(mask, r)));
        Grid out = new Grid(mask.shape());
        sweep.each((row, lane) -> {
            diffusion.laplacian().apply(q, row, out.row(row), lane);
            Rows.difference(out.row(row), 1, r.row(row), out.row(row));
            Rows.multiply(out.row(row), out.row(row), mask.row(row));
        });
        return out;
    }

    private Grid solved(Grid b) {
        Grid u = new Grid(b.shape());
        diffusion.solve(b, u, ACCURACY);
        return u;
    }

    private Grid product(Grid a, Grid b) {
        Grid out = new Grid(a.shape());
        sweep.each((row, lane) -> Rows.multiply(out.row(row), a.row(row), b.row(row)));
        return out;
    }

    private double dot(Grid a, Grid b) {
        return sweep.sum((row, lane) -> Rows.addProduct(lane.total(0), a.row(row), b.row(row)));
    }
}
