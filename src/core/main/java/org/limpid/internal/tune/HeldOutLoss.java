package org.limpid.internal.tune;

import java.util.function.DoubleConsumer;
import org.limpid.internal.grid.Grid;
import org.limpid.internal.imaging.Camera;
import org.limpid.internal.term.DataTerm;
import org.limpid.internal.term.GaussianTerm;
import org.limpid.internal.term.NoiseModel;
import org.limpid.internal.term.PoissonTerm;

/**
 * What it costs to predict a count wrongly: the Poisson term of lifted counts, or else least squares, levelling off for
 * outliers. It is 0 for a right prediction. The mixed term has no such zero, and photon noise over the read noise's
 * variance is all but the same.
 *
 * @param lift what is added to both prediction and count
 * @param knee the loss from which it grows only as a logarithm
 */
record HeldOutLoss(boolean photons, double lift, double knee) {
    static HeldOutLoss of(Camera camera, TuningConstants constants) {
        boolean photons = camera.is(NoiseModel.Trait.PHOTONS);
        double lift = photons ? constants.lift() * camera.signal() + camera.readVariance() : 0;
        double variance = photons ? camera.signal() + camera.background() + lift : 1;
        return new HeldOutLoss(photons, lift, Math.pow(constants.outlying() * camera.deviation(), 2) / (2 * variance));
    }

    /** A count as it is scored. NaN stays so. */
    double lifted(double count) {
        return photons ? Math.max(0, count + lift) : count;
    }

    /** Passes on the loss at each of the lifted counts that is not NaN. It overwrites the expected counts. */
    void each(Grid expected, Grid scored, DoubleConsumer losses) {
        expected.rescale(1, lift);
        DataTerm term = photons ? new PoissonTerm(scored.max()) : new GaussianTerm();
        float[] values = new float[scored.shape().nx()];
        float[] temp = new float[values.length];
        for (int r = 0; r < scored.shape().rows(); r++) {
            float[] counts = scored.row(r);
            term.value(expected.row(r), counts, values, temp);
            for (int x = 0; x < values.length; x++) {
                if (!Float.isNaN(counts[x])) {
                    losses.accept(knee * StrictMath.log1p(Math.max(0, values[x]) / knee));
                }
            }
        }
    }
}
