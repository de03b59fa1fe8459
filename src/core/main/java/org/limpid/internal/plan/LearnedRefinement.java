package org.limpid.internal.plan;

import java.util.function.DoubleConsumer;
import org.limpid.internal.grid.Grid;
import org.limpid.internal.grid.Shape;
import org.limpid.internal.grid.Sweep;
import org.limpid.internal.imaging.Camera;
import org.limpid.internal.imaging.Instrument;
import org.limpid.internal.imaging.Observation;
import org.limpid.internal.learned.Expectation;
import org.limpid.internal.learned.Network;
import org.limpid.internal.operator.FieldOperator;
import org.limpid.internal.solver.Algorithm;
import org.limpid.internal.solver.Driver;
import org.limpid.internal.solver.Method;
import org.limpid.internal.term.AdaptivePrior;
import org.limpid.internal.term.AnchoredPrior;
import org.limpid.internal.term.NoiseModel;
import org.limpid.internal.term.NonNegativity;
import org.limpid.restore.BadInputException;

/**
 * The second stage of prior learned. From a pilot and its residual, a network tells what specimen is to be expected. The data
 * term is then minimised once more, under an {@link AnchoredPrior} about that.
 *
 * <p>The noise is taken to be that for which the weight is the rule of thumb, so the weight alone says how much is smoothed.
 */
public final class LearnedRefinement {
    /** The anchor's curvature, over that which the data term has for a smooth change. */
    private static final double FIRMNESS = 3;

    /** The residual, in deviations of the noise and under the PSF's adjoint, that the anchor can hold against. */
    private static final double HOLD = 1;

    /** The anchor leaves the problem well conditioned. */
    private static final Driver DRIVER = new Driver(10, 1e-3, 3, false);

    /** The signal, in deviations of the noise, below which the network loses light and joins spots. */
    private static final double FAINTEST = 2;

    /** The grids that are held beside the network's own. */
    private static final int GRIDS = 16;

    private final PartSolver solver;
    private final Camera camera;
    private final double beta;

    /** The variance of the noise, times the data term's stiffness. */
    private final double noise;

    LearnedRefinement(PartSolver solver) {
        this.solver = solver;
        camera = solver.plan().camera();
        beta = solver.plan().penalty().beta();
        noise = noise(solver.plan());
    }

    private static double noise(Plan plan) {
        Penalty penalty = plan.penalty();
        double pull = penalty.weight() / penalty.prior().scaling().usualWeight();
        return pull * pull / plan.camera().stiffness(typical(plan.camera(), penalty.beta()));
    }

    /** The weight that stands for the camera's noise. */
    public static double weight(Camera camera, double beta) {
        double typical = typical(camera, beta);
        return Penalty.matching(
                camera.stiffness(typical) * Math.sqrt(camera.variance(typical)), AdaptivePrior.LEARNED, camera);
    }

    /** Beta stands for the signal, which a plan from given settings does not know. */
    private static double typical(Camera camera, double beta) {
        return beta / Penalty.BETA + camera.background();
    }

    /** How many floats it takes for a plane, beyond the pilot's solver. */
    public static double floats(Shape plane) {
        return Network.floats(plane) + GRIDS * (double) plane.count();
    }

    /** Refuses what the network cannot see as a plane, and noise that it would take for spots. */
    public static void check(Instrument instrument, Settings settings) {
        if (settings.is(NoiseModel.Trait.HEAVY_TAILED)) {
            throw new BadInputException("prior learned cannot be used with noise cauchy. Leave the prior at auto.");
        }
        if (!isPlanar(instrument)) {
            throw new BadInputException("prior learned needs a 2D image and PSF, but the PSF is "
                    + instrument.psf().shape() + ". Leave the prior at auto.");
        }
    }

    /** Whether the network was trained for the like. */
    public static boolean suits(Instrument instrument) {
        return isPlanar(instrument) && !instrument.layout().isUpsampled() && Expectation.knows(instrument.psf());
    }

    /** The same for a plan with prior learned, whose signal must also stand out from its noise. */
    public static boolean suits(Plan plan) {
        double beta = plan.penalty().beta();
        double variance = noise(plan) / plan.camera().stiffness(typical(plan.camera(), beta));
        return suits(plan.instrument()) && beta / Penalty.BETA >= FAINTEST * Math.sqrt(variance);
    }

    private static boolean isPlanar(Instrument instrument) {
        Shape psf = instrument.psf().shape();
        return !instrument.isDeep() && psf.nz() == 1 && psf.nx() > 1 && psf.ny() > 1;
    }

    /** Takes the pilot with its margin, and returns the like. One without any light stays so. */
    Grid refined(Grid pilot, DoubleConsumer progress) {
        if (pilot.max() == 0) {
            return pilot;
        }
        FieldOperator blur = solver.blur();
        Grid field = blur.fieldOfView(pilot);
        Grid change = expectation(pilot, field)
                .specimen(solver.counts().place(), solver.workers(), done -> progress.accept(done / 2))
                .plus(-1, field);
        Grid centre = pilot.plus(1, blur.withMargin(change));
        Grid stiffness = centre.copy();
        stiffness.replace(this::stiffness);
        Sweep sweep = new Sweep(blur.domain(), solver.workers());
        AnchoredPrior anchor = new AnchoredPrior(centre, stiffness, HOLD / FIRMNESS * Math.sqrt(noise), sweep);
        // A start of zero under a count would cost infinitely.
        Grid start = centre.copy();
        start.replace(value -> Math.max(value, beta / 100));
        Algorithm algorithm =
                Method.DEFAULT.algorithm(solver.fit(anchor, FIRMNESS), new NonNegativity(sweep), start, sweep);
        DRIVER.run(algorithm, done -> progress.accept((1 + done) / 2));
        return algorithm.solution();
    }

    private Expectation expectation(Grid pilot, Grid field) {
        FieldOperator blur = solver.blur();
        Shape shape = blur.range();
        Grid blurred = new Grid(shape);
        blur.apply(pilot, blurred);
        Observation counts = solver.counts();
        Grid levelled = counts.levelled(camera.background());
        Grid.Formula sensitivity = counts.sensitivity() == null ? (x, y, z) -> 1 : counts.sensitivity()::get;
        Grid trust = Grid.of(
                shape,
                (x, y, z) -> Math.pow(sensitivity.at(x, y, z), 2)
                        * stiffness(sensitivity.at(x, y, z) * blurred.get(x, y, z)));
        Grid pull = Grid.of(shape, (x, y, z) -> {
            double gap = levelled.get(x, y, z) - camera.background() - blurred.get(x, y, z);
            return Double.isNaN(gap) ? 0 : gap * trust.get(x, y, z);
        });
        Grid back = new Grid(blur.domain());
        blur.applyAdjoint(pull, back);
        Grid within = blur.fieldOfView(back);
        return new Expectation(
                field,
                blurred,
                Grid.of(shape, (x, y, z) -> within.get(x, y, z) / trust.get(x, y, z)),
                Grid.of(shape, (x, y, z) -> Math.sqrt(noise / trust.get(x, y, z))),
                solver.plan().instrument().psf(),
                beta);
    }

    private double stiffness(double light) {
        return camera.stiffness(Math.max(0, light) + beta + camera.background());
    }
}
