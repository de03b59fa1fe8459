package org.limpid.internal.imaging.psf;

import java.util.Arrays;
import java.util.function.DoubleBinaryOperator;
import java.util.function.DoubleUnaryOperator;
import org.limpid.internal.grid.Grid;
import org.limpid.internal.grid.Rows;
import org.limpid.internal.grid.Shape;
import org.limpid.internal.grid.Voxel;
import org.limpid.internal.grid.Workers;
import org.limpid.internal.operator.Blur;
import org.limpid.internal.operator.Extension;

/** Samples that are fine enough to hold all of a PSF's light, from which its pixels are then integrated. */
final class FineSampling {
    private final Shape shape;
    private final double[] positions;
    private final Workers workers;

    /** For x and y: the samples in a pixel, their spacing, and the weights that make a pixel of them. */
    private final int[] density = new int[2];

    private final double[] spacing = new double[2];
    private final double[][] weights = new double[2][];

    /** Light on the lattice, as a function of the path difference over the unit pupil, in nanometres. */
    @FunctionalInterface
    interface Light {
        Grid under(DoubleBinaryOperator path);
    }

    /** For a PSF of a shape, whose light holds next to nothing of a period shorter than the given one. */
    FineSampling(Shape shape, Voxel voxel, double period, double[] positions, Workers workers) {
        this.shape = shape;
        this.positions = positions;
        this.workers = workers;
        for (int axis = 0; axis < 2; axis++) {
            density[axis] = (int) Math.ceil(2 * voxel.side(axis) / period);
            spacing[axis] = voxel.side(axis) / density[axis];
            weights[axis] = pixelWeights(density[axis]);
        }
    }

    Light intensity(Pupil pupil) {
        return intensity(pupil, 0, 0);
    }

    /** With so many further samples on either side along x and y. */
    Light intensity(Pupil pupil, int rx, int ry) {
        Wavefront wavefront = new Wavefront(pupil, places(0, rx), places(1, ry), positions);
        return path -> wavefront.intensity(path, workers);
    }

    /** A round pattern on the samples. */
    Grid round(Microscope.Light pattern) {
        double[] xs = places(0, 0);
        double[] ys = places(1, 0);
        DoubleUnaryOperator[] planes = pattern.planes(positions, Math.hypot(xs[0], ys[0]), done -> {});
        return Grid.of(
                new Shape(xs.length, ys.length, positions.length),
                (x, y, z) -> planes[z].applyAsDouble(Math.hypot(xs[x], ys[y])));
    }

    /** The area of each sample times a mask, given as the transmission of each of some concentric discs, by radius. */
    Grid discs(double[] radii, double[] transmissions) {
        double reach = Arrays.stream(radii).max().orElseThrow();
        int rx = (int) Math.ceil(reach / spacing[0]);
        int ry = (int) Math.ceil(reach / spacing[1]);
        return Grid.of(new Shape(2 * rx + 1, 2 * ry + 1, 1), (x, y, z) -> {
            double sum = 0;
            for (int i = 0; i < radii.length; i++) {
                sum += transmissions[i] * areaInside(radii[i], x - rx, y - ry);
            }
            return sum;
        });
    }

    /** The intensity convolved with such a mask. */
    Light through(Pupil pupil, Grid mask) {
        int rx = mask.shape().nx() / 2;
        int ry = mask.shape().ny() / 2;
        Light intensity = intensity(pupil, rx, ry);
        Shape size = new Shape(places(0, 0).length, places(1, 0).length, positions.length);
        Blur blur = new Blur(Shape.scene(size, mask.shape()), mask, Extension.ZERO, workers);
        return path -> {
            Grid passed = new Grid(blur.range());
            blur.apply(intensity.under(path), passed);
            return passed.crop(new int[] {rx, ry, 0}, size);
        };
    }

    /** The mean of the light over each pixel. */
    Grid pixels(Grid light) {
        Grid psf = new Grid(shape);
        float[] line = new float[light.shape().nx()];
        for (int r = 0; r < shape.rows(); r++) {
            Arrays.fill(line, 0);
            for (int k = 0; k < weights[1].length; k++) {
                Rows.combine(
                        line, line, (float) weights[1][k], light.row(r % shape.ny() * density[1] + k, r / shape.ny()));
            }
            for (int x = 0; x < shape.nx(); x++) {
                double sum = 0;
                for (int k = 0; k < weights[0].length; k++) {
                    sum += weights[0][k] * line[x * density[0] + k];
                }
                psf.row(r)[x] = (float) Math.max(0, sum);
            }
        }
        return psf;
    }

    private double[] places(int axis, int margin) {
        int before = shape.size(axis) / 2 * density[axis] + weights[axis].length / 2 + margin;
        double[] places = new double[(shape.size(axis) - 1) * density[axis] + weights[axis].length + 2 * margin];
        Arrays.setAll(places, i -> (i - before) * spacing[axis]);
        return places;
    }

    /** The area of a sample's cell that lies on a disc about the origin. */
    private double areaInside(double radius, int x, int y) {
        int steps = 16;
        int count = 0;
        for (int j = 0; j < steps; j++) {
            for (int i = 0; i < steps; i++) {
                double u = (x - 0.5 + (i + 0.5) / steps) * spacing[0];
                double v = (y - 0.5 + (j + 0.5) / steps) * spacing[1];
                count += u * u + v * v <= radius * radius ? 1 : 0;
            }
        }
        // A pinhole far smaller than a sample still passes light.
        return Math.max(count, x == 0 && y == 0 ? 1 : 0) * spacing[0] * spacing[1] / (steps * steps);
    }

    /** The mean over a pixel of the interpolation between samples. */
    private static double[] pixelWeights(int density) {
        int half = density / 2 + Lanczos.REACH;
        double[] weights = new double[2 * half + 1];
        Quadrature rule = new Quadrature(density);
        for (int i = 0; i < rule.nodes.length; i++) {
            double at = half + (rule.nodes[i] - 0.5) * density;
            double[] taps = Lanczos.taps(at - Math.floor(at));
            for (int k = 0; k < taps.length; k++) {
                weights[(int) at + k + 1 - Lanczos.REACH] += rule.weights[i] * taps[k];
            }
        }
        return weights;
    }
}
