package org.limpid.internal.operator;

import java.util.Arrays;
import java.util.function.DoubleFunction;
import org.limpid.internal.grid.Grid;
import org.limpid.internal.grid.Rows;
import org.limpid.internal.grid.Shape;
import org.limpid.internal.grid.Sweep;
import org.limpid.internal.grid.Workers;

/**
 * The blur of a stack whose slices are displaced along x or y. Its unknowns are displaced like them, so that none lie where no slice has looked. They may
 * instead be displaced by the nearest whole samples, and so lie on an upright grid; a filter then moves each slice by the rest.
 */
public final class SkewedBlur implements FieldOperator {
    private final FieldOperator blur;
    private final int axis;
    private final Sweep sweep;

    /** By how many samples each slice of the unknowns counts as displaced. */
    private final int[] offsets;

    /** For each of those slices, the weights of the samples about each. This and the next are null if they are not upright. */
    private final double[][] taps;

    private final Grid between;

    /**
     * How the slices lie.
     *
     * @param axis 0 for x, or 1 for y
     * @param shear by how many samples each lies further along that than the one before
     * @param first the index of the first in the whole stack
     */
    public record Slices(int axis, double shear, int first) {}

    private SkewedBlur(FieldOperator blur, int axis, int[] offsets, double[][] taps, Workers workers) {
        this.blur = blur;
        this.axis = axis;
        this.offsets = offsets;
        this.taps = taps;
        between = taps == null ? null : new Grid(blur.domain());
        sweep = new Sweep(blur.domain(), workers, 0);
    }

    /** Takes the convolution with the skewed PSF. */
    public static SkewedBlur asAcquired(FieldOperator blur, Slices slices, Workers workers) {
        int[] offsets = new int[blur.domain().nz()];
        Arrays.setAll(offsets, z -> z * (int) Math.round(slices.shear));
        return new SkewedBlur(blur, slices.axis, offsets, null, workers);
    }

    /** Also takes the weights that interpolate at a position from -0.5 to 0.5, whose number is odd. */
    public static SkewedBlur upright(
            FieldOperator blur, Slices slices, DoubleFunction<double[]> weights, Workers workers) {
        int[] offsets = new int[blur.domain().nz()];
        double[][] taps = new double[offsets.length][];
        for (int z = 0; z < offsets.length; z++) {
            double position = slices.shear * (slices.first + z - blur.margin(2));
            offsets[z] = (int) Math.round(position);
            taps[z] = weights.apply(position - offsets[z]);
        }
        return new SkewedBlur(blur, slices.axis, offsets, taps, workers);
    }

    @Override
    public Shape domain() {
        return blur.domain();
    }

    @Override
    public Shape range() {
        return blur.range();
    }

    @Override
    public int margin(int along) {
        return blur.margin(along);
    }

    @Override
    public Differences differences(double[] voxel, Shape factors) {
        return new Differences(domain(), voxel, factors, axis, offsets);
    }

    @Override
    public void apply(Grid x, Grid out) {
        blur.apply(taps == null ? x : filter(x, 1, between), out);
    }

    @Override
    public void applyAdjoint(Grid y, Grid out) {
        blur.applyAdjoint(y, taps == null ? out : between);
        if (taps != null) {
            filter(between, -1, out);
        }
    }

    private Grid filter(Grid in, int direction, Grid out) {
        float[] zeros = new float[in.shape().nx()];
        sweep.each((r, lane) -> {
            double[] weights = taps[r / in.shape().ny()];
            Arrays.fill(out.row(r), 0);
            for (int t = 0; t < weights.length; t++) {
                int by = direction * (t - weights.length / 2);
                if (weights[t] != 0) {
                    float[] moved = in.beside(r, axis == 0 ? by : 0, axis == 1 ? by : 0, 0, zeros, lane.temp(0));
                    Rows.combine(out.row(r), out.row(r), (float) weights[t], moved);
                }
            }
        });
        return out;
    }
}
