package org.limpid.bench;

import static org.limpid.restore.PsfModel.SCALAR;

import java.lang.management.ManagementFactory;
import java.util.Collections;
import java.util.List;
import java.util.Locale;
import java.util.stream.Collectors;
import org.limpid.internal.deconvolve.ChannelTuning;
import org.limpid.internal.grid.Grid;
import org.limpid.internal.grid.Images;
import org.limpid.internal.grid.Shape;
import org.limpid.internal.grid.Workers;
import org.limpid.internal.imaging.Observation;
import org.limpid.internal.plan.Counts;
import org.limpid.internal.plan.PartSolver;
import org.limpid.internal.plan.Plan;
import org.limpid.internal.plan.Settings;
import org.limpid.internal.plan.WarmStart;
import org.limpid.internal.run.Remarks;
import org.limpid.internal.simulate.SimulatedCamera;
import org.limpid.internal.solver.Driver;
import org.limpid.internal.solver.Method;
import org.limpid.internal.solver.SolverRequirements;
import org.limpid.internal.solver.StoppingRule;
import org.limpid.internal.term.NoiseModel;
import org.limpid.internal.tune.Planner;
import org.limpid.restore.Deconvolution;
import org.limpid.restore.Metric;
import org.limpid.restore.Noise;
import org.limpid.restore.Prior;
import org.limpid.restore.Solver;
import org.limpid.restore.StepLength;
import org.limpid.restore.internal.Access;

/**
 * Times every solver, on one thread and at the automatic weight, until all but a ten-thousandth of the
 * objective's possible decrease is gained. Prints a Markdown table of times relative to that of vmilan. Takes
 * the names of the solvers to run, or none for all.
 */
public final class SolverBenchmark {
    private static final double GAP = 1e-4;

    /** A solver is given up at this multiple of the time of vmilan. */
    private static final int PATIENCE = 5;

    /** Enough steps for the JIT to compile a solver. */
    private static final int WARM_UP = 30;

    private static final int REFERENCE_ITERATIONS = 1000;
    private static final Shape PLANE = new Shape(256, 256, 1);
    private static final Shape STACK = new Shape(40, 40, 12);

    private static final List<Model> MODELS = List.of(
            new Model("cells", PLANE, Noise.POISSON, Prior.CURVATURE),
            new Model("fibres", PLANE, Noise.POISSON, Prior.HYPERSURFACE),
            new Model("cells", PLANE, Noise.POISSON, Prior.TV),
            new Model("cells", PLANE, Noise.GAUSSIAN, Prior.TV),
            new Model("fibres", PLANE, Noise.GAUSSIAN, Prior.TIKHONOV1),
            new Model("spots", PLANE, Noise.GAUSSIAN, Prior.CURVATURE),
            new Model("cells", PLANE, Noise.MIXED, Prior.TV),
            new Model("cells", PLANE, Noise.CAUCHY, Prior.TV),
            new Model("cells", STACK, Noise.POISSON, Prior.CURVATURE),
            new Model("spots", STACK, Noise.POISSON, Prior.HYPERSURFACE),
            new Model("fibres", STACK, Noise.GAUSSIAN, Prior.TV));

    private static final List<Choice> CHOICES = List.of(
            Choice.of(Solver.CG),
            new Choice(Solver.VMILAN, Metric.AUTO, StepLength.RITZ),
            new Choice(Solver.VMILAN, Metric.MM, StepLength.AUTO),
            new Choice(Solver.VMILAN, Metric.IDENTITY, StepLength.AUTO),
            new Choice(Solver.PAM, Metric.AUTO, StepLength.AUTO),
            new Choice(Solver.PAM, Metric.AUTO, StepLength.ABB),
            new Choice(Solver.PAM, Metric.AUTO, StepLength.BB1),
            new Choice(Solver.PAM, Metric.AUTO, StepLength.FIXED),
            Choice.of(Solver.FISTA),
            Choice.of(Solver.SPIRAL),
            Choice.of(Solver.AEM),
            Choice.of(Solver.FB),
            Choice.of(Solver.PKM),
            Choice.of(Solver.VMFB));

    private final PartSolver solver;
    private final double target;

    private record Model(String specimen, Shape field, Noise noise, Prior prior) {
        @Override
        public String toString() {
            return (field.nz() > 1 ? "3D " : "2D ") + specimen + ", " + noise + ", " + prior;
        }
    }

    private record Choice(Solver solver, Metric metric, StepLength stepLength) {
        static Choice of(Solver solver) {
            return new Choice(solver, Metric.AUTO, StepLength.AUTO);
        }

        @Override
        public String toString() {
            return (solver + " " + metric + " " + stepLength).replace(" auto", "");
        }
    }

    /** The seconds are infinite if the target was not reached. */
    private record Arrival(int iterations, double seconds) {}

    private SolverBenchmark(Model model) {
        SimulatedCamera camera = new SimulatedCamera(SimulatedCamera.Kind.valueOf(model.noise.name()), 1, 0, 3, 3);
        Scene scene = new Scene(model.specimen, model.field, SCALAR, 60, 200, camera, 0);
        Grid taps = scene.psf();
        Grid taken = scene.acquire(null, taps, 1).image();
        Deconvolution settings = Deconvolution.builder()
                .noise(model.noise)
                .prior(model.prior)
                .voxelSize(scene.pixel(), scene.pixel(), Scene.STEP)
                .build();
        Planner planner = ChannelTuning.wholePlanner(
                Access.inside(settings, Settings.class),
                Images.toImage(taken),
                Images.toImage(taps),
                Remarks.unheard());
        Plan plan = planner.choose(done -> {}).plan();
        Counts.convert(taken, plan.camera(), Remarks.unheard());
        solver = new PartSolver(plan, Observation.of(taken), new Workers(1));
        WarmStart start = WarmStart.of(solver, plan.driver(), done -> {});
        List<Double> objective = solver.solve(plan.method(), start.x(), new Driver(REFERENCE_ITERATIONS, 0), done -> {})
                .trace()
                .objective();
        double least = Collections.min(objective);
        target = least + GAP * (start.gain() + objective.get(0) - least);
    }

    public static void main(String[] args) {
        List<Choice> choices = CHOICES.stream()
                .filter(choice -> args.length == 0 || List.of(args).contains(choice.solver.toString()))
                .toList();
        System.out.println("| Model | vmilan: iterations, seconds | "
                + choices.stream().map(Choice::toString).collect(Collectors.joining(" | ")) + " |");
        System.out.println("|---".repeat(choices.size() + 2) + "|");
        for (Model model : MODELS) {
            SolverBenchmark benchmark = new SolverBenchmark(model);
            Arrival usual = benchmark.warmRace(Choice.of(Solver.VMILAN), Double.POSITIVE_INFINITY);
            System.out.printf(Locale.ROOT, "| %s | %d, %.2f |", model, usual.iterations, usual.seconds);
            choices.forEach(choice -> System.out.print(" " + benchmark.ratio(choice, usual.seconds) + " |"));
            System.out.println();
        }
        // JTransforms leaves threads that would keep the JVM alive.
        System.exit(0);
    }

    private String ratio(Choice choice, double usual) {
        Plan plan = solver.plan();
        if (!SolverRequirements.takes(choice.solver, plan.penalty().prior())
                || !SolverRequirements.takes(choice.solver, plan.camera().noise())
                || (choice.solver == Solver.VMFB && plan.camera().is(NoiseModel.Trait.POISSON))) {
            return "-";
        }
        double ratio = warmRace(choice, PATIENCE * usual).seconds / usual;
        return ratio > PATIENCE ? ">" + PATIENCE : String.format(Locale.ROOT, "%.1f", ratio);
    }

    private Arrival warmRace(Choice choice, double mostSeconds) {
        race(choice, WARM_UP, mostSeconds);
        return race(choice, Integer.MAX_VALUE, mostSeconds);
    }

    /** The clock includes the start on binned pixels, which is the same for all. */
    private Arrival race(Choice choice, int iterations, double mostSeconds) {
        Method method = new Method(choice.solver, choice.metric, choice.stepLength);
        double begun = seconds();
        Grid start = WarmStart.of(solver, solver.plan().driver(), done -> {}).x();
        StoppingRule rule =
                algorithm -> objective -> algorithm.objective() <= target || seconds() - begun > mostSeconds ? 1 : 0;
        List<Double> objective = solver.solve(method, start, new Driver(iterations, rule), done -> {})
                .trace()
                .objective();
        int steps = objective.size() - 1;
        return new Arrival(steps, objective.get(steps) <= target ? seconds() - begun : Double.POSITIVE_INFINITY);
    }

    /** Of the processor, which other work on the machine hardly changes. */
    private static double seconds() {
        return 1e-9 * (double) ManagementFactory.getThreadMXBean().getCurrentThreadCpuTime();
    }
}
