package org.limpid.internal.grid;

import java.io.Serializable;

/** The distances between samples along x, y and z, in one unit. */
public record Voxel(double x, double y, double z) implements Serializable {
    public static final Voxel CUBE = new Voxel(1, 1, 1);

    public double side(int axis) {
        return axis == 0 ? x : axis == 1 ? y : z;
    }

    public double[] sides() {
        return new double[] {x, y, z};
    }
}
