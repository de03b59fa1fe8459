package org.limpid.internal.grid;

import java.io.Serializable;
import java.util.function.IntUnaryOperator;

/** The size of a 1D, 2D or 3D grid. An axis that is not used has size 1. */
public record Shape(int nx, int ny, int nz) implements Serializable {
    public static final int AXES = 3;
    public static final Shape ONE = new Shape(1, 1, 1);

    public Shape {
        if (nx < 1 || ny < 1 || nz < 1 || (long) ny * nz > Integer.MAX_VALUE) {
            throw new IllegalArgumentException("a grid cannot have the size " + nx + "x" + ny + "x" + nz);
        }
    }

    public static Shape of(int[] sizes) {
        return new Shape(sizes[0], sizes[1], sizes[2]);
    }

    /** Takes the size along each axis. */
    public static Shape of(IntUnaryOperator size) {
        return new Shape(size.applyAsInt(0), size.applyAsInt(1), size.applyAsInt(2));
    }

    /** The smaller of the two sizes along each axis. */
    public Shape atMost(Shape other) {
        return of(axis -> Math.min(size(axis), other.size(axis)));
    }

    /** The size of the scene that sends light into a field of view. */
    public static Shape scene(Shape field, Shape psf) {
        return of(axis -> field.size(axis) + psf.size(axis) - 1);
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

    /** With each side times a factor. */
    public Shape times(Shape factors) {
        return of(axis -> Math.multiplyExact(size(axis), factors.size(axis)));
    }

    public int rows() {
        return ny * nz;
    }

    public Shape transposed() {
        return new Shape(ny, nx, nz);
    }

    public long count() {
        return (long) nx * rows();
    }

    @Override
    public String toString() {
        return nx + "x" + ny + (nz > 1 ? "x" + nz : "");
    }
}
