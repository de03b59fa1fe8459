package org.limpid.io.internal.file;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.TreeMap;
import java.util.regex.Pattern;
import java.util.stream.Stream;

/** The entries of a folder, in the order in which a person would count them. */
public final class Folders {
    private static final Pattern DIGITS = Pattern.compile("[0-9]+");

    /** More than the digits of any number in a name. */
    private static final int PADDED = 24;

    private Folders() {}

    /** With z2 before z10, and without the hidden ones, which include those that macOS leaves on other disks. */
    public static List<Path> list(Path folder) throws IOException {
        Map<String, Path> sorted = new TreeMap<>();
        try (Stream<Path> entries = Files.list(folder)) {
            entries.forEach(entry -> {
                String name = entry.getFileName().toString();
                if (!name.startsWith(".")) {
                    sorted.put(padded(name) + "\0" + entry.toUri().getRawPath(), entry);
                }
            });
        }
        return List.copyOf(sorted.values());
    }

    /** The name without its ending, be that .tif or .ome.zarr. */
    public static String stem(String name) {
        return name.replaceFirst("(?i)(?<=.)(\\.ome)?\\.[a-z][a-z0-9]{1,3}$", "");
    }

    private static String padded(String name) {
        return DIGITS.matcher(name.toLowerCase(Locale.ROOT))
                .replaceAll(number ->
                        "0".repeat(Math.max(0, PADDED - number.group().length())) + number.group());
    }
}
