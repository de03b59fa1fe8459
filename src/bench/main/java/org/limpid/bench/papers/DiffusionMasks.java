package org.limpid.bench.papers;

import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import org.limpid.internal.diffusion.Ipiano;
import org.limpid.internal.diffusion.MaskFit;
import org.limpid.internal.grid.Grid;
import org.limpid.internal.grid.Images;
import org.limpid.internal.grid.Norms;
import org.limpid.internal.grid.Sweep;
import org.limpid.internal.operator.Differences;
import org.limpid.internal.operator.Diffusion;
import org.limpid.internal.solver.Algorithm;
import org.limpid.internal.solver.Vmilan;
import org.limpid.internal.solver.metric.IdentityMetric;
import org.limpid.internal.solver.step.Ritz;
import org.limpid.internal.term.Box;
import org.limpid.restore.CompressedImage;
import org.limpid.restore.Compression;

/** Table 1 of Bonettini et al.: masks for diffusion, by the two solvers as the paper has them, and by {@code compress}. */
final class DiffusionMasks implements Experiment {
    /** The paper does not give it. Its objective, density and error for trui imply this. */
    static final double WEIGHT = 0.0036;

    private static final double PEAK = 255;
    private static final int ITERATIONS = 1000;
    private static final double ACCURACY = 0.01;

    private static final Map<String, List<String>> PUBLISHED = Map.of(
            "trui", List.of("1000 | 21.58 | 4.97 | 17.27", "599 | 21.50 | 4.80 | 17.95"),
            "peppers", List.of("1000 | 23.10 | 5.95 | 19.64", "655 | 23.01 | 5.81 | 19.99"));

    /** The objective after each iteration; the rest is from a full solve at the end. */
    record Outcome(List<Double> course, double objective, double density, double error) {}

    @Override
    public String name() {
        return "diffusion";
    }

    @Override
    public String title() {
        return "Bonettini et al., section 4.2 and Table 1: compression by diffusion";
    }

    @Override
    public void run(Setup setup, Page page) {
        for (String name : List.of("trui", "peppers")) {
            Grid image = setup.images().image(name + ".png", 256, PEAK);
            page.table(
                    name
                            + " | Seconds | Iterations | Objective | Density, % | MSE | *Iterations* | *Objective* | *Density* | *MSE*");
            List<Plots.Curve> curves = new ArrayList<>();
            for (String solver : List.of("iPiano", "VMILAn")) {
                long start = System.nanoTime();
                Outcome outcome = solve(image, curves.isEmpty(), setup);
                page.row(solver, cells(outcome, start), PUBLISHED.get(name).get(curves.size()));
                curves.add(curve(solver, outcome));
            }
            long start = System.nanoTime();
            CompressedImage file = Compression.builder()
                    .weight(WEIGHT)
                    .range(PEAK)
                    .iterations(setup.iterations(ITERATIONS))
                    .build()
                    .compress(Images.toImage(image));
            List<Double> course = file.restoration().objective();
            Outcome ours = new Outcome(course, course.get(course.size() - 1), file.density(), file.meanSquaredError());
            page.row("`compress`", cells(ours, start), " | | | ");
            curves.add(curve("compress", ours));
            page.curves("diffusion-" + name, "log10 of the objective", List.of(curves));
            Grid mask = Images.toGrid(file.mask());
            mask.rescale(-PEAK, PEAK);
            page.show(
                    "diffusion-" + name,
                    image,
                    mask,
                    Images.toGrid(file.restoration().image()));
        }
    }

    /** From a mask of ones, in the Euclidean metric, and with no limit on a move. */
    static Outcome solve(Grid image, boolean inertial, Setup setup) {
        Grid scaled = image.copy();
        scaled.rescale(1 / PEAK, -image.mean() / PEAK);
        Diffusion diffusion = new Diffusion(image.shape(), Differences.cube(), setup.workers(), () -> {});
        MaskFit fit = new MaskFit(scaled, WEIGHT, diffusion, ACCURACY);
        Sweep sweep = diffusion.sweep();
        Box box = new Box(Grid.constant(image.shape(), 1.5), 1.5f, sweep);
        Grid ones = Grid.filled(image.shape(), 1);
        Algorithm algorithm = inertial
                ? new Ipiano(fit, box, 1, ones, sweep)
                : new Vmilan(fit, box, IdentityMetric.unscaled(), new Ritz(sweep), ones, sweep);
        List<Double> course = new ArrayList<>(List.of(fit.value()));
        for (int k = 0; k < setup.iterations(ITERATIONS); k++) {
            algorithm.step();
            course.add(fit.value());
        }
        double pixels = (double) image.shape().count();
        return new Outcome(
                course,
                fit.moveTo(algorithm.solution()),
                (double) algorithm.solution().countFrom(Float.MIN_NORMAL) / pixels,
                PEAK * PEAK * Norms.squaredDistance(fit.rebuilt(), scaled) / pixels);
    }

    private static String cells(Outcome outcome, long start) {
        return String.join(
                " | ",
                Page.fixed((double) (System.nanoTime() - start) / 1e9, 1),
                Integer.toString(outcome.course.size() - 1),
                Page.fixed(outcome.objective, 2),
                Page.fixed(100 * outcome.density, 2),
                Page.fixed(outcome.error, 2));
    }

    private static Plots.Curve curve(String name, Outcome outcome) {
        return new Plots.Curve(name, outcome.course.stream().map(Math::log10).toList());
    }
}
