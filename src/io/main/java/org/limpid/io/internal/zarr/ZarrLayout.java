package org.limpid.io.internal.zarr;

import java.io.Serializable;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.stream.IntStream;
import org.limpid.internal.grid.Partition;
import org.limpid.internal.grid.Shape;
import org.limpid.io.internal.imagej.Hyperstack;
import org.limpid.io.internal.imagej.StoredType;

/**
 * The arrays of an OME-Zarr image that is to be written. Of time, channel and depth, those of size 1 are left out.
 *
 * @param levels from the finest to the coarsest
 */
public record ZarrLayout(String version, StoredType type, int channels, int frames, List<Level> levels)
        implements Serializable {
    /** The first is the default. */
    public static final List<String> VERSIONS = List.of("0.4", "0.5");

    private static final Shape STACK_CHUNK = new Shape(128, 128, 32);
    private static final Shape PLANE_CHUNK = new Shape(512, 512, 1);

    /** The pyramid ends with a level that is no wider and no higher than this. */
    private static final int COARSEST = 64;

    /**
     * One array of the pyramid.
     *
     * @param factor how many voxels of the finest level make one of this, along each axis
     */
    public record Level(Partition chunks, Shape factor) implements Serializable {}

    public static ZarrLayout of(Hyperstack image, String version) {
        return of(image, version, StoredType.of(image), image.shape());
    }

    /** With chunks that divide a tile, so that no two tiles write to one. */
    public static ZarrLayout of(Hyperstack image, String version, StoredType type, Shape tile) {
        Shape whole = image.shape();
        Shape usual = whole.nz() > 1 ? STACK_CHUNK : PLANE_CHUNK;
        Shape first = Shape.of(axis -> tile.size(axis) >= whole.size(axis)
                ? usual.size(axis)
                : divisorNear(tile.size(axis), usual.size(axis)));
        double aspect =
                image.voxel().map(voxel -> voxel.depthOrWidth() / voxel.x()).orElse(1.0);
        List<Level> levels = new ArrayList<>(List.of(new Level(new Partition(whole, first), new Shape(1, 1, 1))));
        for (Level last = levels.get(0);
                Math.max(last.chunks.volume().nx(), last.chunks.volume().ny()) > COARSEST; ) {
            // The depth is halved too once voxels are about cubes.
            boolean deep = last.chunks.volume().nz() > 1 && aspect * last.factor.nz() < Math.sqrt(2) * last.factor.nx();
            Shape factor = new Shape(2 * last.factor.nx(), 2 * last.factor.ny(), (deep ? 2 : 1) * last.factor.nz());
            last = new Level(new Partition(Shape.of(new Partition(whole, factor)::along), usual), factor);
            levels.add(last);
        }
        return new ZarrLayout(version, type, image.channels(), image.frames(), List.copyOf(levels));
    }

    private static int divisorNear(int length, int wanted) {
        return IntStream.rangeClosed(1, length)
                .filter(divisor -> length % divisor == 0)
                .boxed()
                .min(Comparator.comparingDouble(divisor -> Math.abs(Math.log((double) divisor / wanted))))
                .orElseThrow();
    }

    boolean isOld() {
        return version.equals(VERSIONS.get(0));
    }

    /** Of one value for each of t, c, z, y and x, those of the axes that are there. */
    <T> List<T> present(T t, T c, T z, T y, T x) {
        List<T> all = List.of(t, c, z, y, x);
        int[] sizes = {frames, channels, levels.get(0).chunks.volume().nz(), 2, 2};
        return IntStream.range(0, sizes.length)
                .filter(d -> sizes[d] > 1)
                .mapToObj(all::get)
                .toList();
    }
}
