package org.limpid.internal.operator;

import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import org.limpid.internal.grid.Grid;
import org.limpid.internal.grid.Norms;
import org.limpid.internal.grid.Shape;
import org.limpid.internal.grid.Workers;

/**
 * A PSF as the sum of a small core and a haze, which is smooth within each plane and is kept on a coarse grid. The haze is fitted
 * to the PSF without its middle. The core holds all that the haze misses, and is as large as that takes.
 *
 * @param whole the size of the PSF, made odd
 * @param fades whether its outer slices are faint
 * @param core of odd sizes; it may have small negative values
 * @param haze of odd sizes, and nowhere negative. It acts between B-splines that lie {@link #FACTOR} pixels apart
 */
public record SplitPsf(Shape whole, boolean fades, Kernels core, Kernels haze) {
    static final int FACTOR = 4;

    /** That of the B-splines. Lower ones alias, and higher ones blur the edges of a PSF's cones. */
    static final int ORDER = 3;

    /** The least core reaches so many pixels and slices. */
    private static final int RADIUS = 8;

    private static final int SLICES = 4;

    /** What neither part holds, as a share of the PSF's norm. It is fine detail far from the focus. */
    private static final double ERROR = 0.04;

    /** A slice with less than this share of the middle one's light is faint. */
    private static final double FAINT = 0.15;

    private static final int STEPS = 20;

    /** Takes PSFs without negative values. */
    public static SplitPsf of(Kernels given, Workers workers) {
        // What an error costs goes by a point's light, and not by how far an aberration has spread that.
        double allowed = ERROR
                * ERROR
                * given.grids().stream().mapToDouble(Norms::squaredNorm).max().orElseThrow();
        List<SplitPsf> each =
                given.grids().stream().map(psf -> of(psf, allowed, workers)).toList();
        return new SplitPsf(
                each.get(0).whole,
                each.stream().allMatch(SplitPsf::fades),
                given.with(each.stream().map(one -> one.core.typical()).toList()),
                given.with(each.stream().map(one -> one.haze.typical()).toList()));
    }

    private static SplitPsf of(Grid given, double allowed, Workers workers) {
        Grid psf = odd(given);
        Shape shape = psf.shape();
        PlaneMap spread = new PlaneMap(response(shape.nx(), 0), response(shape.ny(), 0), workers);
        Grid rest = withoutMiddle(psf);
        Grid target = new Grid(hazeOf(shape));
        spread.transposed().add(rest, target);
        Grid haze = fitted(target, new PlaneMap(gram(shape.nx()), gram(shape.ny()), workers));
        for (int z = 0; z < shape.nz(); z++) {
            double light = FACTOR * FACTOR * haze.slices(z, 1).sum();
            haze.slices(z, 1).rescale(light > 0 ? rest.slices(z, 1).sum() / light : 0, 0);
        }

        Grid missed = psf.copy();
        Grid negative = haze.copy();
        negative.rescale(-1, 0);
        spread.add(negative, missed);
        double outer = Math.max(
                given.slices(0, 1).sum(),
                given.slices(given.shape().nz() - 1, 1).sum());
        return new SplitPsf(
                shape,
                outer < FAINT * psf.slices(shape.nz() / 2, 1).sum(),
                Kernels.of(core(missed, allowed)),
                Kernels.of(haze));
    }

    /** With zeros behind an even side, which leaves the centre where it is. */
    private static Grid odd(Grid psf) {
        Shape own = psf.shape();
        Shape odd = Shape.of(axis -> own.size(axis) | 1);
        return odd.equals(own)
                ? psf
                : Grid.ofRows(
                        odd,
                        r -> r % odd.ny() < own.ny() && r / odd.ny() < own.nz()
                                ? Arrays.copyOf(psf.row(r % odd.ny(), r / odd.ny()), odd.nx())
                                : new float[odd.nx()]);
    }

    /** The B-spline about a coarse node, at a distance in pixels. */
    static double spline(int distance) {
        return spline(ORDER, (double) distance / FACTOR);
    }

    private static double spline(int order, double t) {
        double half = order / 2.0;
        if (t < -half || t >= half) {
            return 0;
        }
        return order == 1
                ? 1
                : ((half + t) * spline(order - 1, t + 0.5) + (half - t) * spline(order - 1, t - 0.5)) / (order - 1);
    }

    /** From the haze's taps to the PSF's that they stand for, on average over where a point lies between the coarse nodes. */
    private static Banded response(int taps, int padding) {
        int reach = ORDER * FACTOR;
        double[] kernel = IntStream.rangeClosed(0, reach)
                .mapToDouble(distance -> IntStream.rangeClosed(-reach, reach)
                                .mapToDouble(at -> spline(at) * spline(at + distance))
                                .sum()
                        / FACTOR)
                .toArray();
        int nodes = coarseTaps(taps);
        return new Banded(
                taps + 2 * padding,
                nodes,
                (tap, node) ->
                        kernel[Math.min(reach, Math.abs(tap - padding - taps / 2 - FACTOR * (node - nodes / 2)))]);
    }

    /** Light that spills over the PSF's rim counts as an error too. */
    private static Banded gram(int taps) {
        Banded response = response(taps, (ORDER + 1) * FACTOR);
        return response.transposed().times(response);
    }

    private static int coarseTaps(int taps) {
        return 2 * ((taps / 2 + FACTOR - 1) / FACTOR) + 1;
    }

    private static Shape hazeOf(Shape psf) {
        return new Shape(coarseTaps(psf.nx()), coarseTaps(psf.ny()), psf.nz());
    }

    /** For a region that begins at a slice. */
    public SplitPsf from(int first) {
        return new SplitPsf(whole, fades, core.moved(slice -> slice - first), haze.moved(slice -> slice - first));
    }

    /** It shares the rows that it leaves as they are. */
    private static Grid withoutMiddle(Grid psf) {
        Shape shape = psf.shape();
        return Grid.ofRows(shape, r -> {
            double down = window(r % shape.ny() - shape.ny() / 2);
            if (down == 0 || Math.abs(r / shape.ny() - shape.nz() / 2) > SLICES) {
                return psf.row(r);
            }
            float[] row = psf.row(r).clone();
            for (int x = 0; x < row.length; x++) {
                row[x] *= (float) (1 - down * window(x - shape.nx() / 2));
            }
            return row;
        });
    }

    private static double window(int distance) {
        return Math.abs(distance) > RADIUS
                ? 0
                : Math.pow(StrictMath.cos(Math.PI / 2 * Math.max(0, Math.abs(distance) - RADIUS + 7) / 8), 2);
    }

    /** Least squares without negative values, by multiplicative updates, which are accelerated by a power. */
    private static Grid fitted(Grid target, PlaneMap gram) {
        Grid haze = target.copy();
        Grid ahead = target.copy();
        Grid reached = new Grid(target.shape());
        for (int step = 0; step < STEPS; step++) {
            gram.apply(ahead, reached);
            float momentum = Math.max(0, step - 1) / (step + 2f);
            for (int r = 0; r < target.shape().rows(); r++) {
                update(haze.row(r), ahead.row(r), target.row(r), reached.row(r), momentum);
            }
        }
        return haze;
    }

    private static void update(float[] haze, float[] ahead, float[] target, float[] reached, float momentum) {
        for (int x = 0; x < haze.length; x++) {
            float next = ahead[x] * (target[x] / (reached[x] + Float.MIN_NORMAL));
            ahead[x] = Math.max(next + momentum * (next - haze[x]), next / 2);
            haze[x] = next;
        }
    }

    /** The least box outside which the squares sum to no more than is allowed, half beside it and half beyond its slices. */
    private static Grid core(Grid missed, double allowed) {
        Shape shape = missed.shape();
        int[] centre = {shape.nx() / 2, shape.ny() / 2, shape.nz() / 2};
        double[] byRadius = new double[Math.max(centre[0], centre[1]) + 1];
        double[] bySlice = new double[centre[2] + 1];
        for (int r = 0; r < shape.rows(); r++) {
            float[] row = missed.row(r);
            int down = Math.abs(r % shape.ny() - centre[1]);
            double sum = 0;
            for (int x = 0; x < row.length; x++) {
                byRadius[Math.max(down, Math.abs(x - centre[0]))] += row[x] * row[x];
                sum += row[x] * row[x];
            }
            bySlice[Math.abs(r / shape.ny() - centre[2])] += sum;
        }
        int radius = reach(byRadius, RADIUS, allowed / 2);
        int slices = reach(bySlice, SLICES, allowed / 2);
        Shape size = Shape.of(axis -> 2 * Math.min(centre[axis], axis == 2 ? slices : radius) + 1);
        Arrays.setAll(centre, axis -> centre[axis] - size.size(axis) / 2);
        return missed.crop(centre, size);
    }

    private static int reach(double[] squares, int least, double allowed) {
        int reach = squares.length - 1;
        for (double outside = squares[reach]; reach > least && outside <= allowed; outside += squares[reach]) {
            reach--;
        }
        return reach;
    }

    /**
     * Slices of the margin lie apart only if the PSF fades or reaches through the stack. Otherwise it cannot explain the haze of
     * distant slices, and the margin must make up for that slice by slice.
     */
    Nodes nodes(Shape image) {
        Shape even = core.shape();
        boolean abrupt = !fades && whole.nz() / 2 < image.nz() - 1;
        return Nodes.graded(image, abrupt ? new Shape(even.nx(), even.ny(), whole.nz()) : even, whole);
    }

    /** That of a {@link TwoScaleBlur}. */
    public Footprint footprint(Shape image) {
        return footprint(image, nodes(image), core.shape(), whole, core);
    }

    /** The same if the least core will do. */
    public static Footprint leastFootprint(Shape image, Shape psf, Kernels kernels) {
        Shape least = new Shape(2 * RADIUS + 1, 2 * RADIUS + 1, 2 * SLICES + 1).atMost(psf);
        return footprint(image, Nodes.graded(image, least, psf), least, psf, kernels);
    }

    private static Footprint footprint(Shape image, Nodes nodes, Shape core, Shape psf, Kernels kernels) {
        double fine = DepthBlur.multiple(kernels, image.nz(), core.nz())
                * (double) Shape.scene(image, core).count();
        double coarse = DepthBlur.multiple(kernels, image.nz(), psf.nz())
                * (double) Shape.scene(TwoScaleBlur.coarse(image), hazeOf(psf)).count();
        // The coarse scene is held once more, between the nodes and the transform.
        return new Footprint((double) nodes.shape().count(), fine + 2 * coarse);
    }
}
