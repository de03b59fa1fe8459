package org.limpid.internal.blind.joint;

import java.util.function.DoubleConsumer;
import org.limpid.internal.solver.Driver;
import org.limpid.internal.solver.StoppingRule;

/**
 * The three rules of Cornelio, Porta and Prato, section 3.1. A tolerance of 0 turns its rule off.
 *
 * @param iterations K, the most steps to take
 * @param ofObjective epsilon 1: stop once a step changes the objective by less than this share of it
 * @param ofGradient epsilon 2: stop once the projected gradient is below this share of the first
 */
public record StoppingRules(int iterations, double ofObjective, double ofGradient) {

    /** Before each step, tells {@code progress} what share of the iterations is done. It cancels by throwing. */
    public Driver.Trace run(Alternation method, DoubleConsumer progress) {
        double enough = ofGradient > 0 ? ofGradient * method.fit.violation() : 0;
        StoppingRule.Watch watch = objective -> {
            double now = objective.get(objective.size() - 1);
            boolean settled = Math.abs(now - objective.get(objective.size() - 2)) < ofObjective * Math.abs(now);
            // The PSF's gradient would be computed for this test alone, so the image's is asked first.
            return settled || (enough > 0 && method.x.violation() < enough && method.fit.violation() < enough) ? 1 : 0;
        };
        return new Driver(iterations, algorithm -> watch).run(method, progress);
    }
}
