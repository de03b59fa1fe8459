package org.limpid.internal.imaging.psf;

import java.util.Arrays;
import java.util.function.DoubleConsumer;
import java.util.function.DoubleUnaryOperator;
import org.limpid.internal.grid.Grid;
import org.limpid.internal.grid.Shape;

/**
 * Image scanning, after Sheppard, Mehta and Heintzmann (2013). The light that a detector sees at s from the axis is moved half of the way back, so that
 * h(r) is the integral of h_excitation(r + s / 2) h_emission(r - s / 2) over the detector's disc.
 *
 * @param radius of that disc, as seen in the specimen
 */
record Reassignment(Pupil exciting, Pupil emitted, double radius) {
    /** In each plane, by the distance from the axis. */
    DoubleUnaryOperator[] planes(double[] positions, double reach, DoubleConsumer progress) {
        double period = exciting.period() / 2;
        double further = reach + radius / 2 + exciting.period();
        RadialProfile[] first = exciting.intensity(positions, further, share -> progress.accept(share / 3));
        RadialProfile[] second = emitted.intensity(positions, further, share -> progress.accept((1 + share) / 3));
        Quadrature radial = new Quadrature(radius / 2 / period);
        int turns = 4 + (int) Math.ceil(Math.PI * radius / 2 / period);
        double[][] tables = new double[positions.length][RadialProfile.length(period, reach)];
        for (int i = 0; i < tables[0].length; i++) {
            progress.accept((2 + (double) i / tables[0].length) / 3);
            double r = i * period / RadialProfile.DENSITY;
            for (int node = 0; node < radial.nodes.length * turns; node++) {
                double half = radius / 2 * radial.nodes[node / turns];
                double area = 4 * Math.PI * half * radius * radial.weights[node / turns] / turns;
                double angle = Math.PI * (node % turns + 0.5) / turns;
                double ahead = Math.hypot(r + half * Math.cos(angle), half * Math.sin(angle));
                double behind = Math.hypot(r - half * Math.cos(angle), half * Math.sin(angle));
                for (int z = 0; z < positions.length; z++) {
                    tables[z][i] += area * first[z].applyAsDouble(ahead) * second[z].applyAsDouble(behind);
                }
            }
        }
        return Arrays.stream(tables)
                .map(table -> new RadialProfile(period, table))
                .toArray(DoubleUnaryOperator[]::new);
    }

    /** The same where it need not be round. */
    FineSampling.Light on(FineSampling lattice) {
        Grid disc = lattice.discs(new double[] {radius / 2}, new double[] {4});
        int rx = disc.shape().nx() / 2;
        int ry = disc.shape().ny() / 2;
        FineSampling.Light first = lattice.intensity(exciting, rx, ry);
        FineSampling.Light second = lattice.intensity(emitted, rx, ry);
        return path -> {
            Grid a = first.under(path);
            Grid b = second.under(path);
            Shape size = new Shape(
                    a.shape().nx() - 2 * rx, a.shape().ny() - 2 * ry, a.shape().nz());
            return Grid.of(size, (x, y, z) -> {
                double sum = 0;
                for (int j = 0; j <= 2 * ry; j++) {
                    for (int i = 0; i <= 2 * rx; i++) {
                        sum += disc.get(i, j, 0) * a.get(x + i, y + j, z) * b.get(x + 2 * rx - i, y + 2 * ry - j, z);
                    }
                }
                return sum;
            });
        };
    }
}
