package org.limpid.internal.tune;

import org.limpid.internal.grid.Grid;
import org.limpid.internal.imaging.Camera;

/**
 * What a result leaves unexplained, beside what could account for that. All three are sums of squared counts.
 *
 * @param noise the variance that the camera gives, or the white part of the residual if that is more
 * @param light the specimen's own counts
 */
record Misfit(double residual, double noise, double light) {
    static final Misfit NONE = new Misfit(0, 0, 0);

    /** The variance of the noise is measured to about this factor. */
    private static final double UNSURE = 1.1;

    /** A looser tolerance would end a run within its first steps. */
    private static final double MOST_SLACK = 10;

    private static final double MOST_SLACK_OF_STACKS = 30;

    /** The start of a stack, from binned pixels, is nearly its result. */
    private static final double SLACK_OF_STACKS = 3;

    /** Counts that are NaN are passed over. */
    static Misfit of(Grid counts, Grid expected, Camera camera) {

        double residual = 0;
        double noise = 0;
        double light = 0;
        double white = 0;
        long fitted = 0;
        long triples = 0;
        for (int r = 0; r < counts.shape().rows(); r++) {
            double last = Double.NaN;
            double beforeLast = Double.NaN;
            for (int x = 0; x < counts.shape().nx(); x++) {
                double mean = expected.row(r)[x];
                double gap = counts.row(r)[x] - mean;
                if (!Double.isNaN(gap)) {
                    fitted++;
                    residual += gap * gap;
                    noise += camera.variance(mean);
                    light += (mean - camera.background()) * (mean - camera.background());
                }
                double bend = beforeLast - 2 * last + gap;
                if (!Double.isNaN(bend)) {
                    triples++;
                    white += bend * bend / 6;
                }
                beforeLast = last;
                last = gap;
            }
        }
        // What changes from pixel to pixel is noise too, even where a model that the user chose does not foresee it.
        return new Misfit(residual, Math.max(noise, white * (double) fitted / (double) Math.max(1, triples)), light);
    }

    Misfit plus(Misfit other) {
        return new Misfit(residual + other.residual, noise + other.noise, light + other.light);
    }

    /** The residual's size over the light's. */
    double share() {
        return Math.sqrt(residual / Math.max(light, residual));
    }

    /** About 1 or less where the model is right. */
    double overNoise() {
        return over(0);
    }

    /** The factor on the usual tolerance. Gains that are small beside what no result explains do not improve the image. */
    double slack(boolean deep, TuningConstants constants) {
        return Math.min(
                deep ? MOST_SLACK_OF_STACKS : MOST_SLACK,
                (deep ? SLACK_OF_STACKS : 1) + constants.slack() * Math.max(0, overNoise() - UNSURE));
    }

    /** The same as {@link #overNoise}, allowing also for a PSF that gets a share of the light wrong. */
    double over(double psfError) {
        return residual > 0 ? residual / (noise + psfError * psfError * light) : 0;
    }
}
