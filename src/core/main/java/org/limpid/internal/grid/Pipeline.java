package org.limpid.internal.grid;

import java.util.Arrays;
import java.util.List;

/**
 * Runs several sweeps, each of which reads the rows that the last one wrote, in one pass over memory. The rows are cut into
 * bands, and each stage follows two bands behind the one before it, so it finds its input in the cache.
 *
 * <p>A stage may read the rows of the stage before it up to one slice, or two rows, to either side. As in a {@link Sweep},
 * the sum does not depend on the number of threads.
 */
public final class Pipeline {
    private static final int LAG = 2;

    /** Smaller bands are not worth the wait for all threads. */
    private static final int BAND_SAMPLES = 1 << 16;

    private final Sweep sweep;
    private final int bandRows;
    private final int bands;
    private final int chunks;

    /** Takes the rows by which the stages reach further than a slice. */
    public Pipeline(Sweep sweep, int overhang) {
        this.sweep = sweep;
        Shape shape = sweep.shape();
        int reach = Math.max(2, shape.nz() > 1 ? shape.ny() + overhang : 0);
        bandRows = Math.min(shape.rows(), Math.max(reach, BAND_SAMPLES / shape.nx()));
        bands = (shape.rows() + bandRows - 1) / bandRows;
        chunks = (bandRows + sweep.chunkRows() - 1) / sweep.chunkRows();
    }

    /** A grid for what one stage hands to the next. It holds only the bands in use, and shares their rows with all others. */
    public Grid handOver() {
        Shape shape = sweep.shape();
        float[][] ring = new float[(int) Math.min(shape.rows(), (LAG + 2L) * bandRows)][shape.nx()];
        return Grid.ofRows(shape, row -> ring[row % ring.length]);
    }

    /** Returns the sum of what the visits add to the first row of totals. */
    public double sum(List<Sweep.Visit> stages) {
        double[] partials = new double[stages.size() * chunks];
        double sum = 0;
        for (int round = 0; round < bands + LAG * (stages.size() - 1); round++) {
            int lead = round;
            int first = Math.max(0, Math.floorDiv(lead - bands, LAG) + 1);
            int active = Math.min(stages.size() - 1, lead / LAG) + 1 - first;
            sweep.workers().run(active * chunks, (task, worker) -> {
                int stage = first + task / chunks;
                partials[task] = visit(stages.get(stage), lead - LAG * stage, task % chunks, sweep.lane(worker));
            });
            for (int task = 0; task < active * chunks; task++) {
                sum += partials[task];
            }
        }
        return sum;
    }

    private double visit(Sweep.Visit stage, int band, int chunk, Sweep.Lane lane) {
        int from = band * bandRows + chunk * sweep.chunkRows();
        int to = Math.min(
                Math.min(from + sweep.chunkRows(), (band + 1) * bandRows),
                sweep.shape().rows());
        Arrays.fill(lane.total(0), 0);
        for (int row = from; row < to; row++) {
            stage.row(row, lane);
        }
        return Rows.sum(lane.total(0));
    }
}
