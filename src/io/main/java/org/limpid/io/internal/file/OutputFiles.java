package org.limpid.io.internal.file;

import java.io.BufferedOutputStream;
import java.io.IOException;
import java.io.OutputStream;
import java.io.UncheckedIOException;
import java.nio.channels.Channels;
import java.nio.channels.FileChannel;
import java.nio.file.AccessDeniedException;
import java.nio.file.DirectoryNotEmptyException;
import java.nio.file.FileAlreadyExistsException;
import java.nio.file.Files;
import java.nio.file.LinkOption;
import java.nio.file.NoSuchFileException;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.nio.file.StandardOpenOption;
import java.util.List;
import java.util.Locale;
import java.util.UUID;
import java.util.function.Consumer;
import java.util.function.Supplier;
import java.util.stream.Stream;
import org.limpid.restore.BadInputException;

/** Writes files and folders that appear under their final name only when they are complete. */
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
        boolean zarr = FileKinds.isNamedAsZarr(file);
        String problem = null;
        if (Files.exists(file) && !zarr && !Files.isRegularFile(file)) {
            problem = "it is a folder or a device. Name a file";
        } else if (endings.stream().noneMatch(file.toString().toLowerCase(Locale.ROOT)::endsWith)) {
            problem = "its name must end in " + String.join(" or ", endings);
        } else if (Files.exists(file) && zarr && !FileKinds.isZarr(file)) {
            problem = "it exists and is no Zarr folder, so it is never replaced";
        } else if (!Files.isDirectory(folder)) {
            problem = "there is no folder " + folder;
        } else if (!Files.isWritable(folder) || (Files.exists(file) && !Files.isWritable(file))) {
            problem = "it or its folder is write-protected";
        }
        if (problem != null) {
            throw new BadInputException("Cannot write " + file + ": " + problem + ".");
        }
    }

    /** Takes the start of the sentence that says how much room is needed. A disk that does not tell its room passes. */
    public static void requireSpace(Path folder, long bytes, String subject) {
        long free = folder.toFile().getUsableSpace();
        if (free < bytes && folder.toFile().getTotalSpace() > 0) {
            String message = subject + " needs " + (1 + (bytes >> 20)) + " MB on disk, but " + folder + " has room for "
                    + (free >> 20) + " MB.";
            throw new UncheckedIOException(message, new IOException(message));
        }
    }

    /** Writes beside the file and then renames. If that fails, a file that had the name is untouched. */
    public static void write(Path file, Content content) {
        write(file, true, content);
    }

    /** The same, and returns where it is. Unless it may replace, it takes a free name beside a file that has come to have its own. */
    public static Path write(Path file, boolean replace, Content content) {
        Path partial = file.resolveSibling(partialName());
        return deletingAfterwards(partial, () -> {
            fill(partial, file, content);
            return publish(partial, file, replace);
        });
    }

    /** The same for a folder, which is given to be filled. */
    public static Path writeFolder(Path target, boolean replace, Consumer<Path> filler) {
        Path partial = target.toAbsolutePath().resolveSibling(partialName());
        return deletingAfterwards(partial, () -> {
            makeFolder(partial);
            filler.accept(partial);
            return publish(partial, target, replace);
        });
    }

    private static Path publish(Path from, Path to, boolean replace) {
        if (replace) {
            move(from, to);
            return to;
        }
        String name = to.getFileName().toString();
        String stem = Folders.stem(name);
        Path free = to;
        for (int number = 1; !moveIfFree(from, free); number++) {
            free = to.resolveSibling(stem + "-" + number + name.substring(stem.length()));
        }
        return free;
    }

    /** Renames a file or a folder, unless the name is taken. */
    public static boolean moveIfFree(Path from, Path to) {
        try {
            if (isLinked(from, to)) {
                Files.delete(from);
            } else {
                Files.move(from, to);
            }
            return true;
        } catch (FileAlreadyExistsException | DirectoryNotEmptyException taken) {
            return false;
        } catch (IOException e) {
            throw failure(to, e);
        }
    }

    /** A link looks and names in one step, but folders and some disks have none. */
    private static boolean isLinked(Path from, Path to) throws FileAlreadyExistsException {
        try {
            Files.createLink(to, from);
            return true;
        } catch (FileAlreadyExistsException taken) {
            throw taken;
        } catch (IOException | UnsupportedOperationException noLinks) {
            return false;
        }
    }

    /** Renames a file or a folder, in place of one that has the name. */
    public static void move(Path from, Path to) {
        Path former = to.resolveSibling(partialName());
        try {
            // No system swaps folders in one step.
            boolean aside = Files.isDirectory(from) && Files.exists(to, LinkOption.NOFOLLOW_LINKS);
            if (aside) {
                Files.move(to, former, StandardCopyOption.ATOMIC_MOVE);
            }
            try {
                Files.move(from, to, StandardCopyOption.ATOMIC_MOVE);
            } catch (IOException e) {
                if (aside) {
                    Files.move(former, to, StandardCopyOption.ATOMIC_MOVE);
                }
                throw e;
            }
        } catch (IOException e) {
            throw failure(to, e);
        }
        delete(former);
    }

    /** Deletes a file, or a folder with all that is in it, if it exists. Links are not followed. */
    public static void delete(Path path) {
        try {
            if (Files.isDirectory(path, LinkOption.NOFOLLOW_LINKS)) {
                try (Stream<Path> entries = Files.list(path)) {
                    entries.toList().forEach(OutputFiles::delete);
                }
            }
            Files.deleteIfExists(path);
        } catch (IOException e) {
            throw new UncheckedIOException("Cannot delete " + path + ": " + e.getMessage() + ".", e);
        }
    }

    /** Its parent must exist. Another process may be making it too. */
    public static void makeFolder(Path folder) {
        try {
            if (!Files.isDirectory(folder)) {
                Files.createDirectory(folder);
            }
        } catch (IOException e) {
            if (!Files.isDirectory(folder)) {
                throw failure(folder, e);
            }
        }
    }

    public static String partialName() {
        return ".limpid-" + UUID.randomUUID() + ".part";
    }

    public static void writeVia(Path partial, Path file, Content content) {
        fill(partial, file, content);
        move(partial, file);
    }

    private static void fill(Path partial, Path file, Content content) {
        try (FileChannel channel = FileChannel.open(partial, StandardOpenOption.CREATE_NEW, StandardOpenOption.WRITE)) {
            OutputStream out = new BufferedOutputStream(Channels.newOutputStream(channel), 1 << 16);
            content.writeTo(out);
            out.flush();
            channel.force(false);
        } catch (IOException e) {
            throw failure(file, e);
        }
    }

    /** Also if Java is ended meanwhile, as by Ctrl-C. */
    private static Path deletingAfterwards(Path partial, Supplier<Path> work) {
        Thread hook = new Thread(() -> discard(partial));
        Runtime.getRuntime().addShutdownHook(hook);
        try {
            return work.get();
        } finally {
            discard(partial);
            try {
                Runtime.getRuntime().removeShutdownHook(hook);
            } catch (IllegalStateException alreadyEnding) {
                discard(partial);
            }
        }
    }

    /** Under another name first, so that whoever still writes to it adds nothing. Its failure must hide no other. */
    private static void discard(Path partial) {
        Path doomed = partial.resolveSibling(partialName());
        try {
            if (partial.toFile().renameTo(doomed.toFile())) {
                delete(doomed);
            }
        } catch (UncheckedIOException e) {
            doomed.toFile().deleteOnExit();
        }
    }

    private static UncheckedIOException failure(Path file, IOException cause) {
        String reason = cause instanceof AccessDeniedException
                ? "permission is denied"
                : cause instanceof NoSuchFileException ? "its folder is missing" : cause.getMessage();
        return new UncheckedIOException("Cannot write " + file + ": " + reason + ".", cause);
    }
}
