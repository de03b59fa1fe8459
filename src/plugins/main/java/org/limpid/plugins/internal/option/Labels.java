package org.limpid.plugins.internal.option;

import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.regex.MatchResult;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Collectors;

/** Puts a message in the words of the dialog: an option is called by its field's label. */
public final class Labels {
    /** The words before which, and after which, a word is an option's name rather than plain English. */
    private static final String LEADS =
            "(?:[Tt]he option|[Gg]ive(?: the)?|[Tt]urn on|[Rr]aise|[Ll]ower|[Cc]hoose|[Ll]eave|lacks|exceed|sign of|Check|Without) ";

    private static final String FOLLOWS =
            " (?:\\(|must|lists|names|needs|cannot|is (?:ambiguous|read|missing|in nano|-?\\d)|has no effect|none\\b|float\\b|shared\\b|mixed\\b)";

    /** Quoted text and paths, which stay as they are. */
    private static final String VERBATIM = "\"[^\"]*\"|\\S*[/\\\\]\\S*|\\S+\\.\\w+";

    private Labels() {}

    public static String in(String message, Tool tool) {
        return pattern(tool)
                .matcher(message)
                .replaceAll(found -> Matcher.quoteReplacement(option(found, tool)
                        .map(option -> "\u201c" + shortLabel(option) + "\u201d")
                        .orElse(found.group())));
    }

    /** The options that a message names. */
    public static List<Option> named(String message, Tool tool) {
        return pattern(tool)
                .matcher(message)
                .results()
                .flatMap(found -> option(found, tool).stream())
                .distinct()
                .toList();
    }

    /** Without the unit or the key in its brackets. */
    public static String shortLabel(Option option) {
        return option.label().replaceFirst(" \\(.*\\)$", "");
    }

    private static Optional<Option> option(MatchResult found, Tool tool) {
        return found.group(1) == null ? tool.find(found.group().replace('_', '-')) : Optional.empty();
    }

    private static Pattern pattern(Tool tool) {
        List<String> names = tool.options().stream()
                .map(Option::name)
                .sorted(Comparator.comparing(String::length).reversed())
                .toList();
        String any = "(?:" + String.join("|", names).replace("-", "[-_]") + ")";
        // Those that are no English words are names wherever they stand.
        String coined = names.stream()
                .filter(name -> name.matches(".*-.*|na|psf|recenter|steplength"))
                .map(name -> name.replace("-", "[-_]"))
                .collect(Collectors.joining("|", "(?:(?!)|", "|(?!))"));
        return Pattern.compile("(" + VERBATIM + ")|(?<![\\w-])(?:" + coined.replace("||", "|") + "|(?<=" + LEADS + ")"
                + any + "|(?<!(?:[Tt]he|[Aa]n?|[Tt]his|[Ii]ts|read) )" + any + "(?=" + FOLLOWS + "))(?![\\w-])");
    }
}
