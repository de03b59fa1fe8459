package org.limpid.plugins.internal.host;

import ij.ImagePlus;
import java.nio.file.Path;
import java.util.concurrent.CancellationException;
import java.util.function.Consumer;
import java.util.function.Supplier;
import org.limpid.internal.grid.Heap;
import org.limpid.internal.imaging.Volume;
import org.limpid.internal.run.Outcome;
import org.limpid.internal.run.Progress;
import org.limpid.internal.tile.TileJob;
import org.limpid.internal.tile.Tiles;
import org.limpid.io.internal.imagej.FloatImage;
import org.limpid.io.internal.imagej.Hyperstack;
import org.limpid.restore.Monitor;

/**
 * Restores one tile after another, each with all threads, or else several small volumes side by side.
 *
 * @param scratch the folder for a result that does not fit in memory
 */
public record LocalTileExecutor(Path scratch) implements TileExecutor {
    @Override
    public long memory(long wanted) {
        return Heap.free(wanted);
    }

    @Override
    public boolean sharesMemory() {
        return true;
    }

    @Override
    public Session open(VolumeSet volumes, Hyperstack image, Tiles tiles, boolean inMemory, int lanes) {
        return new LocalSession(
                volumes,
                new GrowingResult(
                        image,
                        inMemory
                                ? new FloatImage(image.shape(), image.channels(), image.frames())
                                : FloatImage.onDisk(image, scratch)),
                lanes,
                new Lanes<>(lanes));
    }

    private record LocalSession(VolumeSet volumes, GrowingResult result, int width, Lanes<TileJob.Done> lanes)
            implements Session {
        @Override
        public Volume volume(int channel, int frame) {
            return volumes.get(channel, frame);
        }

        @Override
        public int threads(int given) {
            return width == 1
                    ? given
                    : Math.max(1, Math.min(given, Runtime.getRuntime().availableProcessors()) / width);
        }

        @Override
        public void restore(int channel, int frame, TileJob job, VolumeMonitor monitor, Consumer<Outcome> done) {
            if (width == 1) {
                done.accept(monitor.named(() -> restoreTiles(channel, frame, job, monitor)));
                return;
            }
            lanes.add(
                    monitor.named(() -> job.read(0, offset -> volumes.get(channel, frame + offset), monitor)),
                    monitor,
                    whole -> {
                        result.set(channel, frame, whole.region(), whole.values());
                        whole.outcome().tell(monitor);
                        done.accept(whole.outcome());
                    });
        }

        @Override
        public void reportProgress() {
            lanes.report();
        }

        private Outcome restoreTiles(int channel, int frame, TileJob job, Monitor monitor) {
            int count = job.tiles().count();
            Outcome all = null;
            for (int i = 0; i < count; i++) {
                Monitor stage = Progress.part(monitor, (double) i / count, (i + 1.0) / count);
                Progress.advance(stage, 0);
                TileJob.Done tile = job.run(i, offset -> volumes.get(channel, frame + offset), stage);
                result.set(channel, frame, tile.region(), tile.values());
                all = all == null ? tile.outcome() : all.plus(tile.outcome());
                all.tell(monitor);
            }
            return all;
        }

        @Override
        public ImagePlus finish(String title, Supplier<String> info) {
            lanes.finish();
            return result.finish(title, info.get());
        }

        @Override
        public void abandon() {
            lanes.abandon();
            result.pixels().discard();
        }

        @Override
        public CancellationException cancel(CancellationException cause, Host host) {
            lanes.keepFinished();
            return result.cancelled(cause, host);
        }
    }
}
