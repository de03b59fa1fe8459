package org.limpid.internal.operator;

import org.limpid.internal.grid.Grid;
import org.limpid.internal.grid.Shape;
import org.limpid.internal.grid.Vectors;

/** Lets a matrix work on two flat arrays, whatever the rows of the grids. */
abstract class MatrixProduct implements LinearOperator {
    /** An element for each column. */
    final float[] x;

    /** An element for each row. */
    final float[] y;

    private final Shape domain;
    private final Shape range;

    MatrixProduct(Matrix matrix) {
        x = new float[matrix.columns()];
        y = new float[matrix.rows()];
        domain = Vectors.shape(x.length);
        range = Vectors.shape(y.length);
    }

    /** Sets y to A x. */
    abstract void forward();

    /** Sets x to A' y. */
    abstract void backward();

    @Override
    public final Shape domain() {
        return domain;
    }

    @Override
    public final Shape range() {
        return range;
    }

    @Override
    public final void apply(Grid in, Grid out) {
        Vectors.read(in, x);
        forward();
        Vectors.write(y, out);
    }

    @Override
    public final void applyAdjoint(Grid in, Grid out) {
        Vectors.read(in, y);
        backward();
        Vectors.write(x, out);
    }

    /** Where part {@code index} begins, when {@code count} things are shared evenly. */
    static int boundary(int index, int parts, int count) {
        return (int) ((long) count * index / parts);
    }
}
