package org.limpid.internal.term;

import java.util.Arrays;
import java.util.Set;
import org.limpid.internal.grid.Rows;
import org.limpid.internal.term.NoiseModel.Trait;

/** The Kullback-Leibler divergence for counts g that are not negative: g log(g / u) + u - g. */
public final class PoissonTerm implements DataTerm {
    public static final NoiseModel MODEL = new NoiseModel(
            "poisson",
            Set.of(Trait.CONVEX, Trait.VANISHING, Trait.PHOTONS, Trait.POISSON),
            (camera, peak) -> new PoissonTerm(peak),
            (camera, count) -> 1 / count);

    /** A transform in floats leaves an error of about a tenth of this, relative to the largest sample. */
    public static final float RESOLUTION = 1e-6f;

    /**
     * A step that removes more than this share of a counted pixel's prediction is taken to leave the domain. Rounding
     * would let one that removes it all pass at a finite cost, and the gradient there stalls a solver for good.
     */
    private static final float DEEPEST = 0.99f;

    private final float floor;

    /** Takes the largest count. Predictions are told from zero only down to the rounding error that it causes. */
    public PoissonTerm(double peak) {
        floor = (float) Math.max(0.1 * RESOLUTION * peak, Float.MIN_NORMAL);
    }

    @Override
    public void value(float[] u, float[] g, float[] out, float[] temp) {
        Rows.atLeast(out, u, floor);
        Rows.difference(temp, 1, g, out);
        Rows.divide(temp, temp, out);
        // Where g is 0 the logarithm is not needed, and this makes it a cheap log(1).
        Rows.wherePositive(temp, temp, g);
        Rows.atLeast(temp, temp, Math.nextUp(-1f));
        Rows.log1p(out, temp);
        for (int i = 0; i < out.length; i++) {
            out[i] = g[i] * out[i] + (u[i] - g[i]);
        }
    }

    @Override
    public void change(float[] u, float[] g, float[] step, float[] out, float[] temp) {
        Rows.atLeast(temp, u, floor);
        Rows.divide(temp, step, temp);
        Rows.wherePositive(temp, temp, g);
        Rows.log1p(out, temp, -DEEPEST);
        for (int i = 0; i < out.length; i++) {
            out[i] = step[i] - g[i] * out[i];
        }
    }

    @Override
    public void derivative(float[] u, float[] g, float[] out) {
        Rows.atLeast(out, u, floor);
        for (int i = 0; i < out.length; i++) {
            out[i] = 1 - g[i] / out[i];
        }
    }

    @Override
    public void positivePart(float[] u, float[] g, float[] out) {
        Arrays.fill(out, 1);
    }

    @Override
    public boolean hasConstantPositivePart() {
        return true;
    }

    /** No parabola lies above the logarithm, so this is the larger of the observed and expected second derivative. */
    @Override
    public void curvature(float[] u, float[] g, float[] out) {
        Rows.atLeast(out, u, 1000 * floor);
        for (int i = 0; i < out.length; i++) {
            out[i] = Math.max(g[i] / out[i], 1) / out[i];
        }
    }

    /**
     * The parabola that also meets phi at the background b, which must be positive. With t = u / b - 1, its curvature
     * is 2 g (log(1 + t) - t / (1 + t)) / (b t)^2, which cancels for small t and rises to g / b^2 there.
     */
    @Override
    public void majorant(float[] u, float[] g, float background, float[] out) {
        double b = background;
        for (int i = 0; i < out.length; i++) {
            double t = u[i] / b - 1;
            double share = t < 1e-4 ? 1 : 2 * (Math.log(1 + t) - t / (1 + t)) / (t * t);
            out[i] = (float) (share * g[i] / (b * b));
        }
    }
}
