package org.limpid.internal.denoise;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.SplittableRandom;
import java.util.function.DoubleConsumer;
import java.util.stream.Stream;
import org.limpid.internal.frame.ContextModel;
import org.limpid.internal.frame.RandomProbes;
import org.limpid.internal.frame.SimilarPlaces;
import org.limpid.internal.frame.Smoother;
import org.limpid.internal.frame.TightFrame;
import org.limpid.internal.grid.Bands;
import org.limpid.internal.grid.Grid;
import org.limpid.internal.grid.Workers;
import org.limpid.internal.solver.Driver;
import org.limpid.internal.sparse.SparseFit;
import org.limpid.internal.sparse.SparseMethod;

/** Denoises tiles of one size, whose noise has been given the variance 1, and whose edges wrap around. */
final class TileDenoiser {
    /** The paper's factor on the weights, for a penalty of degree 1. It serves for degree 2 as well. */
    private static final double FACTOR = 2 * Math.sqrt(2);

    /** What the pilot has missed counts from this many standard deviations on. Under l2 it is damped by the next figure. */
    private static final double MISSED = 1.8;

    private static final double DAMPING = 20;

    /** Atoms that overlap share the work, so without the pilot each needs this much more weight than in a basis. */
    private static final double CROWDING = 2.5;

    /** What is smoother than this many pixels is not sparse, and is always taken from the pilot. */
    private static final double GROUND = 5;

    /** The s of the smoothed penalty. The noise of a coefficient is about 0.2. */
    private static final double ROUNDING = 0.002;

    /** The noise of the bands is probed with at least this many samples. */
    private static final int PROBED = 100_000;

    private final TightFrame frame;
    private final NoiseLevel grain;
    private final double smoothing;
    private final Workers workers;
    private final ContextModel context;
    private final Bands z;

    /** For each band: the squared norm of its atoms, and the variance of its noise. */
    private final double[] norms;

    private final double[] noise;

    /** A tile without its noise, and the course of the solver. */
    record Result(Grid image, Driver.Trace trace) {}

    TileDenoiser(TightFrame frame, NoiseLevel grain, double smoothing, Workers workers) {
        this.frame = frame;
        this.grain = grain;
        this.smoothing = smoothing;
        this.workers = workers;
        context = new ContextModel(workers);
        z = Bands.zeros(frame.bands());
        SplittableRandom random = new SplittableRandom(1);
        List<Grid> white = Stream.generate(() -> RandomProbes.signs(frame.range(), random))
                .limit(1 + Math.min(100, PROBED / frame.range().count()))
                .toList();
        norms = RandomProbes.bandEnergies(frame, white, z);
        noise = !grain.spectrum().isWhite()
                ? RandomProbes.bandEnergies(
                        frame,
                        white.stream()
                                .map(probe -> grain.coloured(probe, workers))
                                .toList(),
                        z)
                : norms;
    }

    /** One for each frame of the union. */
    List<ContextModel.Pilot> pilots(Grid noisy) {
        List<ContextModel.Pilot> pilots = new ArrayList<>();
        int first = 0;
        for (TightFrame part : frame.parts()) {
            int end = first + part.bands().size();
            double[] own = Arrays.stream(noise, first, end)
                    .map(variance -> variance * frame.parts().size())
                    .toArray();
            pilots.add(context.pilot(
                    part, noisy, own, smoothing, new Bands(z.grids().subList(first, end))));
            first = end;
        }
        return pilots;
    }

    /**
     * Fits sparse coefficients to what a base leaves of the tile.
     *
     * @param given a pilot from elsewhere, or else the frames make their own
     * @param onPilot whether the base is the pilot, or only its smooth part
     */
    Result denoise(
            Grid noisy,
            Optional<Grid> given,
            boolean onPilot,
            SparseMethod method,
            Driver driver,
            DoubleConsumer progress) {
        Grid pilot = given.orElseGet(() -> ContextModel.Pilot.blend(pilots(noisy)));
        Bands weights = Bands.zeros(frame.bands());
        Grid base;
        if (onPilot) {
            base = given.isPresent()
                    ? pilot
                    : new SimilarPlaces(noisy, pilot, grain.spectrum().widening()).refined(workers);
            context.weigh(frame, base, noise, smoothing * FACTOR, method.power(), weights);
            workers.run(
                    weights.size(),
                    (band, worker) -> weights.band(band)
                            .rescale(
                                    1,
                                    smoothing * (method.power() == 1 ? 2 * MISSED * Math.sqrt(noise[band]) : DAMPING)));
        } else {
            base = new Grid(noisy.shape());
            new Smoother(GROUND, GROUND / 2, workers).smooth(pilot, base);
            context.weigh(
                    frame,
                    pilot.plus(-1, base),
                    noise,
                    smoothing * FACTOR * (method.power() == 1 ? CROWDING : 1),
                    method.power(),
                    weights);
        }
        z.grids().forEach(band -> band.fill(0));
        SparseFit fit = new SparseFit(frame, noisy.plus(-1, base), weights, method.shrinkage(ROUNDING));
        Driver.Trace trace =
                driver.run(method.stepper(fit, () -> RandomProbes.floored(frame.bands(), norms), z, workers), progress);
        return new Result(base.plus(1, frame.synthesise(z)), trace);
    }
}
