package org.limpid.plugins.internal.batch;

import ij.measure.ResultsTable;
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
import java.util.Objects;
import java.util.Optional;
import java.util.concurrent.CancellationException;
import java.util.concurrent.TimeUnit;
import java.util.function.Supplier;
import java.util.function.ToDoubleFunction;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.limpid.internal.run.Progress;
import org.limpid.io.internal.Checksums;
import org.limpid.io.internal.bioformats.BioFormats;
import org.limpid.io.internal.file.OutputFiles;
import org.limpid.plugins.internal.host.Failures;
import org.limpid.plugins.internal.host.ForwardingHost;
import org.limpid.plugins.internal.host.Host;
import org.limpid.plugins.internal.option.FileRun;
import org.limpid.plugins.internal.option.Option;
import org.limpid.plugins.internal.page.Html;
import org.limpid.plugins.internal.page.MarkedPicture;
import org.limpid.restore.BadInputException;
import org.limpid.restore.Verdict;

/** Takes the files of a batch in turn. One that fails costs no other. */
public final class BatchRun {
    private static final long SUMMARY_INTERVAL = TimeUnit.SECONDS.toNanos(2);

    /** How many PSFs and the like are kept for later files. */
    private static final int MOST_KEPT = 8;

    /** Of the entries that are passed over for one reason, the log names so many. */
    private static final int MOST_NAMED = 8;

    private final BatchJob job;
    private final BatchFiles files;
    private final Path output;
    private final boolean sharing;
    private final boolean overwrite;
    private final Map<Object, Object> made = new LinkedHashMap<>();
    private Optional<SharedSettings> shared = Optional.empty();
    private boolean onlyBadInput = true;

    public BatchRun(BatchJob job, BatchFiles files, Path output, boolean sharing, boolean overwrite) {
        this.job = job;
        this.files = files;
        this.output = output;
        this.sharing = sharing;
        this.overwrite = overwrite;
        if (FileRun.isSame(FileRun.real(output), FileRun.real(files.folder))) {
            throw new BadInputException(
                    "output must be another folder than input, as the results have the names of their inputs.");
        }
        if (Files.exists(output) && !Files.isDirectory(output)) {
            throw new BadInputException("output must be a folder, but " + output + " is a file.");
        }
        if (sharing && !job.tool.invocation().isTunable()) {
            throw new BadInputException("tuning shared is for deconvolve. To have " + job.tool.word()
                    + " treat all files alike, give it settings.");
        }
    }

    /** Throws at the end if any file failed. */
    public BatchSummary run(Host host) {
        job.setUp(host);
        Map<Path, String> others = new HashMap<>();
        job.companions.forEach(companion -> others.put(companion, "named in the options"));
        others.put(FileRun.real(output), "the output folder");
        BatchFiles.Listing all = files.all(job.tool, others, job.takesEverySeries());
        Map<BatchInput, String> stems = new ResultNames(job).stems(all.inputs());
        List<BatchInput> own = IntStream.range(0, all.inputs().size())
                .filter(files::isOwn)
                .mapToObj(all.inputs()::get)
                .toList();
        makeFolders(output.toAbsolutePath());
        BatchSummary summary = new BatchSummary(own, job);
        Path table = output.resolve(files.summaryName() + ".csv");
        Path page = output.resolve(files.summaryName() + ".html");
        requireSummary(table, BatchSummary.START);
        requireSummary(page, Html.START);
        summary.write(table);
        noteOthers(all.passedOver(), host);
        try {
            work(own, all.inputs(), stems, summary, () -> summary.write(table), host);
        } finally {
            // An interrupted thread could not write.
            boolean interrupted = Thread.interrupted();
            summary.write(table);
            String folder = Objects.toString(FileRun.real(files.folder).getFileName(), "/");
            new ContactSheet(folder, job.recipe(), summary, all.passedOver()).write(page, shared);
            if (interrupted) {
                Thread.currentThread().interrupt();
            }
        }
        conclude(summary, table, page, host);
        return summary;
    }

    private void work(
            List<BatchInput> own,
            List<BatchInput> all,
            Map<BatchInput, String> stems,
            BatchSummary summary,
            Runnable save,
            Host host) {
        double[] sizes = sizes(own);
        double tuning = sharing ? SharedSettings.cost(all.size()) : 0;
        double left = own.size();
        double done = 0;
        if (sharing) {
            FileHost tuner = new FileHost(host, "", 0, tuning / (tuning + left));
            shared = Optional.of(SharedSettings.of(job, all, output, tuner));
            summary.share(shared.get().setup());
            done = tuner.hasWorked ? tuning : 0;
        }

        long written = System.nanoTime();
        for (int i = 0; i < own.size(); i++) {
            double total = done + left;
            host.advanceTo(done / total);
            String place = own.get(i).name() + " (" + (i + 1) + " of " + own.size() + "): ";
            FileHost file = new FileHost(host, place, done / total, sizes[i] / total);
            attempt(own.get(i), stems.get(own.get(i)), summary, file);
            // What an earlier run has done says nothing of the time that the rest will take.
            done += file.hasWorked ? sizes[i] : 0;
            left -= sizes[i];

            if (System.nanoTime() - written > SUMMARY_INTERVAL) {
                save.run();
                written = System.nanoTime();
            }
        }
    }

    /** How much work each input is, by its bytes, with a mean of 1. A folder counts as one of the mean size. */
    private static double[] sizes(List<BatchInput> inputs) {
        Map<Path, Long> series =
                inputs.stream().collect(Collectors.groupingBy(BatchInput::file, Collectors.counting()));
        ToDoubleFunction<BatchInput> bytes =
                input -> (1.0 + (double) input.file().toFile().length()) / series.get(input.file());
        double mean = inputs.stream()
                .filter(input -> !Files.isDirectory(input.file()))
                .mapToDouble(bytes)
                .average()
                .orElse(1);
        return inputs.stream()
                .mapToDouble(input -> Files.isDirectory(input.file()) ? 1 : bytes.applyAsDouble(input) / mean)
                .toArray();
    }

    private void requireSummary(Path file, String beginning) {
        if (!overwrite && BatchSummary.isOtherFile(file, beginning)) {
            throw new BadInputException(
                    file + " exists, and is no summary of a batch. Rename it, or turn on overwrite.");
        }
    }

    private static void noteOthers(Map<String, String> passedOver, Host host) {
        Map<String, List<String>> byReason = new LinkedHashMap<>();
        passedOver.forEach((name, reason) ->
                byReason.computeIfAbsent(reason, key -> new ArrayList<>()).add(name));
        byReason.forEach((reason, names) -> host.note("Passed over (" + reason + "): "
                + String.join(", ", names.subList(0, Math.min(MOST_NAMED, names.size())))
                + (names.size() > MOST_NAMED ? ", and " + (names.size() - MOST_NAMED) + " more." : ".")));
        if (byReason.containsKey(BatchFiles.VENDOR)) {
            host.warn("The vendor files take Bio-Formats. " + BioFormats.HOW_TO_GET + ".");
        }
    }

    private void conclude(BatchSummary summary, Path table, Path page, Host host) {
        Map<BatchInput, String> oddities = summary.oddities();
        oddities.forEach((input, words) -> host.warn(input.name() + ": " + words));
        summary.warnings().forEach(host::warn);
        int count = summary.rows().size();
        long doubtful = summary.rows().stream()
                .filter(row -> BatchSummary.verdict(row, oddities).orElse(Verdict.GOOD) != Verdict.GOOD)
                .count();
        String doubts = doubtful == 0
                ? ""
                : " " + doubtful + (doubtful == 1 ? " result is" : " results are") + " doubtful or bad.";
        long failed = summary.count(BatchSummary.Status.FAILED);
        if (failed > 0) {
            String message = failed + " of " + count + " files failed. " + table + " says why." + doubts + " " + page
                    + " shows them all.";
            throw onlyBadInput
                    ? new BadInputException(message)
                    : new UncheckedIOException(message, new IOException(message));
        }
        host.note((count == 1 ? "The one file is" : "All " + count + " files are") + " done." + doubts
                + " The summary is " + table + ", and " + page + " has pictures.");
    }

    private void attempt(BatchInput input, String stem, BatchSummary summary, FileHost host) {
        try {
            Path folder = output.resolve(input.folder());
            makeFolders(folder.toAbsolutePath());
            try (BatchSlot slot = new BatchSlot(folder, input.key(), overwrite)) {
                if (!input.hasReadableName()) {
                    throw new BadInputException("Its name is in another encoding than this computer's. Rename it.");
                }
                if (stem == null) {
                    throw new BadInputException(
                            "Its results would have the name of another file's. Rename one of them.");
                }
                finish(input, stem, slot, summary, host);
            }
        } catch (CancellationException e) {
            throw e;
        } catch (RuntimeException | OutOfMemoryError e) {
            Progress.checkCancelled(host);
            onlyBadInput &= e instanceof BadInputException;
            String message = Failures.message(e, "Give it more");
            summary.failed(input, message);
            host.warn("Failed. " + message);
        }
    }

    /** Keeps the results of an earlier run, or makes them. */
    private void finish(BatchInput input, String stem, BatchSlot slot, BatchSummary summary, FileHost host) {
        Path folder = output.resolve(input.folder());
        List<String> outputs = job.files(stem);
        String source = Checksums.stamp(input.file());
        String contents = job.contents(input, source);
        Optional<BatchRecord> earlier = slot.recover();
        Optional<BatchRecord> same = earlier.filter(
                done -> done.isOf(source, contents) && done.recipe().equals(recipe()));
        Optional<BatchRecord> kept = same.filter(done -> done.covers(outputs) && done.isWholeIn(folder));
        kept.filter(old -> old.contents().isEmpty()).ifPresent(old -> slot.amend(old.withContents(contents)));
        BatchRecord done = kept.orElseGet(() -> {
            outputs.forEach(name -> requireReplaceable(folder, name, input.file(), earlier, same.isPresent()));
            long start = System.nanoTime();
            Path work = slot.begin();
            Map<Option, String> tuned = shared.filter(
                            settings -> job.setup(input).equals(Optional.of(settings.setup())))
                    .map(SharedSettings::options)
                    .orElse(Map.of());
            BatchJob.Done found = job.run(input, tuned, stem, work, host);
            Map<String, String> stamps = new LinkedHashMap<>();
            outputs.forEach(name -> stamps.put(name, Checksums.stamp(work.resolve(name))));
            BatchRecord record = new BatchRecord(
                    input.key(),
                    source,
                    contents,
                    recipe(),
                    stamps,
                    Math.round((System.nanoTime() - start) / 1e6) / 1e3,
                    found,
                    host.warnings);
            slot.commit(record);
            return record;
        });
        summary.finished(
                input, kept.isPresent() ? BatchSummary.Status.KEPT : BatchSummary.Status.DONE, done, slot.thumbnail());
        if (!Files.exists(slot.thumbnail())) {
            done.outputs().keySet().stream()
                    .findFirst()
                    .ifPresent(name ->
                            Thumbnail.write(input.file(), job.reading(input), folder.resolve(name), slot.thumbnail()));
        }
        host.note(kept.isPresent() ? "Done before." : "Done.");
    }

    private String recipe() {
        return job.recipe() + shared.map(SharedSettings::recipe).orElse("");
    }

    private void requireReplaceable(Path folder, String name, Path input, Optional<BatchRecord> earlier, boolean same) {
        Path target = folder.resolve(name);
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
                : !earlier.orElseThrow().recipe().equals(recipe())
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

    private static void makeFolders(Path folder) {
        if (!Files.isDirectory(folder)) {
            makeFolders(folder.getParent());
            OutputFiles.makeFolder(folder);
        }
    }

    /** Names the file in each remark, and keeps its warnings. */
    private final class FileHost extends ForwardingHost {
        final List<String> warnings = new ArrayList<>();
        private final String place;
        private final double before;
        private final double share;
        private boolean hasWorked;

        FileHost(Host host, String place, double before, double share) {
            super(host);
            this.place = place;
            this.before = before;
            this.share = share;
        }

        @Override
        public void progress(double fraction) {
            hasWorked = true;
            super.progress(before + share * fraction);
        }

        /** What is finished of a batch is on disk. */
        @Override
        public boolean offersUnfinished() {
            return false;
        }

        @Override
        public void picture(String title, Supplier<List<MarkedPicture>> pictures) {}

        @Override
        public void display(String title, Supplier<ResultsTable> table) {}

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
