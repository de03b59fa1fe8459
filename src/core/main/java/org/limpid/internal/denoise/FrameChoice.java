package org.limpid.internal.denoise;

import java.util.List;
import java.util.Map;
import java.util.SplittableRandom;
import java.util.function.ToDoubleBiFunction;
import org.limpid.internal.frame.ContextModel;
import org.limpid.internal.frame.RandomProbes;
import org.limpid.internal.grid.Grid;
import org.limpid.internal.grid.MirroredTiles;
import org.limpid.internal.grid.Norms;
import org.limpid.internal.grid.Shape;
import org.limpid.internal.grid.Workers;
import org.limpid.internal.imaging.Observation;
import org.limpid.internal.imaging.sample.Crops;
import org.limpid.internal.sparse.Dictionary;
import org.limpid.restore.Frame;

/** Picks the network, or the frames, whose estimate has the least error by Stein's unbiased estimate, which needs no truth. */
final class FrameChoice {
    private static final Dictionary ALL = Dictionary.of(Frame.HAAR, Frame.WAVELET, Frame.DCT);

    static final Dictionary LEARNED = Dictionary.of(Frame.LEARNED);
    static final Dictionary LARGEST = Dictionary.of(Frame.HAAR, Frame.DCT);
    private static final List<Dictionary> CANDIDATES = List.of(
            LARGEST,
            Dictionary.of(Frame.WAVELET, Frame.DCT),
            Dictionary.of(Frame.DCT),
            Dictionary.of(Frame.HAAR),
            Dictionary.of(Frame.WAVELET));

    /** The size of the probe for how much of the noise a pilot follows. */
    private static final double NUDGE = 0.1;

    /** In units of the noise's variance: the lead by which frames are surely better than the network. */
    private static final double LEAD = 0.005;

    /** The network knows nothing of lines of pixels. */
    private static final int NARROWEST = 16;

    /** Stein's estimate fails where the noise is less sure: below this many photons, and beyond this widening by correlation. */
    private static final double FEWEST_PHOTONS = 2;

    private static final double WIDEST = 2;

    /** The most that is looked at. */
    private static final Shape PLANE = new Shape(256, 256, 1);

    private static final Shape STACK = new Shape(128, 64, 16);

    private FrameChoice() {}

    /** Takes a raw image without NaN, and whether the network is among the candidates. */
    static Dictionary best(Grid image, NoiseLevel grain, boolean learned, Workers workers) {
        Shape most = image.shape().nz() > 1 ? STACK : PLANE;
        Shape size = most.atMost(image.shape());
        MirroredTiles padded = MirroredTiles.of(size, size, new int[Shape.AXES], ALL.unit(size));
        Grid raw = padded.cut(
                Crops.choose(List.of(Observation.of(image)), size, 1).get(0).pixels(), 0);
        boolean planar = learned && Math.min(size.nx(), size.ny()) >= NARROWEST;
        if (planar
                && (grain.spectrum().widening() > WIDEST
                        || (grain.photons() && raw.mean() < grain.zero() + FEWEST_PHOTONS * grain.gain()))) {
            return LEARNED;
        }
        Grid noisy = grain.stabilised(raw);
        Grid probe = grain.coloured(RandomProbes.signs(noisy.shape(), new SplittableRandom(2)), workers);
        ToDoubleBiFunction<Grid, Grid> risk = (plain, nudged) ->
                (Norms.squaredDistance(plain, noisy) + 2 * RandomProbes.dot(probe, nudged.plus(-1, plain)) / NUDGE)
                        / (double) noisy.shape().count();
        TileDenoiser denoiser = new TileDenoiser(ALL.over(noisy.shape(), workers), grain, 1, workers);
        List<ContextModel.Pilot> plain = denoiser.pilots(noisy);
        List<ContextModel.Pilot> nudged = denoiser.pilots(noisy.plus(NUDGE, probe));
        Map.Entry<Dictionary, Double> best = CANDIDATES.stream()
                .map(own -> Map.entry(own, risk.applyAsDouble(blend(own, plain), blend(own, nudged))))
                .min(Map.Entry.comparingByValue())
                .orElseThrow();
        if (!planar) {
            return best.getKey();
        }
        // The network is judged on the same transformed values, as if their noise were Gaussian.
        LearnedDenoiser network =
                new LearnedDenoiser(new NoiseLevel(0, 0, grain.spectrum().withDeviation(1)), 1, 1, workers);
        Grid ones = Grid.constant(noisy.shape(), 1);
        double own = risk.applyAsDouble(
                network.denoise(noisy, ones, done -> {}), network.denoise(noisy.plus(NUDGE, probe), ones, done -> {}));
        return best.getValue() < own - LEAD ? best.getKey() : LEARNED;
    }

    private static Grid blend(Dictionary candidate, List<ContextModel.Pilot> all) {
        return ContextModel.Pilot.blend(candidate.frames().stream()
                .map(frame -> all.get(ALL.frames().indexOf(frame)))
                .toList());
    }
}
