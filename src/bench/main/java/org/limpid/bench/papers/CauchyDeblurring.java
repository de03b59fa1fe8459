package org.limpid.bench.papers;

import java.util.List;
import org.limpid.internal.grid.Grid;
import org.limpid.internal.grid.Images;
import org.limpid.internal.grid.Norms;
import org.limpid.internal.imaging.noise.Outliers;
import org.limpid.internal.simulate.SimulatedCamera;
import org.limpid.internal.term.CauchyTerm;
import org.limpid.restore.Boundary;
import org.limpid.restore.Deconvolution;
import org.limpid.restore.Noise;
import org.limpid.restore.Restoration;

/** Total variation under Cauchy noise. The paper's figures for the data fit only if those are clipped to [0, 1]. */
final class CauchyDeblurring implements Experiment {
    private static final double SCALE = 0.02;
    private static final double WEIGHT = 1 / 0.35;
    private static final int ITERATIONS = 1000;

    /** An image in [0, 1] with its noisy data. */
    record Case(Blurred blurred, Grid data) {
        static Case of(String name, Setup setup) {
            Grid truth = setup.images().image(name + ".png", 256, 254);
            truth.rescale(1 / 255.0, 0);
            Blurred blurred = new Blurred(truth, Blurred.gaussian(9, 1), Boundary.REFLEXIVE);
            Grid noisy = new SimulatedCamera(SimulatedCamera.Kind.CAUCHY, 1, 0, 0, SCALE)
                    .expose(blurred.light(), setup.seed());
            return new Case(blurred, Grid.of(noisy.shape(), (x, y, z) -> Math.max(0, Math.min(1, noisy.get(x, y, z)))));
        }

        Restoration deconvolve(Setup setup) {
            return blurred.deconvolve(
                    Deconvolution.builder().noise(Noise.CAUCHY).cauchyScale(SCALE), data, WEIGHT, setup);
        }

        /** With a peak of 1. */
        double psnr(Grid x) {
            return -10
                    * Math.log10(Norms.squaredDistance(x, blurred.truth())
                            / (double) x.shape().count());
        }

        /** As the paper prints it, with the range of x for the peak. */
        double psnrOverRange(Grid x) {
            return psnr(x) + 20 * Math.log10(x.max() - x.min());
        }

        private String figures(Grid x) {
            return Page.fixed(psnr(x), 2) + " | " + Page.fixed(psnrOverRange(x), 2);
        }
    }

    @Override
    public String name() {
        return "cauchy";
    }

    @Override
    public String title() {
        return "Bonettini et al., section 4.3 and Table 2: Cauchy noise";
    }

    @Override
    public void run(Setup setup, Page page) {
        run("parrot", List.of("18.23", "26.67", "26.70", "26.71", "26.62"), setup, page);
        run("cameraman", List.of("18.29", "25.90", "26.41", "26.52", "25.82"), setup, page);
    }

    /** Takes the paper's PSNR of the data, and then of each solver. */
    private static void run(String name, List<String> published, Setup setup, Page page) {
        Case test = Case.of(name, setup);
        Problem problem = test.blurred.problem(
                new CauchyTerm(SCALE), test.data, WEIGHT, Outliers.removed(test.data), setup.workers());
        List<Course> courses = problem.run(Entrant.VARIABLE_METRIC, ITERATIONS, setup);
        double least = Course.least(courses);
        page.table(
                name
                        + " | Paper's PSNR | Ours, peak 1 | Ours, own range | Iterations to 1e-3 | Seconds | Objective | Products | Inner steps");
        page.row("data", published.get(0), test.figures(test.data), "", "", "", "", "");
        for (int i = 0; i < courses.size(); i++) {
            Course course = courses.get(i);
            page.row(
                    course.name(),
                    published.get(i + 1),
                    test.figures(course.result()),
                    course.effort(1e-3, least),
                    Page.fixed(course.last().objective(), 1),
                    course.cost());
        }
        Restoration restored = test.deconvolve(setup);
        Grid result = Images.toGrid(restored.image());
        page.row(
                "`deconvolve`",
                "",
                test.figures(result),
                "",
                "",
                Page.fixed(restored.objective().get(restored.iterations()), 1),
                "",
                "");
        page.plot("cauchy-" + name, courses);
        page.show("cauchy-" + name, problem.truth(), test.data, result);
    }
}
