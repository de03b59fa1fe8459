package org.limpid.internal.fourier;

import org.limpid.internal.grid.Grid;
import org.limpid.internal.grid.Shape;

/** The discrete Fourier transform of a grid, unscaled and in double precision, for work that is off the hot path. */
public final class Spectrum {
    private final double[][] rows;

    /** The samples are wrapped onto a circle of the given size along each axis, or padded to it with zeros. */
    public Spectrum(Grid samples, Shape circle) {
        Shape own = samples.shape();
        Grid wrapped = new Grid(circle);
        for (int r = 0; r < own.rows(); r++) {
            float[] row = wrapped.row(r % own.ny() % circle.ny(), r / own.ny() % circle.nz());
            for (int x = 0; x < own.nx(); x++) {
                row[x % circle.nx()] += samples.row(r)[x];
            }
        }
        rows = ReferenceConvolution.spectrum(wrapped, circle);
    }

    /** Rows are numbered as in a grid. */
    public double real(int x, int row) {
        return rows[row][2 * x];
    }

    public double imaginary(int x, int row) {
        return rows[row][2 * x + 1];
    }

    /** The squared modulus. */
    public double power(int x, int row) {
        return real(x, row) * real(x, row) + imaginary(x, row) * imaginary(x, row);
    }

    public double greatestPower() {
        double greatest = 0;
        for (int r = 0; r < rows.length; r++) {
            for (int x = 0; 2 * x < rows[r].length; x++) {
                greatest = Math.max(greatest, power(x, r));
            }
        }
        return greatest;
    }
}
