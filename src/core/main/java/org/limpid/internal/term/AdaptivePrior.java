package org.limpid.internal.term;

import java.util.List;
import java.util.Set;
import org.limpid.internal.grid.Grid;
import org.limpid.internal.grid.Pipeline;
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
            new PriorModel("adaptive", Set.of(Trait.USES_BETA), new Scaling(0.8, 1, 4), 3, AdaptivePrior::new);
    public static final PriorModel WAVELET =
            new PriorModel("wavelet", Set.of(Trait.USES_BETA, Trait.REFINED), MODEL.scaling(), 8, AdaptivePrior::new);

    public static final PriorModel LEARNED =
            new PriorModel("learned", Set.of(Trait.USES_BETA, Trait.LEARNED), MODEL.scaling(), 3, AdaptivePrior::new);

    /** Restored stacks have far more contrast than their data, on which beta rests, so the threshold is higher. */
    public static final PriorModel SPATIAL = new PriorModel(
            "adaptive-3d",
            Set.of(Trait.USES_BETA),
            new Scaling(0.3, 1, 4),
            3,
            (differences, beta, sweep) -> new AdaptivePrior(differences, beta, 2, true, sweep));

    private static final double THRESHOLD = 0.3;

    private final Differences differences;
    private final Pipeline pipeline;
    private final BoxSum box;
    private final float beta;
    private final float threshold;
    private final float diagonal;

    /** L s, and in the end w L s. */
    private final Grid laplacian;

    /** The partial sums of (L s)^2, and in the end w / s^2. */
    private final Grid weights;

    /** What passes from one stage to the next: s, the quotient in w, and its partial sums. */
    private final Grid root;

    private final Grid quotients;
    private final Grid quotientSums;

    public AdaptivePrior(Differences differences, double beta, Sweep sweep) {
        this(differences, beta, THRESHOLD, false, sweep);
    }

    /** Takes d over sqrt(beta), and whether the mean takes in the slice to either side. */
    private AdaptivePrior(Differences differences, double beta, double share, boolean deep, Sweep sweep) {
        this.differences = differences;
        this.beta = (float) beta;
        pipeline = new Pipeline(sweep, differences.overhang());
        box = new BoxSum(sweep.shape(), differences, deep);
        threshold = (float) (share * Math.sqrt(beta));
        diagonal = differences.halfSquaredDiagonal();
        laplacian = new Grid(sweep.shape());
        weights = new Grid(sweep.shape());
        root = pipeline.handOver();
        quotients = pipeline.handOver();
        quotientSums = pipeline.handOver();
    }

    /** The one that an automatic weight takes under a PSF of this size. */
    public static PriorModel suiting(Shape psf) {
        return psf.nz() > 1 ? SPATIAL : MODEL;
    }

    @Override
    public double value(Grid x) {
        double sum = pipeline.sum(List.of(
                (row, lane) -> Rows.root(root.row(row), x.row(row), beta),
                (row, lane) -> differences.laplacian(root, row, laplacian.row(row), lane.temp(0), lane.temp(1)),
                (row, lane) -> box.beginSquares(laplacian, row, weights.row(row), lane),
                this::addTerms,
                (row, lane) -> box.begin(quotients, row, quotientSums.row(row), lane),
                (row, lane) -> weigh(x.row(row), row, lane)));
        return 2 * threshold * sum / Math.sqrt(box.samples());
    }

    /** With the box's sum in place of its mean, the length is larger by the root of the number of samples. */
    private void addTerms(int row, Sweep.Lane lane) {
        float[] energy = lane.temp(0);
        float[] length = lane.temp(1);
        float scaled = threshold * (float) Math.sqrt(box.samples());
        box.finish(weights, row, energy);
        Rows.root(length, energy, scaled * scaled);
        addExcess(lane.total(0), energy, length, scaled);
        divide(quotients.row(row), scaled / box.samples(), length);
    }

    private void weigh(float[] x, int row, Sweep.Lane lane) {
        float[] w = lane.temp(0);
        box.finish(quotientSums, row, w);
        Rows.multiply(laplacian.row(row), laplacian.row(row), w);
        divideByShifted(weights.row(row), w, x, beta);
    }

    @Override
    public void addGradient(Grid x, int row, float factor, float[] out, Sweep.Lane lane) {
        differences.laplacian(laplacian, row, lane.temp(0), lane.temp(1), lane.temp(2));
        Rows.root(lane.temp(1), x.row(row), beta);
        Rows.addQuotient(out, factor, lane.temp(0), lane.temp(1));
    }

    @Override
    public void addCurvature(int row, float factor, float[] out, float[] temp) {
        Rows.combine(out, out, factor * diagonal, weights.row(row));
    }

    /** Adds length - threshold, without the cancellation. */
    private static void addExcess(float[] total, float[] energy, float[] length, float threshold) {
        for (int i = 0; i < total.length; i++) {
            total[i] += energy[i] / (length[i] + threshold);
        }
    }

    private static void divide(float[] out, float c, float[] a) {
        for (int i = 0; i < out.length; i++) {
            out[i] = c / a[i];
        }
    }

    private static void divideByShifted(float[] out, float[] a, float[] b, float c) {
        for (int i = 0; i < out.length; i++) {
            out[i] = a[i] / (b[i] + c);
        }
    }
}
