package org.limpid.io.internal.zarr;

import ij.ImagePlus;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.OutputStream;
import java.io.Serializable;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.zip.GZIPOutputStream;
import org.limpid.internal.grid.Grid;
import org.limpid.internal.grid.Partition;
import org.limpid.internal.grid.Region;
import org.limpid.internal.grid.Shape;
import org.limpid.internal.grid.Workers;
import org.limpid.internal.run.Progress;
import org.limpid.io.internal.file.Limits;
import org.limpid.io.internal.file.OutputFiles;
import org.limpid.io.internal.file.ReadErrors;
import org.limpid.io.internal.imagej.DisplayRanges;
import org.limpid.io.internal.imagej.FloatImage;
import org.limpid.io.internal.imagej.Hyperstack;
import org.limpid.io.internal.imagej.Planes;
import org.limpid.restore.Monitor;

/**
 * Writes an OME-Zarr image into a folder. Each chunk appears whole, and with the same bytes however often it is written.
 * So several processes can share the work, and one can repeat what another began.
 */
public record ZarrWriter(String folder, ZarrLayout layout) implements Serializable {
    /** Holds the chunks that are being written, and so also those of a process that was killed. */
    private static final String UNFINISHED = ".unfinished";

    /** All of it, in this process. */
    public void write(Hyperstack source, Monitor monitor) {
        begin();
        DisplayRanges extremes = new DisplayRanges(source.channels());
        Partition parts = Partition.ofUnits(
                source.shape(), layout.levels().get(0).chunks().piece(), Limits.voxelsInTransit() / 2);
        int volumes = layout.channels() * layout.frames();
        // Each thread holds up to eight chunks twice.
        int threads = (int) Math.min(
                Runtime.getRuntime().availableProcessors(),
                1 + Runtime.getRuntime().maxMemory() / (128 << 20));
        try (Workers workers = new Workers(threads)) {
            for (int i = 0; i < volumes * parts.count(); i++) {
                Progress.advance(monitor, 0.75 * i / volumes / parts.count());
                int channel = i / parts.count() % layout.channels();
                int frame = i / parts.count() / layout.channels();
                Region region = parts.get(i % parts.count());
                float[][] planes = source.read(channel, frame, region);
                Arrays.stream(planes).forEach(plane -> extremes.add(channel, plane));
                write(channel, frame, region, Grid.ofPlanes(region.size(), z -> planes[z]), workers);
            }
            for (int level = 1; level < layout.levels().size(); level++) {
                int own = level;
                Progress.advance(monitor, 1 - 1 / Math.pow(4, level));
                workers.run(chunks(level), (chunk, worker) -> shrink(own, chunk));
            }
        }
        finish(source, extremes);
    }

    public void begin() {
        IntStream.range(0, layout.levels().size()).forEach(new ZarrMetadata(Path.of(folder), layout)::writeArray);
    }

    /** Takes a region of the finest level that is made of whole chunks. */
    public void write(int channel, int frame, Region region, Grid values, Workers workers) {
        Partition chunks =
                new Partition(region.size(), layout.levels().get(0).chunks().piece());
        workers.run(chunks.count(), (i, worker) -> {
            Region chunk = chunks.get(i);
            writeChunk(0, channel, frame, chunk.movedBy(region), values.crop(chunk.corner(), chunk.size()));
        });
    }

    /** The number of chunks in a level, over all channels and time points. */
    public int chunks(int level) {
        return Math.multiplyExact(layout.levels().get(level).chunks().count(), layout.channels() * layout.frames());
    }

    /** Writes one chunk of a level, as the means of the level before, which must be complete. */
    public void shrink(int level, int index) {
        ZarrLayout.Level own = layout.levels().get(level);
        ZarrLayout.Level finer = layout.levels().get(level - 1);
        int volume = index / own.chunks().count();
        Region chunk = own.chunks().get(index % own.chunks().count());
        Shape step = Shape.of(axis -> own.factor().size(axis) / finer.factor().size(axis));
        Shape whole = finer.chunks().volume();
        Region covered = new Partition(
                        whole,
                        Shape.of(axis -> step.size(axis) * own.chunks().piece().size(axis)))
                .get(index % own.chunks().count());
        Shape size = covered.size();
        float[][] planes = ReadErrors.of(folder, () -> {
            int first = volume * whole.nz() + covered.z();
            return planes(level - 1)
                    .read(IntStream.range(first, first + size.nz()).toArray(), Hyperstack.area(covered));
        });
        Grid means = Grid.of(chunk.size(), (x, y, z) -> {
            // At an odd end, the last voxel counts twice.
            double sum = 0;
            for (int corner = 0; corner < 4 * step.nz(); corner++) {
                sum += planes[Math.min(step.nz() * z + corner / 4, size.nz() - 1)][
                        Math.min(2 * y + corner / 2 % 2, size.ny() - 1) * size.nx()
                                + Math.min(2 * x + corner % 2, size.nx() - 1)];
            }
            return sum / (4 * step.nz());
        });
        writeChunk(level, volume % layout.channels(), volume / layout.channels(), chunk, means);
    }

    /** The finest level as a virtual stack, with all else of another image. It can be read while the folder keeps its name. */
    public ImagePlus written(String title, Hyperstack like, String addedInfo) {
        Planes planes = ReadErrors.of(folder, () -> planes(0));
        return FloatImage.on(planes, title, like, addedInfo);
    }

    private ZarrPlanes planes(int level) throws IOException {
        ZarrArray array = new ZarrArray(Path.of(folder, Integer.toString(level)));
        return new ZarrPlanes(array, array.shape.length - 1, array.shape.length - 2);
    }

    /** Takes the image whose calibration, channels and info it is to have. */
    public void finish(Hyperstack like, DisplayRanges extremes) {
        new ZarrMetadata(Path.of(folder), layout).writeGroup(like, extremes);
        OutputFiles.delete(Path.of(folder, UNFINISHED));
    }

    private void writeChunk(int level, int channel, int frame, Region chunk, Grid values) {
        Shape full = layout.levels().get(level).chunks().piece();
        ByteBuffer bytes = ByteBuffer.allocate(Math.toIntExact(layout.type().bytes() * full.count()))
                .order(ByteOrder.LITTLE_ENDIAN);

        for (int r = 0; r < values.shape().rows(); r++) {
            layout.type()
                    .put(
                            bytes,
                            (r / values.shape().ny() * full.ny()
                                            + r % values.shape().ny())
                                    * full.nx(),
                            values.row(r),
                            0,
                            values.shape().nx());
        }
        String key =
                layout
                        .present(frame, channel, chunk.z() / full.nz(), chunk.y() / full.ny(), chunk.x() / full.nx())
                        .stream()
                        .map(String::valueOf)
                        .collect(Collectors.joining("/", level + (layout.isOld() ? "/" : "/c/"), ""));
        put(Path.of(folder), Path.of(folder, key), out -> {
            ByteArrayOutputStream packed = new ByteArrayOutputStream();
            try (OutputStream gzip = new FastGzip(packed)) {
                gzip.write(bytes.array());
            }
            packed.writeTo(out);
        });
    }

    /** Makes the folders below the root, but never the root: a late task must not bring back one that was renamed or deleted. */
    static void put(Path root, Path file, OutputFiles.Content content) {
        Path made = root;
        for (Path name : root.relativize(file.getParent())) {
            made = made.resolve(name);
            OutputFiles.makeFolder(made);
        }
        OutputFiles.makeFolder(root.resolve(UNFINISHED));
        OutputFiles.writeVia(root.resolve(UNFINISHED).resolve(OutputFiles.partialName()), file, content);
    }

    private static final class FastGzip extends GZIPOutputStream {
        FastGzip(OutputStream out) throws IOException {
            super(out, 1 << 16);
            def.setLevel(ZarrMetadata.GZIP_LEVEL);
        }
    }
}
