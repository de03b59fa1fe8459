package org.limpid.internal.sparse;

import java.io.Serializable;
import java.util.Map;
import java.util.function.DoubleSupplier;
import java.util.function.Supplier;
import org.limpid.internal.frame.RandomProbes;
import org.limpid.internal.grid.Bands;
import org.limpid.internal.grid.Workers;
import org.limpid.internal.run.Ranges;
import org.limpid.internal.solver.Stepper;
import org.limpid.restore.BadInputException;
import org.limpid.restore.SparsePenalty;
import org.limpid.restore.SparseSolver;

/**
 * A solver for least squares with a penalty on each coefficient.
 *
 * @param history the M of SESOP-M: how many steps are kept
 */
public record SparseMethod(SparseSolver solver, int history, SparsePenalty penalty) implements Serializable {

    private static final int LONGEST_HISTORY = 16;
    private static final int POWER_STEPS = 20;

    /** The power method ends below the eigenvalue. */
    private static final double SAFETY = 1.05;

    public SparseMethod {
        solver = solver == SparseSolver.AUTO ? SparseSolver.PCD_SESOP : solver;
        if (!remembers(solver) && history > 1) {
            throw new BadInputException("solver " + solver + " keeps no steps, so it cannot use a history of " + history
                    + ". Choose solver pcd-sesop, ssf-sesop, pre-sesop or sesop.");
        }
        if (penalty == SparsePenalty.L1 && (solver == SparseSolver.SESOP || solver == SparseSolver.PRE_SESOP)) {
            throw new BadInputException("solver " + solver + " follows the gradient, which penalty l1 lacks. "
                    + "Choose penalty smoothed, or solver pcd-sesop, ssf-sesop, pcd, ssf-ls or ssf.");
        }
    }

    public static int checkedHistory(int history) {
        return Ranges.allowed(
                history >= 0 && history <= LONGEST_HISTORY, "history", "from 0 to " + LONGEST_HISTORY, history);
    }

    private static boolean remembers(SparseSolver solver) {
        return solver != SparseSolver.PCD && solver != SparseSolver.SSF && solver != SparseSolver.SSF_LS;
    }

    public Shrinkage shrinkage(double s) {
        return switch (penalty) {
            case SMOOTHED -> Shrinkage.smoothed(s);
            case L1 -> Shrinkage.L1;
            case L2 -> Shrinkage.L2;
        };
    }

    /** The degree of the penalty, for large coefficients. */
    public int power() {
        return penalty == SparsePenalty.L2 ? 2 : 1;
    }

    /** Moves z in place. Asks for the diagonal of A'A only if the solver uses it. */
    public Stepper stepper(SparseFit fit, Supplier<Bands> norms, Bands z, Workers workers) {
        DoubleSupplier bound =
                () -> SAFETY * RandomProbes.largestEigenvalue(fit.operator(), POWER_STEPS) + Float.MIN_NORMAL;
        if (solver == SparseSolver.SSF) {
            return new Ssf(fit, bound.getAsDouble(), z, workers);
        }
        Direction direction = switch (solver) {
            case AUTO, PCD, PCD_SESOP -> Direction.coordinates(fit, norms.get());
            case SSF, SSF_LS, SSF_SESOP -> Direction.surrogate(fit, bound.getAsDouble());
            case SESOP -> Direction.gradient(fit);
            case PRE_SESOP -> Direction.preconditioned(fit, norms.get());
        };
        return new Sesop(fit, direction, remembers(solver) ? history : 0, z, workers);
    }

    /** Adds the choices that it has, by their names in the shell. */
    public void describe(Map<String, String> words) {
        words.put("penalty", penalty.toString());
        words.put("solver", solver.toString());
        if (remembers(solver)) {
            words.put("history", Integer.toString(history));
        }
    }
}
