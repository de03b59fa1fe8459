package org.limpid.internal.imaging.faults;

import java.util.List;
import java.util.Map;
import java.util.TreeMap;

/**
 * Finds the values with which software has padded an image, in areas of any outline. Such a value comes in long runs that end
 * abruptly in noise. True zeros end in single photons, or in a flank that the blur has made gradual.
 */
final class FillValues {
    /** The length of a long run, and the pixels behind it that are looked at. */
    static final int LONG = 12;

    private static final int BEHIND = 4;

    /** Of at least so many ends, more than half must be abrupt. */
    private static final int FEWEST_ENDS = 16;

    /** A drawing has many flat areas. */
    private static final int MOST_VALUES = 1024;

    /** For each value, the ends of its long runs, and the abrupt ones among them. */
    private final Map<Float, long[]> ends = new TreeMap<>();

    /** The index behind the run that begins at x. */
    static int endOfRun(float[] row, int x) {
        int end = x + 1;
        while (end < row.length && row[end] == row[x]) {
            end++;
        }
        return end;
    }

    void add(float[] row) {
        int x = 0;
        while (x < row.length) {
            int end = endOfRun(row, x);
            if (end - x >= LONG && (ends.size() < MOST_VALUES || ends.containsKey(row[x]))) {
                judge(row, x, -1);
                judge(row, end - 1, 1);
            }
            x = end;
        }
    }

    private void judge(float[] row, int end, int direction) {
        int furthest = end + BEHIND * direction;
        if (furthest < 0 || furthest >= row.length) {
            return;
        }
        double sum = 0;
        int changes = 0;
        int returns = 0;
        for (int x = end + direction; x != furthest + direction; x += direction) {
            sum += Math.abs(row[x] - row[end]);
            changes += row[x] != row[x - direction] ? 1 : 0;
            returns += row[x] == row[end] ? 1 : 0;
        }
        if (Double.isFinite(sum)) {
            // Interpolation may have mixed the first pixel with the padding.
            double near = Math.abs(row[end + direction] - row[end]) + Math.abs(row[end + 2 * direction] - row[end]);
            long[] tally = ends.computeIfAbsent(row[end], value -> new long[2]);
            tally[0]++;
            tally[1] +=
                    returns == 0 && changes > 2 && near > 0.3 * sum && Math.abs(row[furthest] - row[end]) > 0.1 * sum
                            ? 1
                            : 0;
        }
    }

    /** Those below the ceiling, from which pixels are saturated. */
    List<Float> below(float ceiling) {
        return ends.entrySet().stream()
                .filter(entry -> entry.getKey() < ceiling
                        && entry.getValue()[0] >= FEWEST_ENDS
                        && 2 * entry.getValue()[1] > entry.getValue()[0])
                .map(Map.Entry::getKey)
                .toList();
    }
}
