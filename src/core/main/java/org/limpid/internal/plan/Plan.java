package org.limpid.internal.plan;

import java.io.Serializable;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.Map;
import org.limpid.internal.grid.Grid;
import org.limpid.internal.grid.Shape;
import org.limpid.internal.grid.Voxel;
import org.limpid.internal.imaging.Camera;
import org.limpid.internal.imaging.Convolution;
import org.limpid.internal.imaging.Instrument;
import org.limpid.internal.imaging.Observation;
import org.limpid.internal.operator.Binning;
import org.limpid.internal.run.Ranges;
import org.limpid.internal.run.Words;
import org.limpid.internal.solver.Driver;
import org.limpid.internal.solver.Method;
import org.limpid.internal.term.NoiseModel.Trait;
import org.limpid.internal.term.PriorModel;
import org.limpid.restore.Boundary;
import org.limpid.restore.StepLength;

/**
 * Everything about a run, with nothing left automatic. It is handed as it is to tiles and to other processes.
 *
 * @param saturation the raw value from which pixels are left out; infinite if none are
 */
public record Plan(Instrument instrument, Camera camera, Penalty penalty, float saturation, Numerics numerics)
        implements Serializable {

    /** Without a prior, noise grows with every iteration, and stopping early is the only regularisation. */
    private static final int UNREGULARISED_ITERATIONS = 50;

    /** Barzilai-Borwein steps can gain next to nothing for about this many iterations, and then pick up again. */
    private static final int LONGEST_STALL = 30;

    /** How the problem is laid out on the grid, and solved. The method is null if the model is to decide. */
    public record Numerics(
            Boundary boundary, Voxel voxel, boolean recenter, Method method, int iterations, double tolerance)
            implements Serializable {
        Numerics on(Boundary otherBoundary, Voxel otherVoxel) {
            return new Numerics(otherBoundary, otherVoxel, recenter, method, iterations, tolerance);
        }
    }

    public static Plan of(Settings settings, Instrument instrument, Camera camera, Penalty penalty, float saturation) {
        boolean regularised = penalty.weight() > 0
                && (!penalty.prior().is(PriorModel.Trait.FLUX_ONLY)
                        || settings.weight().isPresent());
        Method chosen = settings.method().equals(Method.DEFAULT) ? null : settings.method();
        int iterations =
                settings.iterations().orElse(regularised ? settings.method().iterations() : UNREGULARISED_ITERATIONS);
        return new Plan(
                instrument,
                camera,
                penalty,
                saturation,
                new Numerics(
                        settings.boundary(),
                        settings.voxel(),
                        settings.recenter(),
                        chosen,
                        iterations,
                        settings.tolerance()));
    }

    public double background() {
        return camera.background();
    }

    /** The one that the prior goes by. */
    Voxel voxel() {
        return instrument.voxel(numerics.voxel);
    }

    public Plan with(Penalty other) {
        return new Plan(instrument, camera, other, saturation, numerics);
    }

    public Plan withWeight(double weight) {
        return with(new Penalty(penalty.prior(), weight, penalty.beta()));
    }

    /** With the weight times a factor, rounded so that it is reported exactly. */
    public Plan scaled(double factor) {
        return withWeight(Words.rounded(factor * penalty.weight()));
    }

    /** For either half of the photons. Only the learned prior must be told of the further noise, which it would take for structure. */
    public Plan forHalves() {
        return penalty.prior().is(PriorModel.Trait.LEARNED) ? scaled(Math.sqrt(2)) : this;
    }

    public Plan with(Camera other) {
        return new Plan(instrument, other, penalty, saturation, numerics);
    }

    public Plan with(Instrument other) {
        return new Plan(other, camera, penalty, saturation, numerics);
    }

    /** To try out a PSF of sum 1. */
    public Plan withPsf(Grid psf) {
        return with(Convolution.of(psf));
    }

    /** With another prior, at the weight of the rule of thumb. */
    public Plan withPrior(PriorModel other) {
        return with(new Penalty(other, Penalty.automaticWeight(other, camera, instrument.psf()), penalty.beta()));
    }

    /** With the tolerance times a factor, rounded so that it is reported exactly. */
    public Plan withToleranceTimes(double factor) {
        Numerics other = new Numerics(
                numerics.boundary,
                numerics.voxel,
                numerics.recenter,
                numerics.method,
                numerics.iterations,
                Words.rounded(factor * numerics.tolerance));
        return new Plan(instrument, camera, penalty, saturation, other);
    }

    public Plan withSaturation(float level) {
        return new Plan(instrument, camera, penalty, level, numerics);
    }

    /** For a part of the image. The edges of a crop or a tile are not the image's, so what lies beyond them is unknown. */
    public Plan within(Observation part) {
        return instrument.part(part.shape()).equals(instrument.part(part.whole()))
                ? this
                : new Plan(instrument, camera, penalty, saturation, numerics.on(Boundary.UNKNOWN, numerics.voxel));
    }

    /** Refuses a number in use that a float would turn into zero or infinity, on which a solver stalls unnoticed. */
    public void checkMagnitudes() {
        if (penalty.weight() > 0) {
            Ranges.checkMagnitude("weight", penalty.weight(), Ranges.LARGEST * Ranges.LARGEST);
            if (penalty.usesBeta()) {
                Ranges.checkMagnitude("beta", penalty.beta(), Ranges.LARGEST);
            }
        }
        if (camera.is(Trait.HEAVY_TAILED)) {
            Ranges.checkMagnitude("cauchy-scale", camera.cauchyScale(), Ranges.LARGEST);
        } else if (camera.is(Trait.USES_READ_NOISE)) {
            Ranges.checkMagnitude("read-noise over gain", camera.readNoise() / camera.gain(), Ranges.LARGEST);
        }
        if (background() > 1) {
            Ranges.checkMagnitude("background", background(), Ranges.LARGEST);
        }
    }

    /** Whether it is the objective that decides the result, and not the start or the number of iterations. */
    public boolean hasClearMinimum() {
        return penalty.weight() > 0
                && !penalty.prior().is(PriorModel.Trait.FLUX_ONLY)
                && !camera.is(Trait.HEAVY_TAILED);
    }

    public Method method() {
        return numerics.method == null ? usualMethod() : numerics.method;
    }

    /** The method for a stage that only serves the run, where one that was chosen might be slow. */
    public Method usualMethod() {
        // Conjugate directions suit a smooth objective with one clear minimum.
        return hasClearMinimum() && penalty.prior().isSmooth() ? Method.CONJUGATE : Method.DEFAULT;
    }

    /** The same objective, but for a factor, on the {@link Binning} of a grid. */
    Plan binned(Shape unknowns) {
        Voxel fine = numerics.voxel;
        Voxel coarse = new Voxel(2 * fine.x(), 2 * fine.y(), fine.z());
        // Differences are counted in the smallest side.
        double depth = unknowns.nz() > 1 ? voxel().z() : Double.POSITIVE_INFINITY;
        double width = Math.min(fine.x(), fine.y());
        double ratio = Math.min(2 * width, depth) / Math.min(width, depth);
        return new Plan(
                instrument.binned(),
                camera,
                penalty.onGridCoarserBy(ratio),
                saturation,
                numerics.on(numerics.boundary, coarse));
    }

    public Driver driver() {
        return driver(
                numerics.iterations,
                numerics.tolerance,
                method().stepLength() == StepLength.CG ? Driver.WINDOW : LONGEST_STALL);
    }

    /** For the start on binned pixels. Its steps are cheap, so a looser tolerance than the usual one does not apply. */
    public Driver startDriver() {
        return withToleranceTimes(Math.min(1, Driver.TOLERANCE / Math.max(Driver.TOLERANCE, numerics.tolerance)))
                .driver();
    }

    public Driver driver(int limit, double tolerance, int window) {
        return new Driver(limit, tolerance, window, camera.is(Trait.VANISHING));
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
        if (camera.is(Trait.USES_READ_NOISE)) {
            words.put("read-noise", Words.number(camera.readNoise()));
        } else if (camera.is(Trait.HEAVY_TAILED)) {
            words.put("cauchy-scale", Words.number(camera.cauchyScale()));
        }
        words.put("background", Words.number(background()));
        words.put("baseline", Words.number(camera.baseline()));
        words.put("saturation", Float.isFinite(saturation) ? Words.number(saturation) : "none");
        words.put("boundary", numerics.boundary.toString());
        words.put("recenter", Boolean.toString(numerics.recenter));
        words.putAll(instrument.layout().describe());
        method().describe(words);
        words.put("iterations", Integer.toString(numerics.iterations));
        words.put("tolerance", Words.number(numerics.tolerance));
        return Collections.unmodifiableMap(words);
    }
}
