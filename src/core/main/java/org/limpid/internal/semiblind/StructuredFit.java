package org.limpid.internal.semiblind;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import org.apache.commons.math3.linear.CholeskyDecomposition;
import org.apache.commons.math3.linear.RealMatrix;
import org.apache.commons.math3.linear.RealVector;
import org.limpid.internal.grid.Grid;
import org.limpid.internal.grid.Rows;
import org.limpid.internal.grid.Sweep;
import org.limpid.internal.grid.Workers;
import org.limpid.internal.operator.Blur;
import org.limpid.internal.operator.StructuredBlur;
import org.limpid.internal.term.Measurement;

/**
 * The smooth part of structured total least squares (Beck, Sabach and Teboulle, equation 5): H(x, y) + G(y), with H =
 * |(A + sum(y[i] A[i])) x + background - b|^2 / noiseSigma^2 over the pixels that count, and G = |y|^2 / psfSigma^2.
 *
 * <p>It holds y, which starts at 0, and the residual at the x that it was last given.
 */
public final class StructuredFit {
    /** Damps the change of y by this share of the normal matrix's diagonal, for modes that the data cannot tell apart. */
    private static final double DAMPING = 1e-12;

    private final StructuredBlur blurs;
    private final Measurement measured;
    private final Sigmas sigmas;
    private final Workers workers;
    private final Sweep overData;
    private final Sweep overUnknowns;
    private final double[] y;
    private final Grid residual;
    private final Grid work;

    /** The columns A[i] x of B, and then the residual. */
    private final List<Grid> columns = new ArrayList<>();

    private Blur blur;

    /** The standard deviations of the noise and of each y[i]: sigma_w and sigma_e in the paper. */
    public record Sigmas(double noise, double psf) {}

    public StructuredFit(StructuredBlur blurs, Measurement measured, Sigmas sigmas, Workers workers) {
        this.blurs = blurs;
        this.measured = measured;
        this.sigmas = sigmas;
        this.workers = workers;
        y = new double[blurs.modes()];
        blur = blurs.at(y);
        overData = new Sweep(blur.range(), workers);
        overUnknowns = new Sweep(blur.domain(), workers);
        residual = new Grid(blur.range());
        work = new Grid(blur.range());
        for (int i = 0; i < y.length; i++) {
            columns.add(new Grid(blur.range()));
        }
        columns.add(residual);
    }

    public double[] y() {
        return y.clone();
    }

    /** The blur at the current y. */
    public Blur blur() {
        return blur;
    }

    public void moveTo(Grid x) {
        blur.apply(x, residual);
        overData.each((row, lane) -> {
            float[] r = residual.row(row);
            Rows.difference(r, 1, r, measured.data().row(row));
            Rows.shift(r, r, (float) measured.background());
        });
        mask(residual);
    }

    /** H + G. */
    public double value() {
        double ofY = Arrays.stream(y).map(v -> v / sigmas.psf).map(v -> v * v).sum();
        return squaredNorm(residual, overData) / (sigmas.noise * sigmas.noise) + ofY;
    }

    /** The Lipschitz constant of the gradient of H in x. */
    public double lipschitz() {
        return stiffness() * Math.max(blurs.squaredNorm(y), Float.MIN_NORMAL);
    }

    /** The second derivative of H along a direction of x, for a unit of length; 0 for a direction of zeros. */
    public double curvature(Grid direction) {
        blur.apply(direction, work);
        mask(work);
        double length = squaredNorm(direction, overUnknowns);
        return length > 0 ? stiffness() * squaredNorm(work, overData) / length : 0;
    }

    /** Writes the gradient of H in x (equation 11) divided by L, which fits a float whatever the noise. */
    public void gradient(double lipschitz, Grid out) {
        blur.applyAdjoint(residual, out);
        float factor = (float) (stiffness() / lipschitz);
        overUnknowns.each((row, lane) -> Rows.scale(out.row(row), factor, out.row(row)));
    }

    /**
     * Moves to x, and to the y that is best for it (equation 14). The system is solved for the change of y, so that
     * rounding errors are relative to the residual and not to the image.
     */
    public void minimiseOverY(Grid x) {
        moveTo(x);
        int p = y.length;
        if (p == 0) {
            return;
        }
        for (int i = 0; i < p; i++) {
            blurs.mode(i).apply(x, columns.get(i));
            mask(columns.get(i));
        }
        RealMatrix gram = Gram.of(columns, workers);
        RealMatrix normal = gram.getSubMatrix(0, p - 1, 0, p - 1);
        RealVector slope = gram.getColumnVector(p).getSubVector(0, p);
        double ridge = Math.pow(sigmas.noise / sigmas.psf, 2);
        for (int i = 0; i < p; i++) {
            normal.addToEntry(i, i, ridge + DAMPING * normal.getEntry(i, i));
            slope.addToEntry(i, ridge * y[i]);
        }
        double[] fall =
                new CholeskyDecomposition(normal, 0, 0).getSolver().solve(slope).toArray();
        overData.each((row, lane) -> {
            for (int i = 0; i < p; i++) {
                Rows.combine(
                        residual.row(row),
                        residual.row(row),
                        (float) -fall[i],
                        columns.get(i).row(row));
            }
        });
        Arrays.setAll(y, i -> y[i] - fall[i]);
        blur = blurs.at(y);
    }

    private double stiffness() {
        return 2 / (sigmas.noise * sigmas.noise);
    }

    private void mask(Grid values) {
        if (measured.mask() != null) {
            overData.each((row, lane) -> Rows.multiply(
                    values.row(row), values.row(row), measured.mask().row(row)));
        }
    }

    private static double squaredNorm(Grid values, Sweep sweep) {
        return sweep.sum((row, lane) -> Rows.addProduct(lane.total(0), values.row(row), values.row(row)));
    }
}
