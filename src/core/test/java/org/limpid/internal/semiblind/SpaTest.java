package org.limpid.internal.semiblind;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;

import java.util.List;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.apache.commons.math3.linear.ArrayRealVector;
import org.apache.commons.math3.linear.MatrixUtils;
import org.apache.commons.math3.linear.QRDecomposition;
import org.apache.commons.math3.linear.RealMatrix;
import org.apache.commons.math3.linear.RealVector;
import org.apache.commons.math3.linear.SingularValueDecomposition;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.Arguments;
import org.junit.jupiter.params.provider.MethodSource;
import org.limpid.internal.grid.Grid;
import org.limpid.internal.grid.Shape;
import org.limpid.internal.grid.Sweep;
import org.limpid.internal.operator.Differences;
import org.limpid.internal.operator.Extension;
import org.limpid.internal.operator.Structure;
import org.limpid.internal.operator.StructuredBlur;
import org.limpid.internal.solver.Driver;
import org.limpid.internal.term.Measurement;
import org.limpid.testing.Dense;
import org.limpid.testing.Grids;
import org.limpid.testing.Serial;

class SpaTest {
    private static final double[] VOXEL = {1, 1, 2};
    private static final StructuredFit.Sigmas SIGMAS = new StructuredFit.Sigmas(0.05, 0.2);
    private static final double BACKGROUND = 0.1;

    /** A small problem with a mask, both for the solver and as matrices from which the masked rows are gone. */
    private static final class Case {
        final Extension extension;
        final Structure structure;
        final Grid data;
        final Grid mask;
        final StructuredFit fit;
        final Sweep sweep;
        final Grid start;

        Case(String size, String taps, Extension extension) {
            this.extension = extension;
            Shape shape = Grids.shape(size);
            Grid psf = Grids.randomPsf(Grids.shape(taps), 1);
            List<Structure.Mode> modes = IntStream.range(0, 3)
                    .mapToObj(i -> new Structure.Mode("mode", 1, Grids.random(psf.shape(), -0.05, 0.05, 2 + i)))
                    .toList();
            structure = new Structure(psf, modes, false);
            data = Grids.random(shape, -0.2, 1, 5);
            mask = Grids.map(Grids.random(shape, 0, 1, 6), value -> value < 0.15 ? 0 : 1);
            fit = new StructuredFit(
                    new StructuredBlur(shape, structure, extension, Serial.workers()),
                    new Measurement(data, mask, BACKGROUND),
                    SIGMAS,
                    Serial.workers());
            sweep = Serial.sweep(fit.blur().domain());
            start = Grids.random(sweep.shape(), -1, 1, 7);
        }

        RealMatrix matrix(Grid kernel) {
            return MatrixUtils.createRealDiagonalMatrix(Grids.values(mask))
                    .multiply(Dense.blur(data.shape(), kernel, extension));
        }

        RealVector b() {
            return Dense.vector(data).mapSubtract(BACKGROUND).ebeMultiply(Dense.vector(mask));
        }

        /** The least squares solution of the data's rows above those of the prior of y. */
        double[] bestY(RealVector x) {
            int m = b().getDimension();
            RealMatrix system = MatrixUtils.createRealMatrix(m + 3, 3);
            for (int i = 0; i < 3; i++) {
                RealVector column = matrix(structure.modes().get(i).grid()).operate(x);
                system.setColumnVector(i, column.append(new ArrayRealVector(3)));
                system.setEntry(m + i, i, SIGMAS.noise() / SIGMAS.psf());
            }
            RealVector right = b().subtract(matrix(structure.psf()).operate(x)).append(new ArrayRealVector(3));
            return new QRDecomposition(system).getSolver().solve(right).toArray();
        }

        double smooth(RealVector x, double[] y) {
            return Math.pow(matrix(structure.with(y)).operate(x).getDistance(b()) / SIGMAS.noise(), 2)
                    + Grids.dot(y, y) / (SIGMAS.psf() * SIGMAS.psf());
        }
    }

    static Stream<Arguments> shapes() {
        return Stream.of(Extension.values())
                .flatMap(extension -> Stream.of(
                        Arguments.of("13", "4", extension),
                        Arguments.of("9x7", "3x4", extension),
                        Arguments.of("9x8", "7x5", extension),
                        Arguments.of("5x4x3", "3x4x3", extension)));
    }

    static Stream<Arguments> functions() {
        return Stream.of(NormFunction.Kind.values())
                .flatMap(kind -> Stream.of(false, true)
                        .flatMap(ofDifferences -> Stream.of(false, true)
                                .map(backtracks -> Arguments.of(kind, ofDifferences, backtracks))));
    }

    @ParameterizedTest
    @MethodSource("shapes")
    void theYStepIsADenseSolve(String size, String taps, Extension extension) {
        Case test = new Case(size, taps, extension);
        for (Grid x : List.of(test.start, Grids.random(test.start.shape(), 0, 2, 8))) {
            test.fit.minimiseOverY(x);
            double[] y = test.bestY(Dense.vector(x));
            assertThat(test.fit.y()).containsExactly(y, within(2e-5));
            assertThat(test.fit.value()).isCloseTo(test.smooth(Dense.vector(x), y), withinPercentage(1e-3));
        }
    }

    @Test
    void modesThatAreAlikeShareTheirCoefficient() {
        Grid psf = Grids.randomPsf(Grids.shape("3x3"), 1);
        Structure.Mode mode = new Structure.Mode("mode", 1, psf);
        Grid ones = Grid.filled(Grids.shape("8x8"), 1);
        StructuredFit fit = new StructuredFit(
                new StructuredBlur(
                        ones.shape(),
                        new Structure(psf, List.of(mode, mode), false),
                        Extension.PERIODIC,
                        Serial.workers()),
                new Measurement(Grid.filled(ones.shape(), 2), null, 0),
                new StructuredFit.Sigmas(1e-12, 1),
                Serial.workers());
        fit.minimiseOverY(ones);
        assertThat(fit.y()).containsExactly(new double[] {0.5, 0.5}, within(1e-3));
    }

    @Test
    void itsStepsAreThoseOfThePapersBox() {
        Case test = new Case("9x7", "3x4", Extension.PERIODIC);
        NormFunction f = new NormFunction(NormFunction.Kind.ABSOLUTE_SUM, 20);
        RealVector x = Dense.vector(test.start);
        double[] y = new double[3];
        Spa spa = new Spa(new ValuePrior(f, test.sweep), test.fit, false, test.start, test.sweep);
        double stiffness = 2 / (SIGMAS.noise() * SIGMAS.noise());
        for (int k = 0; k < 5; k++) {
            Grid psf = test.structure.with(y);
            double norm = new SingularValueDecomposition(Dense.blur(test.data.shape(), psf, test.extension)).getNorm();
            double lipschitz = stiffness * norm * norm;
            RealMatrix a = test.matrix(psf);
            RealVector gradient = a.preMultiply(a.operate(x).subtract(test.b())).mapMultiply(stiffness);
            x = Dense.proximal(f, 1 / lipschitz, x.subtract(gradient.mapDivide(lipschitz)));
            y = test.bestY(x);
            spa.step();
            Grids.assertClose(spa.solution(), x.toArray(), 1e-4);
            assertThat(spa.objective()).isCloseTo(Dense.size(f, x) + test.smooth(x, y), withinPercentage(1e-2));
        }
    }

    @ParameterizedTest
    @MethodSource("functions")
    void theObjectiveNeverRises(NormFunction.Kind kind, boolean ofDifferences, boolean backtracks) {
        for (Extension extension : Extension.values()) {
            for (Case test : List.of(new Case("12x9", "3x4", extension), new Case("6x5x4", "3x3x3", extension))) {
                NormFunction f = new NormFunction(
                        kind, kind == NormFunction.Kind.MAX_BALL ? 0.4 : kind == NormFunction.Kind.L2_BALL ? 3 : 20);
                ConvexPrior regulariser = ofDifferences
                        ? new Fdpg(f, new Differences(test.sweep.shape(), VOXEL), test.sweep)
                        : new ValuePrior(f, test.sweep);
                Spa spa = new Spa(regulariser, test.fit, backtracks, test.start, test.sweep);
                List<Double> objective = new Driver(40, 0).run(spa, done -> {}).objective();
                for (int k = 1; k < objective.size(); k++) {
                    assertThat(objective.get(k))
                            .as("%s, step %d", extension, k)
                            .isLessThan(objective.get(k - 1) * (1 + 2e-6));
                }
                assertThat(objective.get(40)).isLessThan(0.9 * objective.get(0));
            }
        }
    }
}
