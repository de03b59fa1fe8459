package org.limpid.internal.learned;

import java.util.Iterator;
import java.util.List;
import java.util.function.DoubleConsumer;
import java.util.stream.IntStream;
import org.limpid.internal.grid.Grid;
import org.limpid.internal.grid.Halo;
import org.limpid.internal.grid.Partition;
import org.limpid.internal.grid.Region;
import org.limpid.internal.grid.Shape;
import org.limpid.internal.grid.Workers;

/**
 * A small trained U-net, from a few planes to one. It has no biases, so its output scales with its inputs, and it needs no
 * unit of brightness.
 */
public enum Network {
    DENOISER("denoiser"),
    PRIOR("prior");

    /** What is smoother than this many pixels is taken from a plane before a network sees it. */
    public static final double GROUND = 8;

    /** Beyond this many pixels an input has next to no say. */
    private static final int REACH = 32;

    /** The side of a pixel at the coarsest level. */
    private static final int UNIT = 8;

    private static final int TILE = 512;

    /** About the most that is held at once for each pixel of a tile. */
    private static final int FLOATS = 48;

    private final String name;

    Network(String name) {
        this.name = name;
    }

    /** How many floats it takes for a plane, besides its inputs and its output. */
    public static double floats(Shape plane) {
        return (double) FLOATS * Math.min(plane.nx(), TILE + 2 * REACH) * Math.min(plane.ny(), TILE + 2 * REACH);
    }

    /** The mean output over so many orientations of the planes. Their errors differ, so two are better than one. */
    public Grid apply(List<Grid> inputs, int orientations, Workers workers, DoubleConsumer progress) {
        return apply(inputs, Region.whole(inputs.get(0).shape()), orientations, workers, progress);
    }

    /** For a part of an image, whose coarse pixels are made to lie where those of the whole would. */
    Grid apply(List<Grid> inputs, Region place, int orientations, Workers workers, DoubleConsumer progress) {
        Shape shape = inputs.get(0).shape();
        Partition tiles = new Partition(shape, new Shape(TILE, TILE, 1).atMost(shape));
        Grid out = new Grid(shape);
        for (int i = 0; i < tiles.count(); i++) {
            Region core = tiles.get(i);
            Region padded = tiles.get(i, new Halo(REACH, REACH, 0));
            for (int turn = 0; turn < orientations; turn++) {
                progress.accept((i + (double) turn / orientations) / tiles.count());
                View view = new View(padded, (place.x() + padded.x()) % UNIT, (place.y() + padded.y()) % UNIT, turn);
                view.add(run(view.cut(inputs, workers), workers), 1f / orientations, core, out);
            }
        }
        return out;
    }

    private Features run(Features in, Workers workers) {
        Weights weights = Weights.named(name);
        Iterator<Layer> layers = weights.layers().iterator();
        Features x = layers.next().apply(in.folded(workers), workers);
        pass(x, weights.levels() - 1, weights.run(), layers, workers);
        Features out = new Features(1, in.width, in.height);
        out.addUnfolded(layers.next().apply(x, workers), workers);
        return out;
    }

    /** Through one level and those below it, in place. */
    private static void pass(Features x, int below, int run, Iterator<Layer> layers, Workers workers) {
        refine(x, run, layers, workers);
        if (below > 0) {
            Features coarse = layers.next().apply(x.folded(workers), workers);
            pass(coarse, below - 1, run, layers, workers);
            x.addUnfolded(layers.next().apply(coarse, workers), workers);
            refine(x, run, layers, workers);
        }
    }

    private static void refine(Features x, int run, Iterator<Layer> layers, Workers workers) {
        for (int i = 0; i < run; i++) {
            layers.next().add(x.rectified(workers), x, workers);
        }
    }

    /** A tile in one orientation, mirrored out to whole pixels of the coarsest level. Any two turns from 0 on differ most. */
    private record View(Region tile, int left, int top, int turn) {
        Features cut(List<Grid> inputs, Workers workers) {
            int width = whole(left + tile.size().nx());
            int height = whole(top + tile.size().ny());
            Features out = isTransposed()
                    ? new Features(inputs.size(), height, width)
                    : new Features(inputs.size(), width, height);
            int[] columns = IntStream.range(0, width)
                    .map(x -> tile.corner()[0]
                            + Shape.reflect(x - left, tile.size().nx()))
                    .toArray();
            workers.run(inputs.size(), (p, worker) -> {
                for (int y = 0; y < height; y++) {
                    float[] row = inputs.get(p)
                            .row(tile.corner()[1]
                                    + Shape.reflect(y - top, tile.size().ny()));
                    for (int x = 0, at = index(out, 0, y), step = index(out, 1, y) - at; x < width; x++) {
                        out.planes[p][at + x * step] = row[columns[x]];
                    }
                }
            });
            return out;
        }

        void add(Features result, float share, Region core, Grid out) {
            int[] inner = core.within(tile).corner();
            int[] corner = core.corner();
            for (int y = 0; y < core.size().ny(); y++) {
                float[] row = out.row(corner[1] + y);
                int at = index(result, left + inner[0], top + inner[1] + y);
                int step = index(result, left + inner[0] + 1, top + inner[1] + y) - at;
                for (int x = 0; x < core.size().nx(); x++) {
                    row[corner[0] + x] += share * result.planes[0][at + x * step];
                }
            }
        }

        private boolean isTransposed() {
            return turn % 2 == 1;
        }

        private int index(Features features, int x, int y) {
            int across = isTransposed() ? y : x;
            int down = isTransposed() ? x : y;
            boolean leftward = Integer.bitCount(turn) % 2 == 1;
            boolean upward = Integer.bitCount(turn % 4) == 1;
            return features.start(upward ? features.height - 1 - down : down)
                    + (leftward ? features.width - 1 - across : across);
        }

        private static int whole(int length) {
            return (length + UNIT - 1) / UNIT * UNIT;
        }
    }
}
