package org.limpid.bench.papers;

import java.util.List;
import java.util.stream.IntStream;
import org.apache.commons.math3.linear.ArrayRealVector;
import org.apache.commons.math3.linear.BlockRealMatrix;
import org.apache.commons.math3.linear.CholeskyDecomposition;
import org.apache.commons.math3.linear.RealMatrix;
import org.apache.commons.math3.linear.RealVector;
import org.limpid.internal.grid.Grid;
import org.limpid.internal.grid.Shape;
import org.limpid.internal.operator.Structure;
import org.limpid.internal.semiblind.StructuredFit;
import org.limpid.internal.solver.Algorithm;

/**
 * Regularised structured total least norm, as Beck, Sabach and Teboulle compare with it: Gauss-Newton steps in x and y
 * together on SPA's objective, with the l1 prior and a periodic boundary. Its matrices are dense, so it suits only tiny
 * images.
 *
 * <p>Their equation 27 lacks the residual and the current y, without which a step would fit no data. They solve it with
 * CVX; here the l1 norm is majorised by parabolas, again and again.
 */
final class Rstln implements Algorithm {
    private static final int MOST_REWEIGHTINGS = 30;

    /** The reweighting ends once x changes by this share. */
    private static final double SETTLED = 1e-5;

    /** The narrowest parabola is that of a sample of this size. */
    private static final double LEAST_SIZE = 1e-7;

    private final Shape shape;
    private final RealMatrix given;
    private final List<RealMatrix> modes;
    private final RealVector data;
    private final StructuredFit.Sigmas sigmas;
    private final double weight;
    private RealVector x;
    private RealVector y;

    /** Starts from the data and y = 0. */
    Rstln(Structure structure, Grid image, StructuredFit.Sigmas sigmas, double weight) {
        this.sigmas = sigmas;
        this.weight = weight;
        shape = image.shape();
        given = circulant(structure.psf());
        modes = structure.modes().stream().map(mode -> circulant(mode.grid())).toList();
        data = new ArrayRealVector(IntStream.range(0, (int) shape.count())
                .mapToDouble(i -> image.row(i / shape.nx())[i % shape.nx()])
                .toArray());
        x = data;
        y = new ArrayRealVector(modes.size());
    }

    @Override
    public void step() {
        int n = x.getDimension();
        int p = y.getDimension();
        RealMatrix blur = blur();
        RealMatrix jacobian = new BlockRealMatrix(n, n + p);
        jacobian.setSubMatrix(blur.getData(), 0, 0);
        for (int i = 0; i < p; i++) {
            jacobian.setColumnVector(n + i, modes.get(i).operate(x));
        }
        // The linearised residual is jacobian (x, y) - target.
        RealVector target = data.add(blur.operate(x)).subtract(given.operate(x));
        RealVector right = jacobian.preMultiply(target);
        RealMatrix normal = jacobian.transpose().multiply(jacobian);
        double variance = sigmas.noise() * sigmas.noise();
        for (int i = 0; i < p; i++) {
            normal.addToEntry(n + i, n + i, variance / (sigmas.psf() * sigmas.psf()));
        }
        for (int k = 0; k < MOST_REWEIGHTINGS; k++) {
            RealMatrix system = normal.copy();
            for (int i = 0; i < n; i++) {
                system.addToEntry(i, i, variance * weight / (2 * Math.max(Math.abs(x.getEntry(i)), LEAST_SIZE)));
            }
            RealVector both =
                    new CholeskyDecomposition(system, 1e-12, 0).getSolver().solve(right);
            double change = both.getSubVector(0, n).getDistance(x);
            x = both.getSubVector(0, n);
            y = both.getSubVector(n, p);
            if (change <= SETTLED * x.getNorm()) {
                return;
            }
        }
    }

    @Override
    public Grid solution() {
        return Grid.of(shape, (i, j, k) -> x.getEntry(i + shape.nx() * j));
    }

    @Override
    public double objective() {
        return weight * x.getL1Norm()
                + Math.pow(blur().operate(x).getDistance(data) / sigmas.noise(), 2)
                + Math.pow(y.getNorm() / sigmas.psf(), 2);
    }

    private RealMatrix blur() {
        RealMatrix sum = given;
        for (int i = 0; i < modes.size(); i++) {
            sum = sum.add(modes.get(i).scalarMultiply(y.getEntry(i)));
        }
        return sum;
    }

    private RealMatrix circulant(Grid kernel) {
        Shape taps = kernel.shape();
        int n = (int) shape.count();
        RealMatrix matrix = new BlockRealMatrix(n, n);
        for (int pixel = 0; pixel < n; pixel++) {
            for (int j = 0; j < taps.ny(); j++) {
                for (int i = 0; i < taps.nx(); i++) {
                    int column = Math.floorMod(pixel % shape.nx() - i + taps.nx() / 2, shape.nx());
                    int row = Math.floorMod(pixel / shape.nx() - j + taps.ny() / 2, shape.ny());
                    matrix.addToEntry(pixel, column + shape.nx() * row, kernel.get(i, j, 0));
                }
            }
        }
        return matrix;
    }
}
