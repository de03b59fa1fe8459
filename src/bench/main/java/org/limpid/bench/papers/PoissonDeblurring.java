package org.limpid.bench.papers;

import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.function.Function;
import java.util.stream.Collectors;
import org.limpid.internal.grid.Grid;
import org.limpid.internal.grid.Images;
import org.limpid.internal.simulate.SimulatedCamera;
import org.limpid.internal.term.PoissonTerm;
import org.limpid.restore.Boundary;
import org.limpid.restore.Deconvolution;
import org.limpid.restore.Noise;
import org.limpid.restore.Restoration;

/** Total variation under Poisson noise. The paper leaves out the intensity scales; these give its errors. */
final class PoissonDeblurring implements Experiment {
    private static final List<Integer> ITERATIONS = List.of(100, 200, 500, 1000, 1500);

    /** A specimen with the paper's weight and PAM's step, and its errors for each solver at those iterations. */
    record Case(String name, Blurred blurred, double weight, double step, Map<String, String> published) {
        Grid data(long seed) {
            return new SimulatedCamera(SimulatedCamera.Kind.POISSON, 1, 0, 0, 0).expose(blurred.light(), seed);
        }

        Restoration deconvolve(Setup setup) {
            return blurred.deconvolve(Deconvolution.builder().noise(Noise.POISSON), data(setup.seed()), weight, setup);
        }
    }

    @Override
    public String name() {
        return "poisson";
    }

    @Override
    public String title() {
        return "Porta and Loris, Tables 2 and 3: deblurring under Poisson noise";
    }

    @Override
    public void run(Setup setup, Page page) {
        Case micro = micro(setup.images());
        run(
                micro,
                List.of(Entrant.pam(micro.step), Entrant.AEM, Entrant.pkm(micro.step), Entrant.GROWING_PKM),
                setup,
                page);
        Case cameraman = cameraman(setup.images());
        run(cameraman, List.of(Entrant.pam(cameraman.step), Entrant.AEM), setup, page);
    }

    static Case micro(Classics images) {
        Grid truth = images.image("micro-truth.tif", 128, 690);
        truth.rescale(0.1, 0);
        return new Case(
                "micro",
                new Blurred(truth, images.psf("micro-psf.tif", 2.2), Boundary.PERIODIC),
                0.09,
                2.5,
                Map.of(
                        "PAM", "0.1040 | 0.0964 | 0.0901 | 0.0893 | 0.0898",
                        "AEM", "0.1044 | 0.0972 | 0.0908 | 0.0896 | 0.0903",
                        "PKM", "0.1126 | 0.1066 | 0.0988 | 0.0935 | 0.0913"));
    }

    static Case cameraman(Classics images) {
        Grid truth = images.image("cameraman.png", 256, 253);
        truth.rescale(1000 / truth.max(), 0);
        return new Case(
                "cameraman",
                new Blurred(truth, Blurred.gaussian(13, 1.3), Boundary.PERIODIC),
                0.0045,
                150,
                Map.of(
                        "PAM", "0.0920 | 0.0889 | 0.0867 | 0.0864 | 0.0865",
                        "AEM", "0.0934 | 0.0893 | 0.0868 | 0.0865 | 0.0866"));
    }

    private static void run(Case test, List<Entrant> entrants, Setup setup, Page page) {
        Grid data = test.data(setup.seed());
        Problem problem = test.blurred.problem(new PoissonTerm(data.max()), data, test.weight, data, setup.workers());
        List<Course> courses = problem.run(entrants, Collections.max(ITERATIONS), setup);
        page.line("Relative errors on " + test.name + ", from the data, whose error is "
                + Page.fixed(problem.error(data), 4) + ".");
        page.table("Iterations | " + cells(String::valueOf) + " | Seconds | Products | Inner steps");
        for (Course course : courses) {
            page.row(
                    course.name(),
                    cells(k -> Page.fixed(course.at(k).error(), 4)),
                    Page.fixed(course.last().seconds(), 2),
                    course.cost());
            if (test.published.containsKey(course.name())) {
                page.row("*paper*", test.published.get(course.name()), "", "", "");
            }
        }
        Restoration restored = test.deconvolve(setup);
        Grid result = Images.toGrid(restored.image());
        page.line("`deconvolve` with this model gives " + Page.fixed(problem.error(result), 4) + " in "
                + restored.iterations() + " iterations.");
        page.plot("poisson-" + test.name, courses);
        page.show("poisson-" + test.name, problem.truth(), data, result);
    }

    private static String cells(Function<Integer, String> cell) {
        return ITERATIONS.stream().map(cell).collect(Collectors.joining(" | "));
    }
}
