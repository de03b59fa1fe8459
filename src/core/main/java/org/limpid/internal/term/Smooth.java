package org.limpid.internal.term;

import org.limpid.internal.grid.Grid;

/**
 * A data term behind a linear operator, plus any smooth prior. An iteration costs one product with the operator and one
 * with its adjoint, however often the line search backtracks. It also knows enough of its curvature for a metric.
 */
public interface Smooth extends Differentiable {
    /** Writes the back-projection of one of the data term's weights at the current point. */
    void dataWeights(Weights weights, Grid out);

    /** Whether those weights are the same at every point. */
    boolean isConstant(Weights weights);

    /** Adds to out a multiple of one row of the diagonal of the prior's curvature at the current point. */
    void addPriorCurvature(int row, float factor, float[] out, float[] temp);

    /** The diagonal matrices from which a metric can be made. */
    enum Weights {
        /** V in the split of the data term's gradient into V - U, with neither negative. */
        POSITIVE_PART,
        /** A diagonal above the data term's curvature: A' (omega A 1). */
        CURVATURE,
        /** The same, with omega so large that the parabola lies above the data term wherever x is not negative. */
        MAJORANT
    }
}
