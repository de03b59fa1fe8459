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
import java.util.Optional;
import java.util.function.Function;
import java.util.function.Predicate;
import org.limpid.internal.imaging.halves.DetailSpectrum;
import org.limpid.io.internal.Checksums;
import org.limpid.io.internal.file.OutputFiles;
import org.limpid.plugins.internal.report.ChannelSummary;
import org.limpid.plugins.internal.report.Json;
import org.limpid.plugins.internal.report.ReportPage;
import org.limpid.restore.BadInputException;

/**
 * That one file of a batch is finished. docs/batch.md describes its JSON.
 *
 * @param source the input's size and time
 * @param contents the input's checksum, by which it is known; empty in a record of the first release
 * @param outputs the size and time of each of its results, by their names
 */
record BatchRecord(
        String file,
        String source,
        String contents,
        String recipe,
        Map<String, String> outputs,
        double seconds,
        BatchJob.Done found,
        List<String> warnings) {
    private static final int FORMAT = 1;

    static BatchRecord read(Path path) {
        return read(path, FORMAT, json -> {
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
                throw new IllegalArgumentException("an output that is no plain name");
            }
            List<ChannelSummary> channels = !json.has("channels")
                    ? List.of()
                    : json.getAsJsonArray("channels").asList().stream()
                            .map(channel -> channel(channel.getAsJsonObject()))
                            .toList();
            Optional<Setup> setup = Optional.ofNullable(json.get("setup"))
                    .map(rest -> new Setup(json.get("voxel").getAsString(), rest.getAsString()));
            return new BatchRecord(
                    json.get("file").getAsString(),
                    json.get("source").getAsString(),
                    json.has("contents") ? json.get("contents").getAsString() : "",
                    json.get("recipe").getAsString(),
                    outputs,
                    json.get("seconds").getAsDouble(),
                    new BatchJob.Done(figures, channels, setup, json.has("spectra") ? spectra(json) : List.of()),
                    Json.texts(json, "warnings"));
        });
    }

    /** Reads any file of the state whose format is at most the given one. */
    static <T> T read(Path path, int format, Function<JsonObject, T> reader) {
        try {
            JsonObject json = JsonParser.parseString(Files.readString(path)).getAsJsonObject();
            if (json.get("format").getAsInt() > format) {
                throw new BadInputException(
                        "Cannot read " + path + ": a later version of Limpid wrote it. Go on with that version.");
            }
            return reader.apply(json);
        } catch (BadInputException e) {
            throw e;
        } catch (IOException | RuntimeException e) {
            throw new BadInputException(
                    "Cannot read " + path + ": it is damaged. Delete it and its results to have them made again.", e);
        }
    }

    private static List<DetailSpectrum> spectra(JsonObject json) {
        return json.getAsJsonArray("spectra").asList().stream()
                .map(bands -> new DetailSpectrum(bands.getAsJsonArray().asList().stream()
                        .map(JsonElement::getAsDouble)
                        .toList()))
                .toList();
    }

    private static ChannelSummary channel(JsonObject json) {
        return new ChannelSummary(
                json.get("channel").getAsInt(),
                json.get("verdict").getAsString(),
                Json.texts(json, "reasons"),
                json.get("prior").getAsString(),
                json.get("weight").getAsString(),
                json.get("iterations").getAsInt());
    }

    /** Whether it is of the input that has this stamp and this checksum. */
    boolean isOf(String stamp, String checksum) {
        return contents.isEmpty() ? source.equals(stamp) : contents.equals(checksum);
    }

    BatchRecord withContents(String checksum) {
        return new BatchRecord(file, source, checksum, recipe, outputs, seconds, found, warnings);
    }

    /** Whether its results are all in a folder, with their sizes. Their times may be those of a copy. */
    boolean isWholeIn(Path folder) {
        return outputs.entrySet().stream()
                .allMatch(output -> Files.exists(folder.resolve(output.getKey()))
                        && Checksums.stamp(folder.resolve(output.getKey()))
                                .startsWith(output.getValue().replaceFirst("@.*", "@")));
    }

    /** Whether it has as many results as are wanted. A page alone is not worth another run, and older states have none. */
    boolean covers(List<String> wanted) {
        Predicate<String> counts = name -> !ReportPage.isNamedAsPage(Path.of(name));
        return outputs.keySet().stream().filter(counts).count()
                >= wanted.stream().filter(counts).count();
    }

    void write(Path path) {
        Map<String, Object> json = new LinkedHashMap<>();
        json.put("format", FORMAT);
        json.put("file", file);
        json.put("source", source);
        json.put("contents", contents);
        json.put("recipe", recipe);
        json.put("outputs", outputs);
        json.put("seconds", seconds);
        // As text, since JSON has no infinity.
        Map<String, String> texts = new LinkedHashMap<>();
        found.figures().forEach((name, value) -> texts.put(name, value.toString()));
        json.put("figures", texts);
        json.put("warnings", warnings);
        json.put("channels", found.channels());
        found.setup().ifPresent(setup -> {
            json.put("voxel", setup.voxel());
            json.put("setup", setup.rest());
            json.put(
                    "spectra",
                    found.spectra().stream().map(DetailSpectrum::bands).toList());
        });
        OutputFiles.write(path, out -> out.write(Json.bytes(json)));
    }
}
