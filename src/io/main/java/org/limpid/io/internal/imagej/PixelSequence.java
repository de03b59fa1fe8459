package org.limpid.io.internal.imagej;

import java.util.ArrayDeque;
import java.util.Collections;
import java.util.Iterator;
import java.util.Queue;
import java.util.stream.IntStream;
import org.limpid.internal.grid.Partition;
import org.limpid.internal.grid.Region;
import org.limpid.internal.grid.Shape;
import org.limpid.internal.run.Progress;
import org.limpid.io.internal.file.Limits;
import org.limpid.restore.Monitor;

/**
 * All values of an image in ImageJ's order: by planes or, if it cannot be shown, perhaps by bands of rows. It reads many
 * planes at a time, as they may share their chunks.
 */
public final class PixelSequence implements Iterator<float[]> {
    private final Hyperstack.Values planes;
    private final Partition parts;
    private final Monitor monitor;
    private final Queue<float[]> ahead = new ArrayDeque<>();
    private int next;

    public PixelSequence(Hyperstack source, Monitor monitor) {
        this.monitor = monitor;
        planes = source.planes();
        Shape all = planes.shape();
        long rows = Math.max(1, Limits.voxelsInTransit() / all.nx());
        parts = new Partition(all, new Shape(all.nx(), (int) Math.min(rows, all.ny()), (int)
                Math.max(1, Math.min(256, rows / all.ny()))));
    }

    @Override
    public boolean hasNext() {
        return !ahead.isEmpty() || next < parts.count();
    }

    @Override
    public float[] next() {
        if (ahead.isEmpty()) {
            Progress.advance(monitor, (double) next / parts.count());
            Region part = parts.get(next++);
            int[] indices =
                    IntStream.range(part.z(), part.z() + part.size().nz()).toArray();
            Collections.addAll(ahead, planes.read(indices, Hyperstack.area(part)));
        }
        return ahead.remove();
    }
}
