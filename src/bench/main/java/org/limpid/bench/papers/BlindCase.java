package org.limpid.bench.papers;

import java.util.ArrayList;
import java.util.List;
import java.util.function.DoubleConsumer;
import java.util.function.DoubleUnaryOperator;
import java.util.function.Function;
import org.apache.commons.math3.special.BesselJ;
import org.limpid.internal.blind.joint.Alternation;
import org.limpid.internal.blind.joint.JointFit;
import org.limpid.internal.blind.joint.StoppingRules;
import org.limpid.internal.grid.Grid;
import org.limpid.internal.grid.Norms;
import org.limpid.internal.grid.Shape;
import org.limpid.internal.grid.Workers;
import org.limpid.internal.imaging.psf.PsfGeometry;
import org.limpid.internal.imaging.psf.ShapePsf;
import org.limpid.internal.operator.Differences;
import org.limpid.internal.operator.Extension;
import org.limpid.internal.operator.JointBlur;
import org.limpid.internal.plan.Penalty;
import org.limpid.internal.simulate.SimulatedCamera;
import org.limpid.internal.term.HypersurfacePrior;
import org.limpid.internal.term.Measurement;
import org.limpid.internal.term.Tikhonov0Prior;
import org.limpid.restore.Boundary;

/** A problem of Cornelio, Porta and Prato, section 4.3: a periodic image in [0, 1], with PSFs of its own size. */
record BlindCase(String name, Grid truth, Grid psf, Grid start, Grid data, Penalty onImage, Penalty onPsf) {

    private static final int SIDE = 256;

    /** The paper says 5%, but only this deviation gives its errors of the data. */
    private static final double NOISE = 0.1;

    /** A method's run, and the PSF that it ended with. */
    record Outcome(Course course, Grid psf) {}

    static BlindCase phantom(Setup setup) {
        return of(
                "phantom",
                SheppLogan.draw(SIDE),
                r -> Math.exp(-r * r / (2 * 4 * 4)),
                r -> Math.exp(-r * r / (2 * 5.5 * 5.5)),
                new Penalty(HypersurfacePrior.MODEL, 0.01, 0.01),
                new Penalty(Tikhonov0Prior.MODEL, 3000, 1),
                setup);
    }

    static BlindCase satellite(Setup setup) {
        return of(
                "satellite",
                setup.images().image("satellite.tif", SIDE, 1),
                r -> r <= 4 ? 1 : 0,
                r -> r <= 5.5 ? 1 : 0,
                new Penalty(HypersurfacePrior.MODEL, 0.02, 0.005),
                new Penalty(HypersurfacePrior.MODEL, 40, 0.001),
                setup);
    }

    /** Neither the paper's image nor its Airy pattern is at hand. This width gives its error of the first PSF. */
    static BlindCase nebula(Setup setup) {
        double width = 3;
        return of(
                "nebula",
                setup.images().image("ngc7027.tif", SIDE, 1),
                r -> {
                    double v = 2 * Math.PI * ShapePsf.AIRY_WIDTH * r / width;
                    return v == 0 ? 1 : Math.pow(2 * BesselJ.value(1, v) / v, 2);
                },
                r -> 1 / (1 + r * r / (6 * 6)),
                new Penalty(Tikhonov0Prior.MODEL, 0.05, 1),
                new Penalty(Tikhonov0Prior.MODEL, 3000, 1),
                setup);
    }

    private static BlindCase of(
            String name,
            Grid truth,
            DoubleUnaryOperator profile,
            DoubleUnaryOperator guess,
            Penalty onImage,
            Penalty onPsf,
            Setup setup) {
        truth.rescale(1 / truth.max(), 0);
        Grid psf = radial(truth.shape(), profile);
        Grid data = new SimulatedCamera(SimulatedCamera.Kind.GAUSSIAN, 1, 0, NOISE, 0)
                .expose(new Blurred(truth, psf, Boundary.PERIODIC).light(), setup.seed());
        return new BlindCase(name, truth, psf, radial(truth.shape(), guess), data, onImage, onPsf);
    }

    /** From the paper's start: the data, made feasible, and the wrong PSF. The clock stops while errors are measured. */
    Outcome run(String method, Function<JointFit, Alternation> solver, StoppingRules rules, Workers workers) {
        JointBlur blur = new JointBlur(data.shape(), start.shape(), Extension.PERIODIC, workers);
        Grid x = Grid.of(data.shape(), (i, j, k) -> Math.max(0, data.get(i, j, k)));
        Alternation running = solver.apply(new JointFit(
                blur,
                new Measurement(data, null, 0),
                new JointFit.Unknown(x, onImage, new Differences(x.shape(), Differences.cube())),
                new JointFit.Unknown(start.copy(), onPsf, new Differences(start.shape(), Differences.cube())),
                Grid.filled(start.shape(), 1),
                workers));
        List<Course.Mark> marks = new ArrayList<>();
        long[] origin = {System.nanoTime()};
        DoubleConsumer mark = done -> {
            long now = System.nanoTime();
            marks.add(new Course.Mark(
                    marks.size(),
                    (now - origin[0]) / 1e9,
                    running.objective(),
                    imageError(running.solution()),
                    Math.round(blur.convolutions()),
                    0));
            origin[0] += System.nanoTime() - now;
        };
        rules.run(running, mark);
        mark.accept(1);
        return new Outcome(new Course(method, marks, running.solution()), running.psf());
    }

    double imageError(Grid image) {
        return error(image, truth);
    }

    double psfError(Grid estimate) {
        return error(estimate.centred(psf.shape()), psf);
    }

    private static double error(Grid estimate, Grid reference) {
        return Math.sqrt(Norms.squaredDistance(estimate, reference)
                / Norms.squaredDistance(new Grid(reference.shape()), reference));
    }

    private static Grid radial(Shape shape, DoubleUnaryOperator profile) {
        int[] centre = PsfGeometry.centre(shape);
        Grid psf = Grid.of(shape, (x, y, z) -> profile.applyAsDouble(Math.hypot(x - centre[0], y - centre[1])));
        psf.rescale(1 / psf.sum(), 0);
        return psf;
    }
}
