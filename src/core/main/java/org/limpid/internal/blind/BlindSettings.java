package org.limpid.internal.blind;

import java.util.Optional;
import java.util.OptionalDouble;
import java.util.OptionalInt;
import java.util.Set;
import net.imglib2.RandomAccessibleInterval;
import net.imglib2.type.numeric.RealType;
import org.limpid.internal.blind.joint.Alternation;
import org.limpid.internal.blind.joint.Apg;
import org.limpid.internal.blind.joint.Gpam;
import org.limpid.internal.blind.joint.JointFit;
import org.limpid.internal.blind.joint.ModifiedPalm;
import org.limpid.internal.blind.joint.Palm;
import org.limpid.internal.blind.joint.StoppingRules;
import org.limpid.internal.grid.Grid;
import org.limpid.internal.plan.Penalty;
import org.limpid.internal.plan.Settings;
import org.limpid.internal.run.Words;
import org.limpid.internal.term.GaussianTerm;
import org.limpid.internal.term.HypersurfacePrior;
import org.limpid.internal.term.NoiseModel;
import org.limpid.internal.term.PriorModel;
import org.limpid.internal.term.Tikhonov0Prior;
import org.limpid.internal.term.Tikhonov1Prior;
import org.limpid.restore.BadInputException;
import org.limpid.restore.BlindSolver;
import org.limpid.restore.Metric;
import org.limpid.restore.Solver;
import org.limpid.restore.StepLength;

/** What the user asked of a blind deconvolution. An empty number is automatic; the support is null if there is none. */
public record BlindSettings(
        Settings image,
        BlindSolver solver,
        PriorModel psfPrior,
        OptionalDouble psfWeight,
        OptionalDouble psfBeta,
        RandomAccessibleInterval<? extends RealType<?>> support,
        OptionalInt iterations,
        double tolerance,
        double gradientTolerance) {

    /** The priors that the paper's objective can hold, on either unknown. */
    public static final Set<PriorModel> PRIORS =
            Set.of(PriorModel.NONE, Tikhonov0Prior.MODEL, Tikhonov1Prior.MODEL, HypersurfacePrior.MODEL);

    /** The automatic beta of the PSF, as a share of the start's peak. */
    private static final double BETA = 0.1;

    public BlindSettings {
        solver = solver == BlindSolver.AUTO ? BlindSolver.GPAM : solver;

        if (image.is(NoiseModel.Trait.HEAVY_TAILED)) {
            throw new BadInputException(
                    "A PSF cannot be estimated under noise cauchy. Mask the outliers, and leave the noise at auto.");
        }
        if (psfWeight.isPresent() || psfPrior.isNone()) {
            String cause = psfWeight.isPresent() ? "With a psf-weight" : "With psf-prior none";
            String remedy = psfWeight.isPresent() ? "psf-weight" : "psf-prior";
            if (!image.prior().stream().allMatch(PRIORS::contains)) {
                throw new BadInputException(
                        cause + ", the prior must be hypersurface, tikhonov0, tikhonov1 or none, not "
                                + image.prior().orElseThrow() + ". Leave " + remedy + " at auto to use any prior.");
            }
            if (image.noise().isPresent() && !image.is(NoiseModel.Trait.LEAST_SQUARES)) {
                throw new BadInputException(cause + ", the fit is by least squares, so the noise must be gaussian, not "
                        + image.noise().orElseThrow() + ". Leave " + remedy + " at auto to use any noise.");
            }
        }
    }

    /** Whether the objective is given, so that its minimum is the result, however good or bad. */
    boolean isExact() {
        return psfWeight.isPresent() || psfPrior.isNone();
    }

    /** The image's settings within the paper's objective. */
    Settings leastSquares() {
        return imageWith(
                Optional.of(GaussianTerm.MODEL),
                image.prior().orElse(HypersurfacePrior.MODEL),
                image.weight(),
                image.beta());
    }

    /**
     * The image's settings for comparing PSFs. The weight only keeps the planner from a search, and is replaced. Beta is
     * left open, so the signal is always measured.
     */
    Settings forTrials() {
        return imageWith(image.noise(), HypersurfacePrior.MODEL, OptionalDouble.of(1), OptionalDouble.empty());
    }

    private Settings imageWith(
            Optional<NoiseModel> noise, PriorModel prior, OptionalDouble weight, OptionalDouble beta) {
        return image.with(copy -> {
            copy.noise = noise;
            copy.prior = Optional.of(prior);
            copy.solver = Solver.AUTO;
            copy.metric = Metric.AUTO;
            copy.stepLength = StepLength.AUTO;

            copy.weight = weight;
            copy.beta = beta;
            copy.iterations = OptionalInt.empty();
            copy.givenTolerance = OptionalDouble.empty();
        });
    }

    /** The term on the PSF, with a weight. */
    Penalty psfPenalty(double weight, Grid start) {
        return new Penalty(psfPrior, psfPrior.isNone() ? 0 : weight, psfBeta.orElse(Words.rounded(BETA * start.max())));
    }

    StoppingRules rules(int usualIterations) {
        return new StoppingRules(iterations.orElse(usualIterations), tolerance, gradientTolerance);
    }

    /** The iterations of one round of a {@link ShapeSearch}. They differ in cost as much as in number. */
    int roughIterations() {
        return switch (solver) {
            case AUTO, GPAM -> 8;
            case MPALM -> 25;
            case APG, PALM -> 100;
        };
    }

    Alternation method(JointFit fit) {
        return switch (solver) {
            case MPALM -> new ModifiedPalm(fit);
            case PALM -> new Palm(fit);
            case APG -> new Apg(fit);
            case AUTO, GPAM -> new Gpam(fit);
        };
    }
}
