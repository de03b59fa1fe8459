package org.limpid.internal.denoise;

import java.io.Serializable;
import java.util.Optional;
import java.util.OptionalDouble;
import org.limpid.internal.grid.Grid;
import org.limpid.internal.grid.Workers;
import org.limpid.internal.imaging.noise.Anscombe;
import org.limpid.internal.imaging.noise.Grain;
import org.limpid.internal.imaging.noise.NoiseSpectrum;
import org.limpid.internal.imaging.noise.NoiseSurvey;
import org.limpid.internal.learned.LocalMean;
import org.limpid.internal.operator.Binning;
import org.limpid.internal.operator.Blur;
import org.limpid.internal.operator.Extension;
import org.limpid.internal.run.Words;
import org.limpid.internal.term.Models;
import org.limpid.internal.term.NoiseModel;
import org.limpid.restore.Noise;

/**
 * The noise that a denoiser faces, and the transform that gives it the variance 1.
 *
 * @param gain in raw units for each photon; 0 for Gaussian noise
 * @param zero the level that the transform starts from; for photons, the one at which the variance would vanish
 * @param spectrum of the raw noise if it is Gaussian, and otherwise with the deviation 1
 */
record NoiseLevel(double gain, double zero, NoiseSpectrum spectrum) implements Serializable {
    /** The brightness that sets the noise is a mean over this many pixels, and at least so many photons, as in src/training. */
    private static final double BRIGHTNESS = 1.5;

    private static final double DIMMEST = 0.1;

    /** Takes the survey of one frame. */
    static NoiseLevel of(NoiseSurvey survey, Noise noise, OptionalDouble sigma, Workers workers) {
        Optional<Boolean> photons = sigma.isPresent()
                ? Optional.of(false)
                : Models.of(noise).map(model -> model.is(NoiseModel.Trait.PHOTONS));
        Grain grain = Grain.of(survey, photons, workers);
        NoiseSpectrum found = grain.spectrum();
        return grain.gain() > 0
                ? new NoiseLevel(grain.gain(), grain.zero(), found)
                : new NoiseLevel(
                        0,
                        survey.frames().get(0).min(),
                        found.withDeviation(sigma.orElse(Words.rounded(found.deviation()))));
    }

    boolean photons() {
        return gain > 0;
    }

    /** In raw units: the standard deviation of Gaussian noise, or that at one photon. */
    double size() {
        return photons() ? gain : spectrum.deviation();
    }

    double stabilise(double raw) {
        return photons() ? Anscombe.forward((raw - zero) / gain) : (raw - zero) / size();
    }

    Grid stabilised(Grid raw) {
        Grid even = raw.copy();
        even.replace(this::stabilise);
        return even;
    }

    /** Takes the expected value of a stabilised pixel to that of the raw one. */
    double restore(double stabilised) {
        return zero + size() * (photons() ? Anscombe.unbiasedInverse(stabilised) : stabilised);
    }

    /** Of each pixel of a raw image, in units of {@link #size}. */
    Grid deviations(Grid raw, Workers workers) {
        if (!photons()) {
            return Grid.filled(raw.shape(), 1);
        }
        Grid deviations = LocalMean.of(raw, BRIGHTNESS, workers);
        deviations.replace(mean -> Math.sqrt(Math.max(DIMMEST, (mean - zero) / gain)));
        return deviations;
    }

    /** Of the means of two by two pixels, for photons. Little correlation is left between those. */
    NoiseLevel binned() {
        return new NoiseLevel(gain * Math.sqrt(spectrum.widening()) / Binning.PIXELS, zero, NoiseSpectrum.white(1));
    }

    /** Makes white noise of the variance 1 into this noise. The edges wrap around. */
    Grid coloured(Grid white, Workers workers) {
        Grid coloured = new Grid(white.shape());
        new Blur(white.shape(), spectrum.filter(Math::sqrt), Extension.PERIODIC, workers).apply(white, coloured);
        return coloured;
    }

    /** A sentence for the log. */
    String describe() {
        return (photons()
                        ? "The noise grows with the brightness, with a gain of "
                                + Words.roughly(gain) + " from a level of "
                                + Words.roughly(zero) + "."
                        : "The noise is taken as Gaussian, with a standard deviation of " + Words.roughly(size()) + ".")
                + (!spectrum.isWhite()
                        ? " It is correlated between neighbours, by " + percent(0) + " along x and " + percent(1)
                                + " along y."
                        : "");
    }

    private String percent(int axis) {
        return Math.round(100 * spectrum.correlation(axis)) + "%";
    }
}
