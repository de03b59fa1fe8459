package org.limpid.plugins.internal.batch;

import com.google.gson.JsonElement;
import com.google.gson.JsonObject;
import com.google.gson.JsonParser;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.limpid.io.internal.Checksums;
import org.limpid.io.internal.file.OutputFiles;
import org.limpid.plugins.internal.report.Report;
import org.limpid.restore.BadInputException;

/**
 * That one file of a batch is finished. docs/batch.md describes its JSON.
 *
 * @param source the input's size and time, by which a change to it shows
 * @param outputs the same for each of its results, by their names
 */
record BatchRecord(
        String file,
        String source,
        String recipe,
        Map<String, String> outputs,
        double seconds,
        Map<String, Double> figures,
        List<String> warnings) {
    private static final int FORMAT = 1;

    static BatchRecord read(Path path) {
        try {
            JsonObject json = JsonParser.parseString(Files.readString(path)).getAsJsonObject();
            if (json.get("format").getAsInt() > FORMAT) {
                throw new BadInputException(
                        "Cannot read " + path + ": a later version of Limpid wrote it. Go on with that version.");
            }
            Map<String, Double> figures = new LinkedHashMap<>();
            json.getAsJsonObject("figures")
                    .asMap()
                    .forEach((name, value) -> figures.put(name, Double.valueOf(value.getAsString())));
            Map<String, String> outputs = new LinkedHashMap<>();
            json.getAsJsonObject("outputs").asMap().forEach((name, stamp) -> outputs.put(name, stamp.getAsString()));
            if (outputs.keySet().stream()
                    .anyMatch(name -> name.matches("(?s)|\\..*|.*/.*")
                            || Path.of(name).getNameCount() != 1
                            || Path.of(name).isAbsolute())) {
                throw new IOException("an output that is no plain name");
            }
            return new BatchRecord(
                    json.get("file").getAsString(),
                    json.get("source").getAsString(),
                    json.get("recipe").getAsString(),
                    outputs,
                    json.get("seconds").getAsDouble(),
                    figures,
                    texts(json, "warnings"));
        } catch (BadInputException e) {
            throw e;
        } catch (IOException | RuntimeException e) {
            throw new BadInputException(
                    "Cannot read " + path + ": it is damaged. Delete it and its results to have them made again.", e);
        }
    }

    private static List<String> texts(JsonObject json, String name) {
        return json.getAsJsonArray(name).asList().stream()
                .map(JsonElement::getAsString)
                .toList();
    }

    /** Whether its results are all in a folder, with their sizes. Their times may be those of a copy. */
    boolean isWholeIn(Path folder) {
        return outputs.entrySet().stream()
                .allMatch(output -> Files.exists(folder.resolve(output.getKey()))
                        && Checksums.stamp(folder.resolve(output.getKey()))
                                .startsWith(output.getValue().replaceFirst("@.*", "@")));
    }

    void write(Path path) {
        Map<String, Object> json = new LinkedHashMap<>();
        json.put("format", FORMAT);
        json.put("file", file);
        json.put("source", source);
        json.put("recipe", recipe);
        json.put("outputs", outputs);
        json.put("seconds", seconds);
        // As text, since JSON has no infinity.
        Map<String, String> texts = new LinkedHashMap<>();
        figures.forEach((name, value) -> texts.put(name, value.toString()));
        json.put("figures", texts);
        json.put("warnings", warnings);
        OutputFiles.write(path, out -> out.write(Report.json(json)));
    }
}
