package org.limpid.io.internal;

import java.io.BufferedOutputStream;
import java.io.IOException;
import java.io.OutputStream;
import java.io.UncheckedIOException;
import java.nio.channels.Channels;
import java.nio.channels.FileChannel;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.nio.file.StandardOpenOption;
import java.util.List;
import java.util.Locale;
import java.util.concurrent.ThreadLocalRandom;
import org.limpid.restore.BadInputException;

/** Writes files that appear under their final name only when they are complete. */
public final class OutputFiles {
    private OutputFiles() {}

    /** The bytes of a file. */
    @FunctionalInterface
    public interface Content {
        void writeTo(OutputStream out) throws IOException;
    }

    /** Refuses a name that could not be written or has none of the endings, so that no long run ends in vain. */
    public static void checkWritable(Path file, List<String> endings) {
        Path folder = file.toAbsolutePath().getParent();
        String problem = null;
        if (Files.exists(file) && !Files.isRegularFile(file)) {
            problem = "it is a folder or a device. Name a file";
        } else if (endings.stream().noneMatch(file.toString().toLowerCase(Locale.ROOT)::endsWith)) {
            problem = "its name must end in " + String.join(" or ", endings);
        } else if (!Files.isDirectory(folder)) {
            problem = "there is no folder " + folder;
        } else if (!Files.isWritable(folder) || (Files.exists(file) && !Files.isWritable(file))) {
            problem = "it or its folder is write-protected";
        }
        if (problem != null) {
            throw new BadInputException("Cannot write " + file + ": " + problem + ".");
        }
    }

    /** Writes beside the file and then renames. If that fails, a file that had the name is untouched. */
    public static void write(Path file, Content content) {
        Path partial = file.resolveSibling(
                ".limpid-" + Long.toHexString(ThreadLocalRandom.current().nextLong()) + ".part");
        partial.toFile().deleteOnExit();
        try {
            try {
                fill(partial, content);
                Files.move(partial, file, StandardCopyOption.ATOMIC_MOVE);
            } finally {
                Files.deleteIfExists(partial);
            }
        } catch (IOException e) {
            throw new UncheckedIOException("Cannot write " + file + ": " + e.getMessage() + ".", e);
        }
    }

    private static void fill(Path file, Content content) throws IOException {
        try (FileChannel channel = FileChannel.open(file, StandardOpenOption.CREATE_NEW, StandardOpenOption.WRITE)) {
            OutputStream out = new BufferedOutputStream(Channels.newOutputStream(channel), 1 << 16);
            content.writeTo(out);
            out.flush();
            channel.force(false);
        }
    }
}
