package org.limpid.plugins.internal.option;

import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import org.limpid.restore.BadInputException;

/**
 * The options string of a macro: {@code key=value}, {@code key=[a value]}, {@code key='a value'}, or a switch's key
 * alone. ImageJ's own parser finds noise= inside read_noise=, and cannot tell that a key is unknown.
 */
public final class MacroOptions {
    private static final String BLANK = "[\\s\\p{Z}\\p{Cf}]";
    private static final Pattern KEY = Pattern.compile(BLANK + "*([^=" + BLANK + "]*)(=?)");
    private static final Pattern PLAIN_VALUE = Pattern.compile("[^" + BLANK + "]*");
    private static final Pattern AFTER_VALUE = Pattern.compile(BLANK + "*$|" + BLANK + "+[\\w-]+(=|" + BLANK + "|$)");

    private MacroOptions() {}

    /** The text given for each option. */
    public static Map<Option, String> parse(String text, List<Option> options) {
        Map<Option, String> given = new LinkedHashMap<>();
        Matcher key = KEY.matcher(text);
        for (int at = 0; key.region(at, text.length()).lookingAt() && key.start(1) < text.length(); ) {
            Option option = find(key.group(1), options);
            at = key.end();
            String value = "true";
            if (!key.group(2).isEmpty()) {
                boolean quoted = text.startsWith("[", at) || text.startsWith("'", at);
                int end = quoted ? closing(text, at, option) + 1 : plainEnd(text, at);
                value = quoted ? text.substring(at + 1, end - 1) : text.substring(at, end);
                at = end;
            } else if (option.kind() != Option.Kind.SWITCH) {
                throw new BadInputException(
                        option.key() + " needs a value. Write " + option.key() + "=value, without spaces.");
            }
            if (given.put(option, value) != null) {
                throw new BadInputException(option.key() + " is given twice.");
            }
        }
        return given;
    }

    /** The reverse of {@link #parse}. */
    public static String text(Map<Option, String> given) {
        String text = given.entrySet().stream()
                .map(entry -> entry.getKey().key() + "=" + quote(entry.getValue()))
                .collect(Collectors.joining(" "));
        if (!parse(text, List.copyOf(given.keySet())).equals(given)) {
            throw new BadInputException(
                    "The brackets in " + text + " cannot be told from those of the options. Rename the file.");
        }
        return text;
    }

    /** The value as it must stand after the equals sign. */
    public static String quote(String value) {
        boolean plain = !value.startsWith("[") && !value.startsWith("'") && plainEnd(value, 0) == value.length();
        return plain ? value : "[" + value + "]";
    }

    private static Option find(String key, List<Option> options) {
        return options.stream()
                .filter(option -> option.key().equals(key))
                .findFirst()
                .orElseThrow(() -> new BadInputException("There is no option \"" + key + "\". The options are "
                        + String.join(", ", options.stream().map(Option::key).toList())
                        + ". A value with spaces goes in square brackets."));
    }

    private static int plainEnd(String text, int start) {
        Matcher value = PLAIN_VALUE.matcher(text).region(start, text.length());
        return value.lookingAt() ? value.end() : start;
    }

    /** Titles may hold brackets, even unpaired. The value ends before a key, and if possible where they balance. */
    private static int closing(String text, int start, Option option) {
        char close = text.charAt(start) == '[' ? ']' : '\'';
        int unbalanced = -1;
        int depth = 1;
        for (int i = start + 1; i < text.length(); i++) {
            depth += text.charAt(i) == close ? -1 : close == ']' && text.charAt(i) == '[' ? 1 : 0;
            if (text.charAt(i) == close
                    && AFTER_VALUE.matcher(text).region(i + 1, text.length()).lookingAt()) {
                if (depth <= 0) {
                    return i;
                }
                unbalanced = unbalanced < 0 ? i : unbalanced;
            }
        }
        if (unbalanced < 0) {
            throw new BadInputException("The value of " + option.key() + " must end with " + close
                    + ", followed by a space and the next key, or by nothing.");
        }
        return unbalanced;
    }
}
