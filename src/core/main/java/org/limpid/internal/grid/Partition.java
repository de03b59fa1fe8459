package org.limpid.internal.grid;

import java.io.Serializable;

/** Divides a volume into pieces of one size, x fastest. The last along each axis may be shorter. */
public record Partition(Shape volume, Shape piece) implements Serializable {
    public Partition {
        piece = piece.atMost(volume);
    }

    /** Pieces of whole units, as wide and then as high as the number of voxels allows. */
    public static Partition ofUnits(Shape volume, Shape unit, long voxels) {
        Partition units = new Partition(volume, unit);
        long most = Math.max(1, voxels / units.piece.count());
        int across = (int) Math.min(units.along(0), most);
        int down = (int) Math.min(units.along(1), most / across);
        return new Partition(volume, new Shape(across * units.piece.nx(), down * units.piece.ny(), units.piece.nz()));
    }

    public int along(int axis) {
        return (volume.size(axis) - 1) / piece.size(axis) + 1;
    }

    public int count() {
        return Math.toIntExact((long) along(0) * along(1) * along(2));
    }

    public Region get(int index) {
        return get(index, Halo.NONE);
    }

    /** With so many voxels more on either side of each axis, as far as the volume goes. */
    public Region get(int index, Halo halo) {
        int[] place = {index % along(0), index / along(0) % along(1), index / along(0) / along(1)};
        int[] from = new int[Shape.AXES];
        int[] to = new int[Shape.AXES];
        for (int axis = 0; axis < Shape.AXES; axis++) {
            int first = place[axis] * piece.size(axis);
            from[axis] = Math.max(0, first - halo.along(axis));
            to[axis] = Math.min(volume.size(axis), first + piece.size(axis) + halo.along(axis));
        }
        return Region.between(from, to);
    }

    /** What no piece with its halo exceeds. */
    public Shape largest(Halo halo) {
        return Shape.of(axis -> piece.size(axis) + Math.min(2, along(axis) - 1) * halo.along(axis))
                .atMost(volume);
    }
}
