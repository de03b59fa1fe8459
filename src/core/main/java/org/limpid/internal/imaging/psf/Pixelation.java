package org.limpid.internal.imaging.psf;

import java.util.function.DoubleUnaryOperator;
import org.limpid.internal.grid.Grid;
import org.limpid.internal.grid.Shape;
import org.limpid.internal.grid.Voxel;

/** Integrates round patterns over the pixels of a plane. */
final class Pixelation {
    private final Voxel voxel;
    private final Quadrature alongX;
    private final Quadrature alongY;

    /** For patterns that hold next to nothing of a period shorter than the given one. */
    Pixelation(Voxel voxel, double period) {
        this.voxel = voxel;
        alongX = new Quadrature(voxel.x() / period);
        alongY = new Quadrature(voxel.y() / period);
    }

    /** The distance from the centre to the far corner of a plane. */
    static double reach(Shape shape, Voxel voxel) {
        return Math.hypot((shape.nx() + 1) * voxel.x(), (shape.ny() + 1) * voxel.y()) / 2;
    }

    /** Sets each pixel of a slice to the mean over it of a function of the distance from the centre, times a factor. */
    void fill(Grid grid, int z, DoubleUnaryOperator pattern, double factor) {
        int cx = grid.shape().nx() / 2;
        int cy = grid.shape().ny() / 2;
        boolean square = voxel.x() == voxel.y();
        double[][] quadrant = new double[cy + 1][cx + 1];
        for (int y = 0; y <= cy; y++) {
            for (int x = 0; x <= cx; x++) {
                quadrant[y][x] = square && x < y && y <= cx ? quadrant[x][y] : mean(pattern, x, y);
            }
        }
        for (int y = 0; y < grid.shape().ny(); y++) {
            for (int x = 0; x < grid.shape().nx(); x++) {
                grid.set(x, y, z, factor * quadrant[Math.abs(y - cy)][Math.abs(x - cx)]);
            }
        }
    }

    private double mean(DoubleUnaryOperator pattern, int x, int y) {
        double sum = 0;
        for (int j = 0; j < alongY.nodes.length; j++) {
            double v = (y - 0.5 + alongY.nodes[j]) * voxel.y();
            for (int i = 0; i < alongX.nodes.length; i++) {
                double u = (x - 0.5 + alongX.nodes[i]) * voxel.x();
                sum += alongX.weights[i] * alongY.weights[j] * pattern.applyAsDouble(Math.sqrt(u * u + v * v));
            }
        }
        return sum;
    }
}
