package org.limpid.cli;

import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.limpid.io.internal.ImageOutput;
import org.limpid.io.internal.zarr.ZarrLayout;
import org.limpid.plugins.internal.host.Host;
import org.limpid.plugins.internal.option.FileRun;
import org.limpid.plugins.internal.option.Option;
import org.limpid.plugins.internal.option.Tool;
import org.limpid.restore.BadInputException;
import picocli.CommandLine.ParseResult;

/** The options and outputs that a command line gives for one command. */
public record ShellRun(Tool tool, ParseResult parsed) {
    /** The text of those among the options that are given. */
    static Map<Option, String> given(List<Option> options, ParseResult parsed) {
        Map<Option, String> given = new LinkedHashMap<>();
        for (Option option : options) {
            Object value = option.isSubject()
                    ? parsed.matchedPositionalValue(0, "")
                    : parsed.matchedOptionValue(Flags.name(option), null);
            if (value != null) {
                given.put(option, value instanceof String[] files ? String.join(";", files) : value.toString());
            }
        }
        return given;
    }

    public Map<Option, String> given() {
        return given(tool.options(), parsed);
    }

    public Map<Option, ImageOutput> images() {
        String version = parsed.matchedOptionValue(Flags.ZARR_VERSION, ZarrLayout.VERSIONS.get(0));
        if (!ZarrLayout.VERSIONS.contains(version)) {
            throw new BadInputException(
                    "zarr-version must be " + String.join(" or ", ZarrLayout.VERSIONS) + ", not \"" + version + "\".");
        }
        Map<Option, ImageOutput> images = new LinkedHashMap<>();
        for (Option output : tool.outputs()) {
            if (parsed.hasMatchedOption(Flags.name(output))) {
                images.put(
                        output,
                        new ImageOutput(
                                FileRun.path(output, parsed.matchedOptionValue(Flags.name(output), "")), version));
            }
        }
        return images;
    }

    /** Checks the run, with other texts for the options. */
    public FileRun checked(Map<Option, String> options) {
        return new FileRun(tool, options, images(), parsed.hasMatchedOption(Flags.OVERWRITE));
    }

    /** Returns the lines for standard output. */
    List<String> run(Host host) {
        return checked(given())
                .run(Map.of(), host, file -> host.note("Wrote " + file + "."))
                .figureLines();
    }
}
