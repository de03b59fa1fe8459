package org.limpid.bench.papers;

import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.OptionalInt;
import java.util.function.Function;
import java.util.stream.Stream;
import org.limpid.internal.blind.joint.Alternation;
import org.limpid.internal.blind.joint.Apg;
import org.limpid.internal.blind.joint.Gpam;
import org.limpid.internal.blind.joint.JointFit;
import org.limpid.internal.blind.joint.ModifiedPalm;
import org.limpid.internal.blind.joint.Palm;
import org.limpid.internal.blind.joint.StoppingRules;
import org.limpid.internal.grid.Grid;
import org.limpid.internal.grid.Images;
import org.limpid.internal.grid.Shape;
import org.limpid.internal.plan.Penalty;
import org.limpid.internal.term.Models;
import org.limpid.restore.BlindDeconvolution;
import org.limpid.restore.Boundary;
import org.limpid.restore.Deconvolution;
import org.limpid.restore.JointRestoration;
import org.limpid.restore.Noise;
import org.limpid.restore.Restoration;

/** Blind deconvolution by least squares. The paper leaves out its weights, which it chose by the errors, as these are. */
final class BlindDeblurring implements Experiment {

    /** The paper's K and epsilon 2. Its epsilon 1 of 1e-14 is below the resolution of floats. */
    static final StoppingRules RULES = new StoppingRules(1000, 1e-7, 1e-6);

    private static final Shape PANEL = new Shape(64, 64, 1);

    /** A solver, with the paper's iterations and errors of image and PSF in each case. */
    private record Method(String name, Function<JointFit, Alternation> solver, List<String> published) {}

    private static final List<Method> METHODS = List.of(
            new Method("GPAM", Gpam::new, List.of("21 | 0.398 | 0.106", "35 | 0.235 | 0.418", "95 | 0.186 | 0.419")),
            new Method("APG", Apg::new, List.of("252 | 0.399 | 0.097", "457 | 0.217 | 0.387", "1000 | 0.201 | 0.588")),
            new Method(
                    "PALM", Palm::new, List.of("1000 | 0.453 | 0.278", "1000 | 0.410 | 0.636", "1000 | 0.264 | 0.958")),
            new Method(
                    "mPALM",
                    ModifiedPalm::new,
                    List.of("125 | 0.395 | 0.090", "117 | 0.218 | 0.395", "183 | 0.182 | 0.372")));

    /** The paper's errors of the data and the first PSF, and of the image under the true and the first PSF. */
    private static final List<List<String>> REFERENCES = List.of(
            List.of("0.666", "0.381", "0.384", "0.455"),
            List.of("0.566", "0.704", "0.192", "0.275"),
            List.of("0.393", "0.977", "0.176", "0.225"));

    @Override
    public String name() {
        return "blind";
    }

    @Override
    public String title() {
        return "Cornelio, Porta and Prato, Table 1: blind deconvolution";
    }

    @Override
    public void run(Setup setup, Page page) {
        run(BlindCase.phantom(setup), 0, setup, page);
        run(BlindCase.satellite(setup), 1, setup, page);
        page.line(
                "**NGC 7027 stands in for the paper's Crab nebula. Its figures are not comparable with the paper's.**");
        run(BlindCase.nebula(setup), 2, setup, page);
    }

    /** The first iteration at which a course is at or below the other's last objective. */
    static OptionalInt catchingUp(Course course, Course other) {
        return course.marks().stream()
                .filter(mark -> mark.objective() <= other.last().objective())
                .mapToInt(Course.Mark::iteration)
                .findFirst();
    }

    private static void run(BlindCase test, int column, Setup setup, Page page) {
        List<String> paper = REFERENCES.get(column);
        page.line("Relative errors on the " + test.name() + ", with " + words(test.onImage()) + " on the image and "
                + words(test.onPsf()) + " on the PSF. At the start they are "
                + Page.fixed(test.imageError(test.data()), 3)
                + " and " + Page.fixed(test.psfError(test.start()), 3) + " (paper: " + paper.get(0) + " and "
                + paper.get(1) + ").");
        page.table(
                "Solver | Seconds | Convolutions | Objective | Iterations | Image | PSF | *Iterations* | *Image* | *PSF*");
        StoppingRules rules =
                new StoppingRules(setup.iterations(RULES.iterations()), RULES.ofObjective(), RULES.ofGradient());
        Map<String, BlindCase.Outcome> outcomes = new LinkedHashMap<>();
        for (Method method : METHODS) {
            BlindCase.Outcome outcome = test.run(method.name, method.solver, rules, setup.workers());
            Course.Mark last = outcome.course().last();
            page.row(
                    method.name,
                    Page.fixed(last.seconds(), 1),
                    Long.toString(last.products()),
                    Page.fixed(last.objective(), 3),
                    Integer.toString(last.iteration()),
                    Page.fixed(last.error(), 3),
                    Page.fixed(test.psfError(outcome.psf()), 3),
                    method.published.get(column));
            outcomes.put(method.name, outcome);
        }
        BlindCase.Outcome best = outcomes.get("mPALM");
        Course slow = outcomes.get("PALM").course();
        OptionalInt caught = catchingUp(best.course(), slow);
        page.line("The paper's figures are in the last three columns. mPALM "
                + (caught.isPresent() ? "takes " + caught.getAsInt() + " iterations" : "fails")
                + " to reach the objective of PALM's " + slow.last().iteration() + ".");
        if (!setup.brief()) {
            compare(test, paper, page);
        }
        page.plot(
                "blind-" + test.name(),
                outcomes.values().stream().map(BlindCase.Outcome::course).toList());
        page.show(
                "blind-" + test.name(), test.truth(), test.data(), best.course().result());
        page.show(
                "blind-" + test.name() + "-psf",
                Stream.of(test.psf(), test.start(), best.psf())
                        .map(psf -> psf.centred(PANEL))
                        .toArray(Grid[]::new));
    }

    /** With the PSF held, and with nothing given but the boundary. */
    private static void compare(BlindCase test, List<String> paper, Page page) {
        Deconvolution held = Deconvolution.builder()
                .noise(Noise.GAUSSIAN)
                .prior(Models.nameOf(test.onImage().prior()))
                .weight(test.onImage().weight())
                .beta(test.onImage().beta())
                .boundary(Boundary.PERIODIC)
                .build();
        Deconvolution defaults =
                Deconvolution.builder().boundary(Boundary.PERIODIC).build();
        JointRestoration blind = BlindDeconvolution.builder(defaults)
                .build()
                .restore(Images.toImage(test.data()), Images.toImage(test.start()));
        page.line("With this prior and weight, `deconvolve` gives " + error(test, held, test.psf())
                + " under the true PSF and "
                + error(test, held, test.start()) + " under the first (paper, at the best weights: " + paper.get(2)
                + " and "
                + paper.get(3) + "). With defaults it gives " + error(test, defaults, test.start())
                + " under the first, and `blind` "
                + Page.fixed(test.imageError(Images.toGrid(blind.restoration().image())), 3) + ", with a PSF error of "
                + Page.fixed(test.psfError(Images.toGrid(blind.psf())), 3) + ".");
    }

    private static String error(BlindCase test, Deconvolution settings, Grid psf) {
        Restoration restored = settings.restore(Images.toImage(test.data()), Images.toImage(psf));
        return Page.fixed(test.imageError(Images.toGrid(restored.image())), 3);
    }

    private static String words(Penalty term) {
        return term.weight() + " " + term.prior() + (term.usesBeta() ? " (beta " + term.beta() + ")" : "");
    }
}
