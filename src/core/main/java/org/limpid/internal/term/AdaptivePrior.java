package org.limpid.internal.term;

import java.util.Arrays;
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

    private static final int REACH = 2;
    private static final float PER_PIXEL = 1f / (2 * REACH + 1);
    private static final double THRESHOLD = 0.3;

    private final Differences differences;
    private final Sweep sweep;
    private final float beta;
    private final float threshold;
    private final int slices;
    private final float diagonal;
    private final Grid root;
    /** L s, and in the end w L s. */
    private final Grid laplacian;
    /** The means of (L s)^2 along x, and in the end w. */
    private final Grid weights;
    /** The means along x of the quotient in w. */
    private final Grid quotients;

    public AdaptivePrior(Differences differences, double beta, Sweep sweep) {
        this(differences, beta, THRESHOLD, 0, sweep);
    }

    /** Takes d over sqrt(beta), and how many slices to either side the mean takes in. */
    private AdaptivePrior(Differences differences, double beta, double share, int slices, Sweep sweep) {
        this.slices = sweep.shape().nz() > 1 ? slices : 0;
        this.differences = differences;
        this.sweep = sweep;
        this.beta = (float) beta;
        threshold = (float) (share * Math.sqrt(beta));
        diagonal = differences.halfSquaredDiagonal();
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
            meanAlongX(lane.temp(0), weights.row(row), lane.temp(1));
        });
        double value = sweep.sum((row, lane) -> {
            float[] energy = lane.temp(0);
            float[] length = lane.temp(1);
            meanAcrossRows(weights, row, energy);
            Rows.root(length, energy, threshold * threshold);
            addTerms(lane.total(0), energy, length, threshold);
            Rows.reciprocal(energy, length);
            Rows.scale(energy, threshold, energy);
            meanAlongX(energy, quotients.row(row), length);
        });
        sweep.each((row, lane) -> {
            meanAcrossRows(quotients, row, weights.row(row));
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

    /** By shifted copies, since a loop with offsets is not vectorised. */
    private static void meanAlongX(float[] values, float[] out, float[] temp) {
        int n = values.length;
        Rows.scale(out, PER_PIXEL, values);
        for (int shift = 1; shift <= Math.min(REACH, n - 1); shift++) {
            System.arraycopy(values, shift, temp, 0, n - shift);
            Arrays.fill(temp, n - shift, n, 0);
            Rows.combine(out, out, PER_PIXEL, temp);
            System.arraycopy(values, 0, temp, shift, n - shift);
            Arrays.fill(temp, 0, shift, 0);
            Rows.combine(out, out, PER_PIXEL, temp);
        }
    }

    private void meanAcrossRows(Grid values, int row, float[] out) {
        Shape shape = values.shape();
        int y = row % shape.ny();
        int z = row / shape.ny();
        float share = PER_PIXEL / (2 * slices + 1);
        Arrays.fill(out, 0);
        for (int k = Math.max(0, z - slices); k <= Math.min(shape.nz() - 1, z + slices); k++) {
            for (int j = Math.max(0, y - REACH); j <= Math.min(shape.ny() - 1, y + REACH); j++) {
                Rows.combine(out, out, share, values.row(j, k));
            }
        }
    }
}
