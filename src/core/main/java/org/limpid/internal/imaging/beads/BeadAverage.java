package org.limpid.internal.imaging.beads;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.DoubleConsumer;
import java.util.stream.IntStream;
import org.limpid.internal.grid.Grid;
import org.limpid.internal.grid.Shape;
import org.limpid.internal.imaging.psf.Lanczos;
import org.limpid.internal.imaging.psf.LineFilters;
import org.limpid.internal.imaging.psf.Widths;

/**
 * The mean of the beads of a field, each moved to the centre and freed of its local background. A bead counts only
 * for the voxels that lie in the image, and nearer to it than to any other object.
 */
public final class BeadAverage {
    /** The farthest that a bead's light is followed, in widths across and along the axis. */
    private static final double LATERAL_REACH = 20;

    private static final double AXIAL_REACH = 8;

    private final BeadField field;
    private final Shape shape;
    private final int[] half;
    private final Grid light;
    private final Grid heights;
    private final Grid variances;
    private final Map<Spot, List<Double>> widths = new HashMap<>();

    /** The PSF is of odd sizes, with no negative values and a peak of about 1. */
    public record Measured(Grid psf, List<Bead> objects) {}

    private BeadAverage(BeadField field) {
        this.field = field;
        half = new int[Shape.AXES];
        Arrays.setAll(half, this::reach);
        shape = new Shape(2 * half[0] + 1, 2 * half[1] + 1, 2 * half[2] + 1);
        light = new Grid(shape);
        heights = new Grid(shape);
        variances = new Grid(shape);
    }

    /** The field has at least one bead. */
    public static Measured of(BeadField field, DoubleConsumer progress) {
        BeadAverage average = new BeadAverage(field);
        for (int i = 0; i < field.count(); i++) {
            progress.accept((double) i / field.count());
            average.add(field.beads.get(i));
        }
        return new Measured(average.finish(), field.objects(average.widths));
    }

    private int reach(int axis) {
        double most = 0;
        for (Spot bead : field.beads) {
            double room = Math.max(bead.centre[axis], field.image.shape().size(axis) - 1 - bead.centre[axis]);
            double free = field.spots.stream()
                    .filter(other -> !other.equals(bead))
                    .mapToDouble(other -> 0.75 * bead.distance(other.centre, field.widths))
                    .reduce(LATERAL_REACH, Math::min);
            most = Math.max(most, Math.min(room, (axis < 2 ? Math.max(3, free) : AXIAL_REACH) * field.widths[axis]));
        }
        return (int) most;
    }

    private void add(Spot bead) {
        Grid window = aligned(bead);
        Grid own = territory(bead);
        LocalBackground ground = ground(window, own);
        widths.put(bead, widths(window, ground.at(0, 0)));
        // In units of the brightest bead, so that squares stay within the range of a float.
        double unit = field.beads.get(0).height;
        float variance = (float) (ground.variance() / (unit * unit));
        for (int r = 0; r < shape.rows(); r++) {
            for (int x = 0; x < shape.nx(); x++) {
                if (own.row(r)[x] > 0) {
                    double level = ground.at(x - half[0], r % shape.ny() - half[1]);
                    light.row(r)[x] += (float) ((window.row(r)[x] - level) / unit);
                    heights.row(r)[x] += (float) (bead.height / unit);
                    variances.row(r)[x] += variance;
                }
            }
        }
    }

    private static List<Double> widths(Grid window, double ground) {
        Grid own = window.copy();
        own.rescale(1, -ground);
        return IntStream.range(0, Shape.AXES)
                .mapToObj(axis -> Widths.of(own, axis))
                .toList();
    }

    private Grid aligned(Spot bead) {
        int[] corner = new int[Shape.AXES];
        int[] sizes = new int[Shape.AXES];
        for (int axis = 0; axis < Shape.AXES; axis++) {
            int middle = (int) bead.centre[axis];
            corner[axis] = Math.max(0, middle - half[axis] - Lanczos.REACH);
            sizes[axis] =
                    Math.min(field.image.shape().size(axis), middle + half[axis] + Lanczos.REACH + 1) - corner[axis];
        }
        Grid window = field.image.crop(corner, Shape.of(sizes));
        for (int axis = 0; axis < Shape.AXES; axis++) {
            int first = (int) bead.centre[axis] - half[axis] - corner[axis];
            double[] taps = Lanczos.taps(bead.centre[axis] % 1);
            window = LineFilters.map(
                    window,
                    axis,
                    shape.size(axis),
                    (from, to) -> Arrays.setAll(to, i -> Lanczos.at(from, first + i, taps)));
        }
        return window;
    }

    /** 1 where the bead counts, and otherwise 0. */
    private Grid territory(Spot bead) {
        double[] unit = field.widths;
        double corner = Math.hypot(Math.hypot(half[0] / unit[0], half[1] / unit[1]), half[2] / unit[2]);
        // Each neighbour claims the half space in which the scalar product of a position with its vector exceeds 1.
        double[][] borders = field.spots.stream()
                .filter(other -> !other.equals(bead) && bead.distance(other.centre, unit) < 2 * corner)
                .sorted(Comparator.comparingDouble(other -> bead.distance(other.centre, unit)))
                .map(other -> {
                    double square = Math.pow(bead.distance(other.centre, unit), 2);
                    double[] normal = new double[Shape.AXES];
                    Arrays.setAll(normal, a -> 2 * (other.centre[a] - bead.centre[a]) / (unit[a] * unit[a] * square));
                    return normal;
                })
                .toArray(double[][]::new);
        return Grid.of(shape, (x, y, z) -> {
            int[] offset = {x - half[0], y - half[1], z - half[2]};
            for (int axis = 0; axis < Shape.AXES; axis++) {
                double position = bead.centre[axis] + offset[axis];
                if (position < -0.5 || position > field.image.shape().size(axis) - 0.5) {
                    return 0;
                }
            }
            for (double[] normal : borders) {
                if (normal[0] * offset[0] + normal[1] * offset[1] + normal[2] * offset[2] > 1) {
                    return 0;
                }
            }
            return 1;
        });
    }

    /** Fits the outer half of a bead's territory near its focal plane, where its own light is weakest. */
    private LocalBackground ground(Grid window, Grid own) {
        List<double[]> samples = new ArrayList<>();
        int slab = Math.min(half[2], (int) (field.widths[2] / 2));
        for (int z = half[2] - slab; z <= half[2] + slab; z++) {
            for (int y = 0; y < shape.ny(); y++) {
                for (int x = 0; x < shape.nx(); x++) {
                    if (own.get(x, y, z) > 0) {
                        samples.add(new double[] {x - half[0], y - half[1], window.get(x, y, z)});
                    }
                }
            }
        }
        samples.sort(Comparator.comparingDouble(
                sample -> Math.hypot(sample[0] / field.widths[0], sample[1] / field.widths[1])));
        return LocalBackground.through(samples.subList(samples.size() / 2, samples.size()));
    }

    private Grid finish() {
        Grid mean =
                Grid.of(shape, (x, y, z) -> heights.get(x, y, z) > 0 ? light.get(x, y, z) / heights.get(x, y, z) : 0);
        Grid noise = Grid.of(
                shape,
                (x, y, z) -> heights.get(x, y, z) > 0
                        ? Math.sqrt(variances.get(x, y, z)) / heights.get(x, y, z)
                        : Double.POSITIVE_INFINITY);
        return TailDenoising.cleaned(mean, noise, field.widths);
    }
}
