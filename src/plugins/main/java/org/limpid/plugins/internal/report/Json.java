package org.limpid.plugins.internal.report;

import com.google.gson.GsonBuilder;
import com.google.gson.JsonArray;
import com.google.gson.JsonElement;
import com.google.gson.JsonObject;
import com.google.gson.JsonPrimitive;
import java.math.BigDecimal;
import java.nio.charset.StandardCharsets;
import java.util.List;
import java.util.Map;

/** What all of Limpid's JSON files have in common. */
public final class Json {
    private Json() {}

    /** Those of a whole file. */
    public static byte[] bytes(Object tree) {
        String text = new GsonBuilder()
                .setPrettyPrinting()
                .disableHtmlEscaping()
                .create()
                .toJson(tree);
        return (text + "\n").getBytes(StandardCharsets.UTF_8);
    }

    public static List<String> texts(JsonObject object, String name) {
        return object.getAsJsonArray(name).asList().stream()
                .map(JsonElement::getAsString)
                .toList();
    }

    /** Numbers and switches are stored as such. */
    static JsonObject typed(Map<String, String> settings) {
        JsonObject typed = new JsonObject();
        settings.forEach((name, value) -> typed.add(name, typed(value)));
        return typed;
    }

    private static JsonPrimitive typed(String value) {
        if (value.equals("true") || value.equals("false")) {
            return new JsonPrimitive(Boolean.parseBoolean(value));
        }
        return value.matches("-?\\d[^x]*")
                ? new JsonPrimitive(new BigDecimal(value.replace(".0E", "E")))
                : new JsonPrimitive(value);
    }

    static JsonArray array(List<String> texts) {
        JsonArray array = new JsonArray();
        texts.forEach(array::add);
        return array;
    }
}
