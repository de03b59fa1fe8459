package org.limpid.spark;

import ij.ImagePlus;
import java.io.Serializable;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Consumer;
import java.util.function.Supplier;
import org.limpid.internal.grid.Partition;
import org.limpid.internal.grid.Shape;
import org.limpid.internal.grid.Workers;
import org.limpid.internal.imaging.Volume;
import org.limpid.internal.run.Outcome;
import org.limpid.internal.tile.TileJob;
import org.limpid.internal.tile.Tiles;
import org.limpid.io.internal.imagej.DisplayRanges;
import org.limpid.io.internal.imagej.Hyperstack;
import org.limpid.io.internal.imagej.StoredType;
import org.limpid.io.internal.zarr.ZarrLayout;
import org.limpid.io.internal.zarr.ZarrWriter;
import org.limpid.plugins.internal.host.Host;
import org.limpid.plugins.internal.host.TileExecutor;
import org.limpid.plugins.internal.host.VolumeMonitor;
import org.limpid.plugins.internal.host.VolumeSet;
import org.limpid.restore.Monitor;

/** Has the tiles of one image restored by Spark's tasks, each of which writes its own chunks of an OME-Zarr folder. */
final class SparkTileExecutor implements TileExecutor, TileExecutor.Session {
    /** The voxels that a task of a scan reads. */
    private static final long SCAN_BLOCK = 1 << 23;

    /** The chunks of the pyramid that one task writes. */
    private static final int CHUNKS_TOGETHER = 32;

    private final Cluster cluster;
    private final TaskFiles inputs;
    private final Path folder;
    private final String version;
    private final Host host;
    private final List<Piece> pieces = new ArrayList<>();
    private final List<Consumer<Outcome>> listeners = new ArrayList<>();
    private VolumeSet volumes;
    private Hyperstack image;
    private Tiles tiles;
    private ZarrWriter writer;
    private DisplayRanges extremes;

    /** The work on one volume. */
    private record Piece(int channel, int frame, TileJob job) implements Serializable {}

    /** What a task tells of its tile. */
    private record Written(Outcome outcome, float least, float most) implements Serializable {}

    SparkTileExecutor(Cluster cluster, TaskFiles inputs, Path folder, String version, Host host) {
        this.cluster = cluster;
        this.inputs = inputs;
        this.folder = folder;
        this.version = version;
        this.host = host;
    }

    @Override
    public long memory(long wanted) {
        return cluster.memory();
    }

    @Override
    public boolean sharesMemory() {
        return false;
    }

    @Override
    public Session open(VolumeSet volumes, Hyperstack like, Tiles chosen, boolean inMemory, int lanes) {
        this.volumes = volumes;
        image = like;
        tiles = chosen;
        extremes = new DisplayRanges(image.channels());
        writer = new ZarrWriter(
                folder.toString(), ZarrLayout.of(image, version, StoredType.FLOAT32, tiles.resultPiece()));
        writer.begin();
        return this;
    }

    @Override
    public Volume volume(int channel, int frame) {
        return volumes.get(channel, frame).with(new Volume.Scanner() {
            @Override
            public <T extends Serializable> List<T> scan(
                    Volume volume, Shape unit, Volume.BlockReader<T> reader, Monitor monitor) {
                Partition blocks = Partition.ofUnits(volume.shape(), unit, SCAN_BLOCK);
                return cluster.run(blocks.count(), 4, reading(inputs, channel, frame, blocks, reader), done -> {});
            }
        });
    }

    private static <T extends Serializable> Cluster.Task<T> reading(
            TaskFiles files, int channel, int frame, Partition blocks, Volume.BlockReader<T> reader) {
        return (index, monitor) -> reader.read(files.volume(channel, frame), blocks.get(index));
    }

    /** All volumes become one job, so that a series of small ones keeps a cluster busy too. */
    @Override
    public void restore(int channel, int frame, TileJob job, VolumeMonitor monitor, Consumer<Outcome> done) {
        pieces.add(new Piece(channel, frame, job));
        listeners.add(outcome -> {
            outcome.tell(monitor);
            done.accept(outcome);
        });
    }

    @Override
    public ImagePlus finish(String title, Supplier<String> info) {
        int each = tiles.count();
        host.note("Restoring " + pieces.size() * each + " tiles on Spark.");
        List<Written> written = cluster.run(
                Math.multiplyExact(pieces.size(), each), 1, tile(List.copyOf(pieces), each, inputs, writer), host);
        for (int i = 0; i < pieces.size(); i++) {
            List<Written> own = written.subList(i * each, (i + 1) * each);
            for (Written tile : own) {
                extremes.add(pieces.get(i).channel, tile.least, tile.most);
            }
            listeners
                    .get(i)
                    .accept(own.stream()
                            .map(Written::outcome)
                            .reduce(Outcome::plus)
                            .orElseThrow());
        }
        for (int level = 1; level < writer.layout().levels().size(); level++) {
            cluster.run(writer.chunks(level), CHUNKS_TOGETHER, shrinking(writer, level), done -> {});
        }
        return writer.written(title, image, info.get());
    }

    private static Cluster.Task<Written> tile(List<Piece> pieces, int each, TaskFiles inputs, ZarrWriter writer) {
        return (index, monitor) -> {
            Piece piece = pieces.get(index / each);
            TileJob.Done done =
                    piece.job.run(index % each, offset -> inputs.volume(piece.channel, piece.frame + offset), monitor);
            try (Workers one = new Workers(1)) {
                writer.write(piece.channel, piece.frame, done.region(), done.values(), one);
            }
            return new Written(
                    done.outcome(), done.values().min(), done.values().max());
        };
    }

    private static Cluster.Task<Integer> shrinking(ZarrWriter writer, int level) {
        return (chunk, monitor) -> {
            writer.shrink(level, chunk);
            return chunk;
        };
    }

    @Override
    public void abandon() {
        cluster.stop();
    }

    /** Completes the folder with the metadata of the command's result. */
    void describe(ImagePlus result) {
        writer.finish(new Hyperstack(result), extremes);
    }
}
