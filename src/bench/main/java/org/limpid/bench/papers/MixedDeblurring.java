package org.limpid.bench.papers;

import java.util.List;
import java.util.Random;
import org.limpid.internal.grid.Grid;
import org.limpid.internal.grid.Shape;
import org.limpid.internal.term.MixedTerm;
import org.limpid.restore.Boundary;

/** Total variation under Gaussian noise whose variance is the signal plus 1. The paper has plots, and no table. */
final class MixedDeblurring implements Experiment {
    private static final double WEIGHT = 0.03;
    private static final int ITERATIONS = 1000;

    @Override
    public String name() {
        return "mixed";
    }

    @Override
    public String title() {
        return "Bonettini et al., section 4.1: signal-dependent Gaussian noise";
    }

    @Override
    public void run(Setup setup, Page page) {
        Grid truth = halved(setup.images().image("jetplane.png", 512, 231));
        Blurred blurred = new Blurred(truth, Blurred.gaussian(7, 1), Boundary.REFLEXIVE);
        Grid light = blurred.light();
        Random random = new Random(setup.seed());
        Grid data = Grid.of(
                light.shape(),
                (x, y, z) -> light.get(x, y, z) + Math.sqrt(light.get(x, y, z) + 1) * random.nextGaussian());
        Grid start = Grid.of(data.shape(), (x, y, z) -> Math.max(0, data.get(x, y, z)));
        Problem problem = blurred.problem(new MixedTerm(1), data, WEIGHT, start, setup.workers());
        List<Course> courses = problem.run(Entrant.VARIABLE_METRIC, ITERATIONS, setup);
        double least = Course.least(courses);
        page.line(
                "Jetplane, from the data, whose error is " + Page.fixed(problem.error(data), 4) + ". In the paper all "
                        + "reach one objective, VMILAn sooner than VMFB and soonest with I, at 2 to 3 inner steps but for SG.");
        page.table(
                "Solver | Iterations to 1e-3 | Seconds | Iterations to 1e-5 | Seconds | Objective | Error | Products | Inner steps");
        for (Course course : courses) {
            page.row(
                    course.name(),
                    course.effort(1e-3, least),
                    course.effort(1e-5, least),
                    Page.fixed(course.last().objective(), 1),
                    Page.fixed(course.last().error(), 4),
                    course.cost());
        }
        page.plot("mixed-jetplane", courses);
        page.show("mixed-jetplane", truth, data, courses.get(0).result());
    }

    private static Grid halved(Grid image) {
        return Grid.of(
                new Shape(image.shape().nx() / 2, image.shape().ny() / 2, 1),
                (x, y, z) -> (image.get(2 * x, 2 * y, 0)
                                + image.get(2 * x + 1, 2 * y, 0)
                                + image.get(2 * x, 2 * y + 1, 0)
                                + image.get(2 * x + 1, 2 * y + 1, 0))
                        / 4);
    }
}
