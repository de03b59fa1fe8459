package org.limpid.io.internal.imagej;

import java.awt.Rectangle;
import java.io.File;
import java.io.IOException;
import java.io.RandomAccessFile;
import java.io.UncheckedIOException;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.file.Files;
import java.nio.file.Path;
import org.limpid.internal.grid.Shape;
import org.limpid.io.internal.file.OutputFiles;

/** Planes of floats in a temporary file, which goes when they are released or forgotten, or when Java ends. */
final class ScratchPlanes implements Planes {
    private final Shape shape;
    private final Path folder;

    /** Not a channel, which an interrupted thread would close for good. */
    private final RandomAccessFile file;

    private final File name;

    ScratchPlanes(Shape shape, Path folder) {
        this.shape = shape;
        this.folder = folder;
        OutputFiles.requireSpace(folder, Float.BYTES * shape.count(), "The result does not fit in memory, and");
        try {
            name = Files.createTempFile(folder, ".limpid-", ".part").toFile();
            file = new RandomAccessFile(name, "rw");
            // Where an open file can lose its name, not even a killed process leaves it behind.
            if (!name.delete()) {
                name.deleteOnExit();
            }
            file.setLength(Float.BYTES * shape.count());
        } catch (IOException e) {
            throw failure(e);
        }
    }

    synchronized void write(int plane, int x, int y, float[] row) {
        ByteBuffer bytes = ByteBuffer.allocate(Float.BYTES * row.length).order(ByteOrder.nativeOrder());
        bytes.asFloatBuffer().put(row);
        try {
            seek(plane, x, y);
            file.write(bytes.array());
        } catch (IOException e) {
            throw failure(e);
        }
    }

    @Override
    public synchronized float[][] read(int[] planes, Rectangle area) throws IOException {
        float[][] out = new float[planes.length][area.width * area.height];
        int rows = area.width == shape.nx() ? Math.max(1, (1 << 16) / area.width) : 1;
        ByteBuffer bytes = ByteBuffer.allocate(Float.BYTES * rows * area.width).order(ByteOrder.nativeOrder());
        for (int i = 0; i < planes.length; i++) {
            for (int y = 0; y < area.height; y += rows) {
                int count = Math.min(rows, area.height - y) * area.width;
                seek(planes[i], area.x, area.y + y);
                file.readFully(bytes.array(), 0, Float.BYTES * count);
                bytes.asFloatBuffer().get(out[i], y * area.width, count);
            }
        }
        return out;
    }

    synchronized void release() {
        try {
            file.close();
            Files.deleteIfExists(name.toPath());
        } catch (IOException e) {
            throw failure(e);
        }
    }

    private void seek(int plane, int x, int y) throws IOException {
        file.seek(Float.BYTES * (((long) plane * shape.ny() + y) * shape.nx() + x));
    }

    private UncheckedIOException failure(IOException cause) {
        return new UncheckedIOException("Cannot keep the result in " + folder + ": " + cause.getMessage() + ".", cause);
    }

    @Override
    public Shape shape() {
        return shape;
    }

    @Override
    public int bitDepth() {
        return Float.SIZE;
    }
}
