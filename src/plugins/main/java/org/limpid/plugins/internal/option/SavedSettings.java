package org.limpid.plugins.internal.option;

import java.io.File;
import java.nio.file.Path;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Function;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.limpid.io.internal.imagej.Hyperstack;
import org.limpid.plugins.internal.host.Host;

/**
 * What a file of settings or a report adds to the options that were given beside it.
 *
 * @param options those that hold for any image
 * @param forImage further ones, by whether the image is the one that the report is of
 */
public record SavedSettings(Map<Option, String> options, Function<Hyperstack, Further> forImage) {
    static final SavedSettings NONE = new SavedSettings(Map.of(), image -> new Further(Map.of(), List.of()));

    /** Further options, and what to tell the user of the file. */
    public record Further(Map<Option, String> options, List<String> notes) {}

    /** Refuses a file that cannot be read, or holds an option or a value that the command does not take. */
    public static SavedSettings read(Path file, Tool tool, Map<Option, String> beside) {
        SavedSettings saved =
                ReportSettings.isReport(file) ? ReportSettings.read(file, tool, beside) : SettingsFile.read(file, tool);
        return new SavedSettings(
                without(saved.options, beside),
                saved.forImage.andThen(further -> new Further(without(further.options, beside), further.notes)));
    }

    /** The options that a file may hold: all but the image and the files that are written. */
    public static List<Option> savable(Tool tool) {
        return tool.options().stream()
                .filter(option -> !option.isSubject() && option.kind() != Option.Kind.FILE)
                .toList();
    }

    /** Tells the host what is to be said of the file. */
    public Map<Option, String> optionsFor(Hyperstack image, Host host) {
        Further further = forImage.apply(image);
        further.notes.forEach(host::note);
        return further.options;
    }

    /** The images that a file names: each as it is if that is open, and otherwise from the file's folder on. */
    static String located(Option option, String text, Path file) {
        if (option.kind() != Option.Kind.IMAGE) {
            return text;
        }
        Path folder = file.toAbsolutePath().getParent();
        List<String> names = new File(folder.toFile(), text).exists() ? List.of(text) : ValueLists.split(option, text);
        return names.stream()
                .map(name -> name.isEmpty() || OpenImages.isOpen(name)
                        ? name
                        // A folder may have been moved with its files, or come from another system.
                        : Stream.of(name, name.replaceFirst(".*[/\\\\]", ""))
                                .map(own -> new File(own).isAbsolute() ? new File(own) : new File(folder.toFile(), own))
                                .filter(File::exists)
                                .findFirst()
                                .map(File::getPath)
                                .orElse(name))
                .collect(Collectors.joining(";"));
    }

    private static Map<Option, String> without(Map<Option, String> options, Map<Option, String> beside) {
        Map<Option, String> rest = new LinkedHashMap<>(options);
        rest.keySet().removeAll(beside.keySet());
        return rest;
    }
}
