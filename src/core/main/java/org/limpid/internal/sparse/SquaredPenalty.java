package org.limpid.internal.sparse;

/** The penalty z^2. */
final class SquaredPenalty implements Shrinkage {
    @Override
    public boolean isQuadratic() {
        return true;
    }

    @Override
    public void addValue(float[] z, float[] w, float[] total, float[] temp) {
        for (int i = 0; i < w.length; i++) {
            total[i] += w[i] * z[i] * z[i];
        }
    }

    @Override
    public void derive(float[] z, float[] w, float[] first, float[] second) {
        for (int i = 0; i < w.length; i++) {
            second[i] = 2 * w[i];
            first[i] = 2 * w[i] * z[i];
        }
    }

    @Override
    public void shrink(float[] v, float[] delta, float[] temp) {
        for (int i = 0; i < v.length; i++) {
            v[i] /= 1 + 2 * delta[i];
        }
    }
}
