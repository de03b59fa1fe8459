package org.limpid.internal.imaging.faults;

import java.util.Arrays;
import java.util.List;
import java.util.function.ObjIntConsumer;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import org.limpid.internal.grid.Grid;
import org.limpid.internal.grid.Partition;
import org.limpid.internal.grid.Region;
import org.limpid.internal.grid.Shape;
import org.limpid.internal.grid.Source;

/** The pieces in which a volume is read, as not even one slice need fit the memory. */
final class Slices {
    private static final long BAND = 1 << 19;
    private static final Shape CROP = new Shape(1024, 512, 1);
    private static final int MOST_SAMPLED = 8;

    private Slices() {}

    /** Bands of whole rows, from top to bottom, that make up the first slice. */
    static List<Region> bands(Shape volume) {
        Partition bands = new Partition(
                new Shape(volume.nx(), volume.ny(), 1),
                new Shape(volume.nx(), (int) Math.max(1, BAND / volume.nx()), 1));
        return IntStream.range(0, bands.count()).mapToObj(bands::get).toList();
    }

    /** The same region in another slice. */
    static Region at(Region region, int z) {
        return new Region(region.x(), region.y(), z, region.size());
    }

    /** Shows each row of a slice with its y, from top to bottom. */
    static void eachRow(Source volume, int z, ObjIntConsumer<float[]> visit) {
        for (Region band : bands(volume.shape())) {
            Grid rows = volume.read(at(band, z));
            for (int y = 0; y < band.size().ny(); y++) {
                visit.accept(rows.row(y), band.y() + y);
            }
        }
    }

    /** A region with so many more pixels along x and y, as far as the volume goes. */
    static Region widened(Region region, int x, int y, Shape volume) {
        Shape size = region.size();
        return Region.between(
                new int[] {Math.max(0, region.x() - x), Math.max(0, region.y() - y), region.z()}, new int[] {
                    Math.min(volume.nx(), region.x() + size.nx() + x),
                    Math.min(volume.ny(), region.y() + size.ny() + y),
                    region.z() + size.nz()
                });
    }

    /** So many slices at most, spread evenly. */
    static int[] spread(int slices, int most) {
        int count = Math.min(slices, most);
        return IntStream.range(0, count)
                .map(i -> (int) ((2L * i + 1) * slices / (2L * count)))
                .toArray();
    }

    /** The middle of a few slices, without those that hold no pixel. Each begins at an even row. */
    static List<Grid> sample(Source volume) {
        Shape whole = volume.shape();
        Shape size = CROP.atMost(whole);
        Region middle = new Region((whole.nx() - size.nx()) / 2, (whole.ny() - size.ny()) / 4 * 2, 0, size);
        return Arrays.stream(spread(whole.nz(), (int) Math.min(MOST_SAMPLED, BAND / size.count())))
                .mapToObj(z -> volume.read(at(middle, z)))
                .filter(plane -> Float.isFinite(plane.max()))
                .toList();
    }

    /** The pixels that are not NaN. */
    static DoubleStream values(List<Grid> planes) {
        return planes.stream()
                .flatMap(plane -> IntStream.range(0, plane.shape().rows()).mapToObj(plane::row))
                .flatMapToDouble(row -> IntStream.range(0, row.length).mapToDouble(x -> row[x]))
                .filter(Double::isFinite);
    }

    /** A weight that falls to zero just beyond either end of a line. */
    static double[] taper(int length) {
        double[] weights = new double[length];
        Arrays.setAll(weights, i -> StrictMath.sin(Math.PI * (i + 0.5) / length));
        return weights;
    }
}
