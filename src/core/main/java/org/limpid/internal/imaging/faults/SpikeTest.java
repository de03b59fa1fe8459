package org.limpid.internal.imaging.faults;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.DoubleStream;
import org.apache.commons.math3.distribution.NormalDistribution;
import org.limpid.internal.grid.Grid;
import org.limpid.internal.grid.Region;
import org.limpid.internal.grid.Shape;

/**
 * Finds the pixels of a plane that are too sharp to be light that came through the optics. Such a pixel passes two tests: it
 * stands out from its neighbours by more than the noise allows, and those lack the shoulder that a real spot of its height would
 * give them. Dark pixels are judged in the same way.
 */
final class SpikeTest {
    static final int REACH = 2;

    /** By so many standard deviations a shoulder must be missing. The sharpest real spot fails with a chance of 1e-4. */
    private static final double MISSING = 3.7;

    /** From this shoulder on, even a line or a clump of a few pixels is too sharp to be real. */
    private static final double WELL_SAMPLED = 0.15;

    /** Where no pixel has a neighbour opposite, the flank of a spot beyond the edge may be as steep as this. */
    private static final double FLANK = 0.01;

    private static final int SAMPLED = 4096;

    /** One of each pair of opposite neighbours: the four next ones, and then those around them. */
    private static final int[][] OFFSETS = {
        {1, 0}, {0, 1}, {1, 1}, {1, -1}, {2, 0}, {0, 2}, {2, 1}, {1, 2}, {2, -1}, {1, -2}, {2, 2}, {2, -2}
    };

    private final Grid plane;
    private final NoiseCurve noise;
    private final double shoulder;
    private final boolean clumps;
    private final double scale;

    /**
     * A pixel that is too sharp.
     *
     * @param shoulder the share of its height by which its next neighbours exceed the diagonal ones; 0 for a faulty pixel, but for noise
     */
    record Spike(int x, int y, double shoulder) {}

    /**
     * @param shoulder as {@link Resolution#shoulder} gives it
     * @param averaged the number of pixels of which each of the plane's is the mean
     */
    SpikeTest(Grid plane, NoiseCurve noise, double shoulder, double averaged) {
        this.plane = plane;
        this.noise = noise;
        this.shoulder = shoulder;
        clumps = shoulder >= WELL_SAMPLED;
        scale = Math.max(1 / Math.sqrt(averaged), measuredScale());
    }

    /** The standard deviations that noise exceeds in one of a thousand images of so many pixels. */
    static double threshold(long pixels) {
        return -new NormalDistribution(null, 0, 1).inverseCumulativeProbability(0.5e-3 / (double) pixels);
    }

    /** The roughness of this plane against the noise curve. It includes stripes, and the sensor's fixed pattern. */
    private double measuredScale() {
        Shape shape = plane.shape();
        long stride = shape.count() / SAMPLED / 2 * 2 + 1;
        DoubleStream.Builder residuals = DoubleStream.builder();
        for (long i = 0; i < shape.count(); i += stride) {
            int x = (int) (i % shape.nx());
            int y = (int) (i / shape.nx());
            int[] along = OFFSETS[shape.ny() < 5 ? 0 : shape.nx() < 5 ? 1 : (x + y) % 2];
            double near = pair(x, y, along[0], along[1]);
            double cubic = (4 * near - pair(x, y, 2 * along[0], 2 * along[1])) / 3;
            // The residual of a cubic interpolation has 70 / 36 of the variance of a pixel.
            residuals.add((at(x, y) - cubic) / noise.deviation(near) / Math.sqrt(70.0 / 36));
        }
        double spread = Series.spread(residuals.build().toArray());
        return Double.isNaN(spread) ? 1 : spread;
    }

    /** Those within a region of the plane that stand out by so many standard deviations. */
    List<Spike> find(Region region, double threshold) {
        List<Spike> spikes = new ArrayList<>();
        for (int y = region.y(); y < region.y() + region.size().ny(); y++) {
            float[] row = plane.row(y);
            for (int x = region.x(); x < region.x() + region.size().nx(); x++) {
                if (standsOut(row, x, y, threshold) && (isSpike(x, y, 1, threshold) || isSpike(x, y, -1, threshold))) {
                    // The lowest of each, as the others may belong to the same clump.
                    double next = Math.min(Math.min(at(x - 1, y), at(x + 1, y)), Math.min(at(x, y - 1), at(x, y + 1)));
                    double diagonal = Math.min(
                            Math.min(at(x - 1, y - 1), at(x + 1, y - 1)), Math.min(at(x - 1, y + 1), at(x + 1, y + 1)));
                    spikes.add(new Spike(x, y, (next - diagonal) / (row[x] - diagonal)));
                }
            }
        }
        return spikes;
    }

    /** A quick look that passes over nearly all pixels. */
    private boolean standsOut(float[] row, int x, int y, double threshold) {
        double near = x > 0 && x + 1 < row.length ? (row[x - 1] + (double) row[x + 1]) / 2 : Double.NaN;
        double least = threshold / 2 * deviation(Math.min(near, row[x]));
        return !Float.isNaN(row[x])
                && (!(Math.abs(row[x] - near) < least) || (clumps && Math.abs(row[x] - pair(x, y, 0, 1)) >= least));
    }

    /** With a sign of -1, the image is turned upside down. */
    private boolean isSpike(int x, int y, int sign, double threshold) {
        double[] ring = new double[8];
        double base = Double.POSITIVE_INFINITY;
        double highestPair = Double.NEGATIVE_INFINITY;
        for (int i = 0; i < OFFSETS.length; i++) {
            int[] offset = OFFSETS[i];
            // A slope cancels in the mean of opposite pixels.
            double pair = sign * pair(x, y, offset[0], offset[1]);
            double lowest = Double.isNaN(pair) ? sign * either(x, y, offset) : pair;
            base = lowest < base ? lowest : base;
            if (i < 4) {
                highestPair = pair > highestPair ? pair : highestPair;
                ring[2 * i] = sign * at(x + offset[0], y + offset[1]);
                ring[2 * i + 1] = sign * at(x - offset[0], y - offset[1]);
            }
        }
        Arrays.sort(ring);
        double share = shoulder;
        boolean byMedian = clumps && !Double.isNaN(ring[7]);
        double near = byMedian ? Math.max(base, (ring[3] + ring[4]) / 2) : highestPair;
        if (Double.isInfinite(near)) {
            near = Arrays.stream(ring).filter(Double::isFinite).max().orElse(Double.NaN);
            base = sign > 0 ? noise.zero() : Double.NaN;
            share = FLANK;
        }
        double value = sign * at(x, y);
        double real = base + share * (value - base);
        // A pixel on a steep flank departs from the mean of its neighbours too, but lies between them.
        double halfway = (value + near) / 2;
        boolean apart = byMedian
                ? value - ring[4] > ring[4] - ring[0]
                : Arrays.stream(ring).noneMatch(neighbour -> neighbour >= halfway);
        // The deviation halfway gives the same threshold for few photons as for many.
        return apart
                && value - near > threshold * 1.2 * deviation(sign * halfway)
                && real - near > MISSING * 0.5 * deviation(sign * real);
    }

    private double deviation(double level) {
        return scale * noise.deviation(level);
    }

    private double pair(int x, int y, int dx, int dy) {
        return (at(x + dx, y + dy) + at(x - dx, y - dy)) / 2;
    }

    /** The one of two opposite pixels that is there. */
    private double either(int x, int y, int[] offset) {
        double one = at(x + offset[0], y + offset[1]);
        return Double.isNaN(one) ? at(x - offset[0], y - offset[1]) : one;
    }

    private double at(int x, int y) {
        return x < 0 || y < 0 || x >= plane.shape().nx() || y >= plane.shape().ny() ? Double.NaN : plane.row(y)[x];
    }
}
