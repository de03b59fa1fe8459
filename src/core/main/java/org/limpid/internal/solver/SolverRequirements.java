package org.limpid.internal.solver;

import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.function.Predicate;
import org.limpid.internal.term.NoiseModel;
import org.limpid.internal.term.PriorModel;
import org.limpid.restore.BadInputException;
import org.limpid.restore.Solver;

/**
 * Which solvers are known to converge for a model. What is still automatic counts as covered.
 *
 * @param mayBeDark whether the background is zero, so that a prediction can be too
 */
public record SolverRequirements(Optional<NoiseModel> noise, Optional<PriorModel> prior, boolean mayBeDark) {
    public static boolean takes(Solver solver, PriorModel prior) {
        return new SolverRequirements(Optional.empty(), Optional.of(prior), false)
                .obstacle(solver)
                .isEmpty();
    }

    public static boolean takes(Solver solver, NoiseModel noise) {
        return new SolverRequirements(Optional.of(noise), Optional.empty(), false)
                .obstacle(solver)
                .isEmpty();
    }

    /** Refuses a solver that does not cover the model, and names those that do. */
    public void require(Solver solver) {
        String obstacle = obstacle(solver);
        if (!obstacle.isEmpty()) {
            throw new BadInputException("solver " + solver + " " + obstacle + ". Choose solver "
                    + solvers(other -> obstacle(other).isEmpty()) + ".");
        }
    }

    /** The solvers that pass a test, as words of a sentence. Wherever cg fits, so does sgp. */
    static String solvers(Predicate<Solver> fits) {
        List<String> words = Arrays.stream(Solver.values())
                .filter(solver -> solver != Solver.AUTO && solver != Solver.CG && fits.test(solver))
                .map(Solver::toString)
                .toList();
        int last = words.size() - 1;
        return (last > 0 ? String.join(", ", words.subList(0, last)) + " or " : "") + words.get(last);
    }

    /** Why a solver does not cover the model; empty if it does. */
    private String obstacle(Solver solver) {
        boolean counts = noise.stream().allMatch(model -> model.is(NoiseModel.Trait.POISSON));
        boolean convexNoise = noise.stream().allMatch(model -> model.is(NoiseModel.Trait.CONVEX));
        PriorModel given = prior.orElse(PriorModel.NONE);
        boolean convexPrior = given.is(PriorModel.Trait.CONVEX);
        String ofPrior = " and cannot use prior " + given;
        String ofNoise = " and cannot use noise " + noise.map(NoiseModel::name).orElse("auto");
        String unlessConvex =
                !convexNoise ? "needs a convex model" + ofNoise : !convexPrior ? "needs a convex model" + ofPrior : "";
        return switch (solver) {
            case AUTO, VMILAN, PAM, FB -> "";
            case SGP, CG -> given.isSmooth() ? "" : "needs a smooth prior" + ofPrior;
            case PKM, AEM, FISTA -> unlessConvex;
            case SPIRAL -> counts ? unlessConvex : "assumes Poisson noise" + ofNoise;
            case VMFB ->
                !convexPrior
                        ? "needs a parabola above the objective" + ofPrior
                        : noise.isPresent() && counts && mayBeDark
                                ? "needs a parabola above the objective, and under noise poisson there is none "
                                        + "without a background above 0"
                                : "";
            case RL -> !counts ? "assumes Poisson noise" + ofNoise : given.isNone() ? "" : "takes no prior" + ofPrior;
        };
    }
}
