package org.limpid.internal.sparse;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.withinPercentage;

import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.PrimitiveIterator;
import java.util.concurrent.ConcurrentHashMap;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.apache.commons.math3.linear.ArrayRealVector;
import org.apache.commons.math3.linear.DiagonalMatrix;
import org.apache.commons.math3.linear.MatrixUtils;
import org.apache.commons.math3.linear.RealMatrix;
import org.apache.commons.math3.linear.RealVector;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.Arguments;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.MethodSource;
import org.limpid.internal.frame.RandomProbes;
import org.limpid.internal.frame.Synthesis;
import org.limpid.internal.frame.Union;
import org.limpid.internal.frame.Wavelets;
import org.limpid.internal.grid.Bands;
import org.limpid.internal.grid.Grid;
import org.limpid.internal.grid.Rows;
import org.limpid.internal.grid.Shape;
import org.limpid.internal.grid.Workers;
import org.limpid.internal.operator.Blur;
import org.limpid.internal.operator.Extension;
import org.limpid.internal.operator.LinearOperator;
import org.limpid.internal.solver.Driver;
import org.limpid.internal.solver.Stepper;
import org.limpid.testing.Dense;
import org.limpid.testing.Grids;

/** A blur times a redundant frame, with a weight for each coefficient, against dense algebra in double precision. */
class SesopTest {
    private static final Workers ONE = new Workers(1);
    private static final Shape IMAGE = new Shape(8, 4, 1);
    private static final Synthesis OPERATOR = Union.of(
                    List.of(Wavelets.HAAR.orthogonal(IMAGE, 2, ONE), Wavelets.DAUBECHIES.orthogonal(IMAGE, 1, ONE)),
                    ONE)
            .then(new Blur(IMAGE, Grids.gaussian(new Shape(3, 3, 1), 0.5), Extension.ZERO, ONE));
    private static final Grid DATA = Grids.random(IMAGE, -1, 2, 1);
    private static final RealMatrix A = matrix();
    private static final RealVector W =
            Dense.vector(Grids.random(new Shape(A.getColumnDimension(), 1, 1), 0.05, 0.4, 2));
    private static final RealVector NORMS = new ArrayRealVector(IntStream.range(0, A.getColumnDimension())
            .mapToDouble(j -> Math.pow(A.getColumnVector(j).getNorm(), 2))
            .toArray());

    private static final Map<Double, RealVector> MINIMA = new ConcurrentHashMap<>();

    private int products;

    static Stream<Arguments> solvers() {
        return Stream.of(
                        "ssf",
                        "gradient 1",
                        "gradient 8",
                        "preconditioned 0",
                        "preconditioned 1",
                        "pcd 0",
                        "pcd 1",
                        "pcd 8",
                        "surrogate 0",
                        "surrogate 1")
                .flatMap(solver -> DoubleStream.of(-1, 0.3, 0.01, 0)
                        // A gradient needs a smooth penalty.
                        .filter(s -> s != 0 || !solver.matches("(gradient|preconditioned).*"))
                        .mapToObj(s -> Arguments.of(solver, s)));
    }

    /** An s of -1 stands for l2. */
    @ParameterizedTest
    @MethodSource("solvers")
    void everySolverDescendsToOneMinimumAtTwoProductsAnIteration(String solver, double s) {
        Bands z = Bands.zeros(OPERATOR.bands());
        Stepper stepper = stepper(solver, s, z);
        products = 0;
        List<Double> course = new Driver(600, 0).run(stepper, done -> {}).objective();
        assertThat(products).isEqualTo(2 * 600);
        for (int k = 1; k < course.size(); k++) {
            assertThat(course.get(k)).isLessThan(course.get(k - 1) * (1 + 1e-6));
        }
        assertThat(objective(vector(z), s))
                .isCloseTo(objective(MINIMA.computeIfAbsent(s, SesopTest::minimum), s), withinPercentage(0.01));
        assertThat(stepper.objective()).isCloseTo(objective(vector(z), s), withinPercentage(0.01));
    }

    @ParameterizedTest
    @CsvSource({"gradient 1, false", "gradient 4, false", "preconditioned 1, true", "pcd 1, true"})
    void onAQuadraticSesopIsConjugateGradients(String solver, boolean preconditioned) {
        RealMatrix q = A.transpose().multiply(A).add(new DiagonalMatrix(W.toArray()));
        RealVector diagonal = preconditioned ? NORMS.add(W) : W.map(w -> 1);
        RealVector x = W.map(w -> 0);
        RealVector r = A.preMultiply(Dense.vector(DATA));
        RealVector p = r.ebeDivide(diagonal);
        Bands z = Bands.zeros(OPERATOR.bands());
        Stepper sesop = stepper(solver, -1, z);
        for (int k = 0; k < 8; k++) {
            double before = r.dotProduct(r.ebeDivide(diagonal));
            double length = before / p.dotProduct(q.operate(p));
            x = x.add(p.mapMultiply(length));
            r = r.subtract(q.operate(p).mapMultiply(length));
            p = r.ebeDivide(diagonal).add(p.mapMultiply(r.dotProduct(r.ebeDivide(diagonal)) / before));
            sesop.step();
            assertThat(vector(z).getDistance(x)).isLessThan(1e-5 * x.getNorm());
        }
    }

    @ParameterizedTest
    @MethodSource("solvers")
    void atTheMinimumNothingMoves(String solver, double s) {
        Bands z = Bands.zeros(OPERATOR.bands());
        new Driver(3, 0).run(stepper(solver, s, z, new Grid(IMAGE)), done -> {});
        assertThat(vector(z).getNorm()).isZero();
    }

    private Stepper stepper(String solver, double s, Bands z) {
        return stepper(solver, s, z, DATA);
    }

    private Stepper stepper(String solver, double s, Bands z, Grid data) {
        SparseFit fit = new SparseFit(counted(), data, bands(W), s < 0 ? Shrinkage.L2 : Shrinkage.smoothed(s));
        double bound = 1.01 * RandomProbes.largestEigenvalue(OPERATOR, 50);
        String[] words = solver.split(" ");
        if (words.length == 1) {
            return new Ssf(fit, bound, z, ONE);
        }
        Direction direction = switch (words[0]) {
            case "gradient" -> Direction.gradient(fit);
            case "preconditioned" -> Direction.preconditioned(fit, bands(NORMS));
            case "pcd" -> Direction.coordinates(fit, bands(NORMS));
            default -> Direction.surrogate(fit, bound);
        };
        return new Sesop(fit, direction, Integer.parseInt(words[1]), z, ONE);
    }

    private Synthesis counted() {
        return OPERATOR.then(new LinearOperator() {
            @Override
            public Shape domain() {
                return IMAGE;
            }

            @Override
            public Shape range() {
                return IMAGE;
            }

            @Override
            public void apply(Grid x, Grid out) {
                products++;
                IntStream.range(0, IMAGE.rows()).forEach(r -> Rows.copy(out.row(r), x.row(r)));
            }

            @Override
            public void applyAdjoint(Grid y, Grid out) {
                apply(y, out);
            }
        });
    }

    private static double objective(RealVector z, double s) {
        return Math.pow(A.operate(z).getDistance(Dense.vector(DATA)), 2)
                + W.dotProduct(z.map(v ->
                        s < 0 ? v * v : Math.abs(v) - (s == 0 ? 0 : s * Math.log1p(Math.abs(v) / s))));
    }

    /** By coordinate descent, with each coordinate found by bisection of its slope. */
    private static RealVector minimum(double s) {
        RealVector z = W.map(w -> 0);
        RealVector residual = Dense.vector(DATA).mapMultiply(-1);
        for (int turn = 0; turn < 1000 * z.getDimension(); turn++) {
            int j = turn % z.getDimension();
            RealVector atom = A.getColumnVector(j);
            double pull = atom.dotProduct(residual) - NORMS.getEntry(j) * z.getEntry(j);
            double t = 0;
            for (double half = 16; half > 1e-9; half /= 2) {
                double rho = s < 0 ? 2 * t : t == 0 ? 0 : t / (s + Math.abs(t));
                t -= Math.copySign(half, 2 * (pull + NORMS.getEntry(j) * t) + W.getEntry(j) * rho);
            }
            residual = residual.add(atom.mapMultiply(t - z.getEntry(j)));
            z.setEntry(j, t);
        }
        return z;
    }

    private static RealMatrix matrix() {
        Bands row = Bands.zeros(OPERATOR.bands());
        double[][] rows = new double[(int) IMAGE.count()][];
        for (int i = 0; i < rows.length; i++) {
            Grid unit = new Grid(IMAGE);
            unit.set(i % IMAGE.nx(), i / IMAGE.nx(), 0, 1);
            OPERATOR.applyAdjoint(unit, row);
            rows[i] = vector(row).toArray();
        }
        return MatrixUtils.createRealMatrix(rows);
    }

    private static RealVector vector(Bands z) {
        return z.grids().stream().map(Dense::vector).reduce(RealVector::append).orElseThrow();
    }

    private static Bands bands(RealVector values) {
        PrimitiveIterator.OfDouble next = Arrays.stream(values.toArray()).iterator();
        return new Bands(OPERATOR.bands().stream()
                .map(shape -> Grid.of(shape, (x, y, z) -> next.nextDouble()))
                .toList());
    }
}
