package org.limpid.internal.term;

import org.limpid.internal.grid.Grid;
import org.limpid.internal.grid.Rows;
import org.limpid.internal.grid.Shape;
import org.limpid.internal.grid.Sweep;
import org.limpid.internal.operator.Differences;

/**
 * Sums over 5 x 5 pixels of one slice or of three, with zeros beyond the edge. It begins along z and x for every row, and then
 * finishes along y.
 */
final class BoxSum {
    private final Shape shape;
    private final Differences differences;
    private final boolean deep;
    private final float[] zeros;

    BoxSum(Shape shape, Differences differences, boolean deep) {
        this.differences = differences;
        this.shape = shape;
        this.deep = deep && shape.nz() > 1;
        zeros = new float[shape.nx()];
    }

    int samples() {
        return deep ? 75 : 25;
    }

    void begin(Grid values, int row, float[] out, Sweep.Lane lane) {
        float[] line = values.row(row);
        if (deep) {
            add(lane.temp(0), slice(values, row, -1, lane.temp(1)), line, slice(values, row, 1, lane.temp(2)));
        }
        alongX(deep ? lane.temp(0) : line, out, lane);
    }

    /** The same for the squares of the values. */
    void beginSquares(Grid values, int row, float[] out, Sweep.Lane lane) {
        addSquares(
                lane.temp(0),
                slice(values, row, -1, lane.temp(1)),
                values.row(row),
                slice(values, row, 1, lane.temp(2)));
        alongX(lane.temp(0), out, lane);
    }

    void finish(Grid begun, int row, float[] out) {
        Rows.sum(
                out,
                line(begun, row, -2),
                line(begun, row, -1),
                begun.row(row),
                line(begun, row, 1),
                line(begun, row, 2));
    }

    private float[] slice(Grid values, int row, int step, float[] temp) {
        return deep ? differences.inSlice(values, row, step, temp) : zeros;
    }

    private float[] line(Grid values, int row, int step) {
        int y = row % shape.ny() + step;
        return y >= 0 && y < shape.ny() ? values.row(row + step) : zeros;
    }

    /** By shifted copies, since a loop with offsets is not vectorised. */
    private static void alongX(float[] values, float[] out, Sweep.Lane lane) {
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

    private static void add(float[] out, float[] p, float[] q, float[] r) {
        for (int i = 0; i < out.length; i++) {
            out[i] = p[i] + q[i] + r[i];
        }
    }

    private static void addSquares(float[] out, float[] p, float[] q, float[] r) {
        for (int i = 0; i < out.length; i++) {
            out[i] = p[i] * p[i] + q[i] * q[i] + r[i] * r[i];
        }
    }
}
