package org.limpid.internal.learned;

import java.util.Arrays;
import org.limpid.internal.grid.Grid;
import org.limpid.internal.grid.Rows;
import org.limpid.internal.grid.Shape;
import org.limpid.internal.grid.Workers;

/** The mean around each pixel of its own slice, under a Gaussian that ends at the edges. */
public final class LocalMean {
    private static final double REACH = 3;

    private LocalMean() {}

    public static Grid of(Grid in, double sigma, Workers workers) {
        Shape shape = in.shape();
        int reach = (int) Math.ceil(REACH * sigma);
        float[] bell = new float[2 * reach + 1];
        for (int t = 0; t < bell.length; t++) {
            bell[t] = (float) StrictMath.exp(-0.5 * (t - reach) * (t - reach) / (sigma * sigma));
        }
        float[] acrossSums = sums(bell, shape.nx());
        float[] downSums = sums(bell, shape.ny());
        Grid out = new Grid(shape);
        workers.inChunks(shape.rows(), (from, to) -> {
            float[] padded = new float[shape.nx() + 2 * reach];
            float[] temp = new float[shape.nx()];
            for (int r = from; r < to; r++) {
                int y = r % shape.ny();
                Arrays.fill(temp, 0);
                for (int dy = Math.max(-reach, -y); dy <= Math.min(reach, shape.ny() - 1 - y); dy++) {
                    Rows.combine(temp, temp, bell[reach + dy] / downSums[y], in.row(r + dy));
                }
                System.arraycopy(temp, 0, padded, reach, temp.length);
                for (int t = 0; t < bell.length; t++) {
                    System.arraycopy(padded, t, temp, 0, temp.length);
                    Rows.combine(out.row(r), out.row(r), bell[t], temp);
                }
                Rows.divide(out.row(r), out.row(r), acrossSums);
            }
        });
        return out;
    }

    /** Of the taps that lie within an axis, for each place on it. */
    private static float[] sums(float[] bell, int length) {
        float[] sums = new float[length];
        int reach = bell.length / 2;
        for (int i = 0; i < length; i++) {
            for (int t = Math.max(-reach, -i); t <= Math.min(reach, length - 1 - i); t++) {
                sums[i] += bell[reach + t];
            }
        }
        return sums;
    }
}
