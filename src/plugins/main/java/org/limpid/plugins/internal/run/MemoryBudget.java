package org.limpid.plugins.internal.run;

import ij.ImagePlus;
import java.util.Optional;
import java.util.concurrent.CancellationException;
import java.util.function.ToDoubleFunction;
import java.util.function.ToLongFunction;
import org.limpid.internal.grid.Halo;
import org.limpid.internal.grid.Heap;
import org.limpid.internal.grid.Shape;
import org.limpid.internal.imaging.layout.Framing;
import org.limpid.internal.tile.Tiles;
import org.limpid.io.internal.imagej.Hyperstack;
import org.limpid.plugins.internal.host.Host;
import org.limpid.plugins.internal.host.Memory;
import org.limpid.plugins.internal.host.TileExecutor;
import org.limpid.plugins.internal.host.VolumeSet;
import org.limpid.plugins.internal.report.Report;
import org.limpid.restore.BadInputException;

/**
 * What restoring an image asks of memory, and so how it is cut into tiles.
 *
 * @param like the image on the grid of its result
 * @param memory the bytes for a tile of a size, with its halo
 * @param work in voxels, likewise
 * @param tuning the bytes for choosing the settings
 * @param lanes how many volumes are worth restoring side by side
 * @param obstacle why it cannot be done in tiles, as a clause; empty if it can
 */
record MemoryBudget(
        Hyperstack like,
        Framing framing,
        Halo halo,
        ToLongFunction<Shape> memory,
        ToDoubleFunction<Shape> work,
        long tuning,
        int lanes,
        String obstacle) {
    /** A result stays in memory beside tiles if it takes at most this share of what is free. */
    private static final double MODEST = 0.125;

    /** The work on an image, once it has been given room. */
    @FunctionalInterface
    interface Work {
        ImagePlus run(Tiles tiles, TileExecutor.Session session);
    }

    /** Chooses the tiles unless they are given, says what it chose, and does the work. */
    ImagePlus meet(VolumeSet volumes, Optional<Shape> given, Report report, Host host, Work job) {
        Shape shape = framing.image();
        TileExecutor executor = host.tileExecutor();
        long whole = Math.max(tuning, memory.applyAsLong(shape));
        long result = executor.sharesMemory() ? like.bytes() : 0;
        long free = executor.memory(whole + result);
        Tiles tiles = Tiles.of(framing, given.orElse(shape), halo);
        long wanted = given.isPresent() ? Math.max(tuning, memory.applyAsLong(tiles.largest())) : whole;
        boolean inMemory = wanted + result <= free || (wanted > free && (double) result <= MODEST * (double) free);
        long left = free - (inMemory ? result : 0);
        if (given.isEmpty() && whole > left && obstacle.isEmpty()) {
            tiles = Tiles.fitting(framing, halo, memory, work, left);
        }
        if (tiles.count() > 1 && !obstacle.isEmpty()) {
            throw new BadInputException("tile " + tiles + " cannot be used: " + obstacle + ".");
        }
        long need = memory.applyAsLong(tiles.largest());
        if (executor.sharesMemory() && tuning > need) {
            Memory.require(tuning, left, "choosing the settings for " + shape + " pixels, whatever the tiles,");
        }
        Memory.require(
                need,
                left,
                "restoring " + shape + " pixels"
                        + (tiles.count() > 1
                                ? " in tiles of " + tiles
                                : obstacle.isEmpty() ? "" : " whole, as " + obstacle + ","));
        Host listening = report.listeningTo(host);
        if (tiles.count() > 1) {
            report.describe("tile", tiles.toString());
            listening.note("Working in " + tiles.count() + " tiles of " + tiles + " voxels, which need about "
                    + Heap.text(need) + " of memory each. The whole would need " + Heap.text(whole) + ".");
        }
        if (!inMemory) {
            listening.note("The result of " + Heap.text(result) + " is kept on disk.");
        }
        // Beside the lanes, the next volume is read or tuned on.
        long room = tiles.count() > 1 ? 1 : (left - whole) / need;
        TileExecutor.Session session =
                executor.open(volumes, like, tiles, inMemory, (int) Math.max(1, Math.min(lanes, room)));
        try {
            return job.run(tiles, session);
        } catch (CancellationException e) {
            throw session.cancel(e, host);
        } catch (RuntimeException | OutOfMemoryError e) {
            session.abandon();
            throw e;
        }
    }
}
