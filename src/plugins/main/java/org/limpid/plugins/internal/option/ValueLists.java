package org.limpid.plugins.internal.option;

import java.util.Arrays;
import java.util.List;
import java.util.regex.Pattern;
import org.limpid.plugins.internal.report.Numbers;

/** The text of an option that has a value for each channel, such as "460 520 610" or "tv;auto". */
public final class ValueLists {
    /** A comma parts two values only where it cannot be a decimal comma: 460,520 is two, and 520,5 is one. */
    private static final Pattern SEPARATOR = Pattern.compile(
            "\\s*[;/]\\s*|\\s*,?\\s+,?|(?<=\\d{3}),(?=\\d{3})|(?<=\\.\\d{1,9}),|,(?=\\d+\\.)|(?<=[a-z]\\d?),|,(?=[a-z])");

    /** Several commas in one word cannot all be decimal ones. */
    private static final Pattern BY_COMMAS = Pattern.compile("-?\\d+(,-?\\d+){2,}|-?\\d+,-\\d+");

    private ValueLists() {}

    /** The entries; the text itself if it is no list. */
    public static List<String> split(Option option, String text) {
        if (!option.isPerChannel()) {
            return List.of(text);
        } else if (option.kind() == Option.Kind.IMAGE) {
            return names(text);
        }
        String words = Numbers.tidy(text).replaceAll("(?<=\\d)\\s+(?=nm\\b)", "");
        // The frames of one channel may be joined by plus signs or commas.
        String[] parts = option.key().equals("frame")
                ? words.replaceAll("\\s*[+,]\\s*", "+").split("[;/\\s]+", -1)
                : BY_COMMAS.matcher(words).matches() ? words.split(",", -1) : SEPARATOR.split(words, -1);
        if (parts.length > 1 && Arrays.stream(parts).skip(1).anyMatch(part -> part.matches("0\\d+"))) {
            throw Numbers.refusal(option.name(), "written without marks between thousands", text);
        }
        return parts.length > 1 ? List.of(parts) : List.of(text);
    }

    /** The reverse of {@link #split}, as short as it can be. */
    public static String join(Option option, List<String> entries) {
        return entries.stream().distinct().count() == 1
                ? entries.get(0)
                : String.join(option.kind() == Option.Kind.IMAGE ? ";" : " ", entries);
    }

    /** Whether a number with a decimal comma may have been meant as a list of two. */
    static boolean mayBeTwo(String text) {
        return Numbers.tidy(text).matches("[1-9]\\d*,[1-9]\\d*");
    }

    /** A title or a file's name may itself hold a separator. An empty entry stands for no image. */
    private static List<String> names(String text) {
        if (OpenImages.isKnown(text)) {
            return List.of(text);
        }
        List<String> byCommas =
                Arrays.stream(text.split(",", -1)).map(String::strip).toList();
        return text.contains(";")
                ? Arrays.stream(text.split(";", -1)).map(String::strip).toList()
                : byCommas.stream().anyMatch(OpenImages::isKnown) ? byCommas : List.of(text);
    }
}
