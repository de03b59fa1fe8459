package org.limpid.io.internal.ome;

import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** The vendor's own metadata, as lines "key = value". Bio-Formats puts the name of a series before the keys that are that series'. */
public final class OriginalMetadata {
    /** So many lines with one beginning are those of a series. */
    private static final int MANY = 20;

    private OriginalMetadata() {}

    public static String line(Object key, Object value) {
        return (key + " = " + value).replaceAll("\\p{Cc}+", " ").strip();
    }

    /** Those among the annotations of OME-XML. */
    static List<String> lines(OmeXml root) {
        return root.children("StructuredAnnotations").stream()
                .flatMap(all -> all.children("XMLAnnotation").stream())
                .flatMap(annotation -> annotation.children("Value").stream())
                .flatMap(value -> value.children("OriginalMetadata").stream())
                .flatMap(entry -> numbered(
                        entry.child("Key").map(OmeXml::content).orElse(""),
                        entry.child("Value").map(OmeXml::content).orElse("")))
                .sorted()
                .toList();
    }

    /** An annotation may have a list in brackets, where the reader numbers its keys. */
    private static Stream<String> numbered(String key, String value) {
        if (!value.startsWith("[") || !value.endsWith("]")) {
            return Stream.of(line(key, value));
        }
        String[] values = value.substring(1, value.length() - 1).split(", ", -1);
        return IntStream.range(0, values.length)
                .mapToObj(i -> line(key + (values.length > 1 ? " #" + (i + 1) : ""), values[i]));
    }

    /** The key of a line, without its number. */
    static String subject(String line) {
        return key(line).replaceFirst(" #\\d+$", "");
    }

    /** The lines of the whole file and of one series, without its name. An export need not name the other series, so they are known by having the same keys. */
    static List<String> ofSeries(List<String> lines, String name) {
        String prefix = name + " ";
        Set<String> own = lines.stream()
                .filter(line -> line.startsWith(prefix) && line.indexOf(" = ") > prefix.length())
                .map(line -> key(line).substring(prefix.length()))
                .collect(Collectors.toSet());
        Set<String> others = new HashSet<>();
        for (String line : own.isEmpty() ? List.<String>of() : lines) {
            String key = key(line);
            for (int space = key.indexOf(' ', 1); space > 0; space = key.indexOf(' ', space + 1)) {
                if (!prefix.equals(key.substring(0, space + 1)) && own.contains(key.substring(space + 1))) {
                    others.add(key.substring(0, space + 1));
                }
            }
        }
        // A key of several words may end in another key, but what stands before a series' keys stands before many.
        int enough = Math.min(MANY, (own.size() + 1) / 2);
        others.removeIf(other -> lines.stream()
                        .filter(line -> line.startsWith(other))
                        .limit(enough)
                        .count()
                < enough);
        return lines.stream()
                .filter(line -> others.stream()
                        .noneMatch(other ->
                                line.startsWith(other) && !(line.startsWith(prefix) && prefix.startsWith(other))))
                .map(line -> line.startsWith(prefix) && line.indexOf(" = ") > prefix.length()
                        ? line.substring(prefix.length())
                        : line)
                .toList();
    }

    private static String key(String line) {
        return line.split(" = ", 2)[0];
    }
}
