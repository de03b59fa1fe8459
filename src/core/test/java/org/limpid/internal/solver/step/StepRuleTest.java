package org.limpid.internal.solver.step;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.function.IntToDoubleFunction;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import org.apache.commons.math3.linear.EigenDecomposition;
import org.apache.commons.math3.linear.MatrixUtils;
import org.apache.commons.math3.linear.QRDecomposition;
import org.apache.commons.math3.linear.RealMatrix;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;
import org.junit.jupiter.params.provider.ValueSource;
import org.limpid.internal.grid.Grid;
import org.limpid.internal.grid.Shape;
import org.limpid.internal.grid.Sweep;
import org.limpid.testing.Grids;
import org.limpid.testing.Serial;

/** The step-length rules on a quadratic with a diagonal Hessian, under a fixed metric. */
class StepRuleTest {
    private static final Shape SHAPE = new Shape(8, 3, 1);

    private final Sweep sweep = Serial.sweep(SHAPE);
    private final double[] scaling = Grids.values(Grids.random(SHAPE, 0.5, 2, 1));

    /** The eigenvalues of the scaled Hessian, which is the Hessian times the scaling. */
    private double[] spectrum = Grids.values(Grids.map(Grids.random(SHAPE, -3, 1, 2), Math::exp));

    /** The gradient before each step, times the root of the scaling. */
    private final List<double[]> gradients = new ArrayList<>();

    private final Iterate iterate = new Iterate(Grid.filled(SHAPE, 1));

    @ParameterizedTest
    @ValueSource(doubles = {1, 0.5})
    void barzilaiBorweinAlternatesItsTwoQuotients(double lambda) {
        StepRule rule = new BarzilaiBorwein(BarzilaiBorwein.Choice.ADAPTIVE, sweep);
        assertThat(step(rule, lambda)).isEqualTo(1);
        List<Double> shortSteps = new ArrayList<>();
        Set<Boolean> choices = new HashSet<>();
        double threshold = 0.5;
        for (int k = 0; k < 15; k++) {
            double longStep = moment(gradients.get(k), 0) / moment(gradients.get(k), 1);
            shortSteps.add(moment(gradients.get(k), 1) / moment(gradients.get(k), 2));
            boolean takesShort = shortSteps.get(k) < threshold * longStep;
            threshold *= takesShort ? 0.9 : 1.1;
            choices.add(takesShort);
            double expected = takesShort ? Collections.min(shortSteps.subList(Math.max(0, k - 2), k + 1)) : longStep;
            assertThat(step(rule, lambda)).as("step %d", k + 1).isCloseTo(expected, withinPercentage(0.01));
        }
        assertThat(choices).containsOnly(true, false);
    }

    @ParameterizedTest
    @EnumSource(names = {"LONG", "ALTERNATING"})
    void theRulesOfPortaAndLorisTakeTheLongStepUnlessTheShortOneIsBelowHalfOfIt(BarzilaiBorwein.Choice choice) {
        StepRule rule = new BarzilaiBorwein(choice, sweep);
        step(rule, 1);
        Set<Boolean> disagreements = new HashSet<>();
        for (int k = 0; k < 15; k++) {
            double longStep = moment(gradients.get(k), 0) / moment(gradients.get(k), 1);
            double shortStep = moment(gradients.get(k), 1) / moment(gradients.get(k), 2);
            disagreements.add(shortStep < longStep / 2);
            boolean takesShort = choice == BarzilaiBorwein.Choice.ALTERNATING && shortStep < longStep / 2;
            assertThat(step(rule, 1)).isCloseTo(takesShort ? shortStep : longStep, withinPercentage(0.01));
        }
        assertThat(disagreements).containsOnly(true, false);
    }

    @ParameterizedTest
    @ValueSource(doubles = {1, 0.5})
    void ritzStepsInvertTheHessianOnTheSpanOfTheLastGradients(double lambda) {
        StepRule rule = new Ritz(sweep);
        assertThat(step(rule, lambda)).isEqualTo(1);
        for (int kept : new int[] {1, 2, 3, 3}) {
            for (double value : ritzValues(gradients.subList(gradients.size() - kept, gradients.size()))) {
                assertThat(step(rule, lambda))
                        .as("from %d gradients", kept)
                        .isCloseTo(1 / value, withinPercentage(0.1));
            }
        }
    }

    @Test
    void ritzStepsFindThreeEigenvaluesExactly() {
        spectrum = IntStream.range(0, scaling.length)
                .mapToDouble(i -> new double[] {0.1, 0.4, 1.6}[i % 3])
                .toArray();
        double[] steps = steps(new Ritz(sweep), 7);
        assertThat(Arrays.copyOfRange(steps, 4, 7)).containsExactly(new double[] {0.625, 2.5, 10}, within(0.01));
    }

    @Test
    void gradientsThatAreAllParallelStillGiveTheNewtonStep() {
        Arrays.fill(spectrum, 0.25);
        for (StepRule rule : List.of(new BarzilaiBorwein(BarzilaiBorwein.Choice.ADAPTIVE, sweep), new Ritz(sweep))) {
            iterate.lambda = 0;
            step(rule, 0.25);
            for (int k = 0; k < 6; k++) {
                assertThat(step(rule, 0.25)).isCloseTo(4, withinPercentage(0.01));
            }
        }
    }

    @ParameterizedTest
    @ValueSource(doubles = {-1e-3, 0, 1e-7, 1e7})
    void stepsStayWithinTheirBoundsAtAnyCurvature(double eigenvalue) {
        Arrays.fill(spectrum, eigenvalue);
        for (StepRule rule : List.of(new BarzilaiBorwein(BarzilaiBorwein.Choice.ADAPTIVE, sweep), new Ritz(sweep))) {
            iterate.lambda = 0;
            for (int k = 0; k < 7; k++) {
                assertThat(step(rule, eigenvalue > 1 ? 1e-7 : 1)).isBetween(StepRule.SHORTEST, StepRule.LONGEST);
            }
        }
    }

    @Test
    void aFailedLineSearchIsFollowedByTheCautiousStep() {
        for (StepRule rule : List.of(new BarzilaiBorwein(BarzilaiBorwein.Choice.ADAPTIVE, sweep), new Ritz(sweep))) {
            iterate.lambda = 0;
            assertThat(steps(rule, 3)[2]).isNotEqualTo(1);
            step(rule, 0);
            assertThat(step(rule, 1)).isEqualTo(1);
        }
    }

    private double[] steps(StepRule rule, int count) {
        return DoubleStream.generate(() -> step(rule, 1)).limit(count).toArray();
    }

    /** Asks the rule for a step length, and moves by a share lambda of that step. */
    private double step(StepRule rule, double lambda) {
        double[] scaled = gradients.isEmpty()
                ? Grids.values(Grids.random(SHAPE, -1, 1, 3))
                : gradients.get(gradients.size() - 1).clone();
        Arrays.setAll(scaled, i -> scaled[i] * (1 - iterate.lambda * iterate.alpha * spectrum[i]));
        gradients.add(scaled);
        iterate.swapGradient();
        write(iterate.gradient, i -> scaled[i] / Math.sqrt(scaling[i]));
        write(iterate.scaling, i -> scaling[i]);
        iterate.alpha = rule.next(iterate);
        iterate.lambda = lambda;
        write(iterate.direction, i -> -iterate.alpha * Math.sqrt(scaling[i]) * scaled[i]);
        return iterate.alpha;
    }

    /** Returns g' A^power g, for the scaled Hessian A. */
    private double moment(double[] g, int power) {
        return IntStream.range(0, g.length)
                .mapToDouble(i -> g[i] * g[i] * Math.pow(spectrum[i], power))
                .sum();
    }

    /** The eigenvalues of Q'AQ, largest first, for an orthonormal basis Q of the vectors. */
    private double[] ritzValues(List<double[]> vectors) {
        RealMatrix columns =
                MatrixUtils.createRealMatrix(vectors.toArray(double[][]::new)).transpose();
        RealMatrix q = new QRDecomposition(columns).getQ().getSubMatrix(0, spectrum.length - 1, 0, vectors.size() - 1);
        RealMatrix projected = q.transpose()
                .multiply(MatrixUtils.createRealDiagonalMatrix(spectrum))
                .multiply(q);
        return new EigenDecomposition(projected.add(projected.transpose()).scalarMultiply(0.5)).getRealEigenvalues();
    }

    private static void write(Grid grid, IntToDoubleFunction values) {
        for (int i = 0; i < SHAPE.count(); i++) {
            grid.row(i / SHAPE.nx())[i % SHAPE.nx()] = (float) values.applyAsDouble(i);
        }
    }
}
