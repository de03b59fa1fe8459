package org.limpid.internal.denoise;

import java.util.List;
import java.util.Optional;
import java.util.function.DoubleConsumer;
import org.limpid.internal.grid.Grid;
import org.limpid.internal.grid.MirroredTiles;
import org.limpid.internal.grid.Shape;
import org.limpid.internal.grid.Workers;
import org.limpid.internal.solver.Driver;
import org.limpid.internal.sparse.Dictionary;

/** Denoises a raw volume without NaN in one dictionary: by the network, by a sparse fit, or by the one and then the other. */
record Estimator(DenoisingRun.Choices choices, NoiseLevel grain, Dictionary dictionary, Workers workers) {
    /** The largest cores of tiles. */
    private static final Shape PLANE = new Shape(512, 512, 1);

    private static final Shape STACK = new Shape(256, 64, 24);

    /** The floats that are kept for each voxel of the image, and for each band at each voxel of a tile. */
    private static final int COPIES = 7;

    private static final int VECTORS = 3;

    /** Twice as many would gain 0.01 dB. */
    private static final int ORIENTATIONS = 4;

    /** About how many floats it takes, with the image and the result. */
    static double floats(DenoisingRun.Choices choices, Dictionary dictionary, Shape shape) {
        Dictionary fixed = dictionary.fixed();
        int others = choices.neighbours() == 0 ? 0 : TimeMerge.COPIES + 2 * choices.neighbours();
        double learned =
                (double) (LearnedDenoiser.COPIES + others) * (double) shape.count() + LearnedDenoiser.floats(shape);
        double sparse = fixed.frames().isEmpty()
                ? 0
                : fixed.floats(
                        tiling(shape, fixed).tile(), VECTORS + choices.method().history());
        return COPIES * (double) shape.count() + Math.max(dictionary.isLearned() ? learned : 0, sparse);
    }

    /** Adds the course of each sparse fit to the traces. */
    Grid estimate(Grid raw, List<Grid> neighbours, List<Driver.Trace> traces, DoubleConsumer progress) {
        if (!dictionary.isLearned()) {
            return fitted(raw, Optional.empty(), traces, progress);
        }
        double merging = neighbours.size() / (neighbours.size() + 1.0);
        double learning = dictionary.fixed().frames().isEmpty() ? 1 : 0.5;
        TimeMerge merge = TimeMerge.of(raw, neighbours, grain, workers, done -> progress.accept(merging * done));
        Grid learned = new LearnedDenoiser(grain, choices.smoothing(), ORIENTATIONS, workers)
                .denoise(
                        merge.pixels(),
                        merge.deviations(),
                        done -> progress.accept(merging + (learning - merging) * done));
        // The network may dip a little below the level of no light.
        if (grain.photons()) {
            double least = Math.min(grain.zero(), raw.min());
            learned.replace(value -> Math.max(least, value));
        }
        return learning == 1
                ? learned
                : fitted(raw, Optional.of(learned), traces, done -> progress.accept((1 + done) / 2));
    }

    private Grid fitted(Grid raw, Optional<Grid> pilot, List<Driver.Trace> traces, DoubleConsumer progress) {
        Grid even = grain.stabilised(raw);
        Optional<Grid> evenPilot = pilot.map(grain::stabilised);
        MirroredTiles tiling = tiling(raw.shape(), dictionary.fixed());
        TileDenoiser denoiser =
                new TileDenoiser(dictionary.fixed().over(tiling.tile(), workers), grain, choices.smoothing(), workers);
        Grid result = new Grid(raw.shape());
        for (int i = 0; i < tiling.count(); i++) {
            int index = i;
            TileDenoiser.Result tile = denoiser.denoise(
                    tiling.cut(even, i),
                    evenPilot.map(whole -> tiling.cut(whole, index)),
                    !choices.pure(),
                    choices.method(),
                    new Driver(choices.iterations(), 0),
                    done -> progress.accept((index + done) / tiling.count()));
            tiling.paste(tile.image(), i, result);
            traces.add(tile.trace());
        }
        result.replace(grain::restore);
        return result;
    }

    private static MirroredTiles tiling(Shape shape, Dictionary dictionary) {
        return shape.nz() > 1 && !dictionary.isPlanar()
                ? MirroredTiles.of(shape, STACK, new int[] {8, 8, 4}, dictionary.unit(shape))
                : MirroredTiles.of(shape, PLANE, new int[] {16, 16, 0}, dictionary.unit(shape));
    }
}
