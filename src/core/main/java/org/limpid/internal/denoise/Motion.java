package org.limpid.internal.denoise;

import org.limpid.internal.grid.Grid;
import org.limpid.internal.grid.Shape;
import org.limpid.internal.grid.Workers;
import org.limpid.internal.learned.LocalMean;
import org.limpid.internal.operator.Binning;

/**
 * Moves one plane onto another, by the optical flow of Lucas and Kanade from coarse to fine. The flow is smooth, and is held back
 * where noise would set it: to follow the noise would be to keep it.
 */
final class Motion {
    /** The side of the coarsest plane, at least. The flow is found up to a few of its pixels. */
    private static final int COARSEST = 12;

    private static final int LEVELS = 4;

    /** In pixels of a level: the smoothing before derivatives, and the window in which the flow is constant. */
    private static final double SMOOTHING = 1;

    private static final double WINDOW = 5;

    /** The mean square of a slope that counts for nothing, over the variance of a pixel. Noise alone gives about a hundredth. */
    private static final double DAMPING = 0.06;

    private static final int STEPS = 2;

    private final Workers workers;

    /** For each pixel of the fixed plane, how far away it lies in the other. */
    private record Flow(Grid x, Grid y) {}

    Motion(Workers workers) {
        this.workers = workers;
    }

    /** Takes the variance of the noise at each pixel. The result is NaN where the moving plane has nothing to show. */
    Grid aligned(Grid moving, Grid fixed, Grid variance) {
        return warped(moving, fromCoarser(moving, fixed, variance, LEVELS));
    }

    /** The flow of the binned planes. The finest level would add little but noise. */
    private Flow fromCoarser(Grid moving, Grid fixed, Grid variance, int levels) {
        Shape shape = fixed.shape();
        if (levels == 0 || Math.min(shape.nx(), shape.ny()) < 2 * COARSEST) {
            return new Flow(new Grid(shape), new Grid(shape));
        }
        Binning binning = new Binning(workers);
        Grid halfMoving = binning.means(moving);
        Grid halfFixed = binning.means(fixed);
        Grid halfVariance = binning.means(variance);
        halfVariance.rescale(1.0 / Binning.PIXELS, 0);
        Flow flow = fromCoarser(halfMoving, halfFixed, halfVariance, levels - 1);
        Grid from = detail(halfMoving);
        Grid to = detail(halfFixed);
        Grid noise = LocalMean.of(halfVariance, WINDOW, workers);
        for (int step = 0; step < STEPS; step++) {
            flow = improved(flow, warped(from, flow), to, noise);
        }
        Flow fine = new Flow(Binning.enlarged(flow.x, shape), Binning.enlarged(flow.y, shape));
        fine.x.rescale(2, 0);
        fine.y.rescale(2, 0);
        return fine;
    }

    /** Without the smooth part, which bleaching and flicker change most. */
    private Grid detail(Grid plane) {
        return LocalMean.of(plane, SMOOTHING, workers).plus(-1, LocalMean.of(plane, WINDOW, workers));
    }

    /** The constant flow that best fits each window, drawn toward that window's mean so far. */
    private Flow improved(Flow flow, Grid moved, Grid fixed, Grid noise) {
        Shape shape = fixed.shape();
        Grid seen =
                Grid.of(shape, (x, y, z) -> Float.isNaN(moved.get(x, y, 0)) ? fixed.get(x, y, 0) : moved.get(x, y, 0));
        Grid both = fixed.plus(1, seen);
        Grid across = Grid.of(shape, (x, y, z) -> (at(both, x + 1, y) - at(both, x - 1, y)) / 4);
        Grid down = Grid.of(shape, (x, y, z) -> (at(both, x, y + 1) - at(both, x, y - 1)) / 4);
        Grid gap = Grid.of(
                shape,
                (x, y, z) -> fixed.get(x, y, 0)
                        - seen.get(x, y, 0)
                        + across.get(x, y, 0) * flow.x.get(x, y, 0)
                        + down.get(x, y, 0) * flow.y.get(x, y, 0));
        Grid xx = window(across, across).plus(DAMPING, noise);
        Grid xy = window(across, down);
        Grid yy = window(down, down).plus(DAMPING, noise);
        Grid xt = window(across, gap).plus(DAMPING, window(noise, flow.x));
        Grid yt = window(down, gap).plus(DAMPING, window(noise, flow.y));
        return new Flow(solved(yy, xt, xy, yt, xx), solved(xx, yt, xy, xt, yy));
    }

    /** One unknown of each symmetric system of two, by Cramer's rule. */
    private static Grid solved(Grid other, Grid right, Grid mixed, Grid otherRight, Grid own) {
        return Grid.of(own.shape(), (x, y, z) -> {
            double d = other.get(x, y, 0);
            double m = mixed.get(x, y, 0);
            // Rounding must not turn the determinant at a straight edge negative.
            return (d * right.get(x, y, 0) - m * otherRight.get(x, y, 0)) / (1.0001 * d * own.get(x, y, 0) - m * m);
        });
    }

    private Grid window(Grid a, Grid b) {
        return LocalMean.of(a.times(b), WINDOW, workers);
    }

    /** By the cubics of Catmull and Rom, which leave the noise nearly white. */
    private Grid warped(Grid plane, Flow flow) {
        Shape shape = plane.shape();
        Grid out = new Grid(shape);
        workers.inChunks(shape.ny(), (from, to) -> {
            for (int y = from; y < to; y++) {
                for (int x = 0; x < shape.nx(); x++) {
                    double u = x + (double) flow.x.row(y)[x];
                    double v = y + (double) flow.y.row(y)[x];
                    boolean inside = u >= -0.5 && u <= shape.nx() - 0.5 && v >= -0.5 && v <= shape.ny() - 0.5;
                    out.set(x, y, 0, inside ? interpolated(plane, u, v) : Double.NaN);
                }
            }
        });
        return out;
    }

    private static double interpolated(Grid plane, double x, double y) {
        int top = (int) Math.floor(y);
        return cubic(
                y - top,
                alongRow(plane, x, top - 1),
                alongRow(plane, x, top),
                alongRow(plane, x, top + 1),
                alongRow(plane, x, top + 2));
    }

    private static double alongRow(Grid plane, double x, int y) {
        int left = (int) Math.floor(x);
        return cubic(
                x - left, at(plane, left - 1, y), at(plane, left, y), at(plane, left + 1, y), at(plane, left + 2, y));
    }

    private static double cubic(double t, double a, double b, double c, double d) {
        return b + t * (c - a + t * (2 * a - 5 * b + 4 * c - d + t * (3 * (b - c) + d - a))) / 2;
    }

    private static float at(Grid plane, int x, int y) {
        float[] row = plane.row(Math.max(0, Math.min(plane.shape().ny() - 1, y)));
        return row[Math.max(0, Math.min(row.length - 1, x))];
    }
}
