package org.limpid.internal.plan;

import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.OptionalDouble;
import java.util.OptionalInt;
import org.limpid.internal.grid.Shape;
import org.limpid.internal.grid.Voxel;
import org.limpid.internal.operator.Binning;
import org.limpid.internal.run.Ranges;
import org.limpid.internal.run.Words;
import org.limpid.internal.solver.Driver;
import org.limpid.internal.solver.Method;
import org.limpid.internal.solver.SolverRequirements;
import org.limpid.restore.Noise;
import org.limpid.restore.Prior;
import org.limpid.restore.Solver;
import org.limpid.restore.StepLength;

/**
 * Everything about a run, with nothing left automatic.
 *
 * @param saturation the raw value from which pixels are left out; infinite if none are
 */
public record Plan(Settings settings, Camera camera, Penalty penalty, float saturation) {

    /** Without a prior, noise grows with every iteration, and stopping early is the only regularisation. */
    private static final int UNREGULARISED_ITERATIONS = 50;

    /** Barzilai-Borwein steps can gain next to nothing for about this many iterations, and then pick up again. */
    private static final int LONGEST_STALL = 30;

    public double background() {
        return camera.background();
    }

    public Plan with(Penalty other) {
        return new Plan(settings, camera, other, saturation);
    }

    public Plan withWeight(double weight) {
        return with(new Penalty(penalty.prior(), weight, penalty.beta()));
    }

    /** With the weight times a factor, rounded so that it is reported exactly. */
    public Plan scaled(double factor) {
        return withWeight(Words.rounded(factor * penalty.weight()));
    }

    public Plan with(Camera other) {
        return new Plan(settings, other, penalty, saturation);
    }

    /** Refuses a number in use that a float would turn into zero or infinity, on which a solver stalls unnoticed. */
    public void checkMagnitudes() {
        if (penalty.weight() > 0) {
            Ranges.checkMagnitude("weight", penalty.weight(), Ranges.LARGEST * Ranges.LARGEST);
            if (penalty.usesBeta()) {
                Ranges.checkMagnitude("beta", penalty.beta(), Ranges.LARGEST);
            }
        }
        if (camera.noise() == Noise.CAUCHY) {
            Ranges.checkMagnitude("cauchy-scale", camera.cauchyScale(), Ranges.LARGEST);
        } else if (camera.noise() == Noise.MIXED) {
            Ranges.checkMagnitude("read-noise over gain", camera.readNoise() / camera.gain(), Ranges.LARGEST);
        }
        if (background() > 1) {
            Ranges.checkMagnitude("background", background(), Ranges.LARGEST);
        }
    }

    /** The data all but fix the sum of x, so l1 at its automatic weight is as good as no prior. */
    private boolean isRegularised() {
        return penalty.weight() > 0
                && (penalty.prior() != Prior.L1 || settings.weight().isPresent());
    }

    /** Whether it is the objective that decides the result, and not the start or the number of iterations. */
    boolean hasClearMinimum() {
        return isRegularised() && penalty.prior() != Prior.L1 && camera.noise() != Noise.CAUCHY;
    }

    public Method method() {
        return suited(settings.method());
    }

    /** The method for a stage that only serves the run, where one that was chosen might be slow. */
    public Method usualMethod() {
        return suited(Method.DEFAULT);
    }

    /** Conjugate directions suit a smooth objective with one clear minimum. */
    private Method suited(Method method) {
        return hasClearMinimum() && SolverRequirements.takes(Solver.SGP, penalty.prior())
                ? method.conjugateIfFree()
                : method;
    }

    /** The same objective, but for a factor, on the {@link Binning} of a grid. */
    Plan binned(Shape unknowns) {
        Voxel fine = settings.voxel();
        Voxel coarse = new Voxel(2 * fine.x(), 2 * fine.y(), fine.z());
        // Differences are counted in the smallest side.
        double depth = unknowns.nz() > 1 ? fine.z() : Double.POSITIVE_INFINITY;
        double width = Math.min(fine.x(), fine.y());
        double ratio = Math.min(2 * width, depth) / Math.min(width, depth);
        return new Plan(settings.with(copy -> copy.voxel = coarse), camera, penalty.onGridCoarserBy(ratio), saturation);
    }

    public Driver driver() {
        int limit = settings.iterations()
                .orElse(isRegularised() ? settings.method().iterations() : UNREGULARISED_ITERATIONS);
        return driver(
                limit, settings.tolerance(), method().stepLength() == StepLength.CG ? Driver.WINDOW : LONGEST_STALL);
    }

    public Driver driver(int limit, double tolerance, int window) {
        return new Driver(
                limit, tolerance, window, camera.noise() == Noise.POISSON || camera.noise() == Noise.GAUSSIAN);
    }

    /** Settings that repeat this plan. The level of saturation is left as it was, to be found in each image. */
    public Settings fixed() {
        return settings.with(copy -> {
            copy.noise = camera.noise();
            copy.gain = OptionalDouble.of(camera.gain());
            copy.offset = OptionalDouble.of(camera.offset());
            copy.readNoise = OptionalDouble.of(camera.readNoise());
            copy.cauchyScale = OptionalDouble.of(camera.cauchyScale());
            copy.background = OptionalDouble.of(camera.background());
            copy.baseline = OptionalDouble.of(camera.baseline());
            copy.prior = penalty.prior();
            copy.weight = OptionalDouble.of(penalty.weight());
            copy.beta = OptionalDouble.of(penalty.beta());
            copy.smoothing = 1;
            copy.iterations = OptionalInt.of(driver().iterations());
            copy.givenTolerance = OptionalDouble.of(settings.tolerance());
        });
    }

    /** The settings that affect the result, by their names in the shell. */
    public Map<String, String> describe() {
        Map<String, String> words = new LinkedHashMap<>();
        words.put("noise", camera.noise().toString());
        words.put("prior", penalty.prior().toString());
        words.put("weight", Words.number(penalty.weight()));
        if (penalty.usesBeta()) {
            words.put("beta", Words.number(penalty.beta()));
        }
        words.put("gain", Words.number(camera.gain()));
        words.put("offset", Words.number(camera.offset()));
        if (camera.noise() == Noise.MIXED) {
            words.put("read-noise", Words.number(camera.readNoise()));
        } else if (camera.noise() == Noise.CAUCHY) {
            words.put("cauchy-scale", Words.number(camera.cauchyScale()));
        }
        words.put("background", Words.number(background()));
        words.put("baseline", Words.number(camera.baseline()));
        words.put("saturation", Float.isFinite(saturation) ? Words.number(saturation) : "none");
        words.put("boundary", settings.boundary().toString());
        words.put("recenter", Boolean.toString(settings.recenter()));
        method().describe(words);
        words.put("iterations", Integer.toString(driver().iterations()));
        words.put("tolerance", Words.number(settings.tolerance()));
        return Collections.unmodifiableMap(words);
    }
}
