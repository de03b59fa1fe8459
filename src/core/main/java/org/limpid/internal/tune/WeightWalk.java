package org.limpid.internal.tune;

import java.util.List;
import java.util.function.Consumer;
import java.util.function.DoubleConsumer;
import org.limpid.internal.plan.Plan;

/**
 * Walks along the weights for as long as the held-out loss falls, with each solve starting from the last.
 *
 * @param step the ratio of neighbouring weights
 * @param listener hears of each score
 * @param progress hears how far each solve is, and may cancel it by throwing
 */
public record WeightWalk(CrossValidation validation, double step, Consumer<Score> listener, DoubleConsumer progress) {
    /** The usual step. */
    public static final double STEP = Math.sqrt(10);

    private static final int MOST_MOVES = 8;

    /**
     * Where the loss is least.
     *
     * @param best the best of the scores
     * @param weight at the vertex of the parabola through it and its neighbours; its own, if the walk met a limit
     */
    public record Valley(Score best, double weight) {}

    /** With the usual step, and no listener. */
    public WeightWalk(CrossValidation validation, DoubleConsumer progress) {
        this(validation, STEP, score -> {}, progress);
    }

    /** The score of a plan at its best weight, however far off that is. It takes three solves or more. */
    public Score best(Plan plan) {
        return from(start(validation.forAll(plan)), 0, Double.POSITIVE_INFINITY).best;
    }

    /** Solves afresh, with a plan for each fold. */
    public Score start(List<Plan> plans) {
        return score(plans, null);
    }

    /** Tries a lower weight first, and none beyond the limits. */
    public Valley from(Score start, double lowest, double highest) {
        Score best = start;
        Score next = moved(start, 1 / step, lowest, highest);
        Score behind = null;
        double factor = 1 / step;
        if (next == null || !(next.loss() < start.loss())) {
            behind = next;
            factor = step;
            next = moved(start, factor, lowest, highest);
        }
        for (int moves = 0; next != null && next.loss() < best.loss(); moves++) {
            behind = best;
            best = next;
            next = moves < MOST_MOVES ? moved(best, factor, lowest, highest) : null;
        }
        double bend = behind == null || next == null ? 0 : behind.loss() - 2 * best.loss() + next.loss();
        double vertex = bend > 0 ? (behind.loss() - next.loss()) / (2 * bend) : 0;
        return new Valley(best, best.weight() * StrictMath.pow(factor, vertex));
    }

    /** Null beyond the limits. */
    private Score moved(Score from, double factor, double lowest, double highest) {
        double weight = factor * from.weight();
        return weight < lowest || weight > highest
                ? null
                : score(from.plans.stream().map(plan -> plan.scaled(factor)).toList(), from);
    }

    private Score score(List<Plan> plans, Score near) {
        Score score = validation.score(plans, near, progress);
        listener.accept(score);
        return score;
    }
}
