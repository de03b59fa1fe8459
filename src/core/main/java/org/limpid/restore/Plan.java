package org.limpid.restore;

import java.math.BigDecimal;
import java.math.MathContext;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.Map;
import org.limpid.internal.grid.Shape;
import org.limpid.internal.optics.Voxel;
import org.limpid.internal.solver.Driver;

/**
 * Everything about a run, with nothing left automatic.
 *
 * @param saturation the raw value from which pixels are left out; infinite if none are
 */
record Plan(Settings settings, Camera camera, Penalty penalty, float saturation) {
    static final double TOLERANCE = 1e-4;

    /** Without a prior, noise grows with every iteration, and stopping early is the only regularisation. */
    private static final int UNREGULARISED_ITERATIONS = 50;

    /** Barzilai-Borwein steps can gain next to nothing for about this many iterations, and then pick up again. */
    private static final int LONGEST_STALL = 30;

    /** The square of this, and its reciprocal, fit a float. */
    static final double LARGEST = 1e18;

    double background() {
        return camera.background();
    }

    Plan with(Penalty other) {
        return new Plan(settings, camera, other, saturation);
    }

    Plan withWeight(double weight) {
        return with(new Penalty(penalty.prior(), weight, penalty.beta()));
    }

    /** With the weight times a factor, rounded so that it is reported exactly. */
    Plan scaled(double factor) {
        return withWeight(rounded(factor * penalty.weight()));
    }

    Plan with(Camera other) {
        return new Plan(settings, other, penalty, saturation);
    }

    /** Refuses a number in use that a float would turn into zero or infinity, on which a solver stalls unnoticed. */
    void checkMagnitudes() {
        if (penalty.weight() > 0) {
            checkMagnitude("weight", penalty.weight(), LARGEST * LARGEST);
            if (penalty.usesBeta()) {
                checkMagnitude("beta", penalty.beta(), LARGEST);
            }
        }
        if (camera.noise() == Noise.CAUCHY) {
            checkMagnitude("cauchy-scale", camera.cauchyScale(), LARGEST);
        } else if (camera.noise() == Noise.MIXED) {
            checkMagnitude("read-noise over gain", camera.readNoise() / camera.gain(), LARGEST);
        }
        if (background() > 1) {
            checkMagnitude("background", background(), LARGEST);
        }
    }

    static void checkMagnitude(String name, double value, double largest) {
        if (value > largest || value < 1 / largest) {
            throw new BadInputException(name + " is " + number(value) + ", too " + (value > 1 ? "large" : "small")
                    + " for 32-bit arithmetic. Give a value that suits the image's order of magnitude.");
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

    Method method() {
        return suited(settings.method());
    }

    /** The method for a stage that only serves the run, where one that was chosen might be slow. */
    Method usualMethod() {
        return suited(Method.DEFAULT);
    }

    /** Conjugate directions suit a smooth objective with one clear minimum. */
    private Method suited(Method method) {
        return hasClearMinimum() && Coverage.takes(Solver.SGP, penalty.prior()) ? method.conjugateIfFree() : method;
    }

    /** The same objective, but for a factor, on the {@link Binning} of a grid. */
    Plan binned(Shape unknowns) {
        Voxel fine = settings.voxel();
        Voxel coarse = new Voxel(2 * fine.x(), 2 * fine.y(), fine.z());
        // Differences are counted in the smallest side.
        double depth = unknowns.nz() > 1 ? fine.z() : Double.POSITIVE_INFINITY;
        double width = Math.min(fine.x(), fine.y());
        double ratio = Math.min(2 * width, depth) / Math.min(width, depth);
        return new Plan(settings.with(coarse), camera, penalty.onGridCoarserBy(ratio), saturation);
    }

    Driver driver() {
        int limit = settings.iterations()
                .orElse(isRegularised() ? settings.method().iterations() : UNREGULARISED_ITERATIONS);
        return driver(
                limit, settings.tolerance(), method().stepLength() == StepLength.CG ? Driver.WINDOW : LONGEST_STALL);
    }

    Driver driver(int limit, double tolerance, int window) {
        return new Driver(
                limit, tolerance, window, camera.noise() == Noise.POISSON || camera.noise() == Noise.GAUSSIAN);
    }

    /** The settings that affect the result, by their names in the shell. */
    Map<String, String> describe() {
        Map<String, String> words = new LinkedHashMap<>();
        words.put("noise", camera.noise().toString());
        words.put("prior", penalty.prior().toString());
        words.put("weight", number(penalty.weight()));
        if (penalty.usesBeta()) {
            words.put("beta", number(penalty.beta()));
        }
        words.put("gain", number(camera.gain()));
        words.put("offset", number(camera.offset()));
        if (camera.noise() == Noise.MIXED) {
            words.put("read-noise", number(camera.readNoise()));
        } else if (camera.noise() == Noise.CAUCHY) {
            words.put("cauchy-scale", number(camera.cauchyScale()));
        }
        words.put("background", number(background()));
        words.put("baseline", number(camera.baseline()));
        words.put("saturation", Float.isFinite(saturation) ? number(saturation) : "none");
        words.put("boundary", settings.boundary().toString());
        words.put("recenter", Boolean.toString(settings.recenter()));
        method().describe(words);
        words.put("iterations", Integer.toString(driver().iterations()));
        words.put("tolerance", number(settings.tolerance()));
        return Collections.unmodifiableMap(words);
    }

    /** The shortest text that reads back as the same value. */
    static String number(double value) {
        return Double.toString(value).replaceFirst("\\.0$", "");
    }

    /** Rounds an estimate to six digits, so that it is short to report and is reported exactly. */
    static double rounded(double estimate) {
        return new BigDecimal(estimate).round(new MathContext(6)).doubleValue();
    }
}
