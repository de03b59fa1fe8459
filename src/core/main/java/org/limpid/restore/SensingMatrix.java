package org.limpid.restore;

import net.imglib2.RandomAccessibleInterval;
import net.imglib2.type.numeric.RealType;
import org.limpid.internal.grid.Grid;
import org.limpid.internal.grid.Shape;
import org.limpid.internal.operator.DenseMatrix;
import org.limpid.internal.operator.Matrix;
import org.limpid.internal.operator.SparseMatrix;
import org.limpid.internal.run.Inputs;

/**
 * The matrix of a {@link Recovery}, with a row for each measurement and a column for each unknown. It holds a copy of
 * its entries as 32-bit floats, is immutable, and may be used by several threads at once.
 */
public final class SensingMatrix {
    private final Matrix entries;

    private SensingMatrix(Matrix entries) {
        if (entries.sum() == 0) {
            throw new BadInputException("Every entry of the matrix is zero, so it measures nothing.");
        }
        this.entries = entries;
    }

    /**
     * A dense matrix.
     *
     * @param image as wide as there are unknowns and as high as there are measurements; or a stack with a slice for each
     *     measurement, whose pixels, x first, are the unknowns
     * @throws BadInputException if an entry is negative, NaN or infinite, or all are zero
     */
    public static SensingMatrix of(RandomAccessibleInterval<? extends RealType<?>> image) {
        Grid table = Inputs.read(image, "matrix");
        if (table.shape().nz() > 1) {
            table = slicesAsRows(table);
        }
        for (int i = 0; i < table.shape().rows(); i++) {
            float[] row = table.row(i);
            for (int j = 0; j < row.length; j++) {
                checkEntry(i, j, row[j]);
            }
        }
        return new SensingMatrix(new DenseMatrix(table));
    }

    /**
     * A sparse matrix whose entry k, of {@code value[k]}, is at {@code row[k]} and {@code column[k]}. Positions count
     * from 0 and may come in any order. Entries at one position add up.
     *
     * @throws BadInputException if an entry is outside the matrix, negative, NaN or infinite, or all are zero
     */
    public static SensingMatrix of(int rows, int columns, int[] row, int[] column, float[] value) {
        if (rows < 1 || columns < 1 || columns == Integer.MAX_VALUE) {
            throw new BadInputException("A matrix cannot have " + rows + " rows and " + columns + " columns.");
        }
        if (row.length != value.length || column.length != value.length) {
            throw new BadInputException("The matrix has " + value.length + " values for " + row.length
                    + " row indices and " + column.length + " column indices. Give as many of each.");
        }
        for (int k = 0; k < value.length; k++) {
            if (row[k] < 0 || row[k] >= rows || column[k] < 0 || column[k] >= columns) {
                throw new BadInputException("The entry " + position(row[k], column[k]) + " is outside the matrix of "
                        + rows + " rows and " + columns + " columns.");
            }
            checkEntry(row[k], column[k], value[k]);
        }
        return new SensingMatrix(new SparseMatrix(rows, columns, row, column, value));
    }

    /** The number of measurements. */
    public int rows() {
        return entries.rows();
    }

    /** The number of unknowns. */
    public int columns() {
        return entries.columns();
    }

    Matrix entries() {
        return entries;
    }

    private static Grid slicesAsRows(Grid stack) {
        Shape shape = stack.shape();
        Grid table = new Grid(new Shape(Math.multiplyExact(shape.nx(), shape.ny()), shape.nz(), 1));
        for (int r = 0; r < shape.rows(); r++) {
            System.arraycopy(stack.row(r), 0, table.row(r / shape.ny()), r % shape.ny() * shape.nx(), shape.nx());
        }
        return table;
    }

    private static void checkEntry(int row, int column, float value) {
        if (!(value >= 0 && value < Float.POSITIVE_INFINITY)) {
            throw new BadInputException("The matrix holds " + value + " " + position(row, column)
                    + ". An entry is a share of light, so it must be finite and at least 0.");
        }
    }

    private static String position(int row, int column) {
        return "at row " + row + ", column " + column + " (counted from 0)";
    }
}
