package org.limpid.plugins.internal.option;

import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import org.limpid.io.internal.text.TextLines;
import org.limpid.plugins.internal.report.Numbers;
import org.limpid.restore.BadInputException;

/** The text file of saved settings, which docs/settings.md describes. */
public final class SettingsFile {
    private static final int FORMAT = 1;
    private static final Pattern LINE = Pattern.compile("(?:--)?([\\w-]+)\\s*=\\s*(.*?)(?:\\s+#.*)?");
    private static final Pattern QUOTED = Pattern.compile("[\"'\u201c\u2018\\[](.*)[\"'\u201d\u2019\\]]");

    private final Path file;
    private final Tool tool;
    private final Map<String, Long> seen = new HashMap<>();
    private final Map<Option, String> options = new LinkedHashMap<>();
    private final List<String> passedOver = new ArrayList<>();

    /** The command that the file was saved from. */
    private Tool origin;

    private SettingsFile(Path file, Tool tool) {
        this.file = file;
        this.tool = tool;
        origin = tool;
    }

    /** The bytes of a file, with a comment at its head. */
    public static byte[] text(Tool tool, Map<Option, String> options, String comment) {
        StringBuilder text =
                new StringBuilder("# " + comment + "\nformat = " + FORMAT + "\ncommand = " + tool.word() + "\n");
        SavedSettings.savable(tool).stream().filter(options::containsKey).forEach(option -> {
            String value = options.get(option);
            boolean plain = !value.contains("#") && !QUOTED.matcher(value).matches();
            text.append(option.name() + " = " + (plain ? value : '"' + value + '"') + "\n");
        });
        return text.toString().getBytes(StandardCharsets.UTF_8);
    }

    static SavedSettings read(Path file, Tool tool) {
        return TextLines.read(file, new SettingsFile(file, tool)::parse);
    }

    private SavedSettings parse(TextLines lines) throws IOException {
        for (String line = lines.next(); line != null; line = lines.next()) {
            String text = line.replaceAll("\\p{Cf}", "").replaceAll("\\h", " ").strip();
            if (!text.isEmpty() && !text.startsWith("#")) {
                take(text, lines);
            }
        }
        if (seen.isEmpty()) {
            throw new BadInputException("it holds no settings");
        }
        List<String> notes = passedOver.isEmpty()
                ? List.of()
                : List.of("Of " + file.getFileName() + ", " + tool.word() + " does not use "
                        + String.join(", ", passedOver) + ".");
        return new SavedSettings(options, image -> new SavedSettings.Further(Map.of(), notes));
    }

    private void take(String text, TextLines lines) {
        Matcher parts = LINE.matcher(text);
        if (!parts.matches()) {
            throw lines.refusal("is not of the form key = value: " + TextLines.quoted(text));
        }
        String name = parts.group(1).toLowerCase(Locale.ROOT).replace('_', '-');
        Matcher whole = QUOTED.matcher(text.substring(parts.start(2)));
        Matcher quoted = whole.matches() ? whole : QUOTED.matcher(parts.group(2));
        String value = quoted.matches() ? quoted.group(1) : parts.group(2);
        Long before = seen.put(name, lines.number());
        if (before != null) {
            throw lines.refusal("sets " + name + " again, after line " + before);
        }
        try {
            switch (name) {
                case "format" -> checkFormat(value);
                case "command" -> origin = Tool.named(Numbers.tidy(value));
                default -> takeOption(name, value);
            }
        } catch (BadInputException e) {
            throw lines.refusal("is wrong: " + e.getMessage().replaceFirst("\\.$", ""));
        }
    }

    private static void checkFormat(String value) {
        if (Numbers.whole("format", value, "a whole number") > FORMAT) {
            throw new BadInputException("format " + value + " is that of a later version of Limpid. Use that version.");
        }
    }

    private void takeOption(String name, String value) {
        Optional<Option> option = tool.find(name).filter(SavedSettings.savable(tool)::contains);
        if (option.isPresent() && (origin.equals(tool) || ReportSettings.meansTheSame(name, origin, tool))) {
            String text = SavedSettings.located(option.get(), value, file);
            check(option.get(), text);
            if (!text.isEmpty()) {
                options.put(option.get(), text);
            }
        } else if (Tool.ALL.stream()
                .filter(Tool::restores)
                .flatMap(other -> SavedSettings.savable(other).stream())
                .anyMatch(other -> other.name().equals(name))) {
            // One profile of a microscope serves all commands.
            passedOver.add(name);
        } else {
            throw new BadInputException("there is no setting \"" + name + "\". The settings are "
                    + SavedSettings.savable(tool).stream().map(Option::name).collect(Collectors.joining(", ")));
        }
    }

    /** By itself, since an option that is given beside the file may settle a conflict between two. */
    private void check(Option option, String text) {
        if (option.key().equals("constraint")) {
            tool.invocation(Map.of(option, text, tool.option("bound"), "1"));
        } else if (option.kind() != Option.Kind.IMAGE) {
            tool.invocation(Map.of(option, text));
        }
    }
}
