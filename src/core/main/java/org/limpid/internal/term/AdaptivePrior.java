package org.limpid.internal.term;

import java.util.Set;
import org.limpid.internal.grid.Grid;
import org.limpid.internal.grid.Rows;
import org.limpid.internal.grid.Shape;
import org.limpid.internal.grid.Sweep;
import org.limpid.internal.operator.Differences;
import org.limpid.internal.term.PriorModel.Scaling;
import org.limpid.internal.term.PriorModel.Trait;

/**
 * Curvature that gives way where there is structure: the sum of 2 d (sqrt(d^2 + M (L s)^2) - d), for the Laplacian L, s
 * = sqrt(x + beta), d = 0.3 sqrt(beta), and the mean M over 5 x 5 pixels of a slice, with zeros beyond the edge. In calm
 * regions it is the curvature prior, and elsewhere it grows only linearly. Taking the mean first keeps it from
 * favouring kinks, as a sum of absolute values would. In {@link #SPATIAL}, M spans 5 x 5 x 3 voxels, and d = 2 sqrt(beta).
 *
 * <p>The gradient is L (w L s) / s, with the local weight w = M (d / sqrt(d^2 + M (L s)^2)).
 */
public final class AdaptivePrior implements SmoothPrior {
    public static final PriorModel MODEL =
            new PriorModel("adaptive", Set.of(Trait.USES_BETA), new Scaling(0.8, 1, 4), 4, AdaptivePrior::new);
    public static final PriorModel WAVELET =
            new PriorModel("wavelet", Set.of(Trait.USES_BETA, Trait.REFINED), MODEL.scaling(), 8, AdaptivePrior::new);

    /** Restored stacks have far more contrast than their data, on which beta rests, so the threshold is higher. */
    public static final PriorModel SPATIAL = new PriorModel(
            "adaptive-3d",
            Set.of(Trait.USES_BETA),
            new Scaling(0.3, 1, 4),
            4,
            (differences, beta, sweep) -> new AdaptivePrior(differences, beta, 2, 1, sweep));

    private static final float PER_PIXEL = 1f / 25;
    private static final double THRESHOLD = 0.3;

    private final Differences differences;
    private final Sweep sweep;
    private final float beta;
    private final float threshold;
    private final int slices;
    private final float diagonal;
    private final float[] zeros;
    private final Grid root;
    /** L s, and in the end w L s. */
    private final Grid laplacian;
    /** The sums of (L s)^2 along x, and in the end w. */
    private final Grid weights;
    /** The sums along x of the quotient in w. */
    private final Grid quotients;

    public AdaptivePrior(Differences differences, double beta, Sweep sweep) {
        this(differences, beta, THRESHOLD, 0, sweep);
    }

    /** Takes d over sqrt(beta), and whether the mean takes in 0 or 1 slices to either side. */
    private AdaptivePrior(Differences differences, double beta, double share, int slices, Sweep sweep) {
        this.slices = sweep.shape().nz() > 1 ? slices : 0;
        this.differences = differences;
        this.sweep = sweep;
        this.beta = (float) beta;
        threshold = (float) (share * Math.sqrt(beta));
        diagonal = differences.halfSquaredDiagonal();
        zeros = new float[sweep.shape().nx()];
        root = new Grid(sweep.shape());
        laplacian = new Grid(sweep.shape());
        weights = new Grid(sweep.shape());
        quotients = new Grid(sweep.shape());
    }

    /** The one that an automatic weight takes under a PSF of this size. */
    public static PriorModel suiting(Shape psf) {
        return psf.nz() > 1 ? SPATIAL : MODEL;
    }

    @Override
    public double value(Grid x) {
        sweep.each((row, lane) -> Rows.root(root.row(row), x.row(row), beta));
        sweep.each((row, lane) -> {
            differences.laplacian(root, row, laplacian.row(row), lane.temp(0), lane.temp(1));
            Rows.multiply(lane.temp(0), laplacian.row(row), laplacian.row(row));
            sumAlongX(lane.temp(0), weights.row(row), lane);
        });
        double value = sweep.sum((row, lane) -> {
            float[] energy = lane.temp(0);
            float[] length = lane.temp(1);
            meanAcrossRows(weights, row, energy, lane);
            Rows.root(length, energy, threshold * threshold);
            addTerms(lane.total(0), energy, length, threshold);
            divide(energy, threshold, length);
            sumAlongX(energy, quotients.row(row), lane);
        });
        sweep.each((row, lane) -> {
            meanAcrossRows(quotients, row, weights.row(row), lane);
            Rows.multiply(laplacian.row(row), laplacian.row(row), weights.row(row));
        });
        return 2 * threshold * value;
    }

    @Override
    public void addGradient(Grid x, int row, float factor, float[] out, Sweep.Lane lane) {
        differences.laplacian(laplacian, row, lane.temp(0), lane.temp(1), lane.temp(2));
        Rows.addQuotient(out, factor, lane.temp(0), root.row(row));
    }

    @Override
    public void addCurvature(int row, float factor, float[] out, float[] temp) {
        Rows.divide(temp, weights.row(row), root.row(row));
        Rows.addQuotient(out, factor * diagonal, temp, root.row(row));
    }

    /** Adds length - threshold, without the cancellation. */
    private static void addTerms(float[] total, float[] energy, float[] length, float threshold) {
        for (int i = 0; i < total.length; i++) {
            total[i] += energy[i] / (length[i] + threshold);
        }
    }

    private static void divide(float[] out, float c, float[] a) {
        for (int i = 0; i < out.length; i++) {
            out[i] = c / a[i];
        }
    }

    /** By shifted copies, since a loop with offsets is not vectorised. It leaves the lane's first row alone. */
    private static void sumAlongX(float[] values, float[] out, Sweep.Lane lane) {
        Rows.sum(
                out,
                shifted(values, -2, lane.temp(1)),
                shifted(values, -1, lane.temp(2)),
                values,
                shifted(values, 1, lane.temp(3)),
                shifted(values, 2, lane.temp(4)));
    }

    private static float[] shifted(float[] values, int by, float[] out) {
        int kept = Math.max(0, values.length - Math.abs(by));
        out[by < 0 ? out.length - 1 : 0] = 0;
        out[by < 0 ? Math.min(kept, out.length - 1) : Math.max(0, out.length - kept - 1)] = 0;
        if (kept > 0) {
            System.arraycopy(values, Math.max(0, -by), out, Math.max(0, by), kept);
        }
        return out;
    }

    /** Of sums along x. It leaves the lane's first row alone. */
    private void meanAcrossRows(Grid sums, int row, float[] out, Sweep.Lane lane) {
        int y = row % sums.shape().ny();
        int z = row / sums.shape().ny();
        float[] here = sumAlongY(sums, y, z, lane.temp(1));
        if (slices == 0) {
            Rows.scale(out, PER_PIXEL, here);
        } else {
            mean(
                    out,
                    PER_PIXEL / 3,
                    sumAlongY(sums, y, z - 1, lane.temp(2)),
                    here,
                    sumAlongY(sums, y, z + 1, lane.temp(3)));
        }
    }

    private static void mean(float[] out, float share, float[] p, float[] q, float[] r) {
        for (int i = 0; i < out.length; i++) {
            out[i] = share * (p[i] + q[i] + r[i]);
        }
    }

    private float[] sumAlongY(Grid values, int y, int z, float[] out) {
        if (z < 0 || z >= values.shape().nz()) {
            return zeros;
        }
        Rows.sum(
                out,
                row(values, y - 2, z),
                row(values, y - 1, z),
                values.row(y, z),
                row(values, y + 1, z),
                row(values, y + 2, z));
        return out;
    }

    private float[] row(Grid values, int y, int z) {
        return y < 0 || y >= values.shape().ny() ? zeros : values.row(y, z);
    }
}
