package org.limpid.internal.imaging.beads;

import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import org.apache.commons.math3.linear.MatrixUtils;
import org.apache.commons.math3.linear.SingularValueDecomposition;
import org.apache.commons.math3.stat.StatUtils;
import org.limpid.internal.grid.Grid;
import org.limpid.internal.grid.Shape;

/**
 * The background under a bead: a tilted plane, and the variance of the noise about it. All estimates are means with
 * the specks left out, since the median of a few photons is biased.
 */
record LocalBackground(double level, double slopeX, double slopeY, double variance) {
    /** In standard deviations. */
    private static final double SPECK = 5;

    /** The columns along each side of the image that are looked at. */
    private static final int PROBES = 256;

    /** Fits samples {x, y, value}. */
    static LocalBackground through(List<double[]> samples) {
        LocalBackground rough = fit(samples);
        return fit(samples.stream()
                .filter(s -> s[2] - rough.at(s[0], s[1]) <= SPECK * Math.sqrt(rough.variance))
                .toList());
    }

    /** Subtracts from each slice its level in the quarter that is farthest from all spots, since lamps and offsets drift. */
    static void levelSlices(Grid image, List<Spot> spots, double[] widths) {
        Shape shape = image.shape();
        int stride = Math.max(1, Math.min(shape.nx(), shape.ny()) / PROBES);
        int[] columns = IntStream.range(0, shape.nx() * shape.ny())
                .filter(i -> i % shape.nx() % stride == 0 && i / shape.nx() % stride == 0)
                .toArray();
        double[] distances = new double[columns.length];
        Arrays.fill(distances, Double.POSITIVE_INFINITY);
        for (Spot spot : spots) {
            for (int i = 0; i < columns.length; i++) {
                int y = columns[i] / shape.nx();
                double u = (columns[i] % shape.nx() - spot.centre[0]) / widths[0];
                double v = (y - spot.centre[1]) / widths[1];
                distances[i] = Math.min(distances[i], u * u + v * v);
            }
        }
        double far = StatUtils.percentile(distances, 75);
        for (int z = 0; z < shape.nz(); z++) {
            int slice = z;
            double[] values = IntStream.range(0, columns.length)
                    .filter(i -> distances[i] >= far)
                    .mapToDouble(i -> image.get(columns[i] % shape.nx(), columns[i] / shape.nx(), slice))
                    .toArray();
            double limit = StatUtils.mean(values) + SPECK * Math.sqrt(StatUtils.variance(values));
            float level = (float) Arrays.stream(values)
                    .filter(value -> value <= limit)
                    .average()
                    .orElse(0);
            for (int y = 0; y < shape.ny(); y++) {
                float[] row = image.row(y, z);
                for (int x = 0; x < row.length; x++) {
                    row[x] -= level;
                }
            }
        }
    }

    double at(double x, double y) {
        return level + slopeX * x + slopeY * y;
    }

    private static LocalBackground fit(List<double[]> samples) {
        double[][] normal = new double[3][3];
        double[] right = new double[3];
        for (double[] sample : samples) {
            double[] terms = {1, sample[0], sample[1]};
            for (int i = 0; i < 3; i++) {
                right[i] += terms[i] * sample[2];
                for (int j = 0; j < 3; j++) {
                    normal[i][j] += terms[i] * terms[j];
                }
            }
        }
        double[] c = new SingularValueDecomposition(MatrixUtils.createRealMatrix(normal))
                .getSolver()
                .solve(MatrixUtils.createRealVector(right))
                .toArray();
        double variance = samples.stream()
                .mapToDouble(s -> Math.pow(s[2] - c[0] - c[1] * s[0] - c[2] * s[1], 2))
                .average()
                .orElse(0);
        return new LocalBackground(c[0], c[1], c[2], variance);
    }
}
