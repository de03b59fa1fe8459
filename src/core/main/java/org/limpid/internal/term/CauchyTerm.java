package org.limpid.internal.term;

import java.util.Set;
import org.limpid.internal.grid.Rows;
import org.limpid.internal.term.NoiseModel.Trait;

/** Heavy-tailed noise: log(scale^2 + (u - g)^2) / 2. Bonettini et al., equation 46. */
public final class CauchyTerm implements DataTerm {
    public static final NoiseModel MODEL = new NoiseModel(
            "cauchy",
            Set.of(Trait.HEAVY_TAILED),
            (camera, peak) -> new CauchyTerm(camera.cauchyScale()),
            (camera, count) -> 1 / (camera.cauchyScale() * camera.cauchyScale()));

    private final float squaredScale;

    public CauchyTerm(double scale) {
        squaredScale = (float) (scale * scale);
    }

    @Override
    public void value(float[] u, float[] g, float[] out, float[] temp) {
        for (int i = 0; i < out.length; i++) {
            double residual = (double) u[i] - g[i];
            out[i] = (float) (0.5 * Math.log(squaredScale + residual * residual));
        }
    }

    @Override
    public void change(float[] u, float[] g, float[] step, float[] out, float[] temp) {
        curvature(u, g, temp);
        for (int i = 0; i < out.length; i++) {
            temp[i] *= step[i] * (2 * (u[i] - g[i]) + step[i]);
        }
        // The true ratio is above -1, but rounding reaches it when a step removes a huge residual.
        Rows.atLeast(temp, temp, Math.nextUp(-1f));
        Rows.log1p(out, temp);
        Rows.scale(out, 0.5f, out);
    }

    @Override
    public void derivative(float[] u, float[] g, float[] out) {
        curvature(u, g, out);
        for (int i = 0; i < out.length; i++) {
            out[i] *= u[i] - g[i];
        }
    }

    @Override
    public void positivePart(float[] u, float[] g, float[] out) {
        curvature(u, g, out);
        for (int i = 0; i < out.length; i++) {
            out[i] *= u[i] - Math.min(g[i], 0);
        }
    }

    @Override
    public void curvature(float[] u, float[] g, float[] out) {
        float square = squaredScale;
        for (int i = 0; i < out.length; i++) {
            float residual = u[i] - g[i];
            out[i] = 1 / (square + residual * residual);
        }
    }
}
