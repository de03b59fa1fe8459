package org.limpid.plugins.internal.batch;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.channels.FileChannel;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardOpenOption;
import java.util.Optional;
import java.util.Set;
import java.util.UUID;
import java.util.concurrent.ConcurrentHashMap;
import org.limpid.io.internal.file.OutputFiles;
import org.limpid.plugins.internal.option.FileRun;
import org.limpid.restore.BadInputException;

/**
 * The state of one file of a batch, which one process holds at a time. Results are made in a folder of their own. Writing
 * the record there commits them; then they move out, and the record last. So a kill at any moment leaves either nothing
 * that counts, or what the next run can move out.
 */
final class BatchSlot implements AutoCloseable {
    static final String FOLDER = ".limpid-batch";

    /** Not a name that a result could have. */
    private static final String COMMIT = ".record.json";

    /** Closing any channel to a file drops this process's lock on it, so a second is never opened. */
    private static final Set<Path> HELD = ConcurrentHashMap.newKeySet();

    private final Path output;
    private final Path record;
    private final Path work;
    private final Path lockFile;
    private final FileChannel lock;

    BatchSlot(Path output, String file) {
        this.output = output;
        Path state = FileRun.real(output).resolve(FOLDER);
        String id =
                UUID.nameUUIDFromBytes(file.getBytes(StandardCharsets.UTF_8)).toString();
        record = state.resolve(id + ".json");
        work = state.resolve(id + ".work");
        lockFile = state.resolve(id + ".lock");
        OutputFiles.makeFolder(state);
        BadInputException busy =
                new BadInputException("Another batch is working on it. Run this one again when that has ended.");
        if (!HELD.add(lockFile)) {
            throw busy;
        }
        try {
            lock = FileChannel.open(lockFile, StandardOpenOption.CREATE, StandardOpenOption.WRITE);
        } catch (IOException e) {
            HELD.remove(lockFile);
            throw new UncheckedIOException("Cannot write " + lockFile + ": " + e.getMessage() + ".", e);
        }
        if (isTaken(lock)) {
            release();
            throw busy;
        }
    }

    private static boolean isTaken(FileChannel channel) {
        try {
            return channel.tryLock() == null;
        } catch (IOException noLocksOnThisDisk) {
            return false;
        }
    }

    /** Finishes or clears what a killed run has left, and returns the record if there is one. */
    Optional<BatchRecord> recover() {
        if (Files.exists(work.resolve(COMMIT))) {
            moveOut(BatchRecord.read(work.resolve(COMMIT)));
        }
        OutputFiles.delete(work);
        return Files.exists(record) ? Optional.of(BatchRecord.read(record)) : Optional.empty();
    }

    /** The empty folder for the results. */
    Path begin() {
        OutputFiles.makeFolder(work);
        return work;
    }

    void commit(BatchRecord done) {
        done.write(work.resolve(COMMIT));
        moveOut(done);
    }

    private void moveOut(BatchRecord done) {
        for (String name : done.outputs().keySet()) {
            if (Files.exists(work.resolve(name))) {
                OutputFiles.move(work.resolve(name), output.resolve(name));
            }
        }
        OutputFiles.move(work.resolve(COMMIT), record);
    }

    @Override
    public void close() {
        try {
            if (!Files.exists(work.resolve(COMMIT))) {
                OutputFiles.delete(work);
            }
        } finally {
            release();
        }
    }

    private void release() {
        try {
            lock.close();
        } catch (IOException e) {
            throw new UncheckedIOException("Cannot close " + lockFile + ": " + e.getMessage() + ".", e);
        } finally {
            HELD.remove(lockFile);
        }
    }
}
