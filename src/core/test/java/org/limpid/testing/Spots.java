package org.limpid.testing;

import java.util.List;
import java.util.Random;
import java.util.stream.IntStream;
import org.apache.commons.math3.random.RandomDataGenerator;
import org.apache.commons.math3.random.Well19937c;
import org.apache.commons.math3.stat.regression.SimpleRegression;
import org.limpid.internal.grid.Grid;
import org.limpid.internal.grid.Shape;

/** Gaussian spots, whose image under a Gaussian PSF is known in closed form. Lengths are in voxels. */
public record Spots(List<Spot> all) {
    /** Its light sums to the flux. */
    public record Spot(double x, double y, double z, double flux) {}

    /** Anywhere in a box. */
    public static Spots random(Shape box, int count, double flux, long seed) {
        Random random = new Random(seed);
        return new Spots(IntStream.range(0, count)
                .mapToObj(i -> new Spot(
                        (box.nx() - 1) * random.nextDouble(),
                        (box.ny() - 1) * random.nextDouble(),
                        (box.nz() - 1) * random.nextDouble(),
                        flux * (0.5 + random.nextDouble())))
                .toList());
    }

    /** The density at a point, for these standard deviations. A plane has none along z. */
    public double at(double x, double y, double z, double lateral, double axial) {
        double sum = 0;
        for (Spot spot : all) {
            if (Math.abs(x - spot.x) < 5 * lateral && Math.abs(y - spot.y) < 5 * lateral) {
                sum += spot.flux
                        * bell(x - spot.x, lateral)
                        * bell(y - spot.y, lateral)
                        * (axial > 0 ? bell(z - spot.z, axial) : 1);
            }
        }
        return sum;
    }

    public static double bell(double distance, double sigma) {
        return Math.exp(-0.5 * distance * distance / (sigma * sigma)) / (sigma * Math.sqrt(2 * Math.PI));
    }

    /** Photons, over a background of 2. */
    public static Grid counted(Grid light) {
        RandomDataGenerator random = new RandomDataGenerator(new Well19937c(1));
        return Grids.map(light, mean -> (double) random.nextPoisson(mean + 2));
    }

    /** The relative error that is left after the best scale and offset, where the truth is not NaN. */
    public static double shapeError(Grid result, Grid truth) {
        SimpleRegression line = new SimpleRegression();
        double[] values = Grids.values(result);
        double[] right = Grids.values(truth);
        IntStream.range(0, right.length)
                .filter(i -> !Double.isNaN(right[i]))
                .forEach(i -> line.addData(values[i], right[i]));
        return Math.sqrt(1 - line.getRSquare());
    }

    /** The centroid along an axis. */
    public static double centre(Grid grid, int axis) {
        return Grid.of(grid.shape(), (x, y, z) -> (axis == 0 ? x : axis == 1 ? y : z) * grid.get(x, y, z))
                        .sum()
                / grid.sum();
    }
}
