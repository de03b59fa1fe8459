package org.limpid.internal.denoise;

import java.util.Comparator;
import java.util.List;
import java.util.SplittableRandom;
import java.util.stream.IntStream;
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

/** Picks the frames whose pilot has the least error by Stein's unbiased estimate, which needs no truth. */
final class FrameChoice {
    private static final Dictionary ALL = Dictionary.of(Frame.HAAR, Frame.WAVELET, Frame.DCT);

    static final Dictionary LARGEST = Dictionary.of(Frame.HAAR, Frame.DCT);
    private static final List<Dictionary> CANDIDATES = List.of(
            LARGEST,
            Dictionary.of(Frame.WAVELET, Frame.DCT),
            Dictionary.of(Frame.DCT),
            Dictionary.of(Frame.HAAR),
            Dictionary.of(Frame.WAVELET));

    /** The size of the probe for how much of the noise a pilot follows. */
    private static final double NUDGE = 0.1;

    /** The most that is looked at. */
    private static final Shape PLANE = new Shape(256, 256, 1);

    private static final Shape STACK = new Shape(128, 64, 16);

    private FrameChoice() {}

    /** Takes an image whose noise has the variance 1. */
    static Dictionary best(Grid image, NoiseLevel grain, Workers workers) {
        Shape most = image.shape().nz() > 1 ? STACK : PLANE;
        Shape size = most.atMost(image.shape());
        MirroredTiles padded = MirroredTiles.of(size, size, new int[Shape.AXES], ALL.unit(size));
        Grid noisy = padded.cut(
                Crops.choose(List.of(Observation.of(image)), size, 1).get(0).pixels(), 0);
        Grid probe = grain.coloured(RandomProbes.signs(noisy.shape(), new SplittableRandom(2)));
        TileDenoiser denoiser = new TileDenoiser(ALL.over(noisy.shape(), workers), grain, 1, workers);
        List<ContextModel.Pilot> plain = denoiser.pilots(noisy);
        List<ContextModel.Pilot> nudged = denoiser.pilots(noisy.plus(NUDGE, probe));
        double[] risks = CANDIDATES.stream()
                .mapToDouble(candidate -> {
                    Grid estimate = blend(candidate, plain);
                    Grid change = blend(candidate, nudged).plus(-1, estimate);
                    return Norms.squaredDistance(estimate, noisy) + 2 * RandomProbes.dot(probe, change) / NUDGE;
                })
                .toArray();
        return CANDIDATES.get(IntStream.range(0, risks.length)
                .boxed()
                .min(Comparator.comparingDouble(i -> risks[i]))
                .orElseThrow());
    }

    private static Grid blend(Dictionary candidate, List<ContextModel.Pilot> all) {
        return ContextModel.Pilot.blend(candidate.frames().stream()
                .map(frame -> all.get(ALL.frames().indexOf(frame)))
                .toList());
    }
}
