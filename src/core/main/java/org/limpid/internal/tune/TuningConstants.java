package org.limpid.internal.tune;

/**
 * Every figure of the cross-validation that was fitted on images rather than derived. To learn what one is worth, tune
 * with a copy in which it has the value that switches it off.
 *
 * @param psfError how far a real PSF is off, as the share of the signal that it gets wrong. Held-out pixels carry the
 *     same error as fitted ones, so they reward a weight that turns it into speckle. No weight is therefore below the
 *     rule of thumb for noise of this size. Off at 0
 * @param caution the best result's weight over the best prediction's, which does not see the noise at frequencies that
 *     the PSF barely passes. Off at 1
 * @param shrinkage the share of the way, in logarithms, by which a weight below the rule of thumb is moved back to it.
 *     Such a specimen is sparse, and has most of its detail at those frequencies. Off at 0
 * @param processedCaution a further factor where noise was smoothed, and passes for structure even across a wide hole.
 *     Off at 1
 * @param lift under photon noise, this share of the signal is added to both prediction and count. Otherwise the darkest
 *     pixels would decide, where one unexpected photon costs without bound. Off at 0
 * @param outlying beyond this many deviations a pixel's loss levels off, or a few that nothing predicts would decide. Off
 *     when very large
 * @param slack the tolerance grows by this many times itself for each noise variance that the model leaves unexplained, since
 *     late iterations then only fit its errors. Off at 0
 */
public record TuningConstants(
        double psfError,
        double caution,
        double shrinkage,
        double processedCaution,
        double lift,
        double outlying,
        double slack) {
    /** Fitted on the scenes of docs/benchmarks.md and on a real widefield stack. */
    public static final TuningConstants FITTED = new TuningConstants(0.007, 1.25, 0.4, 4, 0.3, 4, 20);
}
