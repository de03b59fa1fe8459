package org.limpid.internal.tune;

import java.util.List;
import java.util.function.DoubleConsumer;
import org.limpid.internal.imaging.Camera;
import org.limpid.internal.plan.Penalty;
import org.limpid.internal.plan.Plan;
import org.limpid.internal.solver.Driver;
import org.limpid.internal.term.AdaptivePrior;
import org.limpid.internal.term.HypersurfacePrior;
import org.limpid.internal.term.PriorModel;

/** Finds the prior and the weight whose result best predicts held-out pixels. */
final class Search {
    /** The ratio of neighbouring weights. */
    private static final double STEP = Math.sqrt(10);

    private static final int MOST_MOVES = 8;

    /** The limits of a solve. One that ends too soon favours a low weight, with which it would have gone further. */
    private static final int STEPS = 40;

    private static final double TOLERANCE = 2e-4;

    /** The steps over which that is judged. In a plane they are cheap, and the priors to choose from are close. */
    private static final int SPATIAL_WINDOW = 5;

    private static final int PLANAR_WINDOW = 20;

    /** So many steps from the result of another prior show whether one is promising. */
    private static final int GLANCE = 8;

    /** About this many solves make a search. */
    private static final double USUAL_SOLVES = 9;

    /**
     * Under a PSF that does not fit, a low weight predicts better by making up for that with grain. From this misfit
     * on, such a weight is moved back towards the rule of thumb, by up to the following share of the way in logarithms.
     */
    private static final double TOLERATED_MISFIT = 1.3;

    private static final double MOST_DISTRUST = 0.7;

    /** A weight below the rule of thumb means a sparse specimen, whose detail is fine however dim it is. */
    private static final double SPARSE_CAUTION = 1.4;

    /** Leads in the loss, in standard errors. */
    private static final double LIKELY = 1;

    private static final double CLEAR = 2;
    private static final double CERTAIN = 3;

    /** The ratio of the results' energies from which one counts as having sharper peaks. */
    private static final double SHARPER = 1.02;

    /** Wavelets bring back detail, so the result that they start from is best a little smoother. */
    private static final double SMOOTHER_PILOT = 1.4;

    /** A background below this share of the signal is not worth a solve. */
    private static final double NEGLIGIBLE = 0.01;

    private final HeldOut heldOut;

    private final List<Trial> trials;
    private final DoubleConsumer progress;
    private int solves;

    /** The best score on the grid of weights, and the weight at the vertex of the parabola through its neighbours. */
    private record Valley(HeldOut.Score score, double weight) {}

    /** Adds to {@code trials} as it goes. */
    Search(HeldOut heldOut, List<Trial> trials, DoubleConsumer progress) {
        this.heldOut = heldOut;

        this.trials = trials;
        this.progress = progress;
    }

    /** Takes a plan with the weight of the rule of thumb, and a camera with as much background as the image allows. */
    Plan best(Plan guess, Camera dark, boolean anyPrior) {
        Valley best = descend(score(guess.scaled(STEP), null));
        if (dark.offset() == guess.camera().offset()
                && dark.background() - guess.background()
                        > NEGLIGIBLE * guess.camera().signal()) {
            HeldOut.Score other = solve(best.score.plan.with(dark), null, STEPS);
            if (other.leadOver(best.score) > LIKELY) {
                trials.clear();
                best = descend(noted(other));
            }
        }
        // Held-out pixels do not show how a prior fills a saturated peak, which the others would cut off.
        if (anyPrior && !guess.penalty().prior().is(PriorModel.Trait.CONVEX) && Float.isInfinite(guess.saturation())) {
            best = amongPriors(best, best.weight / guess.penalty().weight());
        }
        Plan plan = best.score.plan;
        double usual = Penalty.automaticWeight(
                plan.penalty().prior(), plan.camera(), plan.instrument().psf());
        double weight = Math.max(caution(plan.camera()), best.weight < usual ? SPARSE_CAUTION : 0) * best.weight;
        if (weight < usual) {
            double distrust = Math.max(0, Math.min(MOST_DISTRUST, (heldOut.misfit(best.score) - TOLERATED_MISFIT) / 2));
            weight *= StrictMath.pow(usual / weight, distrust);
        }
        return plan.withWeight(weight);
    }

    /** The best score among the weights that are a whole number of steps from the plan's. */
    HeldOut.Score bestWeight(Plan plan) {
        return descend(score(plan, null)).score;
    }

    /**
     * Held-out pixels cannot see detail that the PSF does not pass, so they alone must not decide for a prior that
     * differs mainly there. The adaptive prior is taken unless it predicts worse or makes sharper peaks, and the one
     * that makes steps only if it is certainly better.
     *
     * @param excess how much more weight curvature needed than its rule of thumb gave
     */
    private Valley amongPriors(Valley curvature, double excess) {
        Valley best = curvature;
        boolean adapted = false;
        // Under a 3D PSF the adaptive prior gains nothing for its time and memory.
        if (isPlanar(curvature.score.plan)) {
            Valley adaptive =
                    descend(score(switched(curvature, AdaptivePrior.MODEL, Math.sqrt(STEP * excess)), curvature.score));
            boolean sharpens = heldOut.energy(adaptive.score) > SHARPER * heldOut.energy(curvature.score);
            adapted = adaptive.score.leadOver(best.score) > -LIKELY && !sharpens;
            best = adapted ? adaptive : best;
        }
        // It converges slowly and seldom wins, so it has to earn a full trial.
        Plan stepped = switched(curvature, HypersurfacePrior.MODEL, Math.sqrt(excess));
        int known = trials.size();
        if (descend(score(stepped, best.score, GLANCE), GLANCE).score.leadOver(best.score) > CLEAR) {
            trials.subList(known, trials.size()).clear();
            Valley edges = descend(score(stepped, best.score));
            if (edges.score.leadOver(best.score) > CERTAIN) {
                return edges;
            }
        }
        return adapted ? withWavelets(best) : best;
    }

    /** Wavelets start from the result of the adaptive prior, so they need no search of their own. */
    private Valley withWavelets(Valley adaptive) {
        Plan plan = adaptive.score.plan;
        Penalty penalty = new Penalty(
                AdaptivePrior.WAVELET, plan.penalty().weight(), plan.penalty().beta());
        HeldOut.Score wavelets = score(plan.with(penalty).scaled(SMOOTHER_PILOT), adaptive.score);
        return wavelets.leadOver(adaptive.score) > CLEAR
                ? new Valley(wavelets, SMOOTHER_PILOT * adaptive.weight)
                : adaptive;
    }

    /**
     * The best result's weight over the best prediction's. The brighter an image, the finer the detail at stake, and
     * the less of its noise the PSF passes on to a prediction.
     */
    private static double caution(Camera camera) {
        return 0.7 * StrictMath.pow(Math.max(1, Math.min(50, camera.signal() / camera.deviation())), 0.25);
    }

    private static Plan switched(Valley from, PriorModel prior, double factor) {
        return from.score.plan.withPrior(prior).scaled(factor);
    }

    private static boolean isPlanar(Plan plan) {
        return plan.instrument().psf().shape().nz() == 1;
    }

    /** Walks from a score in the direction in which the loss falls, with each solve starting from the last. */
    private Valley descend(HeldOut.Score start) {
        return descend(start, STEPS);
    }

    private Valley descend(HeldOut.Score start, int limit) {
        HeldOut.Score best = start;
        HeldOut.Score next = score(start.plan.scaled(1 / STEP), start, limit);
        double factor = next.loss < start.loss ? 1 / STEP : STEP;
        double behind = next.loss;
        if (factor > 1) {
            next = score(start.plan.scaled(STEP), start, limit);
        }
        for (int moves = 0; next.loss < best.loss; moves++) {
            if (moves == MOST_MOVES) {
                return new Valley(next, next.plan.penalty().weight());
            }
            behind = best.loss;
            best = next;
            next = score(best.plan.scaled(factor), best, limit);
        }
        double bend = behind - 2 * best.loss + next.loss;
        double vertex = bend > 0 ? (behind - next.loss) / (2 * bend) : 0;

        return new Valley(best, best.plan.penalty().weight() * StrictMath.pow(factor, vertex));
    }

    private HeldOut.Score score(Plan plan, HeldOut.Score near) {
        return score(plan, near, STEPS);
    }

    private HeldOut.Score score(Plan plan, HeldOut.Score near, int steps) {
        return noted(solve(plan, near, steps));
    }

    /** A solve that goes on from another counts that one's gain as its own, so that all end equally near their solutions. */
    private HeldOut.Score solve(Plan plan, HeldOut.Score near, int steps) {
        int before = solves++;
        int window = isPlanar(plan) ? PLANAR_WINDOW : SPATIAL_WINDOW;
        Driver driver = near == null
                ? plan.driver(2 * steps, TOLERANCE, window)
                : plan.driver(steps, TOLERANCE, window).after(near.gain);
        return heldOut.score(
                plan, near, driver, done -> progress.accept(Math.tanh(1.5 * (before + done) / USUAL_SOLVES)));
    }

    private HeldOut.Score noted(HeldOut.Score score) {
        trials.add(new Trial(score.plan.penalty().prior(), score.plan.penalty().weight(), score.loss));
        return score;
    }
}
