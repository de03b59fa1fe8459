package org.limpid.internal.blind.joint;

import org.limpid.internal.grid.Grid;
import org.limpid.internal.grid.Rows;
import org.limpid.internal.grid.Sweep;
import org.limpid.internal.operator.JointBlur;

/**
 * A {@link JointFit} as a function of one unknown z, the image or the PSF, with the other held. What is known at the
 * current point is kept until either moves. A move is first proposed, and only the fit's latest one can be taken.
 */
public final class Subproblem {

    private final JointFit fit;
    private final JointBlur.Factor operator;
    private final WeightedPrior term;
    private final FeasibleSet set;
    private final Sweep sweep;
    private final Grid direction;
    private final Grid projected;
    private Grid z;
    private Grid trial;
    private Grid gradient;
    private Grid trialGradient;

    private boolean fixed;
    private boolean hasGradient;
    private boolean hasTrialGradient;

    /** Each of these three is NaN until it is needed. */
    private double penalty = Double.NaN;

    private double lipschitz = Double.NaN;
    private double violation = Double.NaN;

    /**
     * A move d from the current point to a trial point.
     *
     * @param slope the dot product of d with the gradient
     * @param dataExcess how far the data term at the trial point lies above its tangent
     */
    public record Move(double slope, double squaredLength, double dataExcess) {}

    Subproblem(JointFit fit, JointBlur.Factor operator, JointFit.Unknown unknown, FeasibleSet set, Sweep sweep) {
        this.fit = fit;
        this.operator = operator;
        this.set = set;
        this.sweep = sweep;
        term = new WeightedPrior(unknown.term(), unknown.differences(), sweep);
        z = unknown.start();
        trial = new Grid(z.shape());
        direction = new Grid(z.shape());
        projected = new Grid(z.shape());
        gradient = new Grid(z.shape());
        trialGradient = new Grid(z.shape());
    }

    /** The current point. A move may overwrite this grid and make another one current. */
    public Grid point() {
        return z;
    }

    /** A Lipschitz constant of the gradient. It is positive even if the other unknown is zero. */
    public double lipschitz() {
        if (Double.isNaN(lipschitz)) {
            lipschitz = Math.max(operator().squaredNorm() + term.lipschitz(), 1e-10);
        }
        return lipschitz;
    }

    /** The norm of the projected gradient, P(z - gradient) - z. */
    public double violation() {
        if (Double.isNaN(violation)) {
            violation = violation(z, gradient());
        }
        return violation;
    }

    /** The same at the trial point. It costs a convolution, which the next step saves if the move is taken. */
    public double trialViolation() {
        return violation(trial, trialGradient());
    }

    /** The derivative of F along d. */
    public double slopeAlong(Grid d) {
        Grid slope = gradient();
        return sweep.sum((row, lane) -> Rows.addProduct(lane.total(0), d.row(row), slope.row(row)));
    }

    /** Proposes the trial point P(z - gradient / c). */
    public Move propose(double c) {
        set.project(z, 1 / c, gradient(), trial);
        double[] sums = sweep.sums(2, (row, lane) -> {
            float[] d = direction.row(row);
            Rows.difference(d, 1, trial.row(row), z.row(row));
            Rows.addProduct(lane.total(0), d, gradient.row(row));
            Rows.addProduct(lane.total(1), d, d);
        });
        hasTrialGradient = false;
        return new Move(sums[0], sums[1], fit.respond(operator(), direction));
    }

    /** How far F lies above its tangent after a share of the move. */
    public double excess(Move move, double share) {
        return share * share * move.dataExcess + term.excess(z, share, direction);
    }

    /** Takes the proposed move, or a share of it. */
    public void take(double share) {
        if (share != 1) {
            sweep.each((row, lane) -> Rows.combine(trial.row(row), z.row(row), (float) share, direction.row(row)));
        }
        fit.advance(share);
        Grid left = z;
        z = trial;
        trial = left;
        left = gradient;
        gradient = trialGradient;
        trialGradient = left;
        hasGradient = hasTrialGradient && share == 1;
        hasTrialGradient = false;
        penalty = Double.NaN;
        violation = Double.NaN;
        fit.other(this).forgetOther();
    }

    /**
     * Moves to z + omega (z - previous), which may not be feasible, and overwrites {@code previous} with z. The other
     * block must wait until a step has made it feasible again.
     */
    public void extrapolate(double omega, Grid previous) {
        sweep.each((row, lane) -> {
            Rows.difference(direction.row(row), (float) omega, z.row(row), previous.row(row));
            Rows.copy(previous.row(row), z.row(row));
            Rows.combine(trial.row(row), z.row(row), 1, direction.row(row));
            // The move that was made, rather than the one before rounding.
            Rows.difference(direction.row(row), 1, trial.row(row), z.row(row));
        });
        if (omega > 0) {
            fit.respond(operator(), direction);
            hasTrialGradient = false;
            take(1);
        }
    }

    /**
     * Right after a proposed move d was taken: the dot product of d with the change y of the gradient, and the squared
     * length of y along the face of the feasible set that was reached.
     */
    public double[] secant() {
        Grid now = gradient();
        double along = sweep.sum((row, lane) -> {
            Rows.difference(projected.row(row), 1, now.row(row), trialGradient.row(row));
            Rows.addProduct(lane.total(0), projected.row(row), direction.row(row));
        });
        return new double[] {along, set.squaredAlongFace(projected, z)};
    }

    double penalty() {
        if (Double.isNaN(penalty)) {
            penalty = term.value(z);
        }
        return penalty;
    }

    JointBlur.Factor operator() {
        if (!fixed) {
            operator.fix(fit.other(this).z);
            fixed = true;
        }
        return operator;
    }

    private Grid gradient() {
        if (!hasGradient) {
            fit.backProject(operator(), 0, gradient);
            penalty = term.addGradient(z, gradient);
            hasGradient = true;
        }
        return gradient;
    }

    private Grid trialGradient() {
        if (!hasTrialGradient) {
            fit.backProject(operator(), 1, trialGradient);
            term.addGradient(trial, trialGradient);
            hasTrialGradient = true;
        }
        return trialGradient;
    }

    private double violation(Grid at, Grid slope) {
        set.project(at, 1, slope, projected);
        return Math.sqrt(sweep.sum((row, lane) -> {
            Rows.difference(lane.temp(0), 1, projected.row(row), at.row(row));
            Rows.addProduct(lane.total(0), lane.temp(0), lane.temp(0));
        }));
    }

    private void forgetOther() {
        fixed = false;
        hasGradient = false;
        lipschitz = Double.NaN;
        violation = Double.NaN;
    }
}
