package org.limpid.bench;

import static org.limpid.restore.PsfModel.SCALAR;

import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Locale;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import net.imglib2.img.Img;
import net.imglib2.type.numeric.real.FloatType;
import org.limpid.internal.grid.Grid;
import org.limpid.internal.grid.Images;
import org.limpid.internal.grid.Shape;
import org.limpid.internal.simulate.SimulatedCamera;
import org.limpid.restore.BadInputException;
import org.limpid.restore.Deconvolution;
import org.limpid.restore.Metric;
import org.limpid.restore.Noise;
import org.limpid.restore.Prior;
import org.limpid.restore.Solver;
import org.limpid.restore.StepLength;
import org.limpid.restore.Tuning;

/**
 * Times every solver, through the public API and at the automatic weight, until all but a ten-thousandth of the
 * objective's possible decrease is gained. Prints a Markdown table of times relative to that of vmilan. Takes
 * the names of the solvers to run, or none for all.
 */
public final class SolverBenchmark {
    private static final double GAP = 1e-4;

    /** A solver is given up at this multiple of the time of vmilan. */
    private static final int PATIENCE = 10;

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
            new Choice(Solver.AUTO, Metric.AUTO, StepLength.CG),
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

    private final Img<FloatType> image;
    private final Img<FloatType> psf;
    private final Tuning tuning;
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
        psf = Images.toImage(taps);
        image = Images.toImage(taken);
        tuning = Deconvolution.builder()
                .noise(model.noise)
                .prior(model.prior)
                .voxelSize(scene.pixel(), scene.pixel(), Scene.STEP)
                .build()
                .tune(List.of(image), psf, done -> {});
        List<Double> objective = tuning.builder()
                .iterations(REFERENCE_ITERATIONS)
                .tolerance(0)
                .build()
                .restore(image, psf)
                .objective();
        double least = Collections.min(objective);
        target = least + GAP * (objective.get(0) - least);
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
            Arrival usual = benchmark.race(Choice.of(Solver.VMILAN), Double.POSITIVE_INFINITY);
            System.out.printf(Locale.ROOT, "| %s | %d, %.2f |", model, usual.iterations, usual.seconds);
            choices.forEach(choice -> System.out.print(" " + benchmark.ratio(choice, usual.seconds) + " |"));
            System.out.println();
        }
        // JTransforms leaves threads that would keep the JVM alive.
        System.exit(0);
    }

    private String ratio(Choice choice, double usual) {
        try {
            double ratio = race(choice, PATIENCE * usual).seconds / usual;
            return ratio > PATIENCE ? ">" + PATIENCE : String.format(Locale.ROOT, "%.1f", ratio);
        } catch (BadInputException notCovered) {
            return "-";
        }
    }

    /** A run tells its objective only at its end, so it is repeated with ever more iterations. That also warms it up. */
    private Arrival race(Choice choice, double mostSeconds) {
        for (int limit = 32; ; ) {
            List<Long> starts = new ArrayList<>();
            List<Double> objective = tuning.builder()
                    .solver(choice.solver)
                    .metric(choice.metric)
                    .stepLength(choice.stepLength)
                    .iterations(limit + 1)
                    .tolerance(0)
                    .build()
                    .restore(image, psf, done -> starts.add(System.nanoTime()))
                    .objective();
            // Progress is reported before each iteration, and also while a start is sought.
            List<Long> times = starts.subList(starts.size() - limit - 1, starts.size());
            int reached = IntStream.rangeClosed(0, limit)
                    .filter(k -> objective.get(k) <= target)
                    .findFirst()
                    .orElse(limit);
            double seconds = 1e-9 * (double) (times.get(reached) - times.get(0));
            if (objective.get(reached) <= target) {
                return new Arrival(reached, seconds);
            } else if (seconds > mostSeconds) {
                return new Arrival(limit, Double.POSITIVE_INFINITY);
            }
            limit = (int) (limit * Math.min(3, 1.2 * mostSeconds / seconds));
        }
    }
}
