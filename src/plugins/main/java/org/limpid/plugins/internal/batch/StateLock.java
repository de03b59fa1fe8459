package org.limpid.plugins.internal.batch;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.channels.FileChannel;
import java.nio.file.Path;
import java.nio.file.StandardOpenOption;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;

/** A lock on a file of a batch's state, against other processes and other threads. */
final class StateLock implements AutoCloseable {
    /** Closing any channel to a file drops this process's lock on it, so a second is never opened. */
    private static final Set<Path> HELD = ConcurrentHashMap.newKeySet();

    private final Path file;
    private final FileChannel channel;

    private StateLock(Path file, FileChannel channel) {
        this.file = file;
        this.channel = channel;
    }

    /** Empty if somebody else holds it. */
    static Optional<StateLock> take(Path file) {
        if (!HELD.add(file)) {
            return Optional.empty();
        }
        StateLock lock;
        try {
            lock = new StateLock(file, FileChannel.open(file, StandardOpenOption.CREATE, StandardOpenOption.WRITE));
        } catch (IOException e) {
            HELD.remove(file);
            throw new UncheckedIOException("Cannot write " + file + ": " + e.getMessage() + ".", e);
        }
        if (lock.isTaken()) {
            lock.close();
            return Optional.empty();
        }
        return Optional.of(lock);
    }

    private boolean isTaken() {
        try {
            return channel.tryLock() == null;
        } catch (IOException noLocksOnThisDisk) {
            return false;
        }
    }

    @Override
    public void close() {
        try {
            channel.close();
        } catch (IOException e) {
            throw new UncheckedIOException("Cannot close " + file + ": " + e.getMessage() + ".", e);
        } finally {
            HELD.remove(file);
        }
    }
}
