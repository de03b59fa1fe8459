package org.limpid.plugins.internal.batch;

import ij.ImagePlus;
import java.math.BigDecimal;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.TreeMap;
import java.util.UUID;
import java.util.stream.Collectors;
import org.limpid.io.internal.Checksums;
import org.limpid.io.internal.ImageFiles;
import org.limpid.io.internal.ImageOutput;
import org.limpid.io.internal.imagej.Hyperstack;
import org.limpid.plugins.internal.host.Host;
import org.limpid.plugins.internal.option.FileRun;
import org.limpid.plugins.internal.option.Invocation;
import org.limpid.plugins.internal.option.MacroOptions;
import org.limpid.plugins.internal.option.OpenImages;
import org.limpid.plugins.internal.option.Option;
import org.limpid.plugins.internal.option.Tool;
import org.limpid.plugins.internal.report.Numbers;

/** What a batch does with each file, and what it names the results. */
public final class BatchJob {
    final Tool tool;
    private final Map<Option, String> given;
    private final String format;
    private final String zarrVersion;
    private final boolean reports;

    /** The images that serve every file, once they have been opened. */
    private final Map<Option, ImagePlus> shared = new HashMap<>();

    /** The files among them. */
    final List<Path> companions = new ArrayList<>();

    private String recipe;

    /** Refuses options that are wrong whatever the file. */
    public BatchJob(String command, String options, String format, String zarrVersion, boolean reports) {
        tool = Tool.named(command);
        given = MacroOptions.parse(Objects.toString(options, ""), passedOn(tool));
        given.entrySet()
                .removeIf(entry -> entry.getKey().kind() == Option.Kind.IMAGE
                        && entry.getValue().isEmpty());
        this.format = format;
        this.zarrVersion = zarrVersion;
        this.reports = reports;
        check(tool, given);
    }

    public static void check(Tool tool, Map<Option, String> given) {
        Map<Option, String> trial = new HashMap<>(given);
        // Any name will do that could be written.
        tool.options().stream()
                .filter(Option::isResult)
                .forEach(result -> trial.put(
                        result,
                        Path.of(System.getProperty("java.io.tmpdir"), UUID.randomUUID() + ".lpd")
                                .toString()));
        tool.invocation(trial).requireImages(option -> option.isSubject() || given.containsKey(option));
    }

    /** The options of a command that are the same for every file. */
    public static List<Option> passedOn(Tool tool) {
        return tool.options().stream()
                .filter(option -> !option.isSubject() && option.kind() != Option.Kind.FILE)
                .toList();
    }

    /** Opens the images that the options name, and notes all that the results depend on. */
    void setUp(Host host) {
        Invocation defaults = tool.invocation();
        Map<String, String> facts = new TreeMap<>();
        given.forEach((option, text) -> {
            if (option.kind() == Option.Kind.IMAGE) {
                facts.put(option.key(), share(option, text, host));
            } else if (!option.key().equals("threads") && !plain(text).equals(defaults.text(option))) {
                facts.put(option.key(), plain(text));
            }
        });
        recipe = facts.entrySet().stream()
                .map(fact -> " " + fact.getKey() + "=" + fact.getValue())
                .collect(Collectors.joining(
                        "",
                        tool.word(),
                        format.equals("tif")
                                ? ""
                                : " format=" + format + (format.endsWith("zarr") ? " " + zarrVersion : "")));
    }

    /** The same for 0.010 and 1e-2. */
    private static String plain(String text) {
        String word = Numbers.tidy(text);
        return word.matches("[+-]?\\d*\\.?\\d+(e[+-]?\\d{1,2})?") ? Numbers.text(new BigDecimal(word)) : word;
    }

    /** Returns a checksum, so that an image is known by its contents wherever it lies. */
    private String share(Option option, String name, Host host) {
        Optional<ImagePlus> open = OpenImages.find(option, name, host);
        if (open.isEmpty()) {
            companions.add(FileRun.real(Path.of(name)));
            if (option.readsItsOwnFile()) {
                return Checksums.of(Path.of(name));
            }
        }
        shared.put(option, open.orElseGet(() -> ImageFiles.openForOften(Path.of(name), host)));
        return Checksums.of(new Hyperstack(shared.get(option)));
    }

    /** The command and the options that differ from their defaults. */
    String recipe() {
        return recipe;
    }

    /** The names of the results, by the options and outputs that they are for. */
    Map<Option, String> names(String stem) {
        Map<Option, String> names = new LinkedHashMap<>();
        tool.options().stream().filter(Option::isResult).forEach(result -> names.put(result, stem + ".lpd"));
        if (names.isEmpty()) {
            tool.outputs().stream()
                    .filter(output -> output.kind() == Option.Kind.IMAGE)
                    .forEach(output -> names.put(
                            output,
                            stem + (names.isEmpty() ? "" : "-" + output.name().replace("-out", "")) + "." + format));
        }
        tool.options().stream()
                .filter(option -> reports && option.key().equals("report"))
                .forEach(report -> names.put(report, stem + ".json"));
        return names;
    }

    /** Writes the results into a folder, and returns the figures. */
    Map<String, Double> run(Path input, String stem, Path folder, Host host) {
        Map<Option, String> options = new LinkedHashMap<>(given);
        options.put(tool.subject().orElseThrow(), input.toString());
        Map<Option, ImageOutput> images = new LinkedHashMap<>();
        names(stem).forEach((option, name) -> {
            if (option.kind() == Option.Kind.FILE) {
                options.put(option, folder.resolve(name).toString());
            } else {
                images.put(option, new ImageOutput(folder.resolve(name), zarrVersion));
            }
        });
        Map<String, Double> figures = new LinkedHashMap<>();
        new FileRun(tool, options, images, false)
                .run(shared, host, file -> {})
                .figures()
                .forEach((figure, value) -> figures.put(figure.name(), value));
        return figures;
    }
}
