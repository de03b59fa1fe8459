package org.limpid.plugins.internal;

import com.google.gson.GsonBuilder;
import com.google.gson.JsonArray;
import com.google.gson.JsonObject;
import com.google.gson.JsonPrimitive;
import ij.ImagePlus;
import java.io.IOException;
import java.io.OutputStream;
import java.math.BigDecimal;
import java.nio.charset.StandardCharsets;
import java.util.List;
import java.util.stream.Collectors;
import org.limpid.restore.Restoration;

/** The record of a run: as lines for the image's info, and as the JSON that docs/files.md describes. */
public final class Report {
    /** Raised when a field is removed or changes its meaning. Adding one does not raise it. */
    private static final int FORMAT = 1;

    private final JsonObject root = new JsonObject();
    private final JsonArray warnings = new JsonArray();
    private final JsonArray volumes = new JsonArray();
    private final StringBuilder info = new StringBuilder();

    /** The mask may be null. */
    public Report(String command, ImagePlus image, ImagePlus psf, ImagePlus mask) {
        root.addProperty("format", FORMAT);
        describe("version", Tool.version());
        describe("command", command);
        describe("image", image.getTitle());
        describe("psf", psf.getTitle());
        if (mask != null) {
            describe("mask", mask.getTitle());
        }
        root.add("warnings", warnings);
        root.add("volumes", volumes);
    }

    public void writeJson(OutputStream out) throws IOException {
        String json = new GsonBuilder()
                .setPrettyPrinting()
                .disableHtmlEscaping()
                .create()
                .toJson(root);
        out.write((json + "\n").getBytes(StandardCharsets.UTF_8));
    }

    /** Records a warning about the whole image. */
    void warn(String warning) {
        warnings.add(warning);
    }

    /** Records the result for a channel and a time point, both counted from 0. */
    void add(int channel, int frame, Restoration restored) {
        JsonObject settings = new JsonObject();
        restored.settings().forEach((name, value) -> settings.add(name, typed(value)));
        JsonArray objective = new JsonArray();
        restored.objective().forEach(objective::add);
        JsonObject volume = new JsonObject();
        volume.addProperty("channel", channel + 1);
        volume.addProperty("frame", frame + 1);
        volume.add("settings", settings);
        volume.addProperty("iterations", restored.iterations());
        volume.addProperty("converged", restored.converged());
        volume.add("warnings", array(restored.warnings()));
        volume.add("notes", array(restored.notes()));
        volume.add("objective", objective);
        volumes.add(volume);
        addInfo(
                "c" + (channel + 1) + "_t" + (frame + 1),
                restored.settings().entrySet().stream()
                        .map(setting -> setting.getKey().replace('-', '_') + "=" + setting.getValue())
                        .collect(Collectors.joining(" ")));
    }

    /** Lines of the form key = value, which the macro function getInfo reads if the key has no dot. */
    String info() {
        return info.toString();
    }

    private void describe(String key, String value) {
        root.addProperty(key, value);
        addInfo(key, value);
    }

    private void addInfo(String key, String value) {
        info.append("Limpid_").append(key).append(" = ").append(value).append('\n');
    }

    private static JsonPrimitive typed(String value) {
        if (value.equals("true") || value.equals("false")) {
            return new JsonPrimitive(Boolean.parseBoolean(value));
        }
        return value.matches("-?\\d.*")
                ? new JsonPrimitive(new BigDecimal(value.replace(".0E", "E")))
                : new JsonPrimitive(value);
    }

    private static JsonArray array(List<String> texts) {
        JsonArray array = new JsonArray();
        texts.forEach(array::add);
        return array;
    }
}
