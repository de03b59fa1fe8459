package org.limpid.internal.plan;

import org.limpid.internal.grid.Grid;
import org.limpid.internal.grid.Sweep;
import org.limpid.internal.operator.Differences;
import org.limpid.internal.run.Remarks;
import org.limpid.internal.run.Words;
import org.limpid.internal.solver.SolverRequirements;
import org.limpid.internal.term.AdaptivePrior;
import org.limpid.internal.term.CurvaturePrior;
import org.limpid.internal.term.HypersurfacePrior;
import org.limpid.internal.term.L1Prior;
import org.limpid.internal.term.NonNegativity;
import org.limpid.internal.term.Proximal;
import org.limpid.internal.term.SmoothPrior;
import org.limpid.internal.term.Tikhonov0Prior;
import org.limpid.internal.term.Tikhonov1Prior;
import org.limpid.internal.term.TotalVariation;
import org.limpid.restore.Prior;
import org.limpid.restore.Solver;

/** The prior of a run, with nothing left automatic. A new prior is registered here. */
public record Penalty(Prior prior, double weight, double beta) {
    /** The automatic beta, as a share of the typical brightness. */
    private static final double BETA = 0.01;

    /** What was given, and otherwise the first guess of a search. */
    public static Penalty of(Settings settings, Camera camera, Grid psf, Remarks remarks) {
        Prior prior = settings.prior();
        if (prior == Prior.AUTO) {
            // A PSF of one voxel amplifies no noise.
            boolean blurs = psf.max() < 1;
            boolean needed = settings.solver() != Solver.RL
                    && (blurs || settings.weight().isPresent());
            Prior usual =
                    SolverRequirements.takes(settings.solver(), Prior.CURVATURE) ? Prior.CURVATURE : Prior.HYPERSURFACE;
            prior = needed ? usual : Prior.NONE;
        }
        if (prior == Prior.NONE && settings.weight().orElse(0) > 0) {
            remarks.warn("The weight has no effect, as there is no prior. Choose a prior and solver vmilan to use it.");
        }
        double weight =
                prior == Prior.NONE ? 0 : settings.weight().orElse(Words.rounded(automaticWeight(prior, camera, psf)));
        return new Penalty(prior, weight, settings.beta().orElse(Words.rounded(BETA * camera.signal())));
    }

    /**
     * A rule of thumb, stated in docs/automatic.md. A prior of degree 1 must match the pull of noise on the data term; one
     * of degree 2 is divided by the signal.
     */
    public static double automaticWeight(Prior prior, Camera camera, Grid psf) {
        // A 3D PSF averages over more voxels, so less of the noise reaches each one.
        double pull = camera.pull() * (psf.shape().nz() > 1 ? 1.0 / 3 : 1);
        return switch (prior) {
            case AUTO, NONE -> 0;
            case TV, TV_ANISO, HYPERSURFACE -> 0.07 * pull;
            case CURVATURE -> 0.2 * pull;
            case ADAPTIVE, WAVELET -> 0.8 * pull;
            case L1 -> 0.01 * pull;
            case TIKHONOV0 -> 0.05 * pull / camera.signal();
            case TIKHONOV1 -> 0.06 * pull / camera.signal();
        };
    }

    /** A prior with the weight and the beta of the rule of thumb. */
    public static Penalty usual(Prior prior, Camera camera, Grid psf) {
        return new Penalty(prior, automaticWeight(prior, camera, psf), BETA * camera.signal());
    }

    /** Another prior, with the weight of the rule of thumb. */
    public Penalty withPrior(Prior other, Camera camera, Grid psf) {
        return new Penalty(other, automaticWeight(other, camera, psf), beta);
    }

    /** With the weight that smooths as much where samples lie further apart, and their differences are larger, by a ratio. */
    Penalty onGridCoarserBy(double ratio) {
        int degree = switch (prior) {
            case AUTO, NONE, TIKHONOV0, L1 -> 0;
            case TV, TV_ANISO, HYPERSURFACE -> 1;
            case TIKHONOV1 -> 2;
            case CURVATURE, ADAPTIVE, WAVELET -> 4;
        };
        return new Penalty(prior, weight / StrictMath.pow(ratio, degree), beta);
    }

    public boolean usesBeta() {
        return prior == Prior.HYPERSURFACE
                || prior == Prior.CURVATURE
                || prior == Prior.ADAPTIVE
                || prior == Prior.WAVELET;
    }

    /** The prior's share of the smooth part of the objective, or null if it has none. */
    SmoothPrior smoothPart(Differences differences, Sweep sweep) {
        return switch (weight > 0 ? prior : Prior.NONE) {
            case AUTO, NONE, TV, TV_ANISO -> null;
            case HYPERSURFACE -> new HypersurfacePrior(differences, beta, sweep);
            case CURVATURE -> new CurvaturePrior(differences, beta, sweep);
            case ADAPTIVE, WAVELET -> new AdaptivePrior(differences, beta, sweep);
            case TIKHONOV0 -> new Tikhonov0Prior(sweep);
            case TIKHONOV1 -> new Tikhonov1Prior(differences, sweep);
            case L1 -> new L1Prior(sweep);
        };
    }

    /** The constraint, with the prior if that is not smooth. */
    Proximal proximalPart(Differences differences, Sweep sweep) {
        return weight > 0 && (prior == Prior.TV || prior == Prior.TV_ANISO)
                ? new TotalVariation(differences, weight, prior == Prior.TV, sweep)
                : new NonNegativity(sweep);
    }

    /** How many grids of the size of the unknowns the prior keeps, at most. */
    public static int grids(Prior prior) {
        return switch (prior) {
            case TV, TV_ANISO -> 6;
            case ADAPTIVE -> 4;
            case WAVELET -> 8;
            case CURVATURE -> 2;
            case HYPERSURFACE -> 1;
            case AUTO, NONE, TIKHONOV0, TIKHONOV1, L1 -> 0;
        };
    }
}
