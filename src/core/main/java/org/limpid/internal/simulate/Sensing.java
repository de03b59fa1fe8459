package org.limpid.internal.simulate;

import java.util.Arrays;
import org.apache.commons.math3.random.MersenneTwister;
import org.apache.commons.math3.random.RandomGenerator;
import org.limpid.internal.grid.Grid;
import org.limpid.internal.grid.Shape;
import org.limpid.internal.grid.Vectors;
import org.limpid.internal.operator.DenseMatrix;
import org.limpid.internal.operator.Matrix;
import org.limpid.internal.operator.SparseMatrix;

/**
 * A simulated compressed sensing problem: a matrix, a sparse signal, and Poisson counts of their product. The two
 * standard ones follow section 5.2 of Porta and Loris, "On some steplength approaches for proximal algorithms".
 */
public final class Sensing {
    private final int rows;
    private final boolean dense;
    private final Entries entries;
    private final float[] truth;
    private final float[] counts;

    /** The entries of a matrix that are not zero, with positions counted from 0. */
    @SuppressWarnings("ArrayRecordComponent") // Millions of entries, which are never compared.
    public record Entries(int[] row, int[] column, float[] value) {}

    private Sensing(int rows, boolean dense, Entries entries, float[] truth, RandomGenerator random) {
        this.rows = rows;
        this.dense = dense;
        this.entries = entries;
        this.truth = truth;
        double[] mean = new double[rows];
        for (int k = 0; k < entries.value.length; k++) {
            mean[entries.row[k]] += (double) entries.value[k] * truth[entries.column[k]];
        }
        counts = new float[rows];
        for (int i = 0; i < rows; i++) {
            counts[i] = (float) Photons.draw(mean[i], random);
        }
    }

    /** 1000 measurements of 5000 unknowns, of which 20 are spikes. The paper's weight is 1e-3. */
    public static Sensing dense(long seed) {
        return dense(1000, 5000, 20, seed);
    }

    /** Entries are 0 or 1 / rows with equal odds, and spikes are uniform up to 1e5. */
    public static Sensing dense(int rows, int columns, int spikes, long seed) {
        RandomGenerator random = new MersenneTwister(seed);
        int[] row = new int[rows * columns];
        int[] column = new int[row.length];
        int count = 0;
        for (int k = 0; k < row.length; k++) {
            if (random.nextBoolean()) {
                row[count] = k % rows;
                column[count++] = k / rows;
            }
        }
        Entries entries = alike(Arrays.copyOf(row, count), Arrays.copyOf(column, count), 1f / rows);
        return new Sensing(rows, true, entries, spikes(columns, spikes, 1e5, random), random);
    }

    /** 40,000 measurements of 100,000 unknowns, of which 1500 are spikes. The paper's weight is 1e-6. */
    public static Sensing sparse(long seed) {
        return sparse(40_000, 100_000, 1500, seed);
    }

    /** Each column has 8 ones, one in each eighth of the rows. Spikes are uniform, and give 15 photons a row on average. */
    public static Sensing sparse(int rows, int columns, int spikes, long seed) {
        RandomGenerator random = new MersenneTwister(seed);
        int ones = 8;
        int[] row = new int[ones * columns];
        int[] column = new int[row.length];
        Arrays.setAll(row, k -> k % ones * (rows / ones) + random.nextInt(rows / ones));
        Arrays.setAll(column, k -> k / ones);
        double highest = 2 * 15.0 * rows / ones / spikes;
        return new Sensing(rows, false, alike(row, column, 1), spikes(columns, spikes, highest, random), random);
    }

    public Entries entries() {
        return entries;
    }

    /** A new matrix of the entries, in the form that suits them. */
    public Matrix matrix() {
        return dense
                ? new DenseMatrix(table())
                : new SparseMatrix(rows, truth.length, entries.row, entries.column, entries.value);
    }

    /** Every entry of the matrix, with x along a row. */
    public Grid table() {
        Grid table = new Grid(new Shape(truth.length, rows, 1));
        for (int k = 0; k < entries.value.length; k++) {
            table.row(entries.row[k])[entries.column[k]] = entries.value[k];
        }
        return table;
    }

    /** A copy of the signal, shaped as the operator's domain. */
    public Grid truth() {
        return Vectors.toGrid(truth);
    }

    /** A copy of the measurements, shaped as the operator's range. */
    public Grid counts() {
        return Vectors.toGrid(counts);
    }

    private static Entries alike(int[] row, int[] column, float value) {
        float[] values = new float[row.length];
        Arrays.fill(values, value);
        return new Entries(row, column, values);
    }

    private static float[] spikes(int length, int count, double highest, RandomGenerator random) {
        float[] signal = new float[length];
        int placed = 0;
        while (placed < Math.min(count, length)) {
            int j = random.nextInt(length);
            if (signal[j] == 0) {
                signal[j] = (float) (highest * (1 - random.nextDouble()));
                placed++;
            }
        }
        return signal;
    }
}
