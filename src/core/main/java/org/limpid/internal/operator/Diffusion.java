package org.limpid.internal.operator;

import org.limpid.internal.grid.Grid;
import org.limpid.internal.grid.Rows;
import org.limpid.internal.grid.Shape;
import org.limpid.internal.grid.Sweep;
import org.limpid.internal.grid.Workers;

/**
 * The steady state of linear diffusion under a mask c: A u = b, with A = C + (I - C) K. Here C is the diagonal matrix of
 * c, and K = D'D is minus the Laplacian, with no flow through the edges. Where c is 1, u is b; where both are 0, u is
 * harmonic.
 *
 * <p>A is not symmetric, and above c = 1 not definite, so the method is BiCGStab, preconditioned from the left by
 * {@link Multigrid}. Its residual is then about the error of u, however wide the gaps in the mask.
 */
public final class Diffusion {
    /** BiCGStab starts anew from the true residual after this many steps, or after gaining what a float can hold. */
    private static final int LONGEST_RUN = 40;

    private static final double MOST_GAIN = 1e-4;
    private static final int MOST_RUNS = 6;

    /** Relative to the solution, an error below this is rounding. */
    private static final double ROUNDING = 1e-7;

    private final Laplacian laplacian;
    private final Sweep sweep;
    private final Multigrid multigrid;
    private final Runnable beforeCycle;
    private final Grid r;
    private final Grid shadow;
    private final Grid p;
    private final Grid v;
    private final Grid t;
    private final Grid work;
    private Grid mask;

    /** Takes the sides of a voxel, and what to call before each cycle, which may cancel by throwing. */
    public Diffusion(Shape shape, double[] voxel, Workers workers, Runnable beforeCycle) {
        laplacian = new Laplacian(shape, voxel);
        sweep = new Sweep(shape, workers);
        multigrid = new Multigrid(shape, voxel, workers);
        this.beforeCycle = beforeCycle;
        r = new Grid(shape);
        shadow = new Grid(shape);
        p = new Grid(shape);
        v = new Grid(shape);
        t = new Grid(shape);
        work = new Grid(shape);
    }

    public Laplacian laplacian() {
        return laplacian;
    }

    public Sweep sweep() {
        return sweep;
    }

    /** The mask must not change while it is in use. */
    public void setMask(Grid c) {
        mask = c;
        multigrid.setMask(c);
    }

    /**
     * Improves u until its error is a share of what it was, or is rounding.
     *
     * @return false if that failed, as it does when A is singular; u is then of no use
     */
    public boolean solve(Grid b, Grid u, double share) {
        double goal = Double.NaN;
        double before = Double.POSITIVE_INFINITY;
        for (int run = 0; run < (share > MOST_GAIN ? 1 : MOST_RUNS); run++) {
            sweep.each((row, lane) -> laplacian.residual(mask, b, u, row, work.row(row), lane));
            precondition(r);
            double[] squares = products(r, r, u, u);
            double error = Math.sqrt(squares[0]);
            double rounding = ROUNDING * Math.sqrt(squares[1]);
            goal = Math.max(run == 0 ? share * error : goal, rounding);
            if (!Double.isFinite(error + rounding)) {
                return false;
            }
            if (error <= goal || (error > before / 2 && error < 100 * rounding)) {
                return true;
            }
            before = error;
            if (run(u, squares[0], Math.max(goal, MOST_GAIN * error)) && goal >= MOST_GAIN * error) {
                return true;
            }
        }
        return false;
    }

    /** Takes the squared length of the residual, and tells whether its length came down to the goal. */
    private boolean run(Grid u, double start, double goal) {
        sweep.each((row, lane) -> {
            Rows.copy(shadow.row(row), r.row(row));
            Rows.copy(p.row(row), r.row(row));
        });
        double rho = start;
        for (int k = 0; k < LONGEST_RUN; k++) {
            apply(p, v);
            double alpha = rho / products(shadow, v, v, v)[0];
            if (!Double.isFinite(alpha)) {
                return false;
            }
            if (move(u, alpha, p, v)[0] <= goal * goal) {
                return true;
            }
            apply(r, t);
            double[] along = products(t, r, t, t);
            double omega = along[0] / along[1];
            if (!(Math.abs(omega) > 0 && Double.isFinite(omega))) {
                return false;
            }
            double[] left = move(u, omega, r, t);
            if (left[0] <= goal * goal) {
                return true;
            }
            float beta = (float) (left[1] / rho * alpha / omega);
            rho = left[1];
            sweep.each((row, lane) -> {
                Rows.combine(p.row(row), p.row(row), (float) -omega, v.row(row));
                Rows.combine(p.row(row), r.row(row), beta, p.row(row));
            });
        }
        return false;
    }

    /** Moves u along a direction whose image is known. Returns the residual's products with itself and its shadow. */
    private double[] move(Grid u, double length, Grid direction, Grid image) {
        return sweep.sums(2, (row, lane) -> {
            Rows.combine(u.row(row), u.row(row), (float) length, direction.row(row));
            Rows.combine(r.row(row), r.row(row), (float) -length, image.row(row));
            Rows.addProduct(lane.total(0), r.row(row), r.row(row));
            Rows.addProduct(lane.total(1), r.row(row), shadow.row(row));
        });
    }

    private void apply(Grid x, Grid out) {
        sweep.each((row, lane) -> laplacian.masked(mask, x, row, work.row(row), lane));
        precondition(out);
    }

    private void precondition(Grid out) {
        beforeCycle.run();
        multigrid.cycle(work, out);
    }

    private double[] products(Grid a, Grid b, Grid c, Grid d) {
        return sweep.sums(2, (row, lane) -> {
            Rows.addProduct(lane.total(0), a.row(row), b.row(row));
            Rows.addProduct(lane.total(1), c.row(row), d.row(row));
        });
    }
}
