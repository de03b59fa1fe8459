package org.limpid.internal.fourier;

/** Turns rows into columns. The JIT does not vectorise this, so it is unrolled by hand. */
final class Transpose {
    private Transpose() {}

    /** Sets {@code target[firstTarget + c][r]} to {@code source[firstSource + r][c]} for each row and column. */
    static void copy(float[][] source, int firstSource, float[][] target, int firstTarget, int rows, int columns) {
        int r = 0;
        for (; r + 8 <= rows; r += 8) {
            eightRows(source, firstSource + r, target, firstTarget, r, columns);
        }
        for (; r < rows; r++) {
            float[] row = source[firstSource + r];
            for (int c = 0; c < columns; c++) {
                target[firstTarget + c][r] = row[c];
            }
        }
    }

    private static void eightRows(float[][] source, int s, float[][] target, int t, int r, int columns) {
        float[] r0 = source[s];
        float[] r1 = source[s + 1];
        float[] r2 = source[s + 2];
        float[] r3 = source[s + 3];
        float[] r4 = source[s + 4];
        float[] r5 = source[s + 5];
        float[] r6 = source[s + 6];
        float[] r7 = source[s + 7];
        for (int c = 0; c < columns; c++) {
            float[] column = target[t + c];
            // All loads come first, since the JIT may not move one past a store.
            float v0 = r0[c];
            float v1 = r1[c];
            float v2 = r2[c];
            float v3 = r3[c];
            float v4 = r4[c];
            float v5 = r5[c];
            float v6 = r6[c];
            float v7 = r7[c];
            // The last index first, so that one bounds check serves the rest.
            column[r + 7] = v7;
            column[r] = v0;
            column[r + 1] = v1;
            column[r + 2] = v2;
            column[r + 3] = v3;
            column[r + 4] = v4;
            column[r + 5] = v5;
            column[r + 6] = v6;
        }
    }
}
