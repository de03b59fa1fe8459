package org.limpid.restore;

/**
 * A data term of your own, for {@link Deconvolution.Builder#customDataTerm}: the sum of a cost over the pixels that
 * count. Both arguments are in counts, and the prediction includes the background. Several threads call it at once.
 */
public interface CustomDataTerm {
    /** The cost of one pixel. It is least where the two agree, and infinite for a prediction that is not allowed. */
    double cost(double predicted, double measured);

    /** Its derivative with respect to the prediction. */
    double derivative(double predicted, double measured);

    /** Its second derivative, or a positive stand-in for that. It scales the steps, and does not change the minimum. */
    double curvature(double predicted, double measured);

    /** Whether the solvers for convex models may be used. */
    default boolean isConvex() {
        return false;
    }
}
