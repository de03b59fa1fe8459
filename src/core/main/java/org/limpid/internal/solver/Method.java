package org.limpid.internal.solver;

import java.io.Serializable;
import java.util.Map;
import java.util.Set;
import org.limpid.internal.grid.Grid;
import org.limpid.internal.grid.Sweep;
import org.limpid.internal.solver.metric.IdentityMetric;
import org.limpid.internal.solver.metric.MajorantMetric;
import org.limpid.internal.solver.metric.SplitGradientMetric;
import org.limpid.internal.solver.metric.VariableMetric;
import org.limpid.internal.solver.step.BarzilaiBorwein;
import org.limpid.internal.solver.step.FixedStep;
import org.limpid.internal.solver.step.Ritz;
import org.limpid.internal.solver.step.StepRule;
import org.limpid.internal.term.NonNegativity;
import org.limpid.internal.term.Proximal;
import org.limpid.internal.term.Smooth;
import org.limpid.restore.BadInputException;
import org.limpid.restore.Metric;
import org.limpid.restore.Solver;
import org.limpid.restore.StepLength;

/**
 * A solver with its metric and its rule for the step length. Whatever is automatic becomes what suits images, and stays
 * automatic only where the solver has no such choice, or the model is to decide. A new solver is registered here and in {@link SolverRequirements}.
 */
public record Method(Solver solver, Metric metric, StepLength stepLength) implements Serializable {
    public static final Method DEFAULT = new Method(Solver.AUTO, Metric.AUTO, StepLength.AUTO);

    public static final Method CONJUGATE = new Method(Solver.CG, Metric.AUTO, StepLength.AUTO);

    public Method {
        boolean free = solver == Solver.AUTO && metric == Metric.AUTO;
        solver = solver == Solver.AUTO ? Solver.VMILAN : solver;
        // Earlier reports and macros name conjugate gradients as a step length of vmilan or sgp.
        solver = hasMetric(solver) && stepLength == StepLength.CG ? Solver.CG : solver;
        if (hasMetric(solver)) {
            metric = metric == Metric.AUTO ? Metric.SG : metric;
        } else if (metric == ownMetric(solver)) {
            metric = Metric.AUTO;
        } else if (metric != Metric.AUTO) {
            throw new BadInputException("solver " + solver + " cannot use metric " + metric
                    + ". Leave the metric at auto, or choose solver " + SolverRequirements.solvers(Method::hasMetric)
                    + ".");
        }
        if (solver == Solver.CG && (stepLength == StepLength.AUTO || stepLength == StepLength.CG)) {
            stepLength = StepLength.CG;
        } else if (stepLength == StepLength.CG) {
            throw new BadInputException("solver " + solver + " cannot use steplength cg. Choose solver cg.");
        } else if (hasStepRule(solver)) {
            stepLength = stepLength == StepLength.AUTO && !free ? StepLength.BB : stepLength;
        } else if (stepLength != StepLength.AUTO) {
            throw new BadInputException("solver " + solver + " cannot use steplength " + stepLength
                    + ". Leave the steplength at auto, or choose solver "
                    + SolverRequirements.solvers(Method::hasStepRule)
                    + ".");
        }
    }

    /** Takes over the start. The only constraint in {@code proximal} is that nothing is negative. */
    public Algorithm algorithm(Smooth smooth, Proximal proximal, Grid start, Sweep sweep) {

        IdentityMetric unit = new IdentityMetric(smooth);
        return switch (solver) {
            case AUTO, VMILAN, SGP ->
                new Vmilan(smooth, proximal, variableMetric(smooth, sweep), stepRule(sweep), start, sweep);
            case CG -> new ProjectedConjugateGradients(smooth, variableMetric(smooth, sweep), start, sweep);
            case PAM -> new Pam(smooth, proximal, unit, stepRule(sweep), start, sweep);
            case PKM -> new Pkm(smooth, proximal, unit, Pkm.Steps.DEFAULT, start, sweep);
            case AEM -> new Aem(smooth, new NonNegativity(sweep), proximal.saddle(), unit, start, sweep);
            case VMFB -> new Vmfb(smooth, proximal, start, sweep);
            case FB -> new ForwardBackward(smooth, proximal, unit, start, sweep);
            case FISTA -> new Fista(smooth, proximal, unit, start, sweep);
            case SPIRAL -> new Spiral(smooth, proximal, unit, start, sweep);
            case RL -> new RichardsonLucy(smooth, start, sweep);
        };
    }

    /** Whether it is what would have been chosen for some model. */
    public boolean isUsual() {
        return (solver == Solver.VMILAN || solver == Solver.CG)
                && metric == Metric.SG
                && Set.of(StepLength.AUTO, StepLength.BB, StepLength.CG).contains(stepLength);
    }

    /** The limit on iterations where none is given. Solvers without a metric of choice need many more. */
    public int iterations() {
        return hasMetric(solver) ? 500 : 5000;
    }

    /** How many grids of the size of the unknowns it keeps. */
    public int grids() {
        return (stepLength == StepLength.RITZ ? 3 : 0)
                + switch (solver) {
                    case RL -> 3;
                    case PAM, FB, SPIRAL -> 5;
                    case AUTO, VMILAN, SGP, CG, PKM -> 6;
                    case AEM, VMFB, FISTA -> 7;
                };
    }

    /** Adds the choices that it has, by their names in the shell. */
    public void describe(Map<String, String> words) {
        words.put("solver", solver.toString());
        if (hasMetric(solver)) {
            words.put("metric", metric.toString());
        }
        if (hasStepRule(solver) || solver == Solver.CG) {
            words.put("steplength", (stepLength == StepLength.AUTO ? StepLength.BB : stepLength).toString());
        }
    }

    private VariableMetric variableMetric(Smooth smooth, Sweep sweep) {
        return switch (metric) {
            case IDENTITY -> new IdentityMetric(smooth);
            case AUTO, SG -> new SplitGradientMetric(smooth, sweep);
            case MM -> new MajorantMetric(smooth, sweep);
        };
    }

    private StepRule stepRule(Sweep sweep) {
        return switch (stepLength) {
            case AUTO, BB, CG -> new BarzilaiBorwein(BarzilaiBorwein.Choice.ADAPTIVE, sweep);
            case BB1 -> new BarzilaiBorwein(BarzilaiBorwein.Choice.LONG, sweep);
            case ABB -> new BarzilaiBorwein(BarzilaiBorwein.Choice.ALTERNATING, sweep);
            case RITZ -> new Ritz(sweep);
            case FIXED -> new FixedStep(1);
        };
    }

    private static boolean hasMetric(Solver solver) {
        return solver == Solver.VMILAN || solver == Solver.SGP || solver == Solver.CG;
    }

    private static boolean hasStepRule(Solver solver) {
        return solver == Solver.VMILAN || solver == Solver.SGP || solver == Solver.PAM;
    }

    /** The metric in which a solver without the choice works. Naming it is no mistake. */
    private static Metric ownMetric(Solver solver) {
        return solver == Solver.RL ? Metric.SG : solver == Solver.VMFB ? Metric.MM : Metric.IDENTITY;
    }
}
