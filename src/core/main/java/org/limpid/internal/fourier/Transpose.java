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
            // The last index first, so that one bounds check serves the rest.
            column[r + 7] = r7[c];
            column[r] = r0[c];
            column[r + 1] = r1[c];
            column[r + 2] = r2[c];
            column[r + 3] = r3[c];
            column[r + 4] = r4[c];
            column[r + 5] = r5[c];
            column[r + 6] = r6[c];
        }
    }
}
