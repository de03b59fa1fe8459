package org.limpid.internal.frame;

import java.util.Arrays;
import java.util.List;
import org.limpid.internal.grid.Grid;
import org.limpid.internal.grid.Rows;
import org.limpid.internal.grid.Shape;
import org.limpid.internal.grid.Workers;

/**
 * Filters along one periodic axis: output k at p is the sum over t of {@code filters[k][t]} times the input at
 * {@code stride p + dilation (t - taps / 2)}. The stride must divide the axis.
 */
final class FilterBank {
    /** For an axis that is left alone. */
    static final FilterBank NONE = new FilterBank(new double[][] {{1}}, 1, 1, 1);

    private final float[][] filters;
    private final int taps;
    private final int stride;
    private final int dilation;

    FilterBank(double[][] filters, double factor, int stride, int dilation) {
        taps = filters[0].length;
        this.filters = new float[filters.length][taps];
        for (int k = 0; k < filters.length; k++) {
            for (int t = 0; t < taps; t++) {
                this.filters[k][t] = (float) (factor * filters[k][t]);
            }
        }
        this.stride = stride;
        this.dilation = dilation;
    }

    int size() {
        return filters.length;
    }

    Shape output(Shape input, int axis) {
        return Shape.of(a -> input.size(a) / (a == axis ? stride : 1));
    }

    void split(Grid in, int axis, List<Grid> out, Workers workers) {
        Shape shape = out.get(0).shape();
        workers.inChunks(shape.rows(), (from, to) -> {
            float[][] sources = axis == 0 ? new float[taps][shape.nx()] : new float[taps][];
            for (int r = from; r < to; r++) {
                int y = r % shape.ny();
                int z = r / shape.ny();
                for (int t = 0; t < taps; t++) {
                    int first = Math.floorMod(
                            stride * (axis == 0 ? 0 : axis == 1 ? y : z) + lag(t),
                            in.shape().size(axis));
                    if (axis == 0) {
                        gather(in.row(r), first, sources[t]);
                    } else {
                        sources[t] = axis == 1 ? in.row(first, z) : in.row(y, first);
                    }
                }
                for (int k = 0; k < filters.length; k++) {
                    Mixing.mix(out.get(k).row(r), filters[k], sources, taps);
                }
            }
        });
    }

    /** The adjoint of {@link #split}. */
    void merge(List<Grid> in, int axis, Grid out, Workers workers) {
        workers.inChunks(out.shape().rows(), (from, to) -> {
            float[][] sources = new float[taps * filters.length][];
            float[] factors = new float[sources.length];
            float[] mixed = new float[axis == 0 ? in.get(0).shape().nx() : 0];
            float[] turned = new float[mixed.length];
            for (int r = from; r < to; r++) {
                if (axis > 0) {
                    Mixing.mix(out.row(r), factors, sources, listAcross(in, axis, r, out.shape(), sources, factors));
                    continue;
                }
                Arrays.fill(out.row(r), 0);
                for (int t = 0; t < taps; t++) {
                    for (int k = 0; k < filters.length; k++) {
                        sources[k] = in.get(k).row(r);
                        factors[k] = filters[k][t];
                    }
                    Mixing.mix(mixed, factors, sources, filters.length);
                    scatter(mixed, Math.floorMod(lag(t), out.shape().nx()), out.row(r), turned);
                }
            }
        });
    }

    /** Lists the rows that reach an output row along y or z, with their factors, and returns their number. */
    private int listAcross(List<Grid> in, int axis, int row, Shape shape, float[][] sources, float[] factors) {
        int y = row % shape.ny();
        int z = row / shape.ny();
        int count = 0;
        for (int t = 0; t < taps; t++) {
            int position = Math.floorMod((axis == 1 ? y : z) - lag(t), shape.size(axis));
            for (int k = 0; k < filters.length && position % stride == 0; k++) {
                sources[count] = axis == 1
                        ? in.get(k).row(position / stride, z)
                        : in.get(k).row(y, position / stride);
                factors[count++] = filters[k][t];
            }
        }
        return count;
    }

    private int lag(int tap) {
        return dilation * (tap - taps / 2);
    }

    private void gather(float[] row, int first, float[] out) {
        if (stride == 1) {
            Mixing.rotate(row, first, out);
            return;
        }
        int before = (row.length - first + stride - 1) / stride;
        for (int p = 0; p < before; p++) {
            out[p] = row[first + stride * p];
        }
        for (int p = before; p < out.length; p++) {
            out[p] = row[first + stride * p - row.length];
        }
    }

    private void scatter(float[] values, int first, float[] row, float[] temp) {
        if (stride == 1) {
            Mixing.rotate(values, (row.length - first) % row.length, temp);
            Rows.add(row, temp);
            return;
        }
        int before = (row.length - first + stride - 1) / stride;
        for (int p = 0; p < before; p++) {
            row[first + stride * p] += values[p];
        }
        for (int p = before; p < values.length; p++) {
            row[first + stride * p - row.length] += values[p];
        }
    }
}
