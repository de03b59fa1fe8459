package org.limpid.internal.tune;

import java.util.function.DoubleConsumer;
import java.util.function.DoubleFunction;
import org.limpid.internal.imaging.Camera;
import org.limpid.internal.plan.Plan;

/**
 * Finds the background under a given weight. The darkest parts of an image hold it together with the specimen's haze. Too little
 * leaves a pedestal in the result, which blunts the peaks; too much takes light from the specimen, which held-out pixels show at once.
 */
final class BackgroundSearch {
    /** A background below this share of the signal is not worth a solve. */
    static final double NEGLIGIBLE = 0.01;

    /** Where the darker parts of a result lie below this share of the image's darkest level, that level is haze. */
    private static final double LEAST_PEDESTAL = 0.2;

    private static final int HALVINGS = 3;

    private BackgroundSearch() {}

    /** Takes the camera with as much background as the image allows. */
    static boolean isCalledFor(Plan plan, Camera dark) {
        return dark.offset() == plan.camera().offset()
                && dark.background() - plan.background()
                        > NEGLIGIBLE * plan.camera().signal();
    }

    /**
     * Returns the plan with the most background that predicts better than its own, which is the least. Takes the camera for each
     * share of the way from there to the darkest parts.
     */
    static Plan find(CrossValidation validation, Plan plan, DoubleFunction<Camera> cameras, DoubleConsumer progress) {
        Score least = score(validation, plan, 0, progress);
        if (validation.quantile(least, 0.25)
                < LEAST_PEDESTAL * (cameras.apply(1).background() - plan.background())) {
            return plan;
        }
        Plan best = plan;
        double low = 0;
        double high = 1;
        // What lies below half of the way is haze, for the most part.
        for (int i = 0; i <= HALVINGS && low < high && high > 0.5; i++) {
            double share = i == 0 ? 1 : (low + high) / 2;
            Plan trial = plan.with(cameras.apply(share));
            if (score(validation, trial, i + 1, progress).beats(least, Score.Evidence.LIKELY)) {
                best = trial;
                low = share;
            } else {
                high = share;
            }
        }
        return best;
    }

    private static Score score(CrossValidation validation, Plan plan, int before, DoubleConsumer progress) {
        return validation.score(
                validation.forAll(plan), null, done -> progress.accept((before + done) / (HALVINGS + 2)));
    }
}
