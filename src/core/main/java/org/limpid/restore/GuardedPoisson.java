package org.limpid.restore;

import org.limpid.internal.model.DataTerm;
import org.limpid.internal.model.PoissonTerm;

/**
 * The Poisson term for counts of at most 1, whose line search keeps predictions away from zero. Under a sparse matrix,
 * one step can switch off every unknown that a count sees. Rounding then hides the infinite cost, and a solver takes
 * hundreds of iterations to come back.
 */
final class GuardedPoisson implements DataTerm {
    /** The largest share of a prediction that one step may take, where something was counted. */
    private static final float MOST_LOSS = 0.9f;

    private final PoissonTerm term = new PoissonTerm(1);

    @Override
    public void change(float[] u, float[] g, float[] step, float[] out, float[] temp) {
        term.change(u, g, step, out, temp);
        for (int i = 0; i < out.length; i++) {
            if (step[i] < -MOST_LOSS * u[i] && g[i] > 0 && step[i] < 0) {
                out[i] = Float.POSITIVE_INFINITY;
            }
        }
    }

    @Override
    public void value(float[] u, float[] g, float[] out, float[] temp) {
        term.value(u, g, out, temp);
    }

    @Override
    public void derivative(float[] u, float[] g, float[] out) {
        term.derivative(u, g, out);
    }

    @Override
    public void positivePart(float[] u, float[] g, float[] out) {
        term.positivePart(u, g, out);
    }

    @Override
    public boolean hasConstantPositivePart() {
        return term.hasConstantPositivePart();
    }

    @Override
    public void curvature(float[] u, float[] g, float[] out) {
        term.curvature(u, g, out);
    }

    @Override
    public void majorant(float[] u, float[] g, float background, float[] out) {
        term.majorant(u, g, background, out);
    }
}
