package org.limpid.internal.term;

import java.util.Arrays;
import java.util.Set;
import org.limpid.internal.grid.Rows;
import org.limpid.internal.term.NoiseModel.Trait;

/** Least squares: (u - g)^2 / 2. */
public final class GaussianTerm implements DataTerm {
    public static final NoiseModel MODEL = new NoiseModel(
            "gaussian",
            Set.of(Trait.CONVEX, Trait.VANISHING, Trait.LEAST_SQUARES),
            (camera, peak) -> new GaussianTerm(),
            (camera, count) -> 1.0);

    @Override
    public void value(float[] u, float[] g, float[] out, float[] temp) {
        for (int i = 0; i < out.length; i++) {
            float residual = u[i] - g[i];
            out[i] = 0.5f * residual * residual;
        }
    }

    @Override
    public void change(float[] u, float[] g, float[] step, float[] out, float[] temp) {
        for (int i = 0; i < out.length; i++) {
            out[i] = step[i] * (u[i] - g[i] + 0.5f * step[i]);
        }
    }

    @Override
    public void derivative(float[] u, float[] g, float[] out) {
        Rows.difference(out, 1, u, g);
    }

    @Override
    public void positivePart(float[] u, float[] g, float[] out) {
        for (int i = 0; i < out.length; i++) {
            out[i] = u[i] - Math.min(g[i], 0);
        }
    }

    @Override
    public void curvature(float[] u, float[] g, float[] out) {
        Arrays.fill(out, 1);
    }

    @Override
    public boolean hasConstantCurvature() {
        return true;
    }
}
