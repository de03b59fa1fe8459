package org.limpid.internal.operator;

import java.util.Arrays;
import org.limpid.internal.grid.Rows;
import org.limpid.internal.grid.Workers;

/** A matrix in compressed columns, so that the forward product skips the columns in which x is zero. */
public final class SparseMatrix implements Matrix {
    private static final int MOST_BLOCKS = 16;

    /** Less work than this is not worth handing to another thread. */
    private static final int LEAST_ENTRIES = 32_768;

    private final int rows;

    /** The entries of column j are those from start[j] up to start[j + 1]. */
    private final int[] start;

    private final int[] rowOf;
    private final float[] valueOf;

    /** Copies entries in any order, with positions counted from 0. Entries at one position add up. */
    public SparseMatrix(int rows, int columns, int[] row, int[] column, float[] value) {
        this.rows = rows;
        start = new int[columns + 1];
        rowOf = new int[value.length];
        valueOf = new float[value.length];
        for (int j : column) {
            start[j]++;
        }
        for (int j = 0; j < columns; j++) {
            start[j + 1] += start[j];
        }
        for (int k = value.length - 1; k >= 0; k--) {
            int place = --start[column[k]];
            rowOf[place] = row[k];
            valueOf[place] = value[k];
        }
    }

    @Override
    public int rows() {
        return rows;
    }

    @Override
    public int columns() {
        return start.length - 1;
    }

    @Override
    public double sum() {
        return Rows.sum(valueOf);
    }

    @Override
    public LinearOperator operator(double factor, Workers workers) {
        return new Product(factor, workers);
    }

    /** Each block of columns has sums of its own. Blocks depend on the matrix alone, and are added in order. */
    private final class Product extends MatrixProduct {
        private final double factor;
        private final Workers workers;
        private final double[][] sums;
        private final Workers.Task scatter = (block, worker) -> scatter(block);
        private final Workers.Task gather = (block, worker) -> gather(block);

        Product(double factor, Workers workers) {
            super(SparseMatrix.this);
            this.factor = factor;
            this.workers = workers;
            // A block must hold several entries for each row to pay for clearing and adding its sums.
            long blocks = valueOf.length / Math.max(LEAST_ENTRIES, 6L * rows);
            sums = new double[Integer.highestOneBit((int) Math.max(1, Math.min(MOST_BLOCKS, blocks)))][rows];
        }

        @Override
        void forward() {
            workers.run(sums.length, scatter);
            double[] total = sums[0];
            for (int block = 1; block < sums.length; block++) {
                double[] sum = sums[block];
                for (int i = 0; i < total.length; i++) {
                    total[i] += sum[i];
                }
            }
            for (int i = 0; i < total.length; i++) {
                y[i] = (float) (factor * total[i]);
            }
        }

        @Override
        void backward() {
            workers.run(sums.length, gather);
        }

        private void scatter(int block) {
            double[] sum = sums[block];
            Arrays.fill(sum, 0);
            int end = boundary(block + 1, sums.length, x.length);
            for (int j = boundary(block, sums.length, x.length); j < end; j++) {
                double value = x[j];
                if (value != 0) {
                    for (int k = start[j]; k < start[j + 1]; k++) {
                        sum[rowOf[k]] += value * valueOf[k];
                    }
                }
            }
        }

        private void gather(int block) {
            int end = boundary(block + 1, sums.length, x.length);
            for (int j = boundary(block, sums.length, x.length); j < end; j++) {
                double sum = 0;
                for (int k = start[j]; k < start[j + 1]; k++) {
                    sum += (double) valueOf[k] * y[rowOf[k]];
                }
                x[j] = (float) (factor * sum);
            }
        }
    }
}
