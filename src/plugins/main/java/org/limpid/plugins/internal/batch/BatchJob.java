package org.limpid.plugins.internal.batch;

import ij.ImagePlus;
import java.math.BigDecimal;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Collections;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.TreeMap;
import java.util.UUID;
import java.util.stream.Collectors;
import org.limpid.internal.imaging.halves.DetailSpectrum;
import org.limpid.io.internal.Checksums;
import org.limpid.io.internal.ImageFiles;
import org.limpid.io.internal.ImageOutput;
import org.limpid.io.internal.file.OutputFiles;
import org.limpid.io.internal.imagej.Hyperstack;
import org.limpid.io.internal.imagej.ReadOptions;
import org.limpid.plugins.internal.host.Host;
import org.limpid.plugins.internal.option.FileRun;
import org.limpid.plugins.internal.option.Invocation;
import org.limpid.plugins.internal.option.MacroOptions;
import org.limpid.plugins.internal.option.OpenImages;
import org.limpid.plugins.internal.option.Option;
import org.limpid.plugins.internal.option.Tool;
import org.limpid.plugins.internal.option.ValueLists;
import org.limpid.plugins.internal.report.ChannelSummary;
import org.limpid.plugins.internal.report.Numbers;
import org.limpid.plugins.internal.report.Report;

/** What a batch does with each file, and what it names the results. */
public final class BatchJob {
    final Tool tool;
    private final Map<Option, String> given;
    private final String format;
    private final String zarrVersion;
    private final boolean reports;

    /** The images that serve every file, by their names, once they have been opened. */
    private final Map<String, ImagePlus> shared = new HashMap<>();

    /** The files among them. */
    final List<Path> companions = new ArrayList<>();

    private String recipe;
    private List<Object> lastRead = List.of();
    private String lastContents;

    /** What a run of the command yields besides its files. Only one that restores has a setup, and a spectrum for each of those channels. */
    record Done(
            Map<String, Double> figures,
            List<ChannelSummary> channels,
            Optional<Setup> setup,
            List<DetailSpectrum> spectra) {}

    /** Refuses options that are wrong whatever the file. */
    public BatchJob(String command, String options, String format, String zarrVersion, boolean reports) {
        tool = Tool.named(command);
        Map<Option, String> typed = MacroOptions.parse(Objects.toString(options, ""), passedOn(tool));
        typed.entrySet()
                .removeIf(entry -> entry.getKey().kind() == Option.Kind.IMAGE
                        && entry.getValue().isEmpty());
        given = check(tool, typed);

        this.format = format;
        this.zarrVersion = zarrVersion;
        this.reports = reports;
    }

    /** Returns the options with those of a file of settings in its place. */
    public static Map<Option, String> check(Tool tool, Map<Option, String> given) {
        Map<Option, String> trial = new HashMap<>(given);
        // Any name will do that could be written.
        tool.options().stream()
                .filter(Option::isResult)
                .forEach(result -> trial.put(
                        result,
                        Path.of(System.getProperty("java.io.tmpdir"), UUID.randomUUID() + ".lpd")
                                .toString()));
        Invocation invocation = tool.invocation(trial);
        Map<Option, String> all = new LinkedHashMap<>(invocation.given());
        invocation.requireImages(option -> option.isSubject() || all.containsKey(option));
        all.keySet().removeIf(option -> option.kind() == Option.Kind.FILE);
        return all;
    }

    /** The options of a command that are the same for every file. */
    public static List<Option> passedOn(Tool tool) {
        return tool.options().stream()
                .filter(option -> !option.isSubject() && !option.isFileToWrite())
                .toList();
    }

    /** Opens the images that the options name, and notes all that the results depend on. */
    void setUp(Host host) {
        Invocation defaults = tool.invocation();
        Map<String, String> facts = new TreeMap<>();
        given.forEach((option, text) -> {
            if (option.kind() == Option.Kind.IMAGE) {
                facts.put(
                        option.key(),
                        ValueLists.split(option, text).stream()
                                .map(name -> name.isEmpty() ? "" : share(option, name, host))
                                .collect(Collectors.joining(";")));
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
        shared.put(name, open.orElseGet(() -> ImageFiles.openForOften(Path.of(name), host)));
        return Checksums.of(new Hyperstack(shared.get(name)));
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
        tool.find("report")
                .filter(report -> reports)
                .ifPresent(report -> names.put(report, stem + (report.isPage() ? ".html" : ".json")));

        return names;
    }

    /** The names of all files that a run writes. */
    List<String> files(String stem) {
        List<String> files = new ArrayList<>(names(stem).values());
        if (reports && tool.restores()) {
            files.add(stem + ".json");
        }
        return files;
    }

    /** The options that were given for all files. */
    Map<Option, String> given() {
        return Collections.unmodifiableMap(given);
    }

    /** The checksum of an input's file, whose stamp it takes. The series of a file follow each other, and share it. */
    String contents(BatchInput input, String stamp) {
        List<Object> version = List.of(input.file(), stamp);
        if (!input.further() || !version.equals(lastRead)) {
            lastContents = Checksums.contents(input.file());
            lastRead = version;
        }
        return lastContents;
    }

    /** Whether each series of a file is an input. */
    boolean takesEverySeries() {
        return tool.find("series")
                .filter(series -> Numbers.isWord(given.getOrDefault(series, Numbers.AUTO), Numbers.AUTO))
                .isPresent();
    }

    ReadOptions reading(BatchInput input) {
        Map<Option, String> options = options(input, Map.of());
        options.keySet().removeIf(option -> !option.isReading());
        return tool.reading(options);
    }

    /** Opens an input, with further options that win over the given ones. */
    Invocation open(BatchInput input, Map<Option, String> further, Host host) {
        return new FileRun(tool, options(input, further), Map.of(), false).open(shared, host);
    }

    private Map<Option, String> options(BatchInput input, Map<Option, String> further) {
        Map<Option, String> options = new LinkedHashMap<>(given);
        options.putAll(further);
        options.put(tool.subject().orElseThrow(), input.file().toString());
        if (input.series() > 0) {
            options.put(tool.option("series"), Integer.toString(input.series()));
        }
        return options;
    }

    /** Writes the results into a folder. Takes the settings that it shares with the other files, if any. */
    Done run(BatchInput input, Map<Option, String> tuned, String stem, Path folder, Host host) {
        Map<Option, String> options = options(input, tuned);
        Map<Option, ImageOutput> images = new LinkedHashMap<>();
        names(stem).forEach((option, name) -> {
            if (option.kind() == Option.Kind.FILE) {
                options.put(option, folder.resolve(name).toString());
            } else {
                images.put(option, new ImageOutput(folder.resolve(name), zarrVersion));
            }
        });
        FileRun run = new FileRun(tool, options, images, false);
        if (!tuned.isEmpty()) {
            run.invocation().describe("tuning", SharedSettings.SHARED);
        }
        Invocation done = run.run(shared, host, file -> {});
        Map<String, Double> figures = new LinkedHashMap<>();
        done.figures().forEach((figure, value) -> figures.put(figure.name(), value));
        done.scale().ifPresent(scale -> figures.put(BatchSummary.SCALE, scale));
        done.report()
                .filter(report -> reports)
                .ifPresent(report -> OutputFiles.write(folder.resolve(stem + ".json"), report::writeJson));
        List<ChannelSummary> channels = done.report().map(Report::summaries).orElse(List.of());
        return new Done(figures, channels, setup(input), channels.isEmpty() ? List.of() : spectra(input, channels));
    }

    private List<DetailSpectrum> spectra(BatchInput input, List<ChannelSummary> channels) {
        Hyperstack image = new Hyperstack(ImageFiles.open(input.file(), reading(input), Host.SILENT));
        return channels.stream()
                .map(channel -> DetailSpectrum.of(image.source(channel.channel() - 1, image.frames() / 2)))
                .toList();
    }

    /** Empty unless the command restores. */
    Optional<Setup> setup(BatchInput input) {
        return tool.restores() ? Optional.of(Setup.of(tool, open(input, Map.of(), Host.SILENT))) : Optional.empty();
    }

    /** The figures that its table has columns for. */
    List<String> figures() {
        return tool.outputs().stream()
                .filter(figure -> figure.kind() == Option.Kind.NUMBER)
                .map(Option::name)
                .toList();
    }
}
