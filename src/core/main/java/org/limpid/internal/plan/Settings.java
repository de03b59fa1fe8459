package org.limpid.internal.plan;

import java.util.Optional;
import java.util.OptionalDouble;
import java.util.OptionalInt;
import java.util.function.Consumer;
import java.util.stream.Stream;
import net.imglib2.RandomAccessibleInterval;
import net.imglib2.type.numeric.RealType;
import org.limpid.internal.grid.Voxel;
import org.limpid.internal.imaging.Camera;
import org.limpid.internal.imaging.faults.RepairSettings;
import org.limpid.internal.imaging.layout.Layout;
import org.limpid.internal.imaging.layout.LayoutRules;
import org.limpid.internal.solver.Driver;
import org.limpid.internal.solver.Method;
import org.limpid.internal.solver.SolverRequirements;
import org.limpid.internal.term.NoiseModel;
import org.limpid.internal.term.PriorModel;
import org.limpid.restore.BadInputException;
import org.limpid.restore.Boundary;
import org.limpid.restore.Metric;
import org.limpid.restore.Refinement;
import org.limpid.restore.Solver;
import org.limpid.restore.StepLength;

/** What the user asked for. What is empty is chosen from the data; the mask is null if there is none. */
public record Settings(
        Optional<NoiseModel> noise,
        Optional<PriorModel> prior,
        Solver givenSolver,
        Metric metric,
        StepLength stepLength,
        Boundary boundary,
        OptionalDouble weight,
        double smoothing,
        OptionalDouble beta,
        OptionalDouble cauchyScale,
        OptionalDouble gain,
        OptionalDouble offset,
        OptionalDouble readNoise,
        OptionalDouble background,
        OptionalDouble baseline,
        boolean keepsDarkness,
        OptionalDouble saturation,
        OptionalInt iterations,
        OptionalDouble givenTolerance,
        boolean recenter,
        Refinement refinement,
        Voxel voxel,
        Layout layout,
        RandomAccessibleInterval<? extends RealType<?>> mask,
        RepairSettings repair,
        int threads) {

    public double tolerance() {
        return givenTolerance.orElse(Driver.TOLERANCE);
    }

    public Method method() {
        return new Method(givenSolver, metric, stepLength);
    }

    public Solver solver() {
        return method().solver();
    }

    public Settings withLimits(OptionalInt mostIterations, OptionalDouble otherTolerance) {
        return with(copy -> {
            copy.iterations = mostIterations;
            copy.givenTolerance = otherTolerance;
        });
    }

    /** Whether a noise model with this trait was asked for. */
    public boolean is(NoiseModel.Trait trait) {
        return noise.filter(model -> model.is(trait)).isPresent();
    }

    /** Settings that repeat a plan. The level of saturation is left as it was, to be found in each image. */
    public Settings fixedTo(Plan plan) {
        Camera camera = plan.camera();
        return withLimits(
                        OptionalInt.of(plan.numerics().iterations()),
                        OptionalDouble.of(plan.numerics().tolerance()))
                .with(copy -> {
                    copy.noise = Optional.of(camera.noise());
                    copy.gain = OptionalDouble.of(camera.gain());
                    copy.offset = OptionalDouble.of(camera.offset());
                    copy.readNoise = OptionalDouble.of(camera.readNoise());
                    copy.cauchyScale = OptionalDouble.of(camera.cauchyScale());
                    copy.background = OptionalDouble.of(camera.background());
                    copy.baseline = OptionalDouble.of(camera.baseline());
                    copy.prior = Optional.of(plan.penalty().prior());
                    copy.weight = OptionalDouble.of(plan.penalty().weight());
                    copy.beta = OptionalDouble.of(plan.penalty().beta());
                    copy.smoothing = 1;
                });
    }

    /** A copy with some changes. */
    public Settings with(Consumer<Builder> changes) {
        Builder copy = toBuilder();
        changes.accept(copy);
        return copy.build();
    }

    public Builder toBuilder() {
        Builder copy = new Builder();
        copy.noise = noise;
        copy.prior = prior;
        copy.solver = givenSolver;
        copy.metric = metric;
        copy.stepLength = stepLength;
        copy.boundary = boundary;
        copy.weight = weight;
        copy.smoothing = smoothing;
        copy.beta = beta;
        copy.cauchyScale = cauchyScale;
        copy.gain = gain;
        copy.offset = offset;
        copy.readNoise = readNoise;
        copy.background = background;
        copy.baseline = baseline;
        copy.keepsDarkness = keepsDarkness;
        copy.saturation = saturation;
        copy.iterations = iterations;
        copy.givenTolerance = givenTolerance;
        copy.recenter = recenter;
        copy.refinement = refinement;
        copy.voxel = voxel;
        copy.layout = layout;
        copy.mask = mask;
        copy.repair = repair;
        copy.threads = threads;
        return copy;
    }

    /** Refuses a layout that does not go with the rest, or with a PSF that changes along z. */
    public void checkLayout(boolean variesWithDepth) {
        LayoutRules.checkAlone(
                layout,
                variesWithDepth,
                boundary,
                prior.filter(PriorModel::hasSecondStage).map(PriorModel::name));
    }

    /** Whether nothing is left to estimate, as after tuning. */
    public boolean isComplete() {
        return noise.isPresent()
                && Stream.of(weight, beta, cauchyScale, gain, offset, readNoise, background, baseline)
                        .allMatch(OptionalDouble::isPresent);
    }

    public Settings {
        Method method = new Method(givenSolver, metric, stepLength);
        if (stepLength == StepLength.CG && !prior.orElse(PriorModel.NONE).isSmooth()) {
            throw new BadInputException("steplength cg needs a smooth prior and cannot use prior " + prior.orElseThrow()
                    + ". Leave the steplength at auto.");
        }
        new SolverRequirements(noise, prior, background.orElse(1) == 0).require(method.solver());
        if (noise.filter(model -> model.is(NoiseModel.Trait.USES_READ_NOISE)).isPresent() && readNoise.orElse(1) == 0) {
            throw new BadInputException("noise mixed needs a read-noise above 0. Without one, choose noise poisson.");
        }
    }

    /** Settings in the making, at their defaults. */
    public static final class Builder {
        public Optional<NoiseModel> noise = Optional.empty();
        public Optional<PriorModel> prior = Optional.empty();
        public Solver solver = Solver.AUTO;
        public Metric metric = Metric.AUTO;
        public StepLength stepLength = StepLength.AUTO;
        public Boundary boundary = Boundary.UNKNOWN;
        public OptionalDouble weight = OptionalDouble.empty();
        public double smoothing = 1;
        public OptionalDouble beta = OptionalDouble.empty();
        public OptionalDouble cauchyScale = OptionalDouble.empty();
        public OptionalDouble gain = OptionalDouble.empty();
        public OptionalDouble offset = OptionalDouble.empty();
        public OptionalDouble readNoise = OptionalDouble.empty();
        public OptionalDouble background = OptionalDouble.empty();
        public OptionalDouble baseline = OptionalDouble.empty();

        /** Whether an automatic baseline puts back the offset and the background even where they are given. */
        public boolean keepsDarkness;

        public OptionalDouble saturation = OptionalDouble.empty();
        public OptionalInt iterations = OptionalInt.empty();
        public OptionalDouble givenTolerance = OptionalDouble.empty();
        public boolean recenter;
        public Refinement refinement = Refinement.AUTO;
        public Voxel voxel = Voxel.CUBE;
        public Layout layout = Layout.PLAIN;
        public RandomAccessibleInterval<? extends RealType<?>> mask;
        public RepairSettings repair = RepairSettings.DEFAULT;
        public int threads = Runtime.getRuntime().availableProcessors();

        public Settings build() {
            return new Settings(
                    noise,
                    prior,
                    solver,
                    metric,
                    stepLength,
                    boundary,
                    weight,
                    smoothing,
                    beta,
                    cauchyScale,
                    gain,
                    offset,
                    readNoise,
                    background,
                    baseline,
                    keepsDarkness,
                    saturation,
                    iterations,
                    givenTolerance,
                    recenter,
                    refinement,
                    voxel,
                    layout,
                    mask,
                    repair,
                    threads);
        }
    }
}
