package org.limpid.bench.papers;

import java.io.PrintStream;
import java.util.List;
import java.util.Locale;
import java.util.stream.Collectors;
import org.limpid.internal.grid.Workers;
import org.limpid.restore.BadInputException;

/** Reruns the papers' experiments, and prints our figures beside theirs. A new experiment is registered here. */
public final class Reproduce {
    private static final List<Experiment> EXPERIMENTS = List.of(
            new SparseSensing(),
            new PoissonDeblurring(),
            new MixedDeblurring(),
            new DiffusionMasks(),
            new CauchyDeblurring(),
            new BlindDeblurring(),
            new SmallSemiBlind(),
            new LargeSemiBlind(),
            new SyntheticPursuit(),
            new ContourletDenoising());

    private Reproduce() {}

    public static void main(String[] args) {
        // JTransforms leaves threads that would keep the JVM alive.
        System.exit(run(List.of(args), System.out, System.err));
    }

    /** Returns the exit status. */
    static int run(List<String> args, PrintStream out, PrintStream err) {
        try {
            Request request = Request.parse(
                    args, EXPERIMENTS.stream().map(Experiment::name).toList());
            if (request.help()) {
                out.println(usage());
                return 0;
            }
            Page page = new Page(out, request.plots());
            try (Workers workers = new Workers(Runtime.getRuntime().availableProcessors())) {
                Setup setup = new Setup(new Classics(request.images(), page), request.seed(), request.brief(), workers);
                if (request.brief()) {
                    page.line("Runs are cut short, so the figures are not comparable with the papers'.");
                }
                for (Experiment experiment : EXPERIMENTS) {
                    if (request.only().isEmpty() || request.only().contains(experiment.name())) {
                        page.line("## " + experiment.title());
                        experiment.run(setup, page);
                    }
                }
            }
            return 0;
        } catch (BadInputException e) {
            err.println("reproduce: " + e.getMessage());
            return 2;
        }
    }

    private static String usage() {
        return Request.USAGE + "\n"
                + EXPERIMENTS.stream()
                        .map(experiment ->
                                String.format(Locale.ROOT, "  %-10s %s", experiment.name(), experiment.title()))
                        .collect(Collectors.joining("\n"));
    }
}
