package org.limpid.internal.imaging;

import java.io.Serializable;
import org.limpid.internal.term.DataTerm;
import org.limpid.internal.term.NoiseModel;

/**
 * The figures that turn raw values into counts, and the noise of those, with nothing left automatic.
 *
 * @param readNoise in raw units, like the gain, the offset and the baseline
 * @param cauchyScale in counts, like the remaining figures
 * @param signal the typical brightness above the background
 * @param deviation the measured noise at that brightness
 */
public record Camera(
        NoiseModel noise,
        double gain,
        double offset,
        double readNoise,
        double cauchyScale,
        double background,
        double baseline,
        double signal,
        double deviation)
        implements NoiseModel.Parameters, Serializable {
    public boolean is(NoiseModel.Trait trait) {
        return noise.is(trait);
    }

    public Camera withCauchyScale(double scale) {
        return new Camera(noise, gain, offset, readNoise, scale, background, baseline, signal, deviation);
    }

    /** Converts a raw value. */
    public float counts(float raw) {
        return (float) ((raw - offset) / gain);
    }

    /** Takes the largest count. */
    public DataTerm term(double peak) {
        return noise.term().at(this, peak);
    }

    /**
     * How hard the noise pulls on the data term: its stiffness times the deviation. The Cauchy term gives way under a
     * larger pull, and a prior that matched it would flatten a bright signal; its share was fitted on simulated
     * specimens with signals of 5 to 1000 scales.
     */
    public double pull() {
        double share = is(NoiseModel.Trait.HEAVY_TAILED)
                ? 0.8 * StrictMath.pow(Math.min(1, cauchyScale / signal), 2.0 / 3)
                : 1;
        return share * stiffness(signal + background) * deviation;
    }

    /** Of the counts about a prediction. The noise was measured at the signal, and grows as the data term's stiffness falls. */
    public double variance(double predicted) {
        return deviation * deviation * stiffness(signal + background) / stiffness(predicted);
    }

    /** The second derivative of the data term where a prediction is right. */
    public double stiffness(double predicted) {
        return noise.stiffness().at(this, predicted);
    }

    @Override
    public double readVariance() {
        return readNoise * readNoise / (gain * gain);
    }
}
