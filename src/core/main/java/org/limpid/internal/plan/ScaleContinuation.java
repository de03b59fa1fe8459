package org.limpid.internal.plan;

import java.util.List;
import java.util.stream.IntStream;
import org.limpid.internal.solver.Driver;
import org.limpid.internal.term.NoiseModel;

/**
 * Leads a start into the right valley of the Cauchy objective, which is not convex. Wherever the start misses the data
 * by many Cauchy scales, as it does at every bright detail, the term takes the signal for outliers and lets go of it. So
 * a few steps are first taken at wider scales, from one that takes in all the signal down towards the true one.
 */
final class ScaleContinuation {
    /** How each stage is run. */
    static final Driver DRIVER = new Driver(15, 0);

    /** The most by which one stage's scale exceeds the next one's, unless that takes too many stages. */
    private static final double RATIO = 3;

    private static final int MOST_STAGES = 8;

    /** A signal of up to this many Cauchy scales is found without help. */
    private static final double REACH = 30;

    private ScaleContinuation() {}

    /** The plans to solve roughly before this one, for a start that reaches {@code peak}; none for other noise. */
    static List<Plan> stages(Plan plan, double peak) {
        double widest = peak / plan.camera().cauchyScale();
        if (!plan.camera().is(NoiseModel.Trait.HEAVY_TAILED) || widest <= REACH) {
            return List.of();
        }
        int stages = (int) Math.min(MOST_STAGES, Math.log(widest) / Math.log(RATIO));
        return IntStream.range(0, stages)
                .mapToObj(k -> widened(plan, StrictMath.pow(widest, (stages - k) / (stages + 1.0))))
                .toList();
    }

    /** The data term's steepest slope is inverse to its scale, and the weight keeps in step with it. */
    private static Plan widened(Plan plan, double factor) {

        return plan.with(plan.camera().withCauchyScale(factor * plan.camera().cauchyScale()))
                .withWeight(plan.penalty().weight() / factor);
    }
}
