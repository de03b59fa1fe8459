package org.limpid.internal.fourier;

/** Turns rows into columns. The JIT does not vectorise this, so it is laid out for the cache instead. */
final class Transpose {
    private static final int TILE = 256;

    private Transpose() {}

    /** Sets {@code target[c][r]} to {@code source[r][c]} for the given numbers of rows and columns. */
    static void copy(float[][] source, float[][] target, int rows, int columns) {
        for (int from = 0; from < columns; from += TILE) {
            int to = Math.min(columns, from + TILE);
            int r = 0;
            for (; r + 8 <= rows; r += 8) {
                eightRows(source, target, r, from, to);
            }
            for (; r < rows; r++) {
                float[] row = source[r];
                for (int c = from; c < to; c++) {
                    target[c][r] = row[c];
                }
            }
        }
    }

    private static void eightRows(float[][] source, float[][] target, int r, int from, int to) {
        float[] r0 = source[r];
        float[] r1 = source[r + 1];
        float[] r2 = source[r + 2];
        float[] r3 = source[r + 3];
        float[] r4 = source[r + 4];
        float[] r5 = source[r + 5];
        float[] r6 = source[r + 6];
        float[] r7 = source[r + 7];
        for (int c = from; c < to; c++) {
            float[] column = target[c];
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
