package org.limpid.cli;

import org.limpid.plugins.internal.Invocation;
import org.limpid.plugins.internal.Option;
import org.limpid.plugins.internal.Tool;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Model.OptionSpec;
import picocli.CommandLine.Model.PositionalParamSpec;

/** Turns a command's declaration into flags and help. Values stay text, for the command's options to read. */
final class Flags {
    static final String OVERWRITE = "--overwrite";

    private Flags() {}

    static CommandSpec command(String word, String description) {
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

    static CommandSpec of(Tool tool) {
        CommandSpec spec = command(tool.word(), tool.description());
        StringBuilder synopsis = new StringBuilder("limpid " + tool.word());
        Invocation defaults = tool.invocation();
        for (Option option : tool.options()) {
            if (option.isSubject()) {
                String label = option.isColumn() || option.isFileToRead() ? "FILE" : "IMAGE";
                spec.addPositional(PositionalParamSpec.builder()
                        .index("0")
                        .required(true)
                        .type(String.class)
                        .paramLabel(label)
                        .description(option.description())
                        .build());
                synopsis.append(" " + label);
            } else {
                spec.addOption(flag(option, defaults.text(option)));
                synopsis.append(option.isResult() ? " -o FILE" : option.isNeeded() ? " " + name(option) + " FILE" : "");
            }
        }
        boolean first = tool.options().stream().noneMatch(Option::isResult);
        for (Option output : tool.outputs()) {
            if (output.kind() == Option.Kind.IMAGE) {
                String label = output.isColumn() ? "FILE" : "TIFF";
                synopsis.append(first ? " -o " + label : "");
                OptionSpec.Builder flag = first
                        ? OptionSpec.builder("-o", name(output)).required(true)
                        : OptionSpec.builder(name(output));
                spec.addOption(flag.type(String.class)
                        .paramLabel(label)
                        .description(output.description())
                        .build());
                first = false;
            }
        }
        if (!first) {
            spec.addOption(OptionSpec.builder(OVERWRITE)
                    .description("Replaces outputs that exist.")
                    .build());
        }
        spec.usageMessage().customSynopsis(synopsis + " [OPTIONS]");
        return spec;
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
            case IMAGE, FILE -> flag.paramLabel("FILE").build();
            case CHOICE -> flag.paramLabel("WORD").build();
            case NUMBER -> flag.paramLabel("NUMBER").build();
            case TEXT -> flag.paramLabel("VALUE").build();
        };
    }
}
