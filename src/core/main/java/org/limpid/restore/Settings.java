package org.limpid.restore;

import java.util.OptionalDouble;
import java.util.OptionalInt;
import java.util.stream.Stream;
import net.imglib2.RandomAccessibleInterval;
import net.imglib2.type.numeric.RealType;
import org.limpid.internal.optics.Voxel;

/** What the user asked for. An empty number is chosen from the data; the mask is null if there is none. */
record Settings(
        Noise noise,
        Prior prior,
        Method method,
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
        OptionalDouble saturation,
        OptionalInt iterations,
        OptionalDouble givenTolerance,
        boolean recenter,
        Voxel voxel,
        RandomAccessibleInterval<? extends RealType<?>> mask,
        int threads) {

    double tolerance() {
        return givenTolerance.orElse(Plan.TOLERANCE);
    }

    Solver solver() {
        return method.solver();
    }

    Settings withLimits(OptionalInt mostIterations, double otherTolerance) {
        return with(mostIterations, OptionalDouble.of(otherTolerance), voxel);
    }

    Settings with(Voxel otherVoxel) {
        return with(iterations, givenTolerance, otherVoxel);
    }

    private Settings with(OptionalInt mostIterations, OptionalDouble otherTolerance, Voxel otherVoxel) {
        return new Settings(
                noise,
                prior,
                method,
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
                saturation,
                mostIterations,
                otherTolerance,
                recenter,
                otherVoxel,
                mask,
                threads);
    }

    /** Whether nothing is left to estimate, as after tuning. */
    boolean isComplete() {
        return noise != Noise.AUTO
                && Stream.of(weight, beta, cauchyScale, gain, offset, readNoise, background, baseline)
                        .allMatch(OptionalDouble::isPresent);
    }

    Settings {
        new Coverage(noise, prior, background.orElse(1) == 0).require(method.solver());
        if (method.stepLength() == StepLength.CG && !Coverage.takes(Solver.SGP, prior)) {
            throw new BadInputException("steplength cg needs a smooth prior and cannot use prior " + prior
                    + ". Leave the steplength at auto.");
        }
        if (noise == Noise.MIXED && readNoise.orElse(1) == 0) {
            throw new BadInputException("noise mixed needs a read-noise above 0. Without one, choose noise poisson.");
        }
    }
}
