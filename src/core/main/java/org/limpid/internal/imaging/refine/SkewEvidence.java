package org.limpid.internal.imaging.refine;

import java.util.Comparator;
import java.util.List;
import java.util.function.ToDoubleFunction;
import java.util.stream.Stream;
import org.limpid.internal.grid.Grid;
import org.limpid.internal.grid.Norms;
import org.limpid.internal.grid.Rows;
import org.limpid.internal.grid.Shape;
import org.limpid.internal.grid.Voxel;
import org.limpid.internal.imaging.Observation;
import org.limpid.internal.imaging.layout.Skew;
import org.limpid.internal.imaging.psf.LineFilters;
import org.limpid.internal.imaging.sample.Crops;
import org.limpid.internal.run.Remark;
import org.limpid.internal.run.Remarks;

/** Holds a skew against a stack. The PSF is long along the optical axis, so fine detail recurs in the next slice, displaced by the shear. */
final class SkewEvidence {
    private static final Shape SAMPLE = new Shape(128, 128, 32);

    /** In pixels. Under a lesser shear, the directions cannot be told apart. */
    private static final int LEAST_SHEAR = 2;

    // Another direction is clear if its correlation is so high, and so many times that of the given one.
    private static final double LEAST_CORRELATION = 0.2;
    private static final double LEAD = 1.5;

    private SkewEvidence() {}

    /** Warns if another direction, or none, suits the frames clearly better. */
    static void check(List<Observation> frames, Skew skew, Voxel voxel, Remarks remarks) {
        if (Math.round(Math.abs(skew.shear(voxel))) < LEAST_SHEAR) {
            return;
        }
        for (Observation crop : Crops.choose(frames, SAMPLE.atMost(frames.get(0).shape()), 1)) {
            Grid detail = LineFilters.smoothed(crop.pixels(), 0.8, 0.8, 0)
                    .plus(-1, LineFilters.smoothed(crop.pixels(), 1.6, 1.6, 0));
            detail.replace(value -> Double.isNaN(value) ? 0 : value);
            ToDoubleFunction<Skew> fit =
                    other -> correlation(detail, other.axis(), (int) Math.round(other.shear(voxel)));
            Stream.of(0, 1)
                    .flatMap(axis ->
                            Stream.of(new Skew(skew.degrees(), axis), new Skew(-skew.degrees(), axis), Skew.NONE))
                    .max(Comparator.comparingDouble(fit))
                    .filter(best ->
                            fit.applyAsDouble(best) > Math.max(LEAST_CORRELATION, LEAD * fit.applyAsDouble(skew)))
                    .ifPresent(best -> remarks.warn(
                            Remark.Kind.SKEW,
                            "The slices are not displaced as " + skew + " would have it. "
                                    + (best.exists()
                                            ? "They suit " + best + " clearly better."
                                            : "The stack seems to be upright; leave out skew.")));
        }
    }

    private static double correlation(Grid detail, int axis, int shear) {
        float[] zeros = new float[detail.shape().nx()];
        float[] temp = zeros.clone();
        float[] products = zeros.clone();
        for (int r = 0; r < detail.shape().rows(); r++) {
            Rows.addProduct(
                    products,
                    detail.row(r),
                    detail.beside(r, axis == 0 ? -shear : 0, axis == 1 ? -shear : 0, 1, zeros, temp));
        }
        return Rows.sum(products) / Norms.squaredNorm(detail);
    }
}
