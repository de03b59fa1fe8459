package org.limpid.internal.solver;

import java.util.ArrayList;
import java.util.List;
import java.util.function.IntConsumer;

/**
 * Steps any solver until it is done.
 *
 * @param iterations the most steps to take
 * @param tolerance stop once the last quarter of the steps, and at least ten, have gained at most this share of the
 *     whole decrease of the objective; 0 takes every step
 */
public record Driver(int iterations, double tolerance) {
    /** Adaptive step lengths make single steps erratic. */
    private static final int WINDOW = 10;

    /**
     * The course of a run.
     *
     * @param objective the objective at the start and after each step
     */
    public record Trace(List<Double> objective, boolean converged) {}

    /** Tells {@code beforeStep} the number of steps taken so far; it cancels the run by throwing. */
    public Trace run(Algorithm solver, IntConsumer beforeStep) {
        List<Double> objective = new ArrayList<>(List.of(solver.objective()));
        boolean converged = false;
        for (int k = 0; k < iterations && !converged; k++) {
            beforeStep.accept(k);
            solver.step();
            double now = solver.objective();
            objective.add(now);
            int earlier = k + 1 - Math.max(WINDOW, (k + 1) / 4);
            converged = tolerance > 0
                    && earlier >= 0
                    && objective.get(earlier) - now <= tolerance * Math.abs(objective.get(0) - now);
        }
        return new Trace(List.copyOf(objective), converged);
    }
}
