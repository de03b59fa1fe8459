package org.limpid.internal.denoise;

import java.io.Serializable;
import java.util.OptionalDouble;
import java.util.stream.DoubleStream;
import org.limpid.internal.grid.Grid;
import org.limpid.internal.imaging.noise.Anscombe;
import org.limpid.internal.imaging.noise.CameraEstimate;
import org.limpid.internal.imaging.noise.NoiseSpectrum;
import org.limpid.internal.imaging.noise.NoiseSurvey;
import org.limpid.internal.run.Remark;
import org.limpid.internal.run.Remarks;
import org.limpid.internal.run.Words;
import org.limpid.internal.term.Models;
import org.limpid.internal.term.NoiseModel;
import org.limpid.restore.Noise;

/**
 * The noise that a denoiser faces, and the transform that gives it the variance 1.
 *
 * @param gain in raw units for each photon; 0 for Gaussian noise
 * @param zero the level that the transform starts from; for photons, the one at which the variance would vanish
 * @param spectrum of the raw noise if it is Gaussian, and otherwise of that after Anscombe's transform
 */
record NoiseLevel(double gain, double zero, NoiseSpectrum spectrum) implements Serializable {
    /** Below about this many photons, Anscombe's transform leaves too little variance to measure the noise by. */
    private static final double FEWEST_PHOTONS = 2;

    /** Takes the survey of one frame. */
    static NoiseLevel of(NoiseSurvey survey, Noise noise, OptionalDouble sigma, Remarks remarks) {
        Grid raw = survey.frames().get(0);
        boolean clean = survey.texture() == NoiseSurvey.Texture.CLEAN;
        if (survey.texture() == NoiseSurvey.Texture.PROCESSED && sigma.isEmpty()) {
            remarks.note(
                    Remark.Kind.PROCESSED,
                    "The image has far less noise between neighbouring pixels than a camera leaves, so it seems to "
                            + "have been processed, and the noise is less sure. Raw data denoise best.");
        }
        CameraEstimate camera = CameraEstimate.of(survey);
        boolean grows = camera.kind() == CameraEstimate.Kind.COUNTER || camera.kind() == CameraEstimate.Kind.CAMERA;
        double zero = grows ? camera.zero() : Math.min(0, raw.min());
        double gain = grows ? camera.gain() : survey.gain(zero, 0);
        // Where most blocks have caught no photon, their median has no variance.
        boolean photons = Models.of(noise)
                .map(model -> model.is(NoiseModel.Trait.PHOTONS))
                .orElse(grows || survey.variance() == 0);
        if (photons && sigma.isEmpty() && gain > 0) {
            NoiseLevel plain = new NoiseLevel(gain, zero, new NoiseSpectrum(1, 0, 0));
            Grid even = raw.copy();
            even.replace(plain::stabilise);
            return new NoiseLevel(
                    gain,
                    zero,
                    NoiseSpectrum.of(even, Anscombe.forward(FEWEST_PHOTONS)).orElse(plain.spectrum));
        }
        NoiseSpectrum found = NoiseSpectrum.of(raw, Double.NEGATIVE_INFINITY)
                .filter(spectrum -> !clean)
                .orElse(new NoiseSpectrum(Math.sqrt(survey.variance()), 0, 0));
        return new NoiseLevel(
                0,
                raw.min(),
                new NoiseSpectrum(sigma.orElse(Words.rounded(found.deviation())), found.spillX(), found.spillY()));
    }

    boolean photons() {
        return gain > 0;
    }

    /** In raw units: the standard deviation of Gaussian noise, or that at one photon. */
    double size() {
        return spectrum.deviation() * (photons() ? gain : 1);
    }

    double stabilise(double raw) {
        return (photons() ? Anscombe.forward((raw - zero) / gain) : raw - zero) / spectrum.deviation();
    }

    /** Takes the expected value of a stabilised pixel to that of the raw one. */
    double restore(double stabilised) {
        double value = stabilised * spectrum.deviation();
        return zero + (photons() ? gain * Anscombe.unbiasedInverse(value) : value);
    }

    /** By how much the correlation raises the variance of a wide mean. */
    double widening() {
        return DoubleStream.of(spectrum.spillX(), spectrum.spillY())
                .map(a -> (1 + 2 * a) * (1 + 2 * a) / (1 + 2 * a * a))
                .reduce(1, (x, y) -> x * y);
    }

    /** Makes white noise of the variance 1 into this noise. */
    Grid coloured(Grid white) {
        return spilled(spilled(white, spectrum.spillX(), 1, 0), spectrum.spillY(), 0, 1);
    }

    private static Grid spilled(Grid in, double a, int dx, int dy) {
        int nx = in.shape().nx();
        int ny = in.shape().ny();
        double norm = Math.sqrt(1 + 2 * a * a);
        return a == 0
                ? in
                : Grid.of(
                        in.shape(),
                        (x, y, z) -> (in.get(x, y, z)
                                        + a * in.get((x + dx) % nx, (y + dy) % ny, z)
                                        + a * in.get((x + nx - dx) % nx, (y + ny - dy) % ny, z))
                                / norm);
    }

    /** A sentence for the log. */
    String describe() {
        return (photons()
                        ? "The noise grows with the brightness, with a gain of "
                                + Words.roughly(size() * spectrum.deviation()) + " from a level of "
                                + Words.roughly(zero) + "."
                        : "The noise is taken as Gaussian, with a standard deviation of " + Words.roughly(size()) + ".")
                + (widening() > 1
                        ? " It is correlated between neighbours, by " + percent(spectrum.spillX()) + " along x and "
                                + percent(spectrum.spillY()) + " along y."
                        : "");
    }

    private static String percent(double spill) {
        return Math.round(100 * NoiseSpectrum.correlation(spill)) + "%";
    }
}
