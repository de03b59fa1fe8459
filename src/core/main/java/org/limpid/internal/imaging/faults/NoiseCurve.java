package org.limpid.internal.imaging.faults;

import java.io.Serializable;
import java.util.List;
import java.util.Optional;
import java.util.stream.DoubleStream;
import org.apache.commons.math3.stat.StatUtils;
import org.limpid.internal.grid.Grid;
import org.limpid.internal.grid.Shape;
import org.limpid.internal.imaging.noise.NoiseSurvey;
import org.limpid.internal.imaging.noise.PhotonTransfer;

/**
 * How the variance of an image's noise grows with the brightness, in raw units. It is rough, as the image still has its faults.
 *
 * @param zero the level at which the variance would vanish, and so the least that darkness can be
 * @param floor the variance of the darkest parts
 * @param typical the standard deviation at the median brightness
 * @param smoothed whether the image was filtered or restored since it left the camera
 */
record NoiseCurve(double slope, double zero, double floor, double typical, boolean smoothed) implements Serializable {
    /** Fewer pixels tell the noise too roughly to hold a single one against it. */
    private static final int FEWEST_PIXELS = 1024;

    /** Empty if the planes show no noise. */
    static Optional<NoiseCurve> of(List<Grid> planes) {
        double[] values = Slices.values(planes).toArray();
        if (values.length < FEWEST_PIXELS) {
            return Optional.empty();
        }
        double dark = StatUtils.percentile(values, 2);
        // A few enormous pixels would pass for a signal beside which the noise is nothing.
        boolean outliers = StatUtils.max(values) - dark > 100 * (StatUtils.percentile(values, 99.5) - dark);
        NoiseSurvey survey = new NoiseSurvey(planes, Grid.filled(new Shape(1, 1, 1), 1), outliers);
        if (survey.texture() == NoiseSurvey.Texture.CLEAN) {
            return Optional.empty();
        }
        Optional<PhotonTransfer> line = survey.transfer().filter(fit -> fit.slope() > 3 * fit.slopeError());
        double slope = line.map(PhotonTransfer::slope).orElseGet(() -> survey.gain(Math.min(dark, 0), 0));
        double fitted = line.map(fit -> fit.varianceAt(dark)).orElseGet(survey::variance);
        // Even in the dark, a photon arrives now and then.
        double floor =
                Math.max(Math.max(fitted, darkVariance(planes, StatUtils.percentile(values, 5))), slope * slope / 4);
        double zero = line.isPresent() ? dark - floor / slope : Math.min(dark, 0);
        double typical = Math.sqrt(Math.max(floor, slope * (StatUtils.percentile(values, 50) - zero)));
        return floor > 0
                ? Optional.of(new NoiseCurve(slope, zero, floor, typical, survey.isClearlySmoothed()))
                : Optional.empty();
    }

    /** Between pixels whose neighbours are below a level. The line through a bright image says little about it. */
    private static double darkVariance(List<Grid> planes, double level) {
        DoubleStream.Builder differences = DoubleStream.builder();
        for (Grid plane : planes) {
            for (int y = 0; y < plane.shape().ny(); y++) {
                float[] row = plane.row(y);
                for (int x = 1; x + 2 < row.length; x++) {
                    if (row[x - 1] + (double) row[x + 2] <= 2 * level) {
                        differences.add(row[x + 1] - row[x]);
                    }
                }
            }
        }
        double spread = Series.spread(differences.build().toArray());
        return Double.isNaN(spread) ? 0 : spread * spread / 2;
    }

    double deviation(double level) {
        return Math.sqrt(Math.max(floor, slope * (level - zero)));
    }
}
