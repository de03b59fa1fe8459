package org.limpid.internal.imaging.noise;

import java.util.Arrays;
import org.limpid.internal.grid.Grid;
import org.limpid.internal.grid.Quantiles;

/**
 * A few pixels of one slice, and their finite differences. NaN pixels spoil only the differences that touch them. Thousands
 * of patches are measured before the JIT has warmed up, so the loops are few, long and plain.
 */
final class BlockDifferences {
    /** The highest order of difference, for which a patch has a rim of half as many pixels. */
    static final int HIGHEST = 6;

    private static final double[][] STENCILS = new double[HIGHEST + 1][];

    static {
        Arrays.setAll(STENCILS, BlockDifferences::stencil);
    }

    /** Row after row, with the rim. */
    private final double[] pixels;

    private final int columns;
    private final int rows;
    private final int rimX;
    private final int rimY;

    /** The patch whose first pixel, with the rim, is at x0, y0. It is cut off where the slice ends. */
    BlockDifferences(Grid image, int x0, int y0, int z, int width, int height) {
        rimX = rim(image.shape().nx());
        rimY = rim(image.shape().ny());
        columns = Math.min(width + 2 * rimX, image.shape().nx() - x0);
        rows = Math.min(height + 2 * rimY, image.shape().ny() - y0);
        pixels = new double[rows * columns];
        for (int y = 0; y < rows; y++) {
            float[] row = image.row(y0 + y, z);
            for (int x = 0; x < columns; x++) {
                pixels[y * columns + x] = row[x0 + x];
            }
        }
    }

    /** The rim that an axis of this size has room for. */
    static int rim(int size) {
        return size > 2 * HIGHEST ? HIGHEST / 2 : size > 2 ? 1 : 0;
    }

    /** The differences of the given orders along x and y, scaled so that white noise keeps its variance. */
    private double[] differences(int orderX, int orderY) {
        return filtered(along(orderX, rimX), along(orderY, rimY));
    }

    double variance(int orderX, int orderY) {
        return meanSquare(differences(orderX, orderY), 0);
    }

    /** The variance of the pixels about their mean. */
    double spread() {
        double[] values = differences(0, 0);
        return values.length == 0 ? 0 : meanSquare(values, mean(values));
    }

    /** The mean, with each pixel weighted as its noise is in a variance. */
    double mean() {
        return mean(filtered(squared(along(2, rimX)), squared(along(2, rimY))));
    }

    /** The half width of Cauchy noise, which is its median size, and which a stencil multiplies by its absolute sum. */
    double cauchyScale() {
        double[] sizes = differences(2, 2);
        for (int i = 0; i < sizes.length; i++) {
            sizes[i] = Math.abs(sizes[i]);
        }

        return Quantiles.median(sizes) / (absoluteSum(along(2, rimX)) * absoluteSum(along(2, rimY)));
    }

    /** Whether it straddles the edge of padding: one side is constant, and far below the rest. */
    boolean touchesPadding() {
        return isPadding(0, 1, columns)
                || isPadding(pixels.length - columns, 1, columns)
                || isPadding(0, columns, rows)
                || isPadding(columns - 1, columns, rows);
    }

    private boolean isPadding(int first, int stride, int count) {
        int equal = 0;
        while (equal < count && pixels[first + equal * stride] == pixels[first]) {
            equal++;
        }
        return count > HIGHEST && equal == count && mean() - pixels[first] > 3 * Math.sqrt(variance(2, 2));
    }

    boolean isLine() {
        return rimX == 0 || rimY == 0;
    }

    boolean holds(double value) {
        return Arrays.stream(pixels).anyMatch(pixel -> pixel == value);
    }

    /** The values inside the rim that are not NaN. */
    private double[] filtered(double[] across, double[] down) {
        int width = columns - 2 * rimX;
        int height = rows - 2 * rimY;
        // Whole rows are filtered as one line. What wraps from one row into the next falls on the rim.
        int length = (height - 1) * columns + width;
        double[] alongY = filtered(pixels, (rimY - down.length / 2) * columns, columns, down, length + 2 * rimX);
        double[] both = filtered(alongY, rimX - across.length / 2, 1, across, length);
        int count = 0;
        for (int y = 0; y < height; y++) {
            for (int i = y * columns; i < y * columns + width; i++) {
                if (!Double.isNaN(both[i])) {
                    both[count++] = both[i];
                }
            }
        }
        return Arrays.copyOf(both, count);
    }

    private static double[] filtered(double[] line, int first, int stride, double[] weights, int length) {
        double[] sums = new double[length];
        for (int j = 0; j < weights.length; j++) {
            double weight = weights[j];
            int shift = first + j * stride;
            for (int i = 0; i < length; i++) {
                sums[i] += weight * line[shift + i];
            }
        }
        return sums;
    }

    private static double mean(double[] values) {
        double sum = 0;
        for (double value : values) {
            sum += value - values[0];
        }
        // Counted from the first, so that equal values have exactly their own mean.
        return values.length == 0 ? Double.NaN : values[0] + sum / values.length;
    }

    private static double meanSquare(double[] values, double about) {
        double squares = 0;
        for (double value : values) {
            squares += (value - about) * (value - about);
        }
        return squares / values.length;
    }

    private static double[] along(int order, int rim) {
        return STENCILS[Math.min(order, 2 * rim)];
    }

    /** Binomial coefficients of alternating sign, with squares that sum to 1. */
    private static double[] stencil(int order) {
        double[] weights = new double[order + 1];
        Arrays.setAll(weights, i -> i == 0 ? 1 : -weights[i - 1] * (order - i + 1) / i);
        double norm = Math.sqrt(Arrays.stream(squared(weights)).sum());
        return Arrays.stream(weights).map(weight -> weight / norm).toArray();
    }

    private static double[] squared(double[] weights) {
        double[] squares = new double[weights.length];
        for (int i = 0; i < squares.length; i++) {
            squares[i] = weights[i] * weights[i];
        }
        return squares;
    }

    private static double absoluteSum(double[] weights) {
        double sum = 0;
        for (double weight : weights) {
            sum += Math.abs(weight);
        }
        return sum;
    }
}
