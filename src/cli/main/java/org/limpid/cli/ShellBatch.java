package org.limpid.cli;

import java.util.List;
import java.util.Map;
import org.limpid.plugins.internal.batch.BatchJob;
import org.limpid.plugins.internal.host.Host;
import org.limpid.plugins.internal.option.Invocation;
import org.limpid.plugins.internal.option.MacroOptions;
import org.limpid.plugins.internal.option.Option;
import org.limpid.plugins.internal.option.Tool;
import org.limpid.restore.BadInputException;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.ParseResult;

/** The batch in the shell, where the command is a word, the folder follows it, and the command's flags are the usual ones. */
final class ShellBatch {
    static final Tool TOOL = Tool.named("batch");

    private ShellBatch() {}

    static CommandSpec spec() {
        CommandSpec batch = Flags.command(TOOL.word(), TOOL.description());
        String synopsis = " FOLDER -o FOLDER [OPTIONS]";
        batch.usageMessage()
                .customSynopsis("limpid batch COMMAND" + synopsis)
                .footer("", "limpid batch COMMAND --help lists the options.");
        for (String word : TOOL.option("command").choices()) {
            Tool tool = Tool.named(word);
            CommandSpec spec = Flags.command(word, tool.description());
            spec.usageMessage().customSynopsis("limpid batch " + word + synopsis);
            spec.addPositional(Flags.positional("FOLDER", TOOL.option("input")));
            Flags.add(spec, TOOL, flags());
            Flags.add(spec, tool, BatchJob.passedOn(tool));
            batch.addSubcommand(word, spec);
        }
        return batch;
    }

    /** Returns the lines for standard output. */
    static List<String> run(ParseResult batch, Host host) {
        if (!batch.hasSubcommand()) {
            throw new BadInputException(
                    "batch needs a command, as in: limpid batch deconvolve FOLDER -o FOLDER. The commands are "
                            + String.join(", ", TOOL.option("command").choices()) + ".");
        }
        ParseResult parsed = batch.subcommand();
        Tool tool = Tool.named(parsed.commandSpec().name());
        Map<Option, String> given = ShellRun.given(flags(), parsed);
        given.put(TOOL.option("command"), tool.word());
        given.put(TOOL.option("input"), parsed.matchedPositionalValue(0, ""));
        given.put(TOOL.option("options"), MacroOptions.text(ShellRun.given(BatchJob.passedOn(tool), parsed)));
        Invocation invocation = TOOL.invocation(given);
        invocation.run(host);
        return invocation.figureLines();
    }

    private static List<Option> flags() {
        return TOOL.options().stream()
                .filter(option -> !List.of("command", "input", "options").contains(option.key()))
                .toList();
    }
}
