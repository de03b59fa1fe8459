package org.limpid.plugins.internal.option;

import com.google.gson.JsonElement;
import com.google.gson.JsonObject;
import java.nio.file.Path;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Set;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.limpid.io.internal.Checksums;
import org.limpid.io.internal.file.ReadErrors;
import org.limpid.io.internal.imagej.Hyperstack;
import org.limpid.plugins.internal.report.Numbers;
import org.limpid.plugins.internal.report.Report;
import org.limpid.plugins.internal.report.ReportPage;
import org.limpid.restore.BadInputException;

/** The options with which a report's run is repeated: those that it was given, and for a deconvolution what it then chose. */
final class ReportSettings {
    /** What was chosen for one prior and noise model, and would not suit others. */
    private static final Set<String> FOR_THE_MODEL =
            Set.of("weight", "beta", "solver", "metric", "steplength", "iterations", "tolerance");

    /** What was found in the image, and would be wrong for another. */
    private static final Set<String> FOR_THE_IMAGE =
            Set.of("background", "baseline", "saturation", "tile", "pixel", "step");

    /** Each command has its own under these names. */
    private static final Set<String> OF_THE_COMMAND =
            Set.of("solver", "steplength", "iterations", "tolerance", "noise-sigma");

    /** The fields in which a report without options names its inputs. */
    private static final List<String> INPUTS =
            List.of("psf", "mask", "flat", "dark", "dark-variance", "support", "structure-stack", "repair");

    private final Path file;
    private final Tool tool;
    private final JsonObject report;
    private final Map<String, String> given = new LinkedHashMap<>();
    private final Map<String, String> beside = new HashMap<>();

    private ReportSettings(Path file, Tool tool, JsonObject report) {
        this.file = file;
        this.tool = tool;
        this.report = report;
    }

    static boolean isReport(Path file) {
        return ReportPage.isNamedAsPage(file)
                || file.toString().toLowerCase(Locale.ROOT).endsWith(".json");
    }

    static SavedSettings read(Path file, Tool tool, Map<Option, String> beside) {
        JsonObject report = Report.read(file);
        ReportSettings settings = new ReportSettings(file, tool, report);
        beside.forEach((option, text) -> settings.beside.put(option.name(), text));
        try {
            return settings.repeating();
        } catch (BadInputException e) {
            throw ReadErrors.refusal(file, new BadInputException(e.getMessage().replaceFirst("\\.$", ""), e));
        } catch (RuntimeException e) {
            throw new BadInputException(
                    "Cannot read " + file + ": it is damaged, or no report of a restoring command.", e);
        }
    }

    /** Whether an option of one command can be handed to another. */
    static boolean meansTheSame(String name, Tool from, Tool to) {
        return from.equals(to)
                || (!OF_THE_COMMAND.contains(name)
                        && from.find(name).isPresent()
                        && from.find(name)
                                .map(Option::choices)
                                .equals(to.find(name).map(Option::choices)));
    }

    private SavedSettings repeating() {
        Tool origin = Tool.named(report.get("command").getAsString());
        if (!origin.restores()) {
            throw new BadInputException("it is a report of " + origin.word() + ", which does not restore");
        }
        boolean hasOptions = report.has("options");
        if (hasOptions) {
            report.getAsJsonObject("options").asMap().forEach((name, value) -> given.put(name, value.getAsString()));
        } else {
            INPUTS.stream()
                    .filter(report::has)
                    .forEach(name -> given.put(name, report.get(name).getAsString()));
        }
        // The other commands choose for each time point, and would take another route with a given weight.
        Map<String, String> chosen =
                !hasOptions || (origin.equals(tool) && origin.invocation().isTunable())
                        ? chosen(origin, hasOptions)
                        : new LinkedHashMap<>();
        Map<String, String> own = new LinkedHashMap<>(chosen);
        own.keySet().retainAll(FOR_THE_IMAGE);
        chosen.keySet().removeAll(FOR_THE_IMAGE);
        Map<String, String> anywhere = new LinkedHashMap<>(given);
        anywhere.putAll(chosen);
        if (chosen.containsKey("weight")) {
            anywhere.remove("smoothing");
        }
        if (chosen.containsKey("offset") && !given.containsKey("offset") && !given.containsKey("background")) {
            anywhere.putIfAbsent("baseline", RestoringCommand.KEEP);
        }
        anywhere.keySet().removeIf(name -> !meansTheSame(name, origin, tool));
        Map<Option, String> options = options(anywhere);
        options.forEach((option, text) -> {
            if (!option.key().equals("constraint")) {
                tool.invocation(Map.of(option, text));
            }
        });
        Map<Option, String> repeating = options(own);
        String image = report.get("image").getAsString();
        return new SavedSettings(
                options,
                other -> isOf(other)
                        ? new SavedSettings.Further(repeating, List.of())
                        : new SavedSettings.Further(
                                Map.of(),
                                own.isEmpty()
                                        ? List.of()
                                        : List.of(file.getFileName() + " is the report of another image (" + image
                                                + "), so this one keeps its own background.")));
    }

    private boolean isOf(Hyperstack image) {
        return report.has("fingerprint")
                ? report.get("fingerprint").getAsString().equals(Checksums.glance(image))
                : report.get("image").getAsString().equals(image.image().getTitle());
    }

    /** What the run chose, as far as the options beside the report leave it standing. */
    private Map<String, String> chosen(Tool origin, boolean hasOptions) {
        List<JsonObject> channels = objects("channels");
        if (hasOptions && !objects("volumes").stream().allMatch(this::followsItsChannel)) {
            // Its time points differed in their darkness, which only the same choice made again brings back.
            return new LinkedHashMap<>();
        }
        Map<String, String> chosen = new LinkedHashMap<>();
        for (Option option : SavedSettings.savable(origin)) {
            String name = option.name();
            List<String> entries = channels.stream()
                    .map(channel -> channel.getAsJsonObject("settings"))
                    .map(settings -> settings.has(name)
                            ? settings.get(name).getAsString()
                            : origin.invocation().text(option))
                    .toList();
            boolean used = channels.stream()
                    .anyMatch(channel -> channel.getAsJsonObject("settings").has(name));
            // With its options at hand, the optics come from where they came from then.
            if (used && !(hasOptions && option.isOptical())) {
                chosen.put(
                        name,
                        option.isPerChannel()
                                ? ValueLists.join(option, everyChannel(channels, entries))
                                : entries.get(0));
            }
        }
        if (report.has("tile")) {
            chosen.put("tile", report.get("tile").getAsString());
        }
        if (differs("prior", chosen)
                || differs("noise", chosen)
                || differs("solver", chosen)
                || beside.containsKey("smoothing")) {
            chosen.keySet().removeAll(FOR_THE_MODEL);
        }
        if (differs("solver", chosen) || differs("noise", chosen)) {
            chosen.keySet().removeAll(Set.of("prior", "noise", "read-noise", "cauchy-scale", "gain", "offset"));
        }
        if (differs("offset", chosen) || differs("gain", chosen) || differs("background", chosen)) {
            chosen.keySet().removeAll(Set.of("background", "baseline"));
        }
        return chosen;
    }

    /** A list for the chosen channels would be misread once others are chosen, so it is filled up. */
    private List<String> everyChannel(List<JsonObject> channels, List<String> entries) {
        List<Integer> numbers = channels.stream()
                .map(channel -> channel.get("channel").getAsInt())
                .toList();
        int count = report.has("channel-count") ? report.get("channel-count").getAsInt() : numbers.size();
        return IntStream.rangeClosed(1, count)
                .mapToObj(number -> entries.get(Math.max(0, numbers.indexOf(number))))
                .toList();
    }

    private boolean differs(String name, Map<String, String> chosen) {
        return beside.containsKey(name) && !Numbers.tidy(beside.get(name)).equals(chosen.get(name));
    }

    private boolean followsItsChannel(JsonObject volume) {
        JsonObject own = volume.getAsJsonObject("settings");
        return objects("channels").stream()
                .filter(channel -> channel.get("channel").equals(volume.get("channel")))
                .map(channel -> channel.getAsJsonObject("settings"))
                .allMatch(shared -> Stream.of("offset", "background")
                        .allMatch(name -> !own.has(name) || own.get(name).equals(shared.get(name))));
    }

    private List<JsonObject> objects(String name) {
        return report.getAsJsonArray(name).asList().stream()
                .map(JsonElement::getAsJsonObject)
                .toList();
    }

    private Map<Option, String> options(Map<String, String> texts) {
        Map<Option, String> options = new LinkedHashMap<>();
        texts.forEach((name, text) -> tool.find(name)
                .filter(SavedSettings.savable(tool)::contains)
                .ifPresent(option -> options.put(option, SavedSettings.located(option, text, file))));
        return options;
    }
}
