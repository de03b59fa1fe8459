package org.limpid.plugins.internal;

import ij.ImagePlus;
import java.nio.file.Path;
import java.util.function.Consumer;
import java.util.function.Supplier;
import org.limpid.internal.grid.Heap;
import org.limpid.internal.grid.Shape;
import org.limpid.io.internal.FloatImage;
import org.limpid.io.internal.Hyperstack;
import org.limpid.restore.Monitor;
import org.limpid.restore.internal.Census;
import org.limpid.restore.internal.Outcome;
import org.limpid.restore.internal.Progress;
import org.limpid.restore.internal.TileJob;
import org.limpid.restore.internal.Tiles;

/**
 * Restores one tile after another, each with all threads.
 *
 * @param scratch the folder for a result that does not fit in memory
 */
record LocalWorkshop(Path scratch) implements Workshop {
    @Override
    public long memory(long wanted) {
        return Heap.free(wanted);
    }

    @Override
    public boolean sharesMemory() {
        return true;
    }

    @Override
    public Order open(VolumeSet volumes, Tiles tiles, boolean inMemory) {
        Hyperstack image = volumes.image();
        return new LocalOrder(
                volumes,
                inMemory
                        ? new FloatImage(image.shape(), image.channels(), image.frames())
                        : FloatImage.onDisk(image, scratch));
    }

    private record LocalOrder(VolumeSet volumes, FloatImage result) implements Order {
        @Override
        public Census census(int channel, int frame, Shape patch, Monitor monitor) {
            return volumes.census(channel, frame, patch, monitor);
        }

        @Override
        public void restore(int channel, int frame, TileJob job, Monitor monitor, Consumer<Outcome> done) {
            int count = job.tiles().count();
            Outcome all = null;
            for (int i = 0; i < count; i++) {
                Monitor stage = Progress.part(monitor, (double) i / count, (i + 1.0) / count);
                Progress.advance(stage, 0);
                TileJob.Done tile = job.run(i, volumes.get(channel, frame), stage);
                result.set(channel, frame, tile.region(), tile.values());
                all = all == null ? tile.outcome() : all.plus(tile.outcome());
                all.tell(monitor);
            }
            done.accept(all);
        }

        @Override
        public ImagePlus finish(String title, Supplier<String> info) {
            return result.finishLike(title, volumes.image(), info.get());
        }

        @Override
        public void abandon() {
            result.discard();
        }
    }
}
