package org.limpid.internal.plan;

import java.util.List;
import org.limpid.internal.grid.Grid;
import org.limpid.internal.imaging.noise.Brightness;
import org.limpid.internal.imaging.noise.CameraEstimate;
import org.limpid.internal.imaging.noise.NoiseSurvey;
import org.limpid.internal.run.Words;
import org.limpid.internal.solver.SolverRequirements;
import org.limpid.internal.term.CauchyTerm;
import org.limpid.internal.term.DataTerm;
import org.limpid.internal.term.GaussianTerm;
import org.limpid.internal.term.MixedTerm;
import org.limpid.internal.term.PoissonTerm;
import org.limpid.restore.Noise;
import org.limpid.restore.Solver;

/**
 * The noise model of a run, with nothing left automatic. A new noise model is registered here.
 *
 * @param readNoise in raw units, like the gain, the offset and the baseline
 * @param cauchyScale in counts, like the remaining figures
 * @param signal the typical brightness above the background
 * @param deviation the measured noise at that brightness
 */
public record Camera(
        Noise noise,
        double gain,
        double offset,
        double readNoise,
        double cauchyScale,
        double background,
        double baseline,
        double signal,
        double deviation) {

    /**
     * Fills in what was not given. A camera's noise is very nearly that of photons over a background of (read noise /
     * gain)^2, counted from a lower offset. That is how it is fitted where both are free, as the Poisson term is
     * convex, keeps the flux, and gives the same result whatever the gain.
     */
    public static Camera of(Settings settings, NoiseSurvey survey, CameraEstimate estimate, List<Grid> frames) {
        Noise noise = noise(settings, estimate, frames);
        boolean counts = noise == Noise.POISSON || noise == Noise.MIXED;
        boolean estimated = counts && settings.solver() != Solver.RL;
        double offset = settings.offset().orElse(estimated ? Words.rounded(offset(settings, noise, estimate)) : 0);
        double darkness = estimated && settings.background().isEmpty() && noise == Noise.POISSON
                ? Math.max(offset, Words.rounded(estimate.darkness()))
                : offset;
        Brightness light = Brightness.of(frames, darkness, noise == Noise.CAUCHY);
        double least = light.signal() / NoiseSurvey.BEST_RATIO;
        double read = noise == Noise.MIXED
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
                : noise == Noise.CAUCHY ? scale : Math.max(Math.sqrt(survey.variance()), least) / gain;
        double background = settings.background().orElse(Words.rounded((darkness - offset) / gain));
        double baseline =
                settings.baseline().orElse(darkness - settings.offset().orElse(0));
        return new Camera(
                noise,
                gain,
                offset,
                noise == Noise.MIXED && read == 0 ? gain : read,
                scale,
                background,
                baseline,
                light.signal() / gain,
                deviation);
    }

    /** Of complete settings, which need neither the signal nor its deviation. */
    public static Camera given(Settings settings) {
        return new Camera(
                settings.noise(),
                settings.gain().orElseThrow(),
                settings.offset().orElseThrow(),
                settings.noise() == Noise.MIXED ? settings.readNoise().orElseThrow() : 0,
                settings.cauchyScale().orElseThrow(),
                settings.background().orElseThrow(),
                settings.baseline().orElseThrow(),
                1,
                1);
    }

    private static Noise noise(Settings settings, CameraEstimate estimate, List<Grid> frames) {
        if (settings.noise() != Noise.AUTO) {
            return settings.noise();
        }
        Noise likely = likelyNoise(settings, estimate, frames);
        if (likely == Noise.POISSON
                && settings.solver() == Solver.VMFB
                && settings.background().orElse(0) == 0) {
            // This solver needs a background under Poisson noise, and an estimated one may be zero.
            return settings.readNoise().isPresent()
                    ? likely
                    : estimate.kind() == CameraEstimate.Kind.CAMERA ? Noise.MIXED : Noise.GAUSSIAN;
        }
        return SolverRequirements.takes(settings.solver(), likely) ? likely : Noise.POISSON;
    }

    private static Noise likelyNoise(Settings settings, CameraEstimate estimate, List<Grid> frames) {
        if (settings.readNoise().isPresent()) {
            return settings.readNoise().getAsDouble() > 0 ? Noise.MIXED : Noise.POISSON;
        }
        if (estimate.kind() == CameraEstimate.Kind.UNIFORM) {
            return Noise.GAUSSIAN;
        }
        if (settings.offset().isEmpty() && settings.background().isEmpty()) {
            return Noise.POISSON;
        }
        // Only the mixed term can fit pixels below an offset that may not move.
        double offset = settings.offset().orElse(offset(settings, Noise.MIXED, estimate));
        return Brightness.of(frames, offset, false).below() > 0 ? Noise.MIXED : Noise.POISSON;
    }

    private static double offset(Settings settings, Noise noise, CameraEstimate estimate) {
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
        return noise == Noise.MIXED ? estimate.darkness() : estimate.lowest();
    }

    Camera withCauchyScale(double scale) {
        return new Camera(noise, gain, offset, readNoise, scale, background, baseline, signal, deviation);
    }

    /** Converts a raw value. */
    public float counts(float raw) {
        return (float) ((raw - offset) / gain);
    }

    /** Takes the largest count. */
    public DataTerm term(double peak) {
        return switch (noise) {
            case GAUSSIAN -> new GaussianTerm();
            case AUTO, POISSON -> new PoissonTerm(peak);
            case MIXED -> new MixedTerm(readVariance());
            case CAUCHY -> new CauchyTerm(cauchyScale);
        };
    }

    /**
     * How hard the noise pulls on the data term: its stiffness times the deviation. The Cauchy term gives way under a
     * larger pull, and a prior that matched it would flatten a bright signal; its share was fitted on simulated
     * specimens with signals of 5 to 1000 scales.
     */
    double pull() {
        double share = noise == Noise.CAUCHY ? 0.8 * StrictMath.pow(Math.min(1, cauchyScale / signal), 2.0 / 3) : 1;
        return share * stiffness(signal + background) * deviation;
    }

    /** The second derivative of the data term where a prediction is right. */
    public double stiffness(double predicted) {
        return switch (noise) {
            case GAUSSIAN -> 1;
            case AUTO, POISSON, MIXED -> 1 / (predicted + readVariance());
            case CAUCHY -> 1 / (cauchyScale * cauchyScale);
        };
    }

    private double readVariance() {
        return readNoise * readNoise / (gain * gain);
    }
}
