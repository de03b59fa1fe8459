package org.limpid.internal.plan;

import java.util.List;
import org.limpid.internal.grid.Grid;
import org.limpid.internal.imaging.Camera;
import org.limpid.internal.imaging.noise.Brightness;
import org.limpid.internal.imaging.noise.CameraEstimate;
import org.limpid.internal.imaging.noise.NoiseSurvey;
import org.limpid.internal.run.Words;
import org.limpid.internal.solver.SolverRequirements;
import org.limpid.internal.term.GaussianTerm;
import org.limpid.internal.term.MixedTerm;
import org.limpid.internal.term.NoiseModel;
import org.limpid.internal.term.NoiseModel.Trait;
import org.limpid.internal.term.PoissonTerm;
import org.limpid.restore.Solver;

/** Chooses the noise model and the figures of the camera that were not given. */
public final class CameraChoice {
    private CameraChoice() {}

    /**
     * Fills in what was not given. A camera's noise is very nearly that of photons over a background of (read noise /
     * gain)^2, counted from a lower offset. That is how it is fitted where both are free, as the Poisson term is
     * convex, keeps the flux, and gives the same result whatever the gain.
     */
    public static Camera of(Settings settings, NoiseSurvey survey, CameraEstimate estimate, List<Grid> frames) {
        NoiseModel noise = settings.noise().orElseGet(() -> noise(settings, estimate, frames));
        boolean counts = noise.is(Trait.PHOTONS);
        boolean estimated = counts && settings.solver() != Solver.RL;
        double offset = settings.offset().orElse(estimated ? Words.rounded(offset(settings, noise, estimate)) : 0);
        double darkness = estimated && settings.background().isEmpty() && noise.is(Trait.POISSON)
                ? Math.max(offset, Words.rounded(estimate.darkness()))
                : offset;
        Brightness light = Brightness.of(frames, darkness, noise.is(Trait.HEAVY_TAILED));
        double least = light.signal() / NoiseSurvey.BEST_RATIO;
        double read = noise.is(Trait.USES_READ_NOISE)
                ? settings.readNoise()
                        .orElse(Words.rounded(
                                estimate.kind() == CameraEstimate.Kind.CAMERA
                                        ? estimate.readNoise(offset)
                                        : light.below()))
                : 0;
        double slope = Math.max(
                estimate.kind() == CameraEstimate.Kind.CAMERA ? estimate.gain() : survey.gain(offset, read),
                least * least / light.signal());
        double gain = settings.gain().orElse(estimated ? Words.rounded(slope) : 1);
        double scale = settings.cauchyScale().orElse(Words.rounded(Math.max(survey.cauchyScale(), least) / gain));
        double deviation = counts
                ? Math.sqrt(slope * (light.signal() + darkness - offset) + read * read) / gain
                : noise.is(Trait.HEAVY_TAILED) ? scale : Math.max(Math.sqrt(survey.variance()), least) / gain;
        double background = settings.background().orElse(Words.rounded((darkness - offset) / gain));
        double baseline = settings.baseline()
                .orElse(
                        settings.keepsDarkness()
                                ? offset + gain * background
                                : darkness - settings.offset().orElse(0));
        return new Camera(
                noise,
                gain,
                offset,
                noise.is(Trait.USES_READ_NOISE) && read == 0 ? gain : read,
                scale,
                background,
                baseline,
                light.signal() / gain,
                deviation);
    }

    /** Of complete settings, which need neither the signal nor its deviation. */
    public static Camera given(Settings settings) {
        return new Camera(
                settings.noise().orElseThrow(),
                settings.gain().orElseThrow(),
                settings.offset().orElseThrow(),
                settings.is(Trait.USES_READ_NOISE) ? settings.readNoise().orElseThrow() : 0,
                settings.cauchyScale().orElseThrow(),
                settings.background().orElseThrow(),
                settings.baseline().orElseThrow(),
                1,
                1);
    }

    private static NoiseModel noise(Settings settings, CameraEstimate estimate, List<Grid> frames) {

        NoiseModel likely = likelyNoise(settings, estimate, frames);
        if (likely.is(Trait.POISSON)
                && settings.solver() == Solver.VMFB
                && settings.background().orElse(0) == 0) {
            // This solver needs a background under Poisson noise, and an estimated one may be zero.
            return settings.readNoise().isPresent()
                    ? likely
                    : estimate.kind() == CameraEstimate.Kind.CAMERA ? MixedTerm.MODEL : GaussianTerm.MODEL;
        }
        return SolverRequirements.takes(settings.solver(), likely) ? likely : PoissonTerm.MODEL;
    }

    private static NoiseModel likelyNoise(Settings settings, CameraEstimate estimate, List<Grid> frames) {
        if (settings.readNoise().isPresent()) {
            return settings.readNoise().getAsDouble() > 0 ? MixedTerm.MODEL : PoissonTerm.MODEL;
        }
        if (estimate.kind() == CameraEstimate.Kind.UNIFORM) {
            return GaussianTerm.MODEL;
        }
        if (settings.offset().isEmpty() && settings.background().isEmpty()) {
            return PoissonTerm.MODEL;
        }
        // Only the mixed term can fit pixels below an offset that may not move.
        double offset = settings.offset().orElse(offset(settings, MixedTerm.MODEL, estimate));
        return Brightness.of(frames, offset, false).below() > 0 ? MixedTerm.MODEL : PoissonTerm.MODEL;
    }

    private static double offset(Settings settings, NoiseModel noise, CameraEstimate estimate) {
        if (estimate.kind() != CameraEstimate.Kind.CAMERA) {
            return 0;
        }
        double read = settings.readNoise().orElse(0);
        if (read > 0) {
            return Math.min(estimate.darkest(), estimate.zero() + read * read / estimate.gain());
        }
        if (settings.background().isPresent()) {
            return Math.max(
                    estimate.zero(),
                    estimate.darkness()
                            - estimate.gain() * settings.background().getAsDouble());
        }
        return noise.is(Trait.USES_READ_NOISE) ? estimate.darkness() : estimate.lowest();
    }
}
