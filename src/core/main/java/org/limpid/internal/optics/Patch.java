package org.limpid.internal.optics;

import java.util.Arrays;
import java.util.stream.Stream;
import org.limpid.internal.grid.Grid;

/** A few pixels of one slice, and their finite differences. NaN pixels spoil only the differences that touch them. */
final class Patch {
    /** The highest order of difference, for which a patch has a rim of half as many pixels. */
    static final int HIGHEST = 6;

    private static final double[][] STENCILS = new double[HIGHEST + 1][];

    static {
        Arrays.setAll(STENCILS, Patch::stencil);
    }

    private final double[][] pixels;
    private final int rimX;
    private final int rimY;

    /** The patch whose first pixel, with the rim, is at x0, y0. It is cut off where the slice ends. */
    Patch(Grid image, int x0, int y0, int z, int width, int height) {
        rimX = rim(image.shape().nx());
        rimY = rim(image.shape().ny());
        pixels = new double[Math.min(height + 2 * rimY, image.shape().ny() - y0)]
                [Math.min(width + 2 * rimX, image.shape().nx() - x0)];
        for (int y = 0; y < pixels.length; y++) {
            float[] row = image.row(y0 + y, z);
            Arrays.setAll(pixels[y], x -> row[x0 + x]);
        }
    }

    /** The rim that an axis of this size has room for. */
    static int rim(int size) {
        return size > 2 * HIGHEST ? HIGHEST / 2 : size > 2 ? 1 : 0;
    }

    /** The differences of the given orders along x and y, scaled so that white noise keeps its variance. */
    double[] differences(int orderX, int orderY) {
        return filtered(along(orderX, rimX), along(orderY, rimY));
    }

    double variance(int orderX, int orderY) {
        double[] differences = differences(orderX, orderY);
        double squares = 0;
        for (double difference : differences) {
            squares += difference * difference;
        }
        return squares / differences.length;
    }

    /** The variance of the pixels about their mean. */
    double spread() {
        double[] values = differences(0, 0);
        double mean = Arrays.stream(values).average().orElse(0);
        return Arrays.stream(values)
                .map(value -> (value - mean) * (value - mean))
                .average()
                .orElse(0);
    }

    /** The mean, with each pixel weighted as its noise is in a variance. */
    double mean() {
        double[] means = filtered(squared(along(2, rimX)), squared(along(2, rimY)));
        return Arrays.stream(means).average().orElse(Double.NaN);
    }

    /** The half width of Cauchy noise, which is its median size, and which a stencil multiplies by its absolute sum. */
    double cauchyScale() {
        double[] sizes =
                Arrays.stream(differences(2, 2)).map(Math::abs).sorted().toArray();
        return sizes[sizes.length / 2] / (absoluteSum(along(2, rimX)) * absoluteSum(along(2, rimY)));
    }

    /** Whether it straddles the edge of padding: one side is constant, and far below the rest. */
    boolean touchesPadding() {
        double[] first = pixels[0];
        double[] last = pixels[pixels.length - 1];
        Stream<double[]> columns = Stream.of(0, first.length - 1)
                .map(x -> Arrays.stream(pixels).mapToDouble(row -> row[x]).toArray());
        return Stream.concat(Stream.of(first, last), columns)
                .filter(side -> side.length > HIGHEST && Arrays.stream(side).allMatch(pixel -> pixel == side[0]))
                .anyMatch(side -> mean() - side[0] > 3 * Math.sqrt(variance(2, 2)));
    }

    boolean isLine() {
        return rimX == 0 || rimY == 0;
    }

    boolean holds(double value) {
        return Arrays.stream(pixels).flatMapToDouble(Arrays::stream).anyMatch(pixel -> pixel == value);
    }

    private double[] filtered(double[] across, double[] down) {
        int width = pixels[0].length - 2 * rimX;
        double[][] rows = new double[pixels.length][width];
        for (int y = 0; y < rows.length; y++) {
            for (int i = 0; i < across.length; i++) {
                for (int x = 0; x < width; x++) {
                    rows[y][x] += across[i] * pixels[y][x + rimX - across.length / 2 + i];
                }
            }
        }
        double[] values = new double[width * (pixels.length - 2 * rimY)];
        int count = 0;
        for (int y = rimY; y < pixels.length - rimY; y++) {
            for (int x = 0; x < width; x++) {
                double value = 0;
                for (int j = 0; j < down.length; j++) {
                    value += down[j] * rows[y - down.length / 2 + j][x];
                }
                if (!Double.isNaN(value)) {
                    values[count++] = value;
                }
            }
        }
        return Arrays.copyOf(values, count);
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
        return Arrays.stream(weights).map(weight -> weight * weight).toArray();
    }

    private static double absoluteSum(double[] weights) {
        return Arrays.stream(weights).map(Math::abs).sum();
    }
}
