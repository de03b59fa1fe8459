package org.limpid.plugins.internal.batch;

import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Map;
import java.util.Optional;
import java.util.UUID;
import org.limpid.io.internal.Checksums;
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

    private final Path output;
    private final boolean overwrite;
    private final Path record;
    private final Path work;
    private final Path thumbnail;
    private final StateLock lock;

    BatchSlot(Path output, String file, boolean overwrite) {
        this.output = output;
        this.overwrite = overwrite;
        Path state = FileRun.real(output).resolve(FOLDER);
        String id =
                UUID.nameUUIDFromBytes(file.getBytes(StandardCharsets.UTF_8)).toString();
        record = state.resolve(id + ".json");
        work = state.resolve(id + ".work");
        thumbnail = state.resolve(id + ".png");
        OutputFiles.makeFolder(state);
        lock = StateLock.take(state.resolve(id + ".lock"))
                .orElseThrow(() -> new BadInputException(
                        "Another batch is working on it. Run this one again when that has ended."));
    }

    /** Where the picture for the contact sheet is kept. */
    Path thumbnail() {
        return thumbnail;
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
        OutputFiles.delete(thumbnail);
        OutputFiles.makeFolder(work);
        return work;
    }

    void commit(BatchRecord done) {
        done.write(work.resolve(COMMIT));
        moveOut(done);
    }

    /** Replaces the record of results that stay. */
    void amend(BatchRecord same) {
        same.write(record);
    }

    /** What is in the way, and is not the earlier result, has come since the work began. The new results then wait in their folder. */
    private void moveOut(BatchRecord done) {
        Map<String, String> earlier =
                Files.exists(record) ? BatchRecord.read(record).outputs() : Map.of();
        for (String name : done.outputs().keySet()) {
            Path from = work.resolve(name);
            Path to = output.resolve(name);
            if (Files.exists(from) && !OutputFiles.moveIfFree(from, to)) {
                // A kill can leave one file under both names.
                if (!overwrite
                        && !FileRun.isSame(from, to)
                        && !Checksums.stamp(to).equals(earlier.get(name))) {
                    throw new BadInputException(
                            to
                                    + " has appeared during the run, and is left as it is. The result is kept: rename that file or turn on overwrite, and run the batch again.");
                }
                OutputFiles.move(from, to);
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
            lock.close();
        }
    }
}
