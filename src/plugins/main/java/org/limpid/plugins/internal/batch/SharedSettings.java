package org.limpid.plugins.internal.batch;

import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.HexFormat;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.UUID;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.locks.LockSupport;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.limpid.internal.run.Progress;
import org.limpid.io.internal.Checksums;
import org.limpid.io.internal.file.OutputFiles;
import org.limpid.plugins.internal.host.Host;
import org.limpid.plugins.internal.option.FileRun;
import org.limpid.plugins.internal.option.MacroOptions;
import org.limpid.plugins.internal.option.OpenImages;
import org.limpid.plugins.internal.option.Option;
import org.limpid.plugins.internal.option.SettingsFile;
import org.limpid.plugins.internal.option.Tool;
import org.limpid.plugins.internal.report.Json;
import org.limpid.restore.BadInputException;

/**
 * The settings that all files of a batch are restored with. The first job chooses them and records them in the state, so that other
 * shards and later runs take the same. docs/batch.md describes the JSON.
 *
 * @param sample the checksums of the files that they were chosen on, by their names
 */
public record SharedSettings(Setup setup, Map<String, String> sample, Map<Option, String> options) {
    public static final String SHARED = "shared";

    /** The copy for users, in the output folder. */
    static final String FILE = "limpid-settings.txt";

    private static final int FORMAT = 1;
    private static final int MOST_FILES = 7;
    private static final long POLL_MILLIS = 500;
    private static final String COMMENT =
            "The settings that a batch of Limpid's has shared. To edit them has no effect on that batch.";

    /** How many files' worth of work it is to choose them. */
    static int cost(int files) {
        return Math.min(files, MOST_FILES);
    }

    /** Those in the state of the output folder, or else new ones. */
    static SharedSettings of(BatchJob job, List<BatchInput> inputs, Path output, Host host) {
        Path state = FileRun.real(output).resolve(BatchSlot.FOLDER);
        String id = "shared-" + UUID.nameUUIDFromBytes(job.recipe().getBytes(StandardCharsets.UTF_8));
        Path record = state.resolve(id + ".json");
        OutputFiles.makeFolder(state);
        StateLock lock = awaitLock(state.resolve(id + ".lock"), host);
        try {
            // Those of other files altogether are another experiment's.
            Optional<SharedSettings> earlier = Optional.of(record)
                    .filter(Files::exists)
                    .map(path -> read(path, job.tool))
                    .filter(known -> inputs.stream()
                            .anyMatch(input -> known.sample.containsKey(input.name())
                                    && known.sample
                                            .get(input.name())
                                            .equals(job.contents(input, Checksums.stamp(input.file())))));
            SharedSettings settings = earlier.orElseGet(() -> choose(job, inputs, host));
            if (earlier.isEmpty()) {
                settings.write(record);
            }
            settings.copyTo(output.resolve(FILE), job);
            host.note("All files share "
                    + (earlier.isPresent() ? "the settings that were chosen before: " : "these settings: ")
                    + settings.words() + ".");
            return settings;
        } finally {
            lock.close();
        }
    }

    private static StateLock awaitLock(Path file, Host host) {
        for (int tries = 0; ; tries++) {
            Optional<StateLock> lock = StateLock.take(file);
            if (lock.isPresent()) {
                return lock.get();
            } else if (tries == 0) {
                host.note("Waiting for another job, which is choosing the settings.");
            }
            LockSupport.parkNanos(TimeUnit.MILLISECONDS.toNanos(POLL_MILLIS));
            Progress.checkCancelled(host);
        }
    }

    private static SharedSettings choose(BatchJob job, List<BatchInput> inputs, Host host) {
        Map<BatchInput, Setup> setups = new LinkedHashMap<>();
        List<String> refusals = new ArrayList<>();
        for (BatchInput input : inputs) {
            Progress.checkCancelled(host);
            try {
                setups.put(input, job.setup(input).orElseThrow());
            } catch (BadInputException e) {
                refusals.add(e.getMessage());
            }
        }
        Setup usual = Setup.commonest(List.copyOf(setups.values()))
                .orElseThrow(
                        () -> new BadInputException("No settings can be chosen for the batch. " + refusals.get(0)));
        List<BatchInput> alike = setups.keySet().stream()
                .filter(input -> setups.get(input).equals(usual))
                .toList();
        int count = cost(alike.size());
        List<BatchInput> sample = IntStream.range(0, count)
                .mapToObj(i -> alike.get((int) ((i + 0.5) * alike.size() / count)))
                .toList();
        host.note("Choosing the settings on " + count + " of " + inputs.size() + " files.");
        Map<String, String> known = new LinkedHashMap<>();
        sample.forEach(input -> known.put(input.name(), job.contents(input, Checksums.stamp(input.file()))));
        return new SharedSettings(usual, known, SharedTuning.of(job, sample, host));
    }

    /** As a macro would give them. */
    String words() {
        return MacroOptions.text(options);
    }

    /** What they add to the recipe of a result. */
    String recipe() {
        return " tuning=" + SHARED + " " + HexFormat.of().toHexDigits(words().hashCode());
    }

    /** Unless the name is taken by a file of the user's. */
    private void copyTo(Path file, BatchJob job) {
        Map<Option, String> all = new HashMap<>(job.given());
        all.replaceAll(
                (option, text) -> option.kind() == Option.Kind.IMAGE ? OpenImages.fromAnywhere(option, text) : text);
        all.putAll(options);
        if (!BatchSummary.isOtherFile(file, "# " + COMMENT)) {
            OutputFiles.write(file, out -> out.write(SettingsFile.text(job.tool, all, COMMENT)));
        }
    }

    private void write(Path path) {
        Map<String, String> named = new LinkedHashMap<>();
        options.forEach((option, text) -> named.put(option.name(), text));
        Map<String, Object> json = new LinkedHashMap<>();
        json.put("format", FORMAT);
        json.put("voxel", setup.voxel());
        json.put("setup", setup.rest());
        json.put("sample", sample);
        json.put("options", named);
        OutputFiles.write(path, out -> out.write(Json.bytes(json)));
    }

    private static SharedSettings read(Path path, Tool tool) {
        return BatchRecord.read(path, FORMAT, json -> {
            Map<Option, String> options = new LinkedHashMap<>();
            json.getAsJsonObject("options")
                    .asMap()
                    .forEach((name, text) -> options.put(tool.find(name).orElseThrow(), text.getAsString()));
            return new SharedSettings(
                    new Setup(json.get("voxel").getAsString(), json.get("setup").getAsString()),
                    json.getAsJsonObject("sample").entrySet().stream()
                            .collect(Collectors.toMap(
                                    Map.Entry::getKey, entry -> entry.getValue().getAsString())),
                    options);
        });
    }
}
