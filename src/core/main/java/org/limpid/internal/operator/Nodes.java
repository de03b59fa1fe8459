package org.limpid.internal.operator;

import java.util.Arrays;
import java.util.stream.IntStream;
import org.limpid.internal.grid.Grid;
import org.limpid.internal.grid.Shape;
import org.limpid.internal.grid.Workers;

/** Where an operator's unknowns lie along each axis, in pixels from the first of the image. The specimen is linear between them. */
public final class Nodes {
    private final double[][] positions;

    private Nodes(double[][] positions) {
        this.positions = positions;
    }

    /** One for each pixel of an operator's domain. */
    static Nodes even(FieldOperator operator) {
        double[][] positions = new double[Shape.AXES][];
        Arrays.setAll(
                positions,
                axis -> IntStream.range(0, operator.domain().size(axis))
                        .mapToDouble(index -> index - operator.margin(axis))
                        .toArray());
        return new Nodes(positions);
    }

    /**
     * One for each pixel that a box of the size {@code even} reaches from the image. From there to the PSF's reach, each lies half as far again from
     * the image as the last, since light from further away is blurred in proportion.
     */
    static Nodes graded(Shape image, Shape even, Shape psf) {
        double[][] positions = new double[Shape.AXES][];
        for (int axis = 0; axis < Shape.AXES; axis++) {
            int last = image.size(axis) - 1;
            int near = even.size(axis) / 2;
            int[] far = beyond(near, psf.size(axis) / 2);
            positions[axis] = IntStream.concat(
                            IntStream.rangeClosed(-near, last + near),
                            Arrays.stream(far).flatMap(distance -> IntStream.of(-distance, last + distance)))
                    .sorted()
                    .asDoubleStream()
                    .toArray();
        }
        return new Nodes(positions);
    }

    private static int[] beyond(int near, int reach) {
        IntStream.Builder distances = IntStream.builder();
        for (int distance = near; distance < reach; ) {
            distance = Math.min(reach, distance + Math.max(1, distance / 2));
            distances.add(distance);
        }
        return distances.build().toArray();
    }

    Shape shape() {
        return Shape.of(axis -> positions[axis].length);
    }

    /** How many lie before the image. */
    int margin(int axis) {
        return Arrays.binarySearch(positions[axis], 0);
    }

    /** From the nodes of an axis to each pixel from the first node to the last. */
    Banded toPixels(int axis) {
        double[] own = positions[axis];
        return Banded.interpolation(
                own,
                IntStream.rangeClosed((int) own[0], (int) own[own.length - 1])
                        .asDoubleStream()
                        .toArray());
    }

    /** The same places, counted in the pixels that were {@linkplain Binning binned} into these. */
    public Nodes unbinned() {
        double[][] fine = positions.clone();
        for (int axis = 0; axis < 2; axis++) {
            fine[axis] = Arrays.stream(fine[axis]).map(at -> 2 * at + 0.5).toArray();
        }
        return new Nodes(fine);
    }

    /** A new grid with the specimen that x holds at these nodes, at other ones. */
    public Grid carry(Grid x, Nodes to, Workers workers) {
        if (Arrays.deepEquals(positions, to.positions)) {
            return x.copy();
        }
        Grid planes = x;
        if (!Arrays.equals(positions[2], to.positions[2])) {
            planes = new Grid(new Shape(x.shape().nx(), x.shape().ny(), to.positions[2].length));
            PlaneMap.acrossPlanes(Banded.interpolation(positions[2], to.positions[2]), x, planes, workers);
        }
        Grid carried = new Grid(to.shape());
        new PlaneMap(
                        Banded.interpolation(positions[0], to.positions[0]),
                        Banded.interpolation(positions[1], to.positions[1]),
                        workers)
                .add(planes, carried);
        return carried;
    }
}
