package org.limpid.bench.papers;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.SplittableRandom;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import org.apache.commons.math3.linear.ArrayRealVector;
import org.apache.commons.math3.linear.EigenDecomposition;
import org.apache.commons.math3.linear.MatrixUtils;
import org.apache.commons.math3.linear.QRDecomposition;
import org.apache.commons.math3.linear.RealMatrix;
import org.apache.commons.math3.linear.RealVector;
import org.limpid.internal.frame.Synthesis;
import org.limpid.internal.grid.Bands;
import org.limpid.internal.grid.Grid;
import org.limpid.internal.grid.Shape;
import org.limpid.internal.grid.Workers;
import org.limpid.internal.operator.LinearOperator;
import org.limpid.internal.solver.Stepper;
import org.limpid.internal.sparse.Shrinkage;
import org.limpid.internal.sparse.SparseFit;

/**
 * The synthetic problem of Elad, Matalon and Zibulevsky, section 5.1: a few atoms of a union of random orthonormal bases,
 * under noise. Its objective is judged in double precision, which shows errors far below a float's rounding.
 */
final class RandomBases implements LinearOperator {
    private static final double DENSITY = 0.03;
    private static final double NOISE = 0.1;

    /** The paper chose its weight by the error, and does not give it. This is within about 0.1 dB of the best. */
    private static final double WEIGHT = 0.25;

    private final RealMatrix a;
    private final Pursuit pursuit;

    RandomBases(int length, int bases, long seed) {
        SplittableRandom random = new SplittableRandom(seed);
        a = MatrixUtils.createRealMatrix(length, length * bases);
        for (int basis = 0; basis < bases; basis++) {
            double[][] normal = new double[length][];
            Arrays.setAll(
                    normal,
                    i -> DoubleStream.generate(random::nextGaussian)
                            .limit(length)
                            .toArray());
            a.setSubMatrix(
                    new QRDecomposition(MatrixUtils.createRealMatrix(normal))
                            .getQ()
                            .getData(),
                    0,
                    basis * length);
        }
        Grid truth = new Grid(range());
        apply(
                Grid.of(domain(), (x, y, z) -> random.nextDouble() >= DENSITY ? 0 : random.nextBoolean() ? 1 : -1),
                truth);
        Grid data = Grid.of(range(), (x, y, z) -> truth.get(x, y, z) + NOISE * random.nextGaussian());
        List<Shape> bands = List.of(domain());
        pursuit = new Pursuit(
                new SparseFit(
                        Synthesis.of(this),
                        data,
                        Bands.constants(bands, band -> WEIGHT),
                        Shrinkage.smoothed(Pursuit.SMOOTHING)),
                Bands.constants(bands, band -> 1),
                1.001 * bases,
                truth);
    }

    Pursuit pursuit() {
        return pursuit;
    }

    /** The decimal logarithm of the objective's distance from its minimum, at the start and after each iteration. */
    List<Double> errors(String solver, int iterations, double least, Workers workers) {
        Bands z = Bands.zeros(List.of(domain()));
        Stepper stepper = pursuit.solver(solver, z, workers);
        List<Double> errors = new ArrayList<>();
        for (int k = 0; k <= iterations; k++) {
            errors.add(Math.log10(Math.max(1e-14, objective(vector(z.band(0))) - least)));
            stepper.step();
        }
        return errors;
    }

    RealVector minimum(Workers workers) {
        return vector(pursuit.run("PCD-SESOP-8", 500, workers).z().band(0));
    }

    double objective(RealVector z) {
        double s = Pursuit.SMOOTHING;
        return Math.pow(a.operate(z).getDistance(vector(pursuit.fit().data())), 2)
                + WEIGHT
                        * z.map(v -> Math.abs(v) - s * Math.log1p(Math.abs(v) / s))
                                .getL1Norm();
    }

    /** Of the Hessian at z, scaled to a unit diagonal. */
    double conditionNumber(RealVector z) {
        double s = Pursuit.SMOOTHING;
        RealVector scale = z.map(v -> 1 / Math.sqrt(1 + WEIGHT / 2 * s / Math.pow(s + Math.abs(v), 2)));
        RealMatrix hessian = a.transpose().multiply(a);
        for (int i = 0; i < z.getDimension(); i++) {
            for (int j = 0; j < z.getDimension(); j++) {
                hessian.setEntry(i, j, i == j ? 1 : hessian.getEntry(i, j) * (scale.getEntry(i) * scale.getEntry(j)));
            }
        }
        double[] values = new EigenDecomposition(hessian).getRealEigenvalues();
        return values[0] / values[values.length - 1];
    }

    @Override
    public Shape domain() {
        return new Shape(a.getColumnDimension(), 1, 1);
    }

    @Override
    public Shape range() {
        return new Shape(a.getRowDimension(), 1, 1);
    }

    @Override
    public void apply(Grid x, Grid out) {
        write(a.operate(vector(x)), out);
    }

    @Override
    public void applyAdjoint(Grid y, Grid out) {
        write(a.preMultiply(vector(y)), out);
    }

    private static RealVector vector(Grid line) {
        return new ArrayRealVector(
                IntStream.range(0, line.shape().nx())
                        .mapToDouble(x -> line.get(x, 0, 0))
                        .toArray(),
                false);
    }

    private static void write(RealVector values, Grid line) {
        IntStream.range(0, values.getDimension()).forEach(x -> line.set(x, 0, 0, values.getEntry(x)));
    }
}
