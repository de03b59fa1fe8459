package org.limpid.bench.papers;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Function;
import java.util.stream.Collectors;
import org.apache.commons.math3.linear.RealVector;

/** The solvers of Elad, Matalon and Zibulevsky on unions of random bases. An iteration is two products. */
final class SyntheticPursuit implements Experiment {
    private static final int LENGTH = 128;
    private static final int ITERATIONS = 1000;

    /** Rates are measured between these decimal logarithms of the error, where the objective is nearly quadratic. */
    private static final double NEAR = -6;

    private static final double NEAREST = -10;

    @Override
    public String name() {
        return "pursuit";
    }

    @Override
    public String title() {
        return "Elad et al., figures 4 to 6: unions of random bases";
    }

    @Override
    public void run(Setup setup, Page page) {
        int length = setup.brief() ? LENGTH / 4 : LENGTH;
        page.line("Figure 4: four bases. Iterations until the objective is this near to its minimum.");
        List<List<Plots.Curve>> panels = errors(
                new RandomBases(length, 4, setup.seed()),
                List.of(
                        List.of("CG", "TN", "SESOP-0", "SESOP-1", "SESOP-8", "PRE-CG"),
                        List.of("PRE-CG", "PRE-SESOP-1", "PRE-SESOP-8"),
                        List.of("PRE-SESOP-0", "PRE-SESOP-1", "PCD", "PCD-SESOP-1", "PCD-SESOP-8")),
                setup);
        page.table("Solver | 1e-1 | 1e-4 | 1e-8");
        panels.stream()
                .flatMap(List::stream)
                .distinct()
                .forEach(curve -> page.row(curve.name(), until(curve, -1), until(curve, -4), until(curve, -8)));
        page.curves("pursuit-figure-4", "log10 of the error", panels);
        page.line("Figure 5: iterations to 1e-8, by the number of bases.");
        List<String> shrinkers = List.of("PCD", "PCD-SESOP-1", "SSF", "SSF-LS", "SSF-SESOP-1");
        page.table("Bases | " + String.join(" | ", shrinkers));
        panels = new ArrayList<>();
        for (int bases = 2; bases <= 16; bases *= 2) {
            List<Plots.Curve> curves = errors(new RandomBases(length, bases, setup.seed()), List.of(shrinkers), setup)
                    .get(0);
            page.row(
                    Integer.toString(bases),
                    curves.stream().map(curve -> until(curve, -8)).collect(Collectors.joining(" | ")));
            panels.add(curves);
        }
        page.curves("pursuit-figure-5", "log10 of the error", panels);
        page.line("Figure 6: four bases of " + 4 * length + " samples.");
        new RandomBases(4 * length, 4, setup.seed()).pursuit().showGains("pursuit-figure-6", 50, setup, page);
        if (!setup.brief()) {
            page.line("Decades of error for each iteration near the minimum, as means of 10 draws.");
            double[] rates = rates(length, 10, setup);
            page.table("Solver | Predicted | Measured | *Predicted* | *Measured*");
            page.row("PCD", Page.fixed(rates[0], 3), Page.fixed(rates[1], 3), "0.087", "0.088");
            page.row("PCD-SESOP-1", Page.fixed(rates[2], 2), Page.fixed(rates[3], 2), "0.40", "0.46");
        }
    }

    /** Predicted by equation 2.18 and measured for PCD, and then by equation 4.10 and for PCD-SESOP-1. */
    static double[] rates(int length, int draws, Setup setup) {
        double[] rates = new double[4];
        for (int draw = 0; draw < draws; draw++) {
            RandomBases problem = new RandomBases(length, 4, setup.seed() + draw);
            RealVector minimum = problem.minimum(setup.workers());
            double least = problem.objective(minimum);
            double condition = problem.conditionNumber(minimum);
            rates[0] += predicted(condition) / draws;
            rates[1] += measured(problem.errors("PCD", ITERATIONS, least, setup.workers())) / draws;
            rates[2] += predicted(Math.sqrt(condition)) / draws;
            rates[3] += measured(problem.errors("PCD-SESOP-1", ITERATIONS / 4, least, setup.workers())) / draws;
        }
        return rates;
    }

    private static double predicted(double condition) {
        return 2 * Math.log10((condition + 1) / (condition - 1));
    }

    private static double measured(List<Double> errors) {
        List<Double> near = errors.stream()
                .dropWhile(error -> error > NEAR)
                .takeWhile(error -> error > NEAREST)
                .toList();
        return (near.get(0) - near.get(near.size() - 1)) / (near.size() - 1);
    }

    private static List<List<Plots.Curve>> errors(RandomBases problem, List<List<String>> panels, Setup setup) {
        double least = problem.objective(problem.minimum(setup.workers()));
        Map<String, Plots.Curve> done = new HashMap<>();
        Function<String, Plots.Curve> run = name ->
                new Plots.Curve(name, problem.errors(name, setup.iterations(ITERATIONS), least, setup.workers()));
        return panels.stream()
                .map(names -> names.stream()
                        .map(name -> done.computeIfAbsent(name, run))
                        .toList())
                .toList();
    }

    private static String until(Plots.Curve curve, double error) {
        return Pursuit.Run.first(curve.values(), value -> value <= error);
    }
}
