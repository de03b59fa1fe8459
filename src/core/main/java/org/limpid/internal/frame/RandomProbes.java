package org.limpid.internal.frame;

import java.util.Arrays;
import java.util.List;
import java.util.SplittableRandom;
import org.limpid.internal.grid.Bands;
import org.limpid.internal.grid.Grid;
import org.limpid.internal.grid.Rows;
import org.limpid.internal.grid.Shape;

/** What products with random vectors tell of an operator whose columns are not at hand. */
public final class RandomProbes {
    /** An atom that the data hardly see is treated as having this share of the largest norm. */
    private static final float FAINTEST = 1e-6f;

    private RandomProbes() {}

    /** Signs at random, which probe with less scatter than Gaussian noise does. */
    public static Grid signs(Shape shape, SplittableRandom random) {
        return Grid.of(shape, (x, y, z) -> random.nextBoolean() ? 1 : -1);
    }

    /** The diagonal of A'A, as the mean square of A'v for white v. Each errs by up to sqrt(2 / probes) of itself. */
    public static Bands atomNorms(Synthesis operator, int probes) {
        Bands norms = Bands.zeros(operator.bands());
        Bands response = Bands.zeros(operator.bands());
        SplittableRandom random = new SplittableRandom(1);
        for (int probe = 0; probe < probes; probe++) {
            operator.applyAdjoint(signs(operator.range(), random), response);
            for (int r = 0; r < norms.rows(); r++) {
                Rows.addProduct(norms.row(r), response.row(r), response.row(r));
            }
        }
        float least = Float.MIN_NORMAL
                + FAINTEST
                        * (float) norms.grids().stream()
                                .mapToDouble(Grid::max)
                                .max()
                                .orElseThrow();
        for (int r = 0; r < norms.rows(); r++) {
            Rows.atLeast(norms.row(r), norms.row(r), least);
            Rows.scale(norms.row(r), 1f / probes, norms.row(r));
        }
        return norms;
    }

    /** The diagonal of A'A, from one norm for each band. */
    public static Bands floored(List<Shape> bands, double[] norms) {
        double least = Float.MIN_NORMAL + FAINTEST * Arrays.stream(norms).max().orElseThrow();
        return Bands.constants(bands, band -> Math.max(least, norms[band]));
    }

    /** The mean square of each band of A'v, over as many draws of v as are given. The scratch is overwritten. */
    public static double[] bandEnergies(Synthesis operator, List<Grid> probes, Bands scratch) {
        double[] energies = new double[scratch.size()];
        for (Grid probe : probes) {
            operator.applyAdjoint(probe, scratch);
            for (int band = 0; band < energies.length; band++) {
                Grid response = scratch.band(band);
                energies[band] += energy(response) / (double) response.shape().count() / probes.size();
            }
        }
        return energies;
    }

    /** The largest eigenvalue of A'A by the power method, which approaches it from below. */
    public static double largestEigenvalue(Synthesis operator, int iterations) {
        Grid v = signs(operator.range(), new SplittableRandom(1));
        // A blur passes the mean best, of which random signs have next to none.
        v.rescale(1, 0.5);
        Bands u = Bands.zeros(operator.bands());
        double length = Math.sqrt(energy(v));
        for (int i = 0; i < iterations && length > 0; i++) {
            v.rescale(1 / length, 0);
            operator.applyAdjoint(v, u);
            operator.apply(u, v);
            length = Math.sqrt(energy(v));
        }
        return length;
    }

    /** The sum of the squares. */
    public static double energy(Grid grid) {
        return dot(grid, grid);
    }

    public static double dot(Grid a, Grid b) {
        float[] products = new float[a.shape().nx()];
        double sum = 0;
        for (int r = 0; r < a.shape().rows(); r++) {
            Rows.multiply(products, a.row(r), b.row(r));
            sum += Rows.sum(products);
        }
        return sum;
    }
}
