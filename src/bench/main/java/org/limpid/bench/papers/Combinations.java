package org.limpid.bench.papers;

import java.util.List;
import org.limpid.internal.grid.Bands;
import org.limpid.internal.grid.Rows;
import org.limpid.internal.sparse.SparsePoint;

/** The vector algebra of the baselines. */
final class Combinations {
    private Combinations() {}

    static double dot(Bands a, Bands b) {
        double sum = 0;
        for (int r = 0; r < a.rows(); r++) {
            for (int x = 0; x < a.row(r).length; x++) {
                sum += (double) a.row(r)[x] * b.row(r)[x];
            }
        }
        return sum;
    }

    /** Sets out to a + c b. */
    static void set(Bands out, Bands a, double c, Bands b) {
        for (int r = 0; r < out.rows(); r++) {
            Rows.combine(out.row(r), a.row(r), (float) c, b.row(r));
        }
    }

    static void set(SparsePoint.Move out, SparsePoint.Move a, double c, SparsePoint.Move b) {
        set(out.along(), a.along(), c, b.along());
        set(new Bands(List.of(out.image())), new Bands(List.of(a.image())), c, new Bands(List.of(b.image())));
    }
}
