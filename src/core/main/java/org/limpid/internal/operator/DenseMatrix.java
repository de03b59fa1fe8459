package org.limpid.internal.operator;

import java.util.Arrays;
import org.limpid.internal.grid.Grid;
import org.limpid.internal.grid.Workers;

/**
 * A matrix with every entry stored, by rows. The adjoint, which must read all of them, is then a sum of rows and
 * vectorises. The forward product reads only the columns in which x is not zero.
 */
public final class DenseMatrix implements Matrix {
    /** So many rows are summed in float before their total is added in double. */
    private static final int GROUP = 32;

    private final Grid entries;

    /** Takes over a grid whose rows are the matrix's. */
    public DenseMatrix(Grid entries) {
        this.entries = entries;
    }

    @Override
    public int rows() {
        return entries.shape().rows();
    }

    @Override
    public int columns() {
        return entries.shape().nx();
    }

    @Override
    public double sum() {
        return entries.sum();
    }

    @Override
    public LinearOperator operator(double factor, Workers workers) {
        return new Product(factor, workers);
    }

    /** One thread sums each element of a result, in a fixed order. */
    private final class Product extends MatrixProduct {
        private final double factor;
        private final Workers workers;
        private final int[] support = new int[columns()];
        private final double[] values = new double[columns()];
        private final Workers.Task rowBand = (band, worker) -> multiplyBand(band);
        private final Workers.Task columnStrip = (strip, worker) -> sumStrip(strip);
        private int supportSize;

        Product(double factor, Workers workers) {
            super(DenseMatrix.this);
            this.factor = factor;
            this.workers = workers;
        }

        @Override
        void forward() {
            supportSize = 0;
            for (int j = 0; j < x.length; j++) {
                if (x[j] != 0) {
                    support[supportSize] = j;
                    values[supportSize++] = factor * x[j];
                }
            }
            workers.run((y.length + GROUP - 1) / GROUP, rowBand);
        }

        @Override
        void backward() {
            for (int i = 0; i < y.length; i++) {
                y[i] = (float) (factor * y[i]);
            }
            workers.run(workers.threads(), columnStrip);
        }

        /** Four rows at a time, so that four sums are under way at once. Past the end, the last row stands in. */
        private void multiplyBand(int band) {
            int last = Math.min(y.length, (band + 1) * GROUP) - 1;
            for (int i = band * GROUP; i <= last; i += 4) {
                multiplyRows(i, Math.min(i + 1, last), Math.min(i + 2, last), Math.min(i + 3, last));
            }
        }

        private void multiplyRows(int i0, int i1, int i2, int i3) {
            float[] a = entries.row(i0);
            float[] b = entries.row(i1);
            float[] c = entries.row(i2);
            float[] d = entries.row(i3);
            double sumA = 0;
            double sumB = 0;
            double sumC = 0;
            double sumD = 0;
            for (int k = 0; k < supportSize; k++) {
                int j = support[k];
                sumA += values[k] * a[j];
                sumB += values[k] * b[j];
                sumC += values[k] * c[j];
                sumD += values[k] * d[j];
            }
            y[i0] = (float) sumA;
            y[i1] = (float) sumB;
            y[i2] = (float) sumC;
            y[i3] = (float) sumD;
        }

        private void sumStrip(int strip) {
            int from = boundary(strip, workers.threads(), x.length);
            int to = boundary(strip + 1, workers.threads(), x.length);
            Arrays.fill(values, from, to, 0);
            for (int first = 0; first < y.length; first += GROUP) {
                Arrays.fill(x, from, to, 0);
                int end = Math.min(y.length, first + GROUP);
                for (int i = first; i < end; i += 2) {
                    int next = Math.min(i + 1, end - 1);
                    addRows(y[i], entries.row(i), next > i ? y[next] : 0, entries.row(next), from, to);
                }
                for (int j = from; j < to; j++) {
                    values[j] += x[j];
                }
            }
            for (int j = from; j < to; j++) {
                x[j] = (float) values[j];
            }
        }

        private void addRows(float p, float[] a, float q, float[] b, int from, int to) {
            float[] out = x;
            for (int j = from; j < to; j++) {
                out[j] += p * a[j] + q * b[j];
            }
        }
    }
}
