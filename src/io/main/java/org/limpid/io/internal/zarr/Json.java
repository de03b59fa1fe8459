package org.limpid.io.internal.zarr;

import com.google.gson.JsonElement;
import com.google.gson.JsonNull;
import com.google.gson.JsonObject;
import com.google.gson.JsonParseException;
import com.google.gson.JsonParser;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import org.limpid.io.internal.file.Limits;
import org.limpid.restore.BadInputException;

/** A value in a JSON file, which may be missing. One of the wrong kind is refused by its name. */
record Json(String name, JsonElement value) {
    /** Missing, if there is no such file. */
    static Json read(Path file) throws IOException {
        String name = file.getFileName().toString();
        try {
            return new Json(
                    name, Files.isRegularFile(file) ? JsonParser.parseString(Limits.text(file)) : JsonNull.INSTANCE);
        } catch (JsonParseException e) {
            throw new BadInputException("its " + name + " is truncated, or is not JSON", e);
        }
    }

    boolean exists() {
        return !value.isJsonNull();
    }

    Json get(String key) {
        return new Json(
                key, value instanceof JsonObject object && object.has(key) ? object.get(key) : JsonNull.INSTANCE);
    }

    Json or(Json other) {
        return exists() ? this : other;
    }

    /** Empty if it is missing. */
    List<Json> list() {
        if (exists() && !value.isJsonArray()) {
            throw refusal();
        }
        return exists()
                ? value.getAsJsonArray().asList().stream()
                        .map(item -> new Json(name, item))
                        .toList()
                : List.of();
    }

    /** Takes what stands for a value that is missing, or is no text or number. */
    String text(String absent) {
        return value.isJsonPrimitive() ? value.getAsString() : absent;
    }

    /** Whole numbers that are not negative. */
    int[] counts() {
        if (!exists() || !list().stream().allMatch(item -> item.text("").matches("\\d{1,9}"))) {
            throw refusal();
        }
        return list().stream().mapToInt(item -> Integer.parseInt(item.text(""))).toArray();
    }

    BadInputException refusal() {
        return new BadInputException(
                value.isJsonPrimitive()
                        ? "its " + name + ", \"" + text("") + "\", is not supported"
                        : "its metadata hold no valid " + name);
    }
}
