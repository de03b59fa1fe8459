package org.limpid.internal.solver;

import java.util.ArrayList;
import java.util.List;
import java.util.function.DoubleConsumer;
import java.util.stream.IntStream;

/**
 * Steps any solver until it is done.
 *
 * @param iterations the most steps to take
 */
public record Driver(int iterations, StoppingRule rule) {
    /** The tolerance where none is given. */
    public static final double TOLERANCE = 1e-4;

    /** Adaptive step lengths make single steps erratic. */
    public static final int WINDOW = 10;

    /** Until a {@link Plateau}. */
    public Driver(int iterations, double tolerance, int window, boolean vanishing) {
        this(iterations, new Plateau(tolerance, window, vanishing, 0));
    }

    /** For a rough solve. */
    public Driver(int iterations, double tolerance) {
        this(iterations, tolerance, WINDOW, false);
    }

    public Driver limitedTo(int steps) {
        return new Driver(steps, rule);
    }

    /** For a run from a start that is better by so much more. */
    public Driver after(double gain) {
        return new Driver(iterations, rule.after(gain));
    }

    /**
     * The course of a run.
     *
     * @param objective the objective at the start and after each step
     */
    public record Trace(List<Double> objective, boolean converged) {
        public double decrease() {
            return objective.get(0) - objective.get(objective.size() - 1);
        }

        /** Of the parts of a problem: the sum of their objectives, each held at its last value once it has stopped. */
        public static Trace total(List<Trace> parts) {
            int length =
                    parts.stream().mapToInt(part -> part.objective.size()).max().orElseThrow();
            return new Trace(
                    IntStream.range(0, length)
                            .mapToObj(k -> parts.stream()
                                    .mapToDouble(part -> part.objective.get(Math.min(k, part.objective.size() - 1)))
                                    .sum())
                            .toList(),
                    parts.stream().allMatch(Trace::converged));
        }
    }

    /**
     * Before each step, tells {@code progress} how far the run is, from 0 to 1: by the iteration limit or by the
     * rule, whichever is further. It cancels the run by throwing.
     */
    public Trace run(Stepper algorithm, DoubleConsumer progress) {
        List<Double> objective = new ArrayList<>(List.of(algorithm.objective()));
        StoppingRule.Watch watch = rule.watch(algorithm);
        double settled = 0;
        for (int k = 1; k <= iterations && settled < 1; k++) {
            progress.accept(Math.max(settled, (k - 1.0) / iterations));
            algorithm.step();
            objective.add(algorithm.objective());
            settled = Math.max(settled, watch.progress(objective));
        }
        return new Trace(List.copyOf(objective), settled >= 1);
    }
}
