package org.limpid.internal.codec;

import java.util.Arrays;
import java.util.function.IntUnaryOperator;
import org.limpid.internal.grid.Grid;

/**
 * Passes the levels of a {@link Sketch} through a coder, row by row. What the coder returns is stored, so this reads as
 * well as it writes. Contexts and predictions come from the last kept pixel of each nearby column, in whole numbers.
 */
final class LevelCode {
    private static final int CROWD_REACH = 5;
    private static final int MOST_CROWD = 7;
    private static final int VALUE_REACH = 8;
    private static final int MOST_SPREAD = 5;
    private static final long NEAREST_WEIGHT = 1 << 16;

    /** The most bits of a difference between two levels. */
    private static final int MOST_BITS = 24;

    /** Where each kind of context begins. Those of the mask come first. */
    private static final int LENGTHS = 12 * (MOST_CROWD + 1);

    private static final int LEADING = LENGTHS + (MOST_SPREAD + 1) * MOST_BITS;
    private static final int TRAILING = LEADING + MOST_BITS + 1;
    private static final int SIGN = TRAILING + 1;
    static final int CONTEXTS = SIGN + 1;

    private final Grid levels;
    private final BitCoder coder;
    private final int width;

    /** For each column, the row of its last kept pixel; -1 if it has none. */
    private final int[] lastRows;

    private int lastLevel;

    LevelCode(Grid levels, BitCoder coder) {
        this.levels = levels;
        this.coder = coder;
        width = levels.shape().nx();
        lastRows = new int[width];
        Arrays.fill(lastRows, -1);
    }

    void run() {
        for (int y = 0; y < levels.shape().ny(); y++) {
            float[] row = levels.row(y);
            for (int x = 0; x < width; x++) {
                if (coder.code(maskContext(x, y), !Float.isNaN(row[x]))) {
                    lastLevel = codeLevel(x, y, (int) row[x]);
                    lastRows[x] = y;
                    row[x] = (float) lastLevel;
                } else {
                    row[x] = Float.NaN;
                }
            }
        }
    }

    private int maskContext(int x, int y) {
        int crowd = 0;
        for (int i = Math.max(0, x - CROWD_REACH); i <= Math.min(width - 1, x + CROWD_REACH); i++) {
            crowd += lastRows[i] >= Math.max(0, y - CROWD_REACH) ? 1 : 0;
        }
        int corners = kept(x - 1, y - 1) + kept(x + 1, y - 1);
        return kept(x - 1, y) + 2 * kept(x, y - 1) + 4 * corners + 12 * Math.min(crowd, MOST_CROWD);
    }

    private int kept(int x, int y) {
        return x < 0 || x >= width || y < 0 || Float.isNaN(levels.row(y)[x]) ? 0 : 1;
    }

    private int codeLevel(int x, int y, int level) {
        int guess = nearMean(x, y, near -> near, lastLevel);
        int spread = bits(nearMean(x, y, near -> Math.abs(near - guess), 0));
        int coded = guess + codeDifference(level - guess, Math.min(spread, MOST_SPREAD));
        if (Math.abs(coded) > Sketch.MOST_LEVEL) {
            throw UnreadableException.damaged("a grey value is out of range");
        }
        return coded;
    }

    /** A rounded mean over the levels nearby, weighted by the inverse fourth power of their distance. */
    private int nearMean(int x, int y, IntUnaryOperator term, int ifNone) {
        long sum = 0;
        long weights = 0;
        for (int i = Math.max(0, x - VALUE_REACH); i <= Math.min(width - 1, x + VALUE_REACH); i++) {
            if (lastRows[i] >= 0) {
                long squared = (long) (i - x) * (i - x) + (long) (y - lastRows[i]) * (y - lastRows[i]);
                long weight = NEAREST_WEIGHT / squared / squared;
                sum += weight * term.applyAsInt((int) levels.row(lastRows[i])[i]);
                weights += weight;
            }
        }
        return weights == 0 ? ifNone : (int) Math.floorDiv(sum + weights / 2, weights);
    }

    /** The number of bits of its size in unary, those bits but the first, and its sign. */
    private int codeDifference(int difference, int spread) {
        int size = Math.abs(difference);
        int length = 0;
        while (length < MOST_BITS && coder.code(LENGTHS + spread * MOST_BITS + length, length < bits(size))) {
            length++;
        }
        int coded = Math.min(length, 1);
        for (int bit = length - 2; bit >= 0; bit--) {
            boolean one = coder.code(bit == length - 2 ? LEADING + length : TRAILING, ((size >> bit) & 1) == 1);
            coded = 2 * coded + (one ? 1 : 0);
        }
        return coded > 0 && coder.code(SIGN, difference < 0) ? -coded : coded;
    }

    private static int bits(int size) {
        return Integer.SIZE - Integer.numberOfLeadingZeros(size);
    }
}
