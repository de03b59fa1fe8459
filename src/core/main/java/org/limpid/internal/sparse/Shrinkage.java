package org.limpid.internal.sparse;

/**
 * The penalty rho on one coefficient, as row kernels. Rows other than the weights and v may be longer than needed.
 * The smoothed family of Elad, Matalon and Zibulevsky, |z| - s log(1 + |z| / s), is l1 at s = 0.
 */
public interface Shrinkage {
    Shrinkage L1 = new SmoothedL1(0);
    Shrinkage L2 = new SquaredPenalty();

    static Shrinkage smoothed(double s) {
        return new SmoothedL1((float) s);
    }

    /** Whether rho is a parabola. */
    boolean isQuadratic();

    /** Adds w rho(z) to the total. */
    void addValue(float[] z, float[] w, float[] total, float[] temp);

    /** Sets the first and the second derivative of w rho at z. Both are 0 at a kink. */
    void derive(float[] z, float[] w, float[] first, float[] second);

    /** Replaces v by the z that minimises (z - v)^2 / 2 + delta rho(z). May overwrite delta. */
    void shrink(float[] v, float[] delta, float[] temp);
}
