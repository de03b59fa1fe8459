package org.limpid.internal.solver;

import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.function.BooleanSupplier;
import java.util.function.DoubleConsumer;
import java.util.stream.IntStream;

/**
 * Steps any solver until it is done.
 *
 * @param iterations the most steps to take
 * @param tolerance stop once the last quarter of the steps, and at least the window, have gained at most this share of the
 *     whole decrease of the objective; 0 takes every step
 * @param vanishing whether a perfect fit would make the objective 0. The whole decrease then counts as at most ten
 *     times what is left, since it grows with an image's brightness while the gains that matter do not
 * @param gained the part of the whole decrease that lies before the first step
 */
public record Driver(int iterations, double tolerance, int window, boolean vanishing, double gained) {
    /** The tolerance where none is given. */
    public static final double TOLERANCE = 1e-4;

    /** Adaptive step lengths make single steps erratic. */
    public static final int WINDOW = 10;

    public Driver(int iterations, double tolerance, int window, boolean vanishing) {
        this(iterations, tolerance, window, vanishing, 0);
    }

    /** For a rough solve. */
    public Driver(int iterations, double tolerance) {
        this(iterations, tolerance, WINDOW, false);
    }

    public Driver limitedTo(int steps) {
        return new Driver(steps, tolerance, window, vanishing, gained);
    }

    /** For a run from a start that is better by so much more. */
    public Driver after(double gain) {
        return new Driver(iterations, tolerance, window, vanishing, gained + gain);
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
     * Before each step, tells {@code progress} how far the run is, from 0 to 1: by the iteration limit or by the way
     * to the tolerance, whichever is further. It cancels the run by throwing.
     */
    public Trace run(Stepper algorithm, DoubleConsumer progress) {
        return run(algorithm, progress, () -> false);
    }

    /** The same, with a further rule that is asked after each step whether the run has converged. */
    public Trace run(Stepper algorithm, DoubleConsumer progress, BooleanSupplier rule) {
        List<Double> objective = new ArrayList<>(List.of(algorithm.objective()));
        boolean converged = false;
        double settled = 0;
        for (int k = 1; k <= iterations && !converged; k++) {
            progress.accept(Math.max(settled, (k - 1.0) / iterations));
            algorithm.step();
            double now = algorithm.objective();
            objective.add(now);
            if (tolerance > 0 && k >= window) {
                int from = k - Math.max(window, k / 4);
                double recent = Math.abs(objective.get(from) - now);
                double whole = Math.min(
                        Math.abs(gained + objective.get(0) - now), vanishing ? 10 * Math.abs(now) : Double.MAX_VALUE);
                converged = recent <= tolerance * whole && spread(objective.subList(from, k + 1)) <= tolerance * whole;
                // The recent gain falls ever more slowly, which the square roughly undoes.
                double way = Math.log(recent / whole) / Math.log(tolerance);
                settled = way > 0 && way < 1 ? Math.max(settled, way * way) : settled;
            }
            converged = converged || rule.getAsBoolean();
        }
        return new Trace(List.copyOf(objective), converged);
    }

    /** Under some solvers the objective also rises, and may pass an earlier value by chance. */
    private static double spread(List<Double> values) {
        return Collections.max(values) - Collections.min(values);
    }
}
