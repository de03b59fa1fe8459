package org.limpid.internal.operator;

import org.limpid.internal.grid.Workers;

/** A matrix that is held in memory. It never changes, so any number of operators may share it. */
public sealed interface Matrix permits DenseMatrix, SparseMatrix {
    int rows();

    int columns();

    /** The sum of all entries. */
    double sum();

    /**
     * The product with {@code factor} times this matrix, between grids that hold vectors in storage order. Its results
     * do not depend on the number of threads. One thread at a time may use it.
     */
    LinearOperator operator(double factor, Workers workers);
}
