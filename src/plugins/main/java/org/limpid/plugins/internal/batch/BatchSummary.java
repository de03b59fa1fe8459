package org.limpid.plugins.internal.batch;

import java.io.IOException;
import java.io.InputStream;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import org.limpid.io.internal.file.OutputFiles;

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

    private record Row(Status status, Optional<BatchRecord> record, String error) {}

    private static final String START = "\ufefffile,status,output,seconds,";

    private final Map<String, Row> rows = new LinkedHashMap<>();
    private final List<String> figures;

    BatchSummary(List<String> files, List<String> figures) {
        this.figures = figures;
        files.forEach(file -> rows.put(file, new Row(Status.WAITING, Optional.empty(), "")));
    }

    void finished(String file, Status status, BatchRecord record) {
        rows.put(file, new Row(status, Optional.of(record), ""));
    }

    void failed(String file, String error) {
        rows.put(file, new Row(Status.FAILED, Optional.empty(), error));
    }

    public long count(Status status) {
        return rows.values().stream().filter(row -> row.status == status).count();
    }

    /** Whether there is a file that is no such table. */
    static boolean isOtherFile(Path path) {
        byte[] start = START.getBytes(StandardCharsets.UTF_8);
        try (InputStream in = Files.newInputStream(path)) {
            return !Arrays.equals(in.readNBytes(start.length), start);
        } catch (IOException e) {
            return Files.exists(path);
        }
    }

    /** As CSV in UTF-8, with the mark at its start by which spreadsheets know that. */
    void write(Path path) {
        StringBuilder text = new StringBuilder(START);
        figures.forEach(figure -> text.append(figure).append(','));
        text.append("warnings,error\r\n");
        rows.forEach((file, row) -> {
            List<String> cells =
                    new ArrayList<>(List.of(name(file), row.status.name().toLowerCase(Locale.ROOT)));
            cells.add(row.record
                    .flatMap(done -> done.outputs().keySet().stream().findFirst())
                    .map(BatchSummary::name)
                    .orElse(""));
            cells.add(row.record
                    .map(done -> String.format(Locale.ROOT, "%.1f", done.seconds()))
                    .orElse(""));
            figures.forEach(figure -> cells.add(row.record
                    .map(done -> done.figures().get(figure))
                    .map(value -> String.format(Locale.ROOT, "%.6g", value))
                    .orElse("")));
            cells.add(message(
                    row.record.map(done -> String.join(" ", done.warnings())).orElse("")));
            cells.add(message(row.error));
            text.append(String.join(",", cells)).append("\r\n");
        });
        OutputFiles.write(path, out -> out.write(text.toString().getBytes(StandardCharsets.UTF_8)));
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
