package org.limpid.restore;

import java.util.OptionalDouble;
import java.util.OptionalInt;
import java.util.stream.Stream;
import net.imglib2.RandomAccessibleInterval;
import net.imglib2.type.numeric.RealType;

/** What the user asked for. An empty number is chosen from the data; the mask is null if there is none. */
record Settings(
        Noise noise,
        Prior prior,
        Solver solver,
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
        OptionalDouble saturation,
        OptionalInt iterations,
        double tolerance,
        boolean recenter,
        Voxel voxel,
        RandomAccessibleInterval<? extends RealType<?>> mask,
        int threads) {

    /** The sides of a voxel, in any one unit. */
    record Voxel(double x, double y, double z) {
        double[] sides() {
            return new double[] {x, y, z};
        }
    }

    /** Whether nothing is left to estimate, as after tuning. */
    boolean isComplete() {
        return noise != Noise.AUTO
                && Stream.of(weight, beta, cauchyScale, gain, offset, readNoise, background, baseline)
                        .allMatch(OptionalDouble::isPresent);
    }

    Settings {
        if (solver == Solver.RL && noise != Noise.AUTO && noise != Noise.POISSON) {
            throw new BadInputException(
                    "solver rl assumes Poisson noise and cannot use noise " + noise + ". Choose solver vmilan.");
        }
        if (solver == Solver.RL && prior != Prior.AUTO && prior != Prior.NONE) {
            throw new BadInputException(
                    "solver rl takes no prior and cannot use prior " + prior + ". Choose solver vmilan.");
        }
        if (solver == Solver.SGP && (prior == Prior.TV || prior == Prior.TV_ANISO)) {
            throw new BadInputException("solver sgp needs a smooth prior and cannot use prior " + prior
                    + ". Choose solver vmilan, or prior hypersurface.");
        }
        if (noise == Noise.MIXED && readNoise.orElse(1) == 0) {
            throw new BadInputException("noise mixed needs a read-noise above 0. Without one, choose noise poisson.");
        }
    }
}
