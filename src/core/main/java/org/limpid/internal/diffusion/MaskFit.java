package org.limpid.internal.diffusion;

import java.util.Arrays;
import org.limpid.internal.grid.Grid;
import org.limpid.internal.grid.Rows;
import org.limpid.internal.grid.Sweep;
import org.limpid.internal.operator.Diffusion;
import org.limpid.internal.operator.Laplacian;
import org.limpid.internal.term.Differentiable;

/**
 * How well diffusion from a mask c rebuilds an image f, plus the mask's cost: |u - f|^2 / 2 + weight * sum of c, where
 * A u = C f (Bonettini et al., equation 45; see {@link Diffusion}). It is infinite where A is singular.
 *
 * <p>The gradient is weight - (u - f - K u) p, where A' p = u - f. As K is symmetric, q = (I - C) p solves A q = (I - C)
 * (u - f), so one solver serves both, and p = q + u - f - K q. Each solve starts from the last solution.
 */
public final class MaskFit implements Differentiable {
    private final Grid image;
    private final Diffusion diffusion;
    private final Laplacian laplacian;
    private final Sweep sweep;
    private final double accuracy;
    private final Grid b;
    private final Grid q;
    private double weight;
    private Grid u;
    private Grid shift;
    private Grid point;

    /** The sums at the current point, and at the point that was tried last. */
    private Sums here;

    private Sums there;

    private record Sums(double misfit, double mass) {}

    /** Takes the share of its error that a solve may leave. */
    public MaskFit(Grid image, double weight, Diffusion diffusion, double accuracy) {
        this.image = image;
        this.weight = weight;
        this.diffusion = diffusion;
        this.accuracy = accuracy;
        laplacian = diffusion.laplacian();
        sweep = diffusion.sweep();
        u = image.copy();
        shift = new Grid(image.shape());
        b = new Grid(image.shape());
        q = new Grid(image.shape());
    }

    public double weight() {
        return weight;
    }

    /** Between steps of a solver, whose own objective is then out of date. */
    public void setWeight(double value) {
        weight = value;
    }

    /** At the current point. */
    public double value() {
        return here.misfit + weight * here.mass;
    }

    /** The u of the current point. A step may overwrite this grid. */
    public Grid rebuilt() {
        return u;
    }

    @Override
    public double moveTo(Grid c) {
        settle(c, 0);
        return value();
    }

    @Override
    public void gradient(Grid c, Grid out) {
        settle(c, accuracy);
        sweep.each((row, lane) -> {
            Rows.difference(lane.temp(0), 1, u.row(row), image.row(row));
            Rows.multiply(lane.temp(1), c.row(row), lane.temp(0));
            Rows.difference(b.row(row), 1, lane.temp(0), lane.temp(1));
        });
        if (!diffusion.solve(b, q, accuracy)) {
            q.fill(0);
        }
        sweep.each((row, lane) -> {
            float[] error = lane.temp(2);
            float[] slope = out.row(row);
            float[] adjoint = lane.temp(3);
            Rows.difference(error, 1, u.row(row), image.row(row));
            laplacian.apply(q, row, adjoint, lane);
            Rows.difference(adjoint, 1, error, adjoint);
            Rows.add(adjoint, q.row(row));
            laplacian.apply(u, row, slope, lane);
            Rows.difference(slope, 1, slope, error);
            Rows.multiply(slope, slope, adjoint);
            Rows.shift(slope, slope, (float) weight);
        });
    }

    @Override
    public void aim(Grid direction) {
        // Each point on the way needs a solve of its own.
    }

    /**
     * Solves for the change of u, which vanishes with the move however inexact u is.
     */
    @Override
    public double change(double lambda, Grid c) {
        sweep.each((row, lane) -> {
            float[] move = lane.temp(2);
            float[] source = b.row(row);
            laplacian.apply(u, row, source, lane);
            Rows.difference(move, 1, image.row(row), u.row(row));
            Rows.add(source, move);
            Rows.difference(move, 1, c.row(row), point.row(row));
            Rows.multiply(source, source, move);
            Arrays.fill(shift.row(row), 0);
        });
        diffusion.setMask(c);
        if (!diffusion.solve(b, shift, accuracy)) {
            return Double.POSITIVE_INFINITY;
        }
        double[] sums = sweep.sums(2, (row, lane) -> {
            float[] term = lane.temp(2);
            Rows.difference(term, 1, u.row(row), image.row(row));
            Rows.combine(term, term, 0.5f, shift.row(row));
            Rows.addProduct(lane.total(0), term, shift.row(row));
            Rows.difference(term, 1, c.row(row), point.row(row));
            Rows.add(lane.total(1), term);
        });
        there = new Sums(here.misfit + sums[0], here.mass + sums[1]);
        return sums[0] + weight * sums[1];
    }

    @Override
    public void advance(double lambda) {
        if (lambda > 0) {
            sweep.each((row, lane) -> Rows.add(u.row(row), shift.row(row)));
            here = there;
        }
    }

    /** Sets the mask, and brings u nearer to its solution. */
    private void settle(Grid c, double share) {
        point = c;
        diffusion.setMask(c);
        sweep.each((row, lane) -> {
            Rows.multiply(b.row(row), c.row(row), image.row(row));
            Rows.copy(shift.row(row), u.row(row));
        });
        if (diffusion.solve(b, shift, share)) {
            Grid left = u;
            u = shift;
            shift = left;
        }
        double[] sums = sweep.sums(2, (row, lane) -> {
            Rows.difference(lane.temp(0), 1, u.row(row), image.row(row));
            Rows.addProduct(lane.total(0), lane.temp(0), lane.temp(0));
            Rows.add(lane.total(1), c.row(row));
        });
        here = new Sums(sums[0] / 2, sums[1]);
    }
}
