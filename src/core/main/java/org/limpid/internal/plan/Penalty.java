package org.limpid.internal.plan;

import java.io.Serializable;
import org.limpid.internal.grid.Grid;
import org.limpid.internal.grid.Sweep;
import org.limpid.internal.imaging.Camera;
import org.limpid.internal.operator.Differences;
import org.limpid.internal.run.Remark;
import org.limpid.internal.run.Remarks;
import org.limpid.internal.run.Words;
import org.limpid.internal.solver.SolverRequirements;
import org.limpid.internal.term.CurvaturePrior;
import org.limpid.internal.term.HypersurfacePrior;
import org.limpid.internal.term.NonNegativity;
import org.limpid.internal.term.PriorModel;
import org.limpid.internal.term.Proximal;
import org.limpid.internal.term.SmoothPrior;
import org.limpid.restore.Solver;

/** A prior with its figures, and nothing left automatic. */
public record Penalty(PriorModel prior, double weight, double beta) implements Serializable {
    /** The automatic beta, as a share of the typical brightness. */
    static final double BETA = 0.01;

    /** What was given, and otherwise the first guess of a search. */
    public static Penalty of(Settings settings, Camera camera, Grid psf, Remarks remarks) {
        // A PSF of one voxel amplifies no noise.
        boolean needed = settings.solver() != Solver.RL
                && (psf.max() < 1 || settings.weight().isPresent());
        PriorModel usual = SolverRequirements.takes(settings.solver(), CurvaturePrior.MODEL)
                ? CurvaturePrior.MODEL
                : HypersurfacePrior.MODEL;
        PriorModel prior = settings.prior().orElse(needed ? usual : PriorModel.NONE);
        if (prior.isNone() && settings.weight().orElse(0) > 0) {
            remarks.warn(
                    Remark.Kind.IDLE_SETTING,
                    "The weight has no effect, as there is no prior. Choose a prior and solver vmilan to use it.");
        }
        double weight =
                prior.isNone() ? 0 : settings.weight().orElse(Words.rounded(automaticWeight(prior, camera, psf)));
        return new Penalty(prior, weight, settings.beta().orElse(Words.rounded(BETA * camera.signal())));
    }

    /** The rule of thumb that docs/automatic.md states. */
    public static double automaticWeight(PriorModel prior, Camera camera, Grid psf) {
        // A 3D PSF averages over more voxels, so less of the noise reaches each one.
        return matching(camera.pull() * (psf.shape().nz() > 1 ? 1.0 / 3 : 1), prior, camera);
    }

    /** The weight at which a prior holds against a pull on the data term. One of degree 2 is divided by the signal. */
    public static double matching(double pull, PriorModel prior, Camera camera) {
        return prior.scaling().usualWeight() * pull / (prior.scaling().degree() == 2 ? camera.signal() : 1);
    }

    /** A prior with the weight and the beta of the rule of thumb. */
    public static Penalty usual(PriorModel prior, Camera camera, Grid psf) {
        return new Penalty(prior, automaticWeight(prior, camera, psf), BETA * camera.signal());
    }

    /** The term that has the same value at x / unit, divided by {@code divisor}. */
    public Penalty inUnits(double unit, double divisor) {
        return new Penalty(prior, weight * (prior.scaling().degree() == 2 ? unit * unit : unit) / divisor, beta / unit);
    }

    public boolean usesBeta() {
        return prior.is(PriorModel.Trait.USES_BETA);
    }

    /** With the weight that smooths as much where samples lie further apart, and their differences are larger, by a ratio. */
    Penalty onGridCoarserBy(double ratio) {
        return new Penalty(prior, weight / StrictMath.pow(ratio, prior.scaling().order()), beta);
    }

    /** The prior's share of the smooth part of the objective, or null if it has none. */
    SmoothPrior smoothPart(Differences differences, Sweep sweep) {
        return weight > 0 && prior.smooth() != null ? prior.smooth().on(differences, beta, sweep) : null;
    }

    /** The constraint, with the prior if that is not smooth. */
    Proximal proximalPart(Differences differences, Sweep sweep) {
        return weight > 0 && !prior.isSmooth()
                ? prior.proximal().on(differences, weight, sweep)
                : new NonNegativity(sweep);
    }
}
