package org.limpid.restore;

import org.limpid.internal.model.CauchyTerm;
import org.limpid.internal.model.DataTerm;
import org.limpid.internal.model.GaussianTerm;
import org.limpid.internal.model.MixedTerm;
import org.limpid.internal.model.PoissonTerm;
import org.limpid.internal.optics.NoiseSurvey;

/**
 * The noise model of a run, with nothing left automatic. A new noise model is registered here.
 *
 * @param readNoise in raw units, like the gain and the offset
 * @param cauchyScale in counts, like the remaining figures
 * @param signal the typical brightness
 * @param deviation the measured noise at that brightness
 */
record Camera(
        Noise noise,
        double gain,
        double offset,
        double readNoise,
        double cauchyScale,
        double signal,
        double deviation) {

    /** Takes a survey made with the settings' offset. */
    static Camera of(Settings settings, NoiseSurvey survey) {
        double read = settings.readNoise().orElse(Plan.rounded(survey.negativeSpread()));
        Noise noise = settings.noise();
        if (noise == Noise.AUTO) {
            noise = read > 0 && settings.solver() != Solver.RL ? Noise.MIXED : Noise.POISSON;
        }
        if (noise != Noise.MIXED) {
            read = 0;
        }
        boolean counts = noise == Noise.POISSON || noise == Noise.MIXED;
        double slope = survey.slope(read);
        double gain = settings.gain().orElse(counts && settings.solver() != Solver.RL ? Plan.rounded(slope) : 1);
        double scale = settings.cauchyScale().orElse(Plan.rounded(survey.cauchyScale() / gain));
        double deviation = counts
                ? Math.sqrt(slope * survey.signal() + read * read) / gain
                : noise == Noise.CAUCHY ? scale : Math.sqrt(survey.variance()) / gain;
        return new Camera(
                noise,
                gain,
                settings.offset().orElse(0),
                noise == Noise.MIXED && read == 0 ? gain : read,
                scale,
                survey.signal() / gain,
                deviation);
    }

    Camera withCauchyScale(double scale) {
        return new Camera(noise, gain, offset, readNoise, scale, signal, deviation);
    }

    /** Converts a raw value. */
    float counts(float raw) {
        return (float) ((raw - offset) / gain);
    }

    /** Takes the largest count. */
    DataTerm term(double peak) {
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
        return share * stiffness() * deviation;
    }

    /** The second derivative of the data term at a pixel of typical brightness. */
    private double stiffness() {
        return switch (noise) {
            case GAUSSIAN -> 1;
            case AUTO, POISSON, MIXED -> 1 / (signal + readVariance());
            case CAUCHY -> 1 / (cauchyScale * cauchyScale);
        };
    }

    private double readVariance() {
        return readNoise * readNoise / (gain * gain);
    }
}
