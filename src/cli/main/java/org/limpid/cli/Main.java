package org.limpid.cli;

import java.io.PrintWriter;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import org.limpid.plugins.internal.option.Tool;
import picocli.CommandLine.Model.CommandSpec;

/** The limpid command. */
public final class Main {
    private Main() {}

    public static void main(String[] args) {
        if (args.length > 0 && args[0].equals(PlainImageJ.WORD)) {
            // ImageJ ends the process itself.
            PlainImageJ.start(home(), Arrays.copyOfRange(args, 1, args.length));
            return;
        }
        Console.exit((out, err) -> run(args, out, err));
    }

    /** Returns the exit status. */
    static int run(String[] args, PrintWriter out, PrintWriter err) {
        return new Console(out, err).run(() -> spec(args.length > 0 ? args[0] : ""), args, (command, host) -> {
            String word = command.commandSpec().name();
            if (word.equals(Installer.WORD)) {
                new Installer(home(), host).install(command.matchedPositionalValue(0, Path.of("")));
                return List.of();
            }
            return word.equals(ShellBatch.TOOL.word())
                    ? ShellBatch.run(command, host)
                    : new ShellRun(Tool.named(word), command).run(host);
        });
    }

    /** Only the command that is asked for gets its flags, which take a while to set up. */
    private static CommandSpec spec(String asked) {
        CommandSpec root = Console.root("limpid", "Restores microscope images.");
        for (Tool tool : Tool.ALL) {
            root.addSubcommand(
                    tool.word(),
                    !tool.word().equals(asked)
                            ? Flags.command(tool.word(), tool.description())
                            : tool.equals(ShellBatch.TOOL) ? ShellBatch.spec() : Flags.of(tool));
        }
        List.of(Installer.spec(), PlainImageJ.spec()).forEach(command -> root.addSubcommand(command.name(), command));
        return root;
    }

    /** The folder of the distribution, which bin/limpid passes. */
    private static Path home() {
        return Path.of(System.getProperty("limpid.home", ""));
    }
}
