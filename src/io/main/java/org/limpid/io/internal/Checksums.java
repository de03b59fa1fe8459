package org.limpid.io.internal;

import java.io.File;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.nio.ByteBuffer;
import java.nio.charset.StandardCharsets;
import java.nio.file.FileVisitOption;
import java.nio.file.Files;
import java.nio.file.Path;
import java.security.DigestOutputStream;
import java.security.MessageDigest;
import java.security.NoSuchAlgorithmException;
import java.util.Comparator;
import java.util.HexFormat;
import java.util.List;
import java.util.TreeSet;
import java.util.stream.DoubleStream;
import java.util.stream.Stream;
import java.util.zip.CRC32C;
import java.util.zip.CheckedInputStream;
import java.util.zip.Checksum;
import org.limpid.internal.grid.Region;
import org.limpid.internal.grid.Shape;
import org.limpid.io.internal.file.ReadErrors;
import org.limpid.io.internal.imagej.Hyperstack;
import org.limpid.io.internal.imagej.PixelSequence;

/** Short texts that change when a file or an image does. Batches store them, so their form is fixed. */
public final class Checksums {
    private Checksums() {}

    /** Of an image's size, voxel size and values. */
    public static String of(Hyperstack image) {
        CRC32C sum = new CRC32C();
        Shape shape = image.shape();
        DoubleStream sides =
                image.voxel().stream().flatMapToDouble(voxel -> DoubleStream.of(voxel.x(), voxel.y(), voxel.z()));
        DoubleStream.concat(DoubleStream.of(shape.nx(), shape.ny(), shape.nz(), image.channels()), sides)
                .forEach(figure -> sum.update(ByteBuffer.allocate(Float.BYTES)
                        .putFloat((float) figure)
                        .flip()));
        for (PixelSequence pieces = new PixelSequence(image, fraction -> {}); pieces.hasNext(); ) {
            update(sum, pieces.next());
        }
        return text(sum);
    }

    /** Of an image's size and of the middle of one slice in each channel: enough to know it again, whatever its file. */
    public static String glance(Hyperstack image) {
        Shape whole = image.shape();
        Shape part = new Shape(512, 512, 1).atMost(whole);
        Region middle = new Region((whole.nx() - part.nx()) / 2, (whole.ny() - part.ny()) / 2, whole.nz() / 2, part);
        CRC32C sum = new CRC32C();
        sum.update(image.describe().getBytes(StandardCharsets.UTF_8));
        for (int c = 0; c < image.channels(); c++) {
            update(sum, image.read(c, image.frames() / 2, middle)[0]);
        }
        return text(sum);
    }

    private static void update(Checksum sum, float[] values) {
        ByteBuffer bytes = ByteBuffer.allocate(Float.BYTES * values.length);
        bytes.asFloatBuffer().put(values);
        sum.update(bytes);
    }

    /** Of a file's bytes; for a folder, its stamp. */
    public static String of(Path file) {
        if (Files.isDirectory(file)) {
            return stamp(file);
        }
        return ReadErrors.of(file, () -> {
            try (CheckedInputStream in = new CheckedInputStream(Files.newInputStream(file), new CRC32C())) {
                in.transferTo(OutputStream.nullOutputStream());
                return text(in.getChecksum());
            }
        });
    }

    /** The SHA-256 of all files of an image or a folder, in the order of their names. Those of a folder count with their names. */
    public static String contents(Path file) {
        return ReadErrors.of(file, () -> {
            MessageDigest digest = sha256();
            for (Path own : new TreeSet<>(ImageFiles.parts(file))) {
                Path root = own.toRealPath();
                for (Path part : filesIn(root, FileVisitOption.FOLLOW_LINKS)) {
                    digest.update((name(root, part) + "\0" + Files.size(part) + "\0").getBytes(StandardCharsets.UTF_8));
                    try (InputStream in = Files.newInputStream(part)) {
                        in.transferTo(new DigestOutputStream(OutputStream.nullOutputStream(), digest));
                    }
                }
            }
            return HexFormat.of().formatHex(digest.digest());
        });
    }

    private static MessageDigest sha256() {
        try {
            return MessageDigest.getInstance("SHA-256");
        } catch (NoSuchAlgorithmException e) {
            throw new IllegalStateException(e);
        }
    }

    /** Without those that file managers leave. */
    private static List<Path> filesIn(Path root, FileVisitOption... options) throws IOException {
        try (Stream<Path> all = Files.find(root, Integer.MAX_VALUE, (path, facts) -> !facts.isDirectory(), options)) {
            return all.filter(part -> !part.getFileName().toString().matches("\\.DS_Store|\\._.*|Thumbs\\.db"))
                    .sorted(Comparator.comparing(part -> name(root, part)))
                    .toList();
        }
    }

    private static String name(Path root, Path part) {
        return root.relativize(part).toString().replace(File.separatorChar, '/');
    }

    /** The bytes of all files of an image or a folder, an @, and the second of the last change to any. */
    public static String stamp(Path file) {
        return ReadErrors.of(file, () -> {
            long[] stamp = new long[2];
            for (Path own : ImageFiles.parts(file)) {
                for (Path part : filesIn(own.toRealPath())) {
                    stamp[0] += part.toFile().length();
                    stamp[1] = Math.max(stamp[1], part.toFile().lastModified() / 1000);
                }
            }
            return stamp[0] + "@" + stamp[1];
        });
    }

    private static String text(Checksum sum) {
        return HexFormat.of().toHexDigits((int) sum.getValue());
    }
}
