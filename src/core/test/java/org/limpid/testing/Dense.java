package org.limpid.testing;

import java.util.Arrays;
import java.util.function.UnaryOperator;
import org.apache.commons.math3.linear.ArrayRealVector;
import org.apache.commons.math3.linear.MatrixUtils;
import org.apache.commons.math3.linear.RealMatrix;
import org.apache.commons.math3.linear.RealVector;
import org.limpid.internal.grid.Grid;
import org.limpid.internal.grid.Shape;
import org.limpid.internal.operator.Extension;
import org.limpid.internal.semiblind.NormFunction;

/** Operators as matrices, and the proximal maps of SPA's functions, by their definitions and in double precision. */
public final class Dense {
    private Dense() {}

    public static RealVector vector(Grid grid) {
        return new ArrayRealVector(Grids.values(grid));
    }

    public static RealMatrix blur(Shape image, Grid psf, Extension extension) {
        PlainBlur blur = new PlainBlur(image, psf, extension);
        return matrix(blur.domain(), blur::apply);
    }

    public static RealMatrix differences(Shape shape, double[] voxel) {
        PlainDifferences differences = new PlainDifferences(shape, voxel);
        return matrix(
                shape,
                x -> Arrays.stream(differences.apply(x))
                        .flatMapToDouble(Arrays::stream)
                        .toArray());
    }

    /** The penalty, or the norm that a ball bounds. */
    public static double size(NormFunction f, RealVector z) {
        return switch (f.kind()) {
            case ABSOLUTE_SUM -> f.amount() * z.getL1Norm();
            case SQUARED_SUM -> f.amount() * z.dotProduct(z);
            case L1_BALL -> z.getL1Norm();
            case L2_BALL -> z.getNorm();
            case MAX_BALL -> z.getLInfNorm();
        };
    }

    /** The proximal map of t f. The l1 ball is projected on by sorting. */
    public static RealVector proximal(NormFunction f, double t, RealVector z) {
        double amount = f.amount();
        return switch (f.kind()) {
            case ABSOLUTE_SUM -> soft(z, t * amount);
            case SQUARED_SUM -> z.mapDivide(1 + 2 * t * amount);
            case L2_BALL -> z.mapDivide(Math.max(1, z.getNorm() / amount));
            case MAX_BALL -> z.map(v -> Math.max(-amount, Math.min(amount, v)));
            case L1_BALL -> {
                double[] sizes =
                        Arrays.stream(z.toArray()).map(Math::abs).sorted().toArray();
                double sum = 0;
                double level = 0;
                for (int k = 1; k <= sizes.length; k++) {
                    sum += sizes[sizes.length - k];
                    level = Math.max(level, (sum - amount) / k);
                }
                yield soft(z, level);
            }
        };
    }

    /** Minimises |A x - b|^2 / 2 + t f(L x) by the alternating direction method of multipliers. */
    public static RealVector minimise(RealMatrix a, RealVector b, double t, NormFunction f, RealMatrix l) {
        RealMatrix inverse =
                MatrixUtils.inverse(a.transpose().multiply(a).add(l.transpose().multiply(l)));
        RealVector x = a.preMultiply(b);
        RealVector z = l.operate(x);
        RealVector multiplier = new ArrayRealVector(z.getDimension());
        for (int k = 0; k < 2000; k++) {
            x = inverse.operate(a.preMultiply(b).add(l.preMultiply(z.subtract(multiplier))));
            RealVector sum = l.operate(x).add(multiplier);
            z = proximal(f, t, sum);
            multiplier = sum.subtract(z);
        }
        return x;
    }

    private static RealVector soft(RealVector z, double level) {
        return z.map(v -> Math.signum(v) * Math.max(0, Math.abs(v) - level));
    }

    private static RealMatrix matrix(Shape domain, UnaryOperator<double[]> operator) {
        RealMatrix identity = MatrixUtils.createRealIdentityMatrix((int) domain.count());
        return MatrixUtils.createRealMatrix(
                        Arrays.stream(identity.getData()).map(operator).toArray(double[][]::new))
                .transpose();
    }
}
