package org.limpid.internal.grid;

import java.util.Arrays;

/**
 * Visits every row of a shape in parallel, and adds up what the visits yield.
 *
 * <p>A scalar sum does not vectorise, so a visit adds its terms elementwise to a row of running totals. After each
 * chunk of at most 32 rows, that row is reduced in double. Chunks depend on the shape alone and are added in order, so
 * a sum does not depend on the number of threads.
 */
public final class Sweep {
    private static final int MOST_ROWS = 32;
    private static final int CHUNK_SAMPLES = 16_384;
    private static final int MOST_SUMS = 10;
    private static final int TEMPORARIES = 8;

    private final Shape shape;
    private final Workers workers;
    private final int chunkRows;
    private final double[][] partials;
    private final Lane[] lanes;

    /** The work on one row. */
    @FunctionalInterface
    public interface Visit {
        void row(int row, Lane lane);
    }

    /** The rows that one thread has to itself. */
    public static final class Lane {
        private final float[][] temporaries;
        private final float[][] totals;

        private Lane(int length, int mostSums) {
            temporaries = new float[TEMPORARIES][length];
            totals = new float[mostSums][length];
        }

        /** A row whose content is arbitrary when a visit begins. */
        public float[] temp(int index) {
            return temporaries[index];
        }

        /** The row to which a visit adds its terms of sum {@code index}. */
        public float[] total(int index) {
            return totals[index];
        }
    }

    public Sweep(Shape shape, Workers workers) {
        this(shape, workers, MOST_SUMS);
    }

    public Sweep(Shape shape, Workers workers, int mostSums) {
        this.shape = shape;
        this.workers = workers;
        chunkRows = Math.max(1, Math.min(MOST_ROWS, CHUNK_SAMPLES / shape.nx()));
        partials = new double[(shape.rows() + chunkRows - 1) / chunkRows][mostSums];
        lanes = new Lane[workers.threads()];
        Arrays.setAll(lanes, i -> new Lane(shape.nx(), mostSums));
    }

    public Shape shape() {
        return shape;
    }

    Workers workers() {
        return workers;
    }

    int chunkRows() {
        return chunkRows;
    }

    Lane lane(int worker) {
        return lanes[worker];
    }

    public void each(Visit visit) {
        sums(0, visit);
    }

    public double sum(Visit visit) {
        return sums(1, visit)[0];
    }

    /** Returns the sums of what the visits add to the first {@code count} rows of totals. */
    public double[] sums(int count, Visit visit) {
        workers.run(partials.length, (chunk, worker) -> {
            Lane lane = lanes[worker];
            for (int s = 0; s < count; s++) {
                Arrays.fill(lane.totals[s], 0);
            }
            int end = Math.min(shape.rows(), (chunk + 1) * chunkRows);
            for (int row = chunk * chunkRows; row < end; row++) {
                visit.row(row, lane);
            }
            for (int s = 0; s < count; s++) {
                partials[chunk][s] = Rows.sum(lane.totals[s]);
            }
        });
        double[] sums = new double[count];
        for (double[] partial : partials) {
            for (int s = 0; s < count; s++) {
                sums[s] += partial[s];
            }
        }
        return sums;
    }
}
