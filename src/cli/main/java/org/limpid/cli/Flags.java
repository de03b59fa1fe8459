package org.limpid.cli;

import java.util.List;
import org.limpid.io.internal.zarr.ZarrLayout;
import org.limpid.plugins.internal.option.Invocation;
import org.limpid.plugins.internal.option.Option;
import org.limpid.plugins.internal.option.Tool;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Model.OptionSpec;
import picocli.CommandLine.Model.PositionalParamSpec;

/** Turns a command's declaration into flags and help. Values stay text, for the command's options to read. */
public final class Flags {
    static final String OVERWRITE = "--overwrite";

    static final String ZARR_VERSION = "--zarr-version";

    private Flags() {}

    public static CommandSpec command(String word, String description) {
        CommandSpec spec = CommandSpec.create().name(word);
        spec.usageMessage()
                .description(description)
                .sortOptions(false)
                .abbreviateSynopsis(true)
                .width(100)
                .longOptionsMaxWidth(26);
        return spec.addOption(OptionSpec.builder("-h", "--help")
                .usageHelp(true)
                .description("Shows this help.")
                .build());
    }

    public static CommandSpec of(Tool tool) {
        CommandSpec spec = command(tool.word(), tool.description());
        StringBuilder synopsis = new StringBuilder("limpid " + tool.word());
        for (Option option : tool.options()) {
            if (option.isSubject()) {
                String label = option.isColumn() || option.isFileToRead() ? "FILE" : "IMAGE";
                spec.addPositional(positional(label, option));
                synopsis.append(" " + label);
            } else {
                synopsis.append(option.isResult() ? " -o FILE" : option.isNeeded() ? " " + name(option) + " FILE" : "");
            }
        }
        add(
                spec,
                tool,
                tool.options().stream().filter(option -> !option.isSubject()).toList());
        boolean first = tool.options().stream().noneMatch(Option::isResult);
        for (Option output : tool.outputs()) {
            if (output.kind() == Option.Kind.IMAGE) {
                synopsis.append(first ? " -o FILE" : "");
                OptionSpec.Builder flag = first
                        ? OptionSpec.builder("-o", name(output)).required(true)
                        : OptionSpec.builder(name(output));
                spec.addOption(flag.type(String.class)
                        .paramLabel("FILE")
                        .description(output.description())
                        .build());
                first = false;
            }
        }
        if (!first) {
            spec.addOption(OptionSpec.builder(ZARR_VERSION)
                    .type(String.class)
                    .paramLabel("WORD")
                    .description(
                            "An image is written as its name ends: .tif, .ome.tif or .zarr. This is the version of OME-Zarr. One of: "
                                    + String.join(", ", ZarrLayout.VERSIONS) + ". Default: "
                                    + ZarrLayout.VERSIONS.get(0) + ".")
                    .build());
            spec.addOption(OptionSpec.builder(OVERWRITE)
                    .description("Replaces outputs that exist.")
                    .build());
        }
        spec.usageMessage().customSynopsis(synopsis + " [OPTIONS]");
        return spec;
    }

    static void add(CommandSpec spec, Tool tool, List<Option> options) {
        Invocation defaults = tool.invocation();
        options.forEach(option -> spec.addOption(flag(option, defaults.text(option))));
    }

    static PositionalParamSpec positional(String label, Option option) {
        return PositionalParamSpec.builder()
                .index("0")
                .required(true)
                .type(String.class)
                .paramLabel(label)
                .description(option.description())
                .build();
    }

    static String name(Option option) {
        return "--" + option.name();
    }

    private static OptionSpec flag(Option option, String byDefault) {
        OptionSpec.Builder flag = (option.isResult()
                        ? OptionSpec.builder("-o", name(option)).required(true)
                        : OptionSpec.builder(name(option)))
                .type(String.class);
        String help = option.help()
                + (byDefault.isEmpty() || option.kind() == Option.Kind.SWITCH ? "" : " Default: " + byDefault + ".");
        flag.description(help.replace("%", "%%"));
        return switch (option.kind()) {
            case SWITCH -> flag.type(boolean.class).build();
            case IMAGE ->
                flag.type(option.isPerChannel() ? String[].class : String.class)
                        .paramLabel("FILE")
                        .build();
            case FILE -> flag.paramLabel("FILE").build();
            case FOLDER -> flag.paramLabel("FOLDER").build();
            case CHOICE -> flag.paramLabel("WORD").build();
            case NUMBER -> flag.paramLabel("NUMBER").build();
            case TEXT -> flag.paramLabel("VALUE").build();
        };
    }
}
