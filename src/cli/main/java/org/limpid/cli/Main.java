package org.limpid.cli;

import java.io.PrintWriter;
import java.nio.charset.Charset;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import org.limpid.plugins.internal.Failures;
import org.limpid.plugins.internal.Tool;
import org.limpid.restore.BadInputException;
import picocli.CommandLine;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Model.OptionSpec;
import picocli.CommandLine.ParameterException;
import picocli.CommandLine.ParseResult;
import picocli.CommandLine.UnmatchedArgumentException;

/** The limpid command. Exits with 0 when done, 2 for bad input or usage, and 1 for anything else. */
public final class Main {
    private static final int DONE = 0;
    private static final int FAILED = 1;
    private static final int BAD_INPUT = 2;

    private Main() {}

    public static void main(String[] args) {
        if (args.length > 0 && args[0].equals(PlainImageJ.WORD)) {
            // ImageJ ends the process itself.
            PlainImageJ.start(home(), Arrays.copyOfRange(args, 1, args.length));
            return;
        }
        System.setProperty("java.awt.headless", "true");
        Charset charset = Charset.forName(System.getProperty("native.encoding"));
        System.exit(run(args, new PrintWriter(System.out, true, charset), new PrintWriter(System.err, true, charset)));
    }

    /** Returns the exit status. Figures and help that was asked for go to {@code out}, and all else to {@code err}. */
    static int run(String[] args, PrintWriter out, PrintWriter err) {
        ShellHost host = new ShellHost(err, Boolean.getBoolean("limpid.terminal"));
        try {
            CommandLine parser = parser().setOut(out).setErr(err);
            ParseResult parsed = parser.parseArgs(args);
            if (CommandLine.printHelpIfRequested(parsed)) {
                return DONE;
            }
            if (!parsed.hasSubcommand()) {
                parser.usage(err);
                return BAD_INPUT;
            }
            ParseResult command = parsed.subcommand();
            if (command.commandSpec().name().equals(Installer.WORD)) {
                new Installer(home(), host).install(command.matchedPositionalValue(0, Path.of("")));
            } else {
                new ShellRun(Tool.named(command.commandSpec().name()), command)
                        .run(host)
                        .forEach(out::println);
            }
            return DONE;
        } catch (ParameterException e) {
            host.fail(usageMessage(e));
            return BAD_INPUT;
        } catch (RuntimeException | OutOfMemoryError e) {
            host.fail(Failures.message(e, "Raise that with, for example, JAVA_OPTS=-Xmx16g"));
            if (!Failures.isForeseen(e)) {
                e.printStackTrace(err);
            }
            return e instanceof BadInputException ? BAD_INPUT : FAILED;
        } finally {
            host.clearBar();
            out.flush();
        }
    }

    private static CommandLine parser() {
        CommandSpec root =
                Flags.command("limpid", "Restores microscope images.").version("Limpid " + Tool.version());
        root.addOption(OptionSpec.builder("--version")
                .versionHelp(true)
                .description("Shows the version.")
                .build());
        root.usageMessage()
                .synopsisSubcommandLabel("COMMAND")
                .footer("", "limpid COMMAND --help lists a command's options.");
        List<CommandSpec> commands =
                new ArrayList<>(Tool.ALL.stream().map(Flags::of).toList());
        commands.addAll(List.of(Installer.spec(), PlainImageJ.spec()));
        commands.forEach(command -> root.addSubcommand(command.name(), command));
        // A file's name may begin with @.
        return new CommandLine(root).setExpandAtFiles(false).setPosixClusteredShortOptionsAllowed(false);
    }

    private static String usageMessage(ParameterException e) {
        CommandSpec command = e.getCommandLine().getCommandSpec();
        String allowed = "";
        if (e instanceof UnmatchedArgumentException unmatched) {
            if (!command.subcommands().isEmpty()) {
                return "There is no command \"" + unmatched.getUnmatched().get(0) + "\". The commands are "
                        + String.join(", ", command.subcommands().keySet()) + ".";
            }
            allowed = " The options are "
                    + String.join(
                            ", ",
                            command.options().stream()
                                    .map(OptionSpec::longestName)
                                    .toList()) + ".";
        }
        return e.getMessage() + "." + allowed + " See " + command.qualifiedName() + " --help.";
    }

    /** The folder of the distribution, which bin/limpid passes. */
    private static Path home() {
        return Path.of(System.getProperty("limpid.home", ""));
    }
}
