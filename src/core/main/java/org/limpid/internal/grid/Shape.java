package org.limpid.internal.grid;

/** The size of a 1D, 2D or 3D grid. An axis that is not used has size 1. */
public record Shape(int nx, int ny, int nz) {
    public static final int AXES = 3;

    public Shape {
        if (nx < 1 || ny < 1 || nz < 1 || (long) ny * nz > Integer.MAX_VALUE) {
            throw new IllegalArgumentException("a grid cannot have the size " + nx + "x" + ny + "x" + nz);
        }
    }

    public static Shape of(int[] sizes) {
        return new Shape(sizes[0], sizes[1], sizes[2]);
    }

    /** The sample of an axis of size n that its mirror images put at a position. */
    public static int reflect(int position, int n) {
        int wrapped = Math.floorMod(position, 2 * n);
        return Math.min(wrapped, 2 * n - 1 - wrapped);
    }

    /** The size along axis 0 (x), 1 (y) or 2 (z). */
    public int size(int axis) {
        return switch (axis) {
            case 0 -> nx;
            case 1 -> ny;
            default -> nz;
        };
    }

    public int rows() {
        return ny * nz;
    }

    public long count() {
        return (long) nx * rows();
    }

    @Override
    public String toString() {
        return nx + "x" + ny + (nz > 1 ? "x" + nz : "");
    }
}
