package org.limpid.internal.blind.joint;

import java.util.function.BooleanSupplier;
import java.util.function.DoubleConsumer;
import org.limpid.internal.solver.Driver;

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
        return new Driver(iterations, 0).run(method, progress, new Watch(method));
    }

    private final class Watch implements BooleanSupplier {

        private final Alternation method;
        private final double enough;
        private double before;

        Watch(Alternation method) {
            this.method = method;
            enough = ofGradient > 0 ? ofGradient * method.fit.violation() : 0;
            before = method.objective();
        }

        @Override
        public boolean getAsBoolean() {
            double now = method.objective();
            double change = Math.abs(now - before);
            before = now;
            // The PSF's gradient would be computed for this test alone, so the image's is asked first.
            return change < ofObjective * Math.abs(now)
                    || (enough > 0 && method.x.violation() < enough && method.fit.violation() < enough);
        }
    }
}
