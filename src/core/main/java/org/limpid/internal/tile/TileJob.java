package org.limpid.internal.tile;

import java.io.Serializable;
import java.util.List;
import java.util.function.Function;
import java.util.function.IntFunction;
import org.limpid.internal.grid.Grid;
import org.limpid.internal.grid.Region;
import org.limpid.internal.imaging.Correction;
import org.limpid.internal.imaging.Observation;
import org.limpid.internal.imaging.Volume;
import org.limpid.internal.imaging.layout.Framing;
import org.limpid.internal.run.Outcome;
import org.limpid.internal.run.Progress;
import org.limpid.internal.run.Remarks;
import org.limpid.internal.run.Result;
import org.limpid.restore.Monitor;

/**
 * Restores a volume in tiles, with settings that are fixed. Each tile is restored with a halo around it, which is then cut
 * off. No tile depends on another, so they may be done in any order, in any process, and more than once.
 *
 * @param recipe null if the volume is passed through
 * @param correction that of the whole volume, or null
 * @param neighbours the other time points that the recipe is given
 */
public record TileJob(Tiles tiles, Recipe recipe, Correction correction, List<Neighbour> neighbours)
        implements Serializable {
    /** A time point that lies so many after the one that is restored, with its correction or null. */
    public record Neighbour(int offset, Correction correction) implements Serializable {}

    public TileJob(Tiles tiles, Recipe recipe, Correction correction) {
        this(tiles, recipe, correction, List.of());
    }

    public TileJob(Tiles tiles, Recipe recipe) {
        this(tiles, recipe, null);
    }

    /** Copies a volume as it is. */
    public static TileJob unchanged(Tiles tiles) {
        return new TileJob(tiles, null);
    }

    /** The work on one tile with its halo. */
    public interface Recipe extends Serializable {
        /** Takes over the pixels. */
        Result restore(Observation raw, Remarks remarks);

        /** The same with the tile at other time points. */
        default Result restore(Observation raw, List<Observation> neighbours, Remarks remarks) {
            return restore(raw, remarks);
        }

        /** The value from which pixels do not count. */
        default float ceiling() {
            return Float.POSITIVE_INFINITY;
        }

        /** The result where no pixel tells anything. */
        default float darkness() {
            return 0;
        }
    }

    /** The values of a tile without its halo, and where they lie in the result. */
    public record Done(Region region, Grid values, Outcome outcome) {}

    /** Takes the volumes by their offset in time. The monitor is told of remarks only if this is the only tile. */
    public Done run(int index, IntFunction<Volume> volumes, Monitor monitor) {
        return read(index, volumes, monitor).apply(monitor);
    }

    /** Reads a tile, and returns the rest of the work, which any thread may do, once. */
    public Function<Monitor, Done> read(int index, IntFunction<Volume> volumes, Monitor monitor) {
        Volume volume = volumes.apply(0);
        if (recipe == null) {
            Region core = tiles.cores().get(index);
            Done copy = unrestored(core, volume.image().read(core));
            return later -> copy;
        }
        Remarks first = new Remarks(heard(monitor));
        Observation raw = volume.with(correction).observe(tiles.padded(index), first);
        List<Observation> others = neighbours.stream()
                .map(other -> volumes.apply(other.offset)
                        .with(other.correction)
                        .observe(tiles.padded(index), Remarks.unheard()))
                .toList();
        return later -> restore(index, raw, others, new Remarks(heard(later), first.all(), first.wanted()));
    }

    private Monitor heard(Monitor monitor) {
        return tiles.count() == 1 ? monitor : Progress.silent(monitor);
    }

    private Done restore(int index, Observation raw, List<Observation> others, Remarks remarks) {
        Region core = tiles.cores().get(index);
        Region padded = tiles.padded(index);
        boolean alone = tiles.count() == 1;
        if (!alone && !(raw.pixels().min() < recipe.ceiling())) {
            Grid values = raw.crop(core.within(padded)).pixels();
            values.replace(value -> Double.isNaN(value) ? recipe.darkness() : value);
            if (correction != null) {
                correction.restorePadding(values, core);
            }
            return unrestored(core, values);
        }
        Result restored = recipe.restore(raw, others, remarks);
        Framing framing = tiles.framing();
        Region inner = core.within(padded).times(framing.factors());
        return new Done(
                framing.of(core),
                framing.upright(alone ? restored.image() : restored.image().crop(inner.corner(), inner.size()), core),
                alone
                        ? restored.outcome()
                        : restored.outcome().in("Tile " + (index + 1) + " of " + tiles.count() + ": "));
    }

    private Done unrestored(Region core, Grid values) {
        return new Done(tiles.framing().of(core), tiles.framing().unrestored(values, core), Outcome.NOTHING);
    }
}
