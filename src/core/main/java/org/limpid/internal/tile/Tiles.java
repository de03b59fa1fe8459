package org.limpid.internal.tile;

import java.io.Serializable;
import java.util.function.ToDoubleFunction;
import java.util.function.ToLongFunction;
import java.util.stream.IntStream;
import org.limpid.internal.grid.Halo;
import org.limpid.internal.grid.Partition;
import org.limpid.internal.grid.Region;
import org.limpid.internal.grid.Shape;
import org.limpid.internal.imaging.layout.Framing;

/** The tiles of a volume, and where their results lie. */
public record Tiles(Partition cores, Halo halo, Framing framing) implements Serializable {
    /** Automatic sides are multiples of these, so that chunks of a usual size divide them. */
    private static final Shape UNIT = new Shape(16, 16, 4);

    /** A tile costs as much as this many voxels before any is solved. */
    private static final double SET_UP = 2e4;

    /** Tiles that take more than so many times the work of the whole are not worth the wait. */
    private static final double MOST_WASTE = 12;

    public static Tiles of(Shape volume, Shape core, Halo halo) {
        return of(Framing.plain(volume), core, halo);
    }

    /** The cores span any axis that the framing joins. */
    public static Tiles of(Framing framing, Shape core, Halo halo) {
        Shape volume = framing.image();
        return new Tiles(
                new Partition(volume, Shape.of(axis -> (framing.joins(axis) ? volume : core).size(axis))),
                halo,
                framing);
    }

    /**
     * The tiles that are the least work among those that fit. If none
     * fit, those that need the least memory without wasting most of the work.
     */
    public static Tiles fitting(
            Framing framing, Halo halo, ToLongFunction<Shape> memory, ToDoubleFunction<Shape> work, long available) {
        Shape volume = framing.image();
        Tiles whole = of(framing, volume, halo);
        Tiles best = null;
        Tiles smallest = whole;
        double leastWork = Double.POSITIVE_INFINITY;
        for (int nz : sides(volume, 2)) {
            for (int ny : sides(volume, 1)) {
                for (int nx : sides(volume, 0)) {
                    Tiles tiles = of(framing, new Shape(nx, ny, nz), halo);
                    double total = tiles.work(work);
                    if (total > MOST_WASTE * whole.work(work)) {
                        continue;
                    }
                    long need = memory.applyAsLong(tiles.largest());
                    smallest = need < memory.applyAsLong(smallest.largest()) ? tiles : smallest;
                    if (need <= available && total < leastWork) {
                        best = tiles;
                        leastWork = total;
                    }
                }
            }
        }
        return best == null ? smallest : best;
    }

    /** The lengths that cut an axis into nearly equal pieces, the longest first. Long ones lie about 5% apart. */
    private static int[] sides(Shape volume, int axis) {
        int length = volume.size(axis);
        int unit = UNIT.size(axis);
        return IntStream.iterate(1, pieces -> pieces <= length, pieces -> pieces + 1 + pieces / 20)
                .map(pieces -> Math.min(length, ((length - 1) / pieces / unit + 1) * unit))
                .distinct()
                .toArray();
    }

    /** As if all were of the mean size. */
    private double work(ToDoubleFunction<Shape> work) {
        Shape mean = Shape.of(axis -> (int)
                ((cores.volume().size(axis) + 2L * halo.along(axis) * (cores.along(axis) - 1)) / cores.along(axis)));
        return (double) cores.along(0)
                * cores.along(1)
                * cores.along(2)
                * (work.applyAsDouble(mean.atMost(cores.volume())) + SET_UP);
    }

    public int count() {
        return cores.count();
    }

    /** The size of the largest tile with its halo. */
    public Shape largest() {
        return cores.largest(halo);
    }

    /** The size of a whole tile's result. */
    public Shape resultPiece() {
        return framing.of(Region.whole(cores.piece())).size();
    }

    Region padded(int index) {
        return cores.get(index, halo);
    }

    /** As the option tile takes it. */
    @Override
    public String toString() {
        Shape core = cores.piece();
        return core + (core.nz() == 1 && cores.volume().nz() > 1 ? "x1" : "");
    }
}
