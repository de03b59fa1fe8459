package org.limpid.internal.sparse;

import java.util.Arrays;

/** The penalty |z| - s log(1 + |z| / s), equation 2.8 of Elad, Matalon and Zibulevsky. */
record SmoothedL1(float s) implements Shrinkage {
    /** This many square roots bring 1 + |z| / s into the range of the series, for ratios up to 1e8. */
    private static final int ROOTS = 5;

    /** Keeps a quotient of zeros at zero. */
    private static final float TINY = 1e-30f;

    @Override
    public boolean isQuadratic() {
        return false;
    }

    @Override
    public void addValue(float[] z, float[] w, float[] total, float[] temp) {
        if (s == 0) {
            Arrays.fill(temp, 0);
        } else {
            logarithms(z, w.length, temp);
        }
        float smoothing = s;
        for (int i = 0; i < w.length; i++) {
            total[i] += w[i] * (Math.abs(z[i]) - smoothing * temp[i]);
        }
    }

    /** Of 1 + |z| / s. Math.log would cost more than the rest of an iteration. */
    private void logarithms(float[] z, int length, float[] t) {
        float scale = 1 / s;
        for (int i = 0; i < length; i++) {
            t[i] = Math.abs(z[i]) * scale;
        }
        for (int root = 0; root < ROOTS; root++) {
            for (int i = 0; i < length; i++) {
                t[i] /= 1 + (float) Math.sqrt(1 + t[i]);
            }
        }
        for (int i = 0; i < length; i++) {
            t[i] /= 2 + t[i];
        }
        for (int i = 0; i < length; i++) {
            float square = t[i] * t[i];
            t[i] *= (2 << ROOTS) * (1 + square * (1f / 3 + square * (1f / 5 + square * (1f / 7 + square * (1f / 9)))));
        }
    }

    @Override
    public void derive(float[] z, float[] w, float[] first, float[] second) {
        float smoothing = s;
        float floor = s + TINY;
        for (int i = 0; i < w.length; i++) {
            second[i] = 1 / (floor + Math.abs(z[i]));
        }
        for (int i = 0; i < w.length; i++) {
            first[i] = w[i] * (z[i] * second[i]);
        }
        for (int i = 0; i < w.length; i++) {
            second[i] = w[i] * (smoothing * second[i]) * second[i];
        }
    }

    /**
     * With e = |v| - delta - s and q = sqrt(e^2 + 4 s |v|), equation 2.13 is (e + q) / 2, which cancels where e is
     * negative. Written as max(e, 0) + 2 s |v| / (q + |e|), it never does.
     */
    @Override
    public void shrink(float[] v, float[] delta, float[] temp) {
        float smoothing = s;
        for (int i = 0; i < v.length; i++) {
            temp[i] = Math.abs(v[i]) - delta[i] - smoothing;
        }
        for (int i = 0; i < v.length; i++) {
            delta[i] = (float) Math.sqrt(temp[i] * temp[i] + 4 * smoothing * Math.abs(v[i]));
        }
        for (int i = 0; i < v.length; i++) {
            delta[i] = 2 * smoothing / (delta[i] + Math.abs(temp[i]) + TINY);
        }
        for (int i = 0; i < v.length; i++) {
            v[i] *= delta[i] + Math.max(temp[i], 0) / (Math.abs(v[i]) + TINY);
        }
    }
}
