package org.limpid.plugins.internal.batch;

import java.io.IOException;
import java.io.InputStream;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.TreeMap;
import java.util.TreeSet;
import java.util.function.Function;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.limpid.internal.imaging.halves.DetailSpectrum;
import org.limpid.internal.run.Words;
import org.limpid.io.internal.file.OutputFiles;
import org.limpid.plugins.internal.report.ChannelSummary;
import org.limpid.plugins.internal.report.Numbers;
import org.limpid.restore.Verdict;

/** The table of a batch, with a row for each file. */
public final class BatchSummary {
    /** What became of a file. */
    public enum Status {
        DONE,
        /** Done by an earlier run. */
        KEPT,
        FAILED,
        /** Not reached yet. */
        WAITING
    }

    /**
     * One input.
     *
     * @param thumbnail the file of its picture, which may not exist
     */
    record Row(BatchInput input, Status status, Optional<BatchRecord> record, String error, Optional<Path> thumbnail) {
        List<ChannelSummary> channels() {
            return record.map(done -> done.found().channels()).orElse(List.of());
        }

        Optional<Setup> setup() {
            return record.flatMap(done -> done.found().setup());
        }

        List<DetailSpectrum> spectra() {
            return record.map(done -> done.found().spectra()).orElse(List.of());
        }

        Optional<Double> figure(String name) {
            return record.map(done -> done.found().figures().get(name));
        }

        /** The paths of its results from the output folder. */
        List<String> outputs() {
            return record.stream()
                    .flatMap(done -> done.outputs().keySet().stream())
                    .map(name -> input.folder() + name)
                    .toList();
        }
    }

    /** The figure of a 16-bit result. */
    static final String SCALE = "scale";

    static final String START = "\ufefffile,status,output,seconds,";

    private final Map<BatchInput, Row> rows = new LinkedHashMap<>();
    private final List<String> figures;
    private final boolean restores;

    /** That of the files which share their settings. */
    private Optional<Setup> shared = Optional.empty();

    BatchSummary(List<BatchInput> inputs, BatchJob job) {
        figures = job.figures();
        restores = job.tool.restores();
        inputs.forEach(
                input -> rows.put(input, new Row(input, Status.WAITING, Optional.empty(), "", Optional.empty())));
    }

    void share(Setup setup) {
        shared = Optional.of(setup);
    }

    void finished(BatchInput input, Status status, BatchRecord record, Path thumbnail) {
        rows.put(input, new Row(input, status, Optional.of(record), "", Optional.of(thumbnail)));
    }

    void failed(BatchInput input, String error) {
        rows.put(input, new Row(input, Status.FAILED, Optional.empty(), error, Optional.empty()));
    }

    public long count(Status status) {
        return rows.values().stream().filter(row -> row.status == status).count();
    }

    List<Row> rows() {
        return List.copyOf(rows.values());
    }

    /** For each row that has any: what speaks against it, and shows only beside the others. */
    Map<BatchInput, String> oddities() {
        return Oddities.of(rows(), shared);
    }

    /** The gravest of a row's channels; empty if it has none. */
    static Optional<Verdict> verdict(Row row, Map<BatchInput, String> oddities) {
        return Stream.concat(
                        row.channels().stream()
                                .map(channel ->
                                        Verdict.valueOf(channel.verdict().toUpperCase(Locale.ROOT))),
                        oddities.containsKey(row.input) ? Stream.of(Verdict.DOUBTFUL) : Stream.empty())
                .max(Comparator.naturalOrder());
    }

    /** What speaks against comparing the results. */
    List<String> warnings() {
        List<String> warnings = new ArrayList<>();
        Map<Integer, Set<String>> priors = new TreeMap<>();
        rows.values()
                .forEach(row -> row.channels()
                        .forEach(channel -> priors.computeIfAbsent(channel.channel(), key -> new TreeSet<>())
                                .add(channel.prior())));
        priors.forEach((channel, names) -> {
            if (names.size() > 1 && shared.isEmpty()) {
                warnings.add(
                        "The files got different priors" + (priors.size() > 1 ? " in channel " + channel : "") + " ("
                                + String.join(", ", names)
                                + "), so their intensities do not compare. Give one prior, or for deconvolve choose tuning shared.");
            }
        });
        if (rows.values().stream()
                        .flatMap(row -> row.figure(SCALE).stream())
                        .distinct()
                        .count()
                > 1) {
            warnings.add(
                    "The 16-bit results have different scales, which the table lists. Multiply by them before you compare stored numbers, or choose type float.");
        }
        return warnings;
    }

    /** Whether there is a file that does not begin as one of Limpid's does. */
    static boolean isOtherFile(Path path, String beginning) {
        byte[] start = beginning.getBytes(StandardCharsets.UTF_8);
        try (InputStream in = Files.newInputStream(path)) {
            return !Arrays.equals(in.readNBytes(start.length), start);
        } catch (IOException e) {
            return Files.exists(path);
        }
    }

    /** As CSV in UTF-8, with the mark at its start by which spreadsheets know that. New columns go to the end. */
    void write(Path path) {
        boolean scaled =
                rows.values().stream().anyMatch(row -> row.figure(SCALE).isPresent());
        Map<BatchInput, String> oddities = oddities();
        StringBuilder text = new StringBuilder(START);
        figures.forEach(figure -> text.append(figure).append(','));
        text.append("warnings,error" + (restores ? ",verdict,prior,weight,iterations" : "")
                + (scaled ? "," + SCALE : "") + "\r\n");
        for (Row row : rows.values()) {
            List<String> cells = new ArrayList<>(List.of(name(row.input.name()), Words.of(row.status)));
            cells.add(row.outputs().stream().findFirst().map(BatchSummary::name).orElse(""));
            cells.add(row.record
                    .map(done -> String.format(Locale.ROOT, "%.1f", done.seconds()))
                    .orElse(""));
            figures.forEach(figure -> cells.add(row.figure(figure)
                    .map(value -> String.format(Locale.ROOT, "%.6g", value))
                    .orElse("")));
            cells.add(message(Stream.concat(
                            row.record.stream().flatMap(done -> done.warnings().stream()),
                            Stream.ofNullable(oddities.get(row.input)))
                    .collect(Collectors.joining(" "))));
            cells.add(message(row.error));
            if (restores) {
                cells.add(verdict(row, oddities).map(Verdict::toString).orElse(""));
                cells.add(ofChannels(row, ChannelSummary::prior));
                cells.add(ofChannels(row, ChannelSummary::weight));
                cells.add(ofChannels(row, channel -> Integer.toString(channel.iterations())));
            }
            if (scaled) {
                cells.add(row.figure(SCALE).map(Numbers::text).orElse(""));
            }
            text.append(String.join(",", cells)).append("\r\n");
        }
        OutputFiles.write(path, out -> out.write(text.toString().getBytes(StandardCharsets.UTF_8)));
    }

    /** Some spreadsheets take spaces for marks between thousands, and slashes for a date. */
    private static String ofChannels(Row row, Function<ChannelSummary, String> figure) {
        return row.channels().stream()
                .map(figure)
                .filter(text -> !text.isEmpty())
                .collect(Collectors.joining(" | "));
    }

    /** A spreadsheet would take =1+1.tif for a formula, and a folder 1-2 for a date. After ./ each is text, and still its path. */
    private static String name(String file) {
        return quoted(file.matches("(?s)\\p{L}.*\\.\\p{L}\\w*") ? file : "./" + file);
    }

    private static String message(String words) {
        return words.isEmpty() ? "" : quoted(words.matches("(?s)[\\p{L}\\d].*") ? words : "'" + words);
    }

    /** Where the semicolon parts cells, what follows one inside a text would begin a cell. */
    private static String quoted(String text) {
        return '"' + text.replace("\"", "\"\"").replaceAll("([;\\t\\r\\n])(?=[\\s\"]*[-=+@])", "$1'") + '"';
    }
}
