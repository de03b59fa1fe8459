package org.limpid.plugins.internal.batch;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.LinkOption;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.CancellationException;
import java.util.concurrent.TimeUnit;
import java.util.function.Supplier;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.limpid.internal.run.Progress;
import org.limpid.io.internal.Checksums;
import org.limpid.io.internal.file.Folders;
import org.limpid.io.internal.file.OutputFiles;
import org.limpid.plugins.internal.host.Failures;
import org.limpid.plugins.internal.host.ForwardingHost;
import org.limpid.plugins.internal.host.Host;
import org.limpid.plugins.internal.option.FileRun;
import org.limpid.plugins.internal.option.Option;
import org.limpid.restore.BadInputException;

/** Takes the files of a batch in turn. One that fails costs no other. */
public final class BatchRun {
    private static final long SUMMARY_INTERVAL = TimeUnit.SECONDS.toNanos(2);

    /** How many PSFs and the like are kept for later files. */
    private static final int MOST_KEPT = 8;

    private final BatchJob job;
    private final BatchFiles files;
    private final Path output;
    private final boolean overwrite;
    private final Map<Object, Object> made = new LinkedHashMap<>();
    private boolean onlyBadInput = true;

    public BatchRun(BatchJob job, BatchFiles files, Path output, boolean overwrite) {
        this.job = job;
        this.files = files;
        this.output = output;
        this.overwrite = overwrite;
        if (FileRun.isSame(FileRun.real(output), FileRun.real(files.folder))) {
            throw new BadInputException(
                    "output must be another folder than input, as the results have the names of their inputs.");
        }
        if (Files.exists(output) && !Files.isDirectory(output)) {
            throw new BadInputException("output must be a folder, but " + output + " is a file.");
        }
    }

    /** Throws at the end if any file failed. */
    public BatchSummary run(Host host) {
        job.setUp(host);
        List<Path> others = new ArrayList<>(job.companions);
        others.add(FileRun.real(output));
        List<Path> all = files.all(job.tool, others);
        Map<Path, String> stems = stems(all);
        List<Path> own = IntStream.range(0, all.size())
                .filter(files::isOwn)
                .mapToObj(all::get)
                .toList();
        makeFolders(output.toAbsolutePath());
        BatchSummary summary = new BatchSummary(
                own.stream().map(BatchRun::name).toList(),
                job.tool.outputs().stream()
                        .filter(figure -> figure.kind() == Option.Kind.NUMBER)
                        .map(Option::name)
                        .toList());
        Path table = output.resolve(files.summaryName());
        if (!overwrite && BatchSummary.isOtherFile(table)) {
            throw new BadInputException(
                    table + " exists, and is no summary of a batch. Rename it, or turn on overwrite.");
        }
        summary.write(table);
        long written = System.nanoTime();
        try {
            for (int i = 0; i < own.size(); i++) {
                host.advanceTo((double) i / own.size());
                attempt(own.get(i), stems.get(own.get(i)), summary, new FileHost(host, own.get(i), i, own.size()));
                if (System.nanoTime() - written > SUMMARY_INTERVAL) {
                    summary.write(table);
                    written = System.nanoTime();
                }
            }
        } finally {
            // An interrupted thread could not write.
            boolean interrupted = Thread.interrupted();
            summary.write(table);
            if (interrupted) {
                Thread.currentThread().interrupt();
            }
        }
        long failed = summary.count(BatchSummary.Status.FAILED);
        if (failed > 0) {
            String message = failed + " of " + own.size() + " files failed. " + table + " says why.";
            throw onlyBadInput
                    ? new BadInputException(message)
                    : new UncheckedIOException(message, new IOException(message));
        }
        host.note((own.size() == 1 ? "The one file is" : "All " + own.size() + " files are") + " done. The summary is "
                + table + ".");
        return summary;
    }

    private void attempt(Path file, String stem, BatchSummary summary, FileHost host) {
        try (BatchSlot slot = new BatchSlot(output, name(file))) {
            if (!hasReadableName(file)) {
                throw new BadInputException("Its name is in another encoding than this computer's. Rename it.");
            }
            if (stem == null) {
                throw new BadInputException("Its results would have the name of another file's. Rename one of them.");
            }
            List<String> outputs = List.copyOf(job.names(stem).values());
            String source = Checksums.stamp(file);
            Optional<BatchRecord> earlier = slot.recover();
            Optional<BatchRecord> same = earlier.filter(
                    done -> done.source().equals(source) && done.recipe().equals(job.recipe()));
            if (same.filter(done -> done.outputs().size() >= outputs.size() && done.isWholeIn(output))
                    .isPresent()) {
                summary.finished(name(file), BatchSummary.Status.KEPT, same.get());
                host.note("Done before.");
                return;
            }
            outputs.forEach(name -> requireReplaceable(name, file, earlier, same.isPresent()));
            long start = System.nanoTime();
            Path work = slot.begin();
            Map<String, Double> figures = job.run(file, stem, work, host);
            Map<String, String> stamps = new LinkedHashMap<>();
            outputs.forEach(name -> stamps.put(name, Checksums.stamp(work.resolve(name))));
            BatchRecord done = new BatchRecord(
                    name(file),
                    source,
                    job.recipe(),
                    stamps,
                    Math.round((System.nanoTime() - start) / 1e6) / 1e3,
                    figures,
                    host.warnings);
            slot.commit(done);
            summary.finished(name(file), BatchSummary.Status.DONE, done);
            host.note("Done.");
        } catch (CancellationException e) {
            throw e;
        } catch (RuntimeException | OutOfMemoryError e) {
            Progress.checkCancelled(host);
            onlyBadInput &= e instanceof BadInputException;
            String message = Failures.message(e, "Give it more");
            summary.failed(name(file), message);
            host.warn("Failed. " + message);
        }
    }

    private void requireReplaceable(String name, Path input, Optional<BatchRecord> earlier, boolean same) {
        Path target = output.resolve(name);
        if (!Files.exists(target, LinkOption.NOFOLLOW_LINKS)) {
            return;
        }
        OutputFiles.checkWritable(target, List.of(""));
        Path real = FileRun.real(target);
        if (Stream.concat(job.companions.stream(), Stream.of(FileRun.real(input)))
                .anyMatch(other -> other.startsWith(real))) {
            throw new BadInputException(target + " is an input, and is never replaced. Choose another output folder.");
        }
        String stamp = earlier.map(done -> done.outputs().get(name)).orElse("");
        String cause = stamp.isEmpty()
                ? "the batch has no record of making it from this file"
                : !earlier.orElseThrow().recipe().equals(job.recipe())
                        ? "was made with other options ("
                                + earlier.orElseThrow().recipe() + ")"
                        : !same
                                ? "this file has changed since"
                                : !stamp.equals(Checksums.stamp(target)) ? "has been changed since it was made" : "";
        if (!overwrite && !cause.isEmpty()) {
            throw new BadInputException(
                    target + " exists, and " + cause + ". Choose another output folder, or turn on overwrite.");
        }
    }

    /** Files whose results would share a name keep their ending in it, as in a_png. Those that still do have no stem. */
    private Map<Path, String> stems(List<Path> all) {
        Map<Path, String> stems = new HashMap<>();
        all.forEach(file -> stems.put(file, Folders.stem(name(file))));
        clashing(stems).forEach(file -> stems.put(file, name(file).replace('.', '_')));
        clashing(stems).forEach(stems::remove);
        return stems;
    }

    private List<Path> clashing(Map<Path, String> stems) {
        Map<String, List<Path>> claims = new HashMap<>();
        stems.forEach((file, stem) -> job.names(stem)
                .values()
                .forEach(name -> claims.computeIfAbsent(BatchFiles.folded(name), key -> new ArrayList<>())
                        .add(file)));
        return claims.values().stream()
                .filter(rivals -> rivals.size() > 1)
                .flatMap(List::stream)
                .toList();
    }

    private static void makeFolders(Path folder) {
        if (!Files.isDirectory(folder)) {
            makeFolders(folder.getParent());
            OutputFiles.makeFolder(folder);
        }
    }

    private static String name(Path file) {
        return hasReadableName(file)
                ? file.getFileName().toString()
                : file.toUri().getRawPath().replaceAll(".*/(?=.)|/$", "");
    }

    private static boolean hasReadableName(Path file) {
        return file.getFileName().toString().indexOf('\ufffd') < 0;
    }

    /** Names the file in each remark, and keeps its warnings. */
    private final class FileHost extends ForwardingHost {
        final List<String> warnings = new ArrayList<>();
        private final String place;
        private final int index;
        private final int count;

        FileHost(Host host, Path file, int index, int count) {
            super(host);
            place = name(file) + " (" + (index + 1) + " of " + count + "): ";
            this.index = index;
            this.count = count;
        }

        @Override
        public void progress(double fraction) {
            super.progress((index + fraction) / count);
        }

        @Override
        public void note(String message) {
            super.note(place + message);
        }

        @Override
        public void warn(String message) {
            warnings.add(message);
            super.warn(place + message);
        }

        @Override
        public <T> T once(Object key, Class<T> type, Supplier<T> maker) {
            Object value = made.containsKey(key) ? made.remove(key) : maker.get();
            made.put(key, value);
            if (made.size() > MOST_KEPT) {
                made.remove(made.keySet().iterator().next());
            }
            return type.cast(value);
        }
    }
}
