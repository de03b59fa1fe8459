package org.limpid.restore;

import java.util.EnumSet;
import java.util.Objects;
import java.util.Optional;
import java.util.OptionalDouble;
import net.imglib2.RandomAccessibleInterval;
import net.imglib2.type.numeric.RealType;
import org.limpid.internal.recover.RecoveryRun;
import org.limpid.internal.run.Inputs;
import org.limpid.internal.run.Ranges;
import org.limpid.internal.solver.Method;
import org.limpid.internal.solver.SolverRequirements;
import org.limpid.internal.term.L1Prior;
import org.limpid.internal.term.PoissonTerm;

/**
 * Compressed sensing under photon noise, with a known matrix H. With g = (raw - offset) / gain, it minimises
 * KL(H x + background, g) + weight * sum(x) over x that is nowhere negative, and returns gain * x.
 *
 * <pre>{@code
 * Img<FloatType> signal = Recovery.builder().build().recover(counts, SensingMatrix.of(matrix)).image();
 * }</pre>
 *
 * <p>An instance is immutable, and may be used by several threads at once.
 */
public final class Recovery {
    private final RecoveryRun.Choices choices;

    private Recovery(RecoveryRun.Choices choices) {
        this.choices = choices;
    }

    /** Settings at their defaults. */
    public static Builder builder() {
        return new Builder();
    }

    /**
     * Recovers one signal, as a 1D image with a sample for each column of the matrix. The inputs are not changed.
     *
     * @param measurements 1D, 2D or 3D, with a sample for each row of the matrix, x first; those that are NaN or
     *     infinite are left out of the fit
     * @throws BadInputException if the measurements cannot be used, or do not fit the matrix
     */
    public Restoration recover(RandomAccessibleInterval<? extends RealType<?>> measurements, SensingMatrix matrix) {
        return recover(measurements, matrix, fraction -> {});
    }

    /** The same, with progress and cancelling. */
    public Restoration recover(
            RandomAccessibleInterval<? extends RealType<?>> measurements, SensingMatrix matrix, Monitor monitor) {
        if (matrix == null) {
            throw new BadInputException("The matrix is missing.");
        }
        return new Restoration(
                new RecoveryRun(choices, matrix.entries(), monitor)
                        .run(Inputs.read(measurements, "list of measurements")),
                matrix.columns());
    }

    /** Gathers settings. A method throws {@link BadInputException} for a value out of range. */
    public static final class Builder {
        private OptionalDouble weight = OptionalDouble.empty();
        private double background;
        private double gain = 1;
        private double offset;
        private Solver solver = Solver.AUTO;
        private Metric metric = Metric.AUTO;
        private StepLength stepLength = StepLength.AUTO;
        private int iterations = RecoveryRun.ITERATIONS;
        private double tolerance = RecoveryRun.TOLERANCE;
        private int threads = Runtime.getRuntime().availableProcessors();

        private Builder() {}

        /** The weight of sum(x) in the objective; by default a thousandth of the matrix's mean column sum. */
        public Builder weight(double value) {
            weight = OptionalDouble.of(Ranges.notNegative("weight", value));
            return this;
        }

        /** The counts in each measurement that did not come from the signal; by default 0. */
        public Builder background(double value) {
            background = Ranges.notNegative("background", value);
            return this;
        }

        /** The raw units for each count; by default 1. */
        public Builder gain(double value) {
            gain = Ranges.positive("gain", value);
            return this;
        }

        /** The raw value of a measurement that saw no light; by default 0. */
        public Builder offset(double value) {
            offset = Ranges.finite("offset", value);
            return this;
        }

        /** By default AUTO. */
        public Builder solver(Solver value) {
            solver = Objects.requireNonNull(value, "solver");
            return this;
        }

        /** For the solvers that have a choice of it; by default AUTO. */
        public Builder metric(Metric value) {
            metric = Objects.requireNonNull(value, "metric");
            return this;
        }

        /** For the solvers that have a choice of it; by default AUTO, which is RITZ under VMILAn and SGP. */
        public Builder stepLength(StepLength value) {
            stepLength = Objects.requireNonNull(value, "steplength");
            return this;
        }

        /** The most iterations to run. */
        public Builder iterations(int value) {
            iterations = Ranges.count("iterations", value);
            return this;
        }

        /** As {@link Deconvolution.Builder#tolerance}, but with a smaller default. */
        public Builder tolerance(double value) {
            tolerance = Ranges.notNegative("tolerance", value);
            return this;
        }

        /** The most threads to use; by default, and at most, all cores. The result does not depend on it. */
        public Builder threads(int value) {
            threads = Ranges.threads(value);
            return this;
        }

        /**
         * Fixes the settings.
         *
         * @throws BadInputException if the solver does not fit the model, the metric or the step length
         */
        public Recovery build() {
            new SolverRequirements(Optional.of(PoissonTerm.MODEL), Optional.of(L1Prior.MODEL), background == 0)
                    .require(solver);
            // Ritz steps take half the iterations of Barzilai-Borwein's where the columns are much alike.
            boolean ritz = stepLength == StepLength.AUTO
                    && EnumSet.of(Solver.AUTO, Solver.VMILAN, Solver.SGP).contains(solver);
            return new Recovery(new RecoveryRun.Choices(
                    weight,
                    background,
                    gain,
                    offset,
                    new Method(solver, metric, ritz ? StepLength.RITZ : stepLength),
                    iterations,
                    tolerance,
                    threads));
        }
    }
}
