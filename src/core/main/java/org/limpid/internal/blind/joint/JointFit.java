package org.limpid.internal.blind.joint;

import org.limpid.internal.grid.Grid;
import org.limpid.internal.grid.Rows;
import org.limpid.internal.grid.Sweep;
import org.limpid.internal.grid.Workers;
import org.limpid.internal.operator.Differences;
import org.limpid.internal.operator.JointBlur;
import org.limpid.internal.operator.LinearOperator;
import org.limpid.internal.plan.Penalty;
import org.limpid.internal.term.Measurement;

/**
 * The objective of blind deconvolution (Cornelio, Porta and Prato, equation 1), with its current point:
 *
 * <pre>F(x, h) = sum(mask (h * x + background - g)^2) / 2 + lambda1 R1(x) + lambda2 R2(h)</pre>
 *
 * for an image x that is nowhere negative and a PSF h on the simplex. The mask may also weight pixels, by at most 1.
 */
public final class JointFit {

    private final Grid mask;
    private final Sweep overData;

    /** h * x + background - g at the current point. It follows each move, which costs no convolution. */
    private final Grid residual;

    /** What the pending move adds to the residual. */
    private final Grid response;

    private final Grid work;
    private final Subproblem image;
    private final Subproblem psf;

    /**
     * One of the two unknowns.
     *
     * @param start feasible; it is taken over
     */
    public record Unknown(Grid start, Penalty term, Differences differences) {}

    /** The support has the PSF's size, and is positive where the PSF may be. */
    public JointFit(JointBlur blur, Measurement measured, Unknown x, Unknown h, Grid support, Workers workers) {
        mask = measured.mask();
        overData = new Sweep(measured.data().shape(), workers);
        residual = new Grid(overData.shape());
        response = new Grid(overData.shape());
        work = new Grid(overData.shape());
        Sweep overImage = new Sweep(x.start.shape(), workers);
        image = new Subproblem(this, blur.onImage(), x, new Orthant(overImage), overImage);
        psf = new Subproblem(this, blur.onPsf(), h, new Simplex(support), new Sweep(support.shape(), workers));
        image.operator().apply(x.start, residual);
        overData.each((row, lane) -> {
            Rows.difference(
                    residual.row(row), 1, residual.row(row), measured.data().row(row));
            Rows.shift(residual.row(row), residual.row(row), (float) measured.background());
        });
    }

    public Subproblem image() {
        return image;
    }

    public Subproblem psf() {
        return psf;
    }

    public double value() {
        return halfSquares(residual) + image.penalty() + psf.penalty();
    }

    /** The norm of the whole projected gradient (equation 6), which is zero at a stationary point. */
    public double violation() {
        return Math.hypot(image.violation(), psf.violation());
    }

    Subproblem other(Subproblem block) {
        return block == image ? psf : image;
    }

    /** Makes d the pending move of an operator's unknown, and returns the data term's part of second order in it. */
    double respond(LinearOperator operator, Grid d) {
        operator.apply(d, response);
        return halfSquares(response);
    }

    /** Writes the data term's gradient after a share of the pending move. */
    void backProject(LinearOperator operator, double share, Grid out) {
        overData.each((row, lane) -> {
            Rows.combine(work.row(row), residual.row(row), (float) share, response.row(row));
            if (mask != null) {
                Rows.multiply(work.row(row), work.row(row), mask.row(row));
            }
        });
        operator.applyAdjoint(work, out);
    }

    void advance(double share) {
        overData.each(
                (row, lane) -> Rows.combine(residual.row(row), residual.row(row), (float) share, response.row(row)));
    }

    private double halfSquares(Grid values) {
        return 0.5
                * overData.sum((row, lane) -> {
                    float[] weighted = values.row(row);
                    if (mask != null) {
                        weighted = lane.temp(0);
                        Rows.multiply(weighted, values.row(row), mask.row(row));
                    }
                    Rows.addProduct(lane.total(0), weighted, values.row(row));
                });
    }
}
