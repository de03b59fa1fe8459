package org.limpid.internal.grid;

import java.io.Serializable;

/** A box within a volume, by its first voxel and its size. */
public record Region(int x, int y, int z, Shape size) implements Serializable {
    public static Region whole(Shape volume) {
        return new Region(0, 0, 0, volume);
    }

    /** Takes the first voxel and the one behind the last. */
    public static Region between(int[] from, int[] to) {
        return new Region(from[0], from[1], from[2], Shape.of(axis -> to[axis] - from[axis]));
    }

    public int[] corner() {
        return new int[] {x, y, z};
    }

    /** The same box on a grid that is finer by these factors. */
    public Region times(Shape factors) {
        return new Region(x * factors.nx(), y * factors.ny(), z * factors.nz(), size.times(factors));
    }

    /** The same voxels, counted from the corner of another region. */
    public Region within(Region outer) {
        return new Region(x - outer.x, y - outer.y, z - outer.z, size);
    }

    /** The reverse of {@link #within}. */
    public Region movedBy(Region outer) {
        return new Region(x + outer.x, y + outer.y, z + outer.z, size);
    }
}
