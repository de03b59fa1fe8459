package org.limpid.internal.semiblind;

import java.util.List;
import org.apache.commons.math3.linear.Array2DRowRealMatrix;
import org.apache.commons.math3.linear.RealMatrix;
import org.limpid.internal.grid.Grid;
import org.limpid.internal.grid.Shape;
import org.limpid.internal.grid.Workers;

/**
 * The dot products of every pair of some grids. They are formed in double throughout: images under similar blurs are
 * nearly parallel, and what tells them apart would be lost in a float.
 */
public final class Gram {
    /** The rows are cut into this many parts whatever the threads, and the parts are added in order. */
    private static final int PARTS = 16;

    private Gram() {}

    public static RealMatrix of(List<Grid> grids, Workers workers) {
        int count = grids.size();
        Shape shape = grids.get(0).shape();
        double[][][] parts = new double[PARTS][count][count];
        workers.run(PARTS, (part, worker) -> {
            double[][] rows = new double[count][shape.nx()];
            for (int r = part; r < shape.rows(); r += PARTS) {
                for (int i = 0; i < count; i++) {
                    widen(grids.get(i).row(r), rows[i]);
                    for (int j = 0; j <= i; j++) {
                        parts[part][i][j] += dot(rows[i], rows[j]);
                    }
                }
            }
        });
        RealMatrix gram = new Array2DRowRealMatrix(count, count);
        for (double[][] part : parts) {
            for (int i = 0; i < count; i++) {
                for (int j = 0; j < count; j++) {
                    gram.addToEntry(i, j, part[Math.max(i, j)][Math.min(i, j)]);
                }
            }
        }
        return gram;
    }

    private static void widen(float[] from, double[] to) {
        for (int i = 0; i < to.length; i++) {
            to[i] = from[i];
        }
    }

    /** With four sums, so that no addition waits for the one before. */
    private static double dot(double[] a, double[] b) {
        double first = 0;
        double second = 0;
        double third = 0;
        double fourth = 0;
        int whole = a.length - a.length % 4;
        for (int i = 0; i < whole; i += 4) {
            first += a[i] * b[i];
            second += a[i + 1] * b[i + 1];
            third += a[i + 2] * b[i + 2];
            fourth += a[i + 3] * b[i + 3];
        }
        for (int i = whole; i < a.length; i++) {
            first += a[i] * b[i];
        }
        return first + second + third + fourth;
    }
}
