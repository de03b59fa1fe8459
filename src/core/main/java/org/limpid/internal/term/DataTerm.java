package org.limpid.internal.term;

/**
 * A noise model: the cost phi(u, g) of predicting u where g was measured. Each method works elementwise on rows and
 * overwrites {@code out}. Rows named {@code temp} are lent as scratch. No two arguments are the same row.
 */
public interface DataTerm {
    void value(float[] u, float[] g, float[] out, float[] temp);

    /** Writes phi(u + step) - phi(u), without the cancellation of subtracting the two; infinite outside the domain. */
    void change(float[] u, float[] g, float[] step, float[] out, float[] temp);

    /** Writes the derivative with respect to u. */
    void derivative(float[] u, float[] g, float[] out);

    /** Writes the positive part of the derivative, when that is split into a difference of two parts. */
    void positivePart(float[] u, float[] g, float[] out);

    /** Whether the positive part is the same for every u. */
    default boolean hasConstantPositivePart() {
        return false;
    }

    /** Writes the curvature of a parabola that touches phi at u and, where one exists, lies above it. */
    void curvature(float[] u, float[] g, float[] out);

    /** Writes the curvature of a parabola that touches phi at u, and lies above it from the background up. */
    default void majorant(float[] u, float[] g, float background, float[] out) {
        curvature(u, g, out);
    }

    /** Whether the curvature is the same for every u. */
    default boolean hasConstantCurvature() {
        return false;
    }
}
