package org.limpid.internal.tile;

import java.io.Serializable;
import java.util.Optional;
import net.imglib2.img.Img;
import net.imglib2.type.numeric.real.FloatType;
import org.limpid.internal.grid.Grid;
import org.limpid.internal.grid.Images;
import org.limpid.internal.grid.Region;
import org.limpid.internal.imaging.Volume;
import org.limpid.internal.run.Outcome;
import org.limpid.internal.run.Progress;
import org.limpid.restore.Monitor;
import org.limpid.restore.Restoration;

/**
 * Restores a volume in tiles, with settings that are fixed. Each tile is restored with a halo around it, which is then cut
 * off. No tile depends on another, so they may be done in any order, in any process, and more than once.
 */
public record TileJob(Tiles tiles, Recipe recipe) implements Serializable {
    /** The work on one tile with its halo. */
    public interface Recipe extends Serializable {
        Restoration restore(Img<FloatType> pixels, Optional<Img<FloatType>> mask, Monitor monitor);

        /** The value from which pixels do not count. */
        default float ceiling() {
            return Float.POSITIVE_INFINITY;
        }

        /** The result where no pixel tells anything. */
        default float darkness() {
            return 0;
        }
    }

    /** The values of a tile without its halo. */
    public record Done(Region region, Grid values, Outcome outcome) {}

    /** The monitor is told of remarks only if this is the only tile. */
    public Done run(int index, Volume volume, Monitor monitor) {
        Region core = tiles.cores().get(index);
        Region padded = tiles.padded(index);
        boolean alone = tiles.count() == 1;
        if (!alone && !(volume.usable(padded).min() < recipe.ceiling())) {
            Grid values = volume.usable(core);
            values.replace(value -> Double.isNaN(value) ? recipe.darkness() : value);
            return new Done(core, values, Outcome.NOTHING);
        }
        Restoration restored = recipe.restore(
                Images.toImage(volume.image().read(padded)),
                volume.maskOf(padded).map(Images::toImage),
                alone ? monitor : Progress.silent(monitor));
        Grid values = Images.toGrid(restored.image());
        return alone
                ? new Done(core, values, Outcome.of(restored))
                : new Done(
                        core,
                        values.crop(core.within(padded).corner(), core.size()),
                        Outcome.of(restored).in("Tile " + (index + 1) + " of " + tiles.count() + ": "));
    }
}
