package org.limpid.internal.grid;

import java.io.Serializable;

/** How many voxels are added on either side of a piece, along each axis. */
public record Halo(int x, int y, int z) implements Serializable {
    public static final Halo NONE = new Halo(0, 0, 0);

    public int along(int axis) {
        return axis == 0 ? x : axis == 1 ? y : z;
    }

    /** The wider of the two along each axis. */
    public Halo atLeast(Halo other) {
        return new Halo(Math.max(x, other.x), Math.max(y, other.y), Math.max(z, other.z));
    }
}
