package org.limpid.bench.papers;

import org.limpid.internal.grid.Grid;
import org.limpid.internal.grid.Shape;

/** The head phantom of Shepp and Logan, with the raised contrast that makes it the "modified" one. */
final class SheppLogan {

    /** Intensity, half axes, centre and angle in degrees, on a square from -1 to 1 whose y points up. */
    private static final double[][] ELLIPSES = {
        {1, 0.69, 0.92, 0, 0, 0},
        {-0.8, 0.6624, 0.874, 0, -0.0184, 0},
        {-0.2, 0.11, 0.31, 0.22, 0, -18},
        {-0.2, 0.16, 0.41, -0.22, 0, 18},
        {0.1, 0.21, 0.25, 0, 0.35, 0},
        {0.1, 0.046, 0.046, 0, 0.1, 0},
        {0.1, 0.046, 0.046, 0, -0.1, 0},
        {0.1, 0.046, 0.023, -0.08, -0.605, 0},
        {0.1, 0.023, 0.023, 0, -0.606, 0},
        {0.1, 0.023, 0.046, 0.06, -0.605, 0}
    };

    private SheppLogan() {}

    static Grid draw(int side) {
        double half = (side - 1) / 2.0;
        return Grid.of(new Shape(side, side, 1), (x, y, z) -> Math.max(0, at(x / half - 1, 1 - y / half)));
    }

    private static double at(double x, double y) {
        double sum = 0;
        for (double[] ellipse : ELLIPSES) {
            double cos = Math.cos(Math.toRadians(ellipse[5]));
            double sin = Math.sin(Math.toRadians(ellipse[5]));
            double u = ((x - ellipse[3]) * cos + (y - ellipse[4]) * sin) / ellipse[1];
            double v = ((y - ellipse[4]) * cos - (x - ellipse[3]) * sin) / ellipse[2];
            sum += u * u + v * v <= 1 ? ellipse[0] : 0;
        }
        return sum;
    }
}
