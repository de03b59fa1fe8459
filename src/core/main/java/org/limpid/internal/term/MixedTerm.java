package org.limpid.internal.term;

import java.util.Set;
import org.limpid.internal.grid.Rows;
import org.limpid.internal.term.NoiseModel.Trait;

/**
 * Gaussian noise whose variance v = u + b is that of the counts plus the read noise: ((u - g)^2 / v + log v) / 2.
 * Bonettini et al., equation 42, with a = 1.
 */
public final class MixedTerm implements DataTerm {
    public static final NoiseModel MODEL = new NoiseModel(
            "mixed",
            Set.of(Trait.PHOTONS, Trait.USES_READ_NOISE),
            (camera, peak) -> new MixedTerm(camera.readVariance()),
            (camera, count) -> 1 / (count + camera.readVariance()));

    private final float readVariance;

    /** Takes b, which is positive. */
    public MixedTerm(double readVariance) {
        this.readVariance = (float) readVariance;
    }

    @Override
    public void value(float[] u, float[] g, float[] out, float[] temp) {
        variance(u, out);
        for (int i = 0; i < out.length; i++) {
            float residual = u[i] - g[i];
            out[i] = 0.5f * (residual * (residual / out[i]) + (float) Math.log(out[i]));
        }
    }

    /** With r = u - g and t = s / v, twice the change is (s (2r + s) - r^2 t) / (v + s) + log(1 + t). */
    @Override
    public void change(float[] u, float[] g, float[] step, float[] out, float[] temp) {
        variance(u, temp);
        Rows.divide(out, step, temp);
        // Rounding can take u + s below zero, which the variance does not follow.
        for (int i = 0; i < out.length; i++) {
            temp[i] = Math.max(out[i], readVariance / temp[i] - 1);
        }
        Rows.atLeast(temp, temp, Math.nextUp(-1f));
        Rows.log1p(out, temp);
        for (int i = 0; i < out.length; i++) {
            float residual = u[i] - g[i];
            temp[i] = step[i] * (2 * residual + step[i]) - residual * residual * temp[i];
        }
        float b = readVariance;
        for (int i = 0; i < out.length; i++) {
            out[i] = 0.5f * (out[i] + temp[i] / (Math.max(u[i] + step[i], 0) + b));
        }
    }

    @Override
    public void derivative(float[] u, float[] g, float[] out) {
        variance(u, out);
        for (int i = 0; i < out.length; i++) {
            float ratio = (u[i] - g[i]) / out[i];
            out[i] = ratio * (1 - 0.5f * ratio) + 0.5f / out[i];
        }
    }

    @Override
    public void positivePart(float[] u, float[] g, float[] out) {
        variance(u, out);
        float b = readVariance;
        for (int i = 0; i < out.length; i++) {
            float v = out[i];
            out[i] = 0.5f * ((v - b - Math.min(g[i], 0)) / v * (v + Math.abs(g[i] + b)) + 1) / v;
        }
    }

    @Override
    public void curvature(float[] u, float[] g, float[] out) {
        variance(u, out);
        float b = readVariance;
        for (int i = 0; i < out.length; i++) {
            float ratio = (g[i] + b) / out[i];
            out[i] = ratio * ratio / b;
        }
    }

    private void variance(float[] u, float[] out) {
        Rows.atLeast(out, u, 0);
        Rows.shift(out, out, readVariance);
    }
}
