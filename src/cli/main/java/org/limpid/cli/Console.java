package org.limpid.cli;

import java.io.PrintWriter;
import java.nio.charset.Charset;
import java.util.List;
import java.util.function.BiFunction;
import java.util.function.Supplier;
import java.util.function.ToIntBiFunction;
import org.limpid.plugins.internal.host.Failures;
import org.limpid.plugins.internal.host.Host;
import org.limpid.plugins.internal.report.Report;
import org.limpid.restore.BadInputException;
import picocli.CommandLine;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Model.OptionSpec;
import picocli.CommandLine.ParameterException;
import picocli.CommandLine.ParseResult;
import picocli.CommandLine.UnmatchedArgumentException;

/**
 * Runs a command line. Its status is 0 when done, 2 for bad input or usage, and 1 for anything else.
 *
 * @param out for figures, and for help that was asked for
 * @param err for all else
 */
public record Console(PrintWriter out, PrintWriter err) {
    private static final int DONE = 0;
    private static final int FAILED = 1;
    private static final int BAD_INPUT = 2;

    /** Runs a program on the process's own streams, and ends the process with its status. */
    public static void exit(ToIntBiFunction<PrintWriter, PrintWriter> program) {
        System.setProperty("java.awt.headless", "true");
        Charset charset = Charset.forName(System.getProperty("native.encoding"));
        System.exit(program.applyAsInt(
                new PrintWriter(System.out, true, charset), new PrintWriter(System.err, true, charset)));
    }

    /** A program, to which its commands are still to be added. */
    public static CommandSpec root(String name, String description) {
        CommandSpec root = Flags.command(name, description).version("Limpid " + Report.version());
        root.addOption(OptionSpec.builder("--version")
                .versionHelp(true)
                .description("Shows the version.")
                .build());
        root.usageMessage()
                .synopsisSubcommandLabel("COMMAND")
                .footer("", name + " COMMAND --help lists a command's options.");
        return root;
    }

    /** Takes what to do with the chosen command, which yields the lines for standard output. Returns the status. */
    public int run(Supplier<CommandSpec> root, String[] args, BiFunction<ParseResult, Host, List<String>> action) {
        ShellHost host = new ShellHost(err, Boolean.getBoolean("limpid.terminal"));
        try {
            // A file's name may begin with @.
            CommandLine parser =
                    new CommandLine(root.get()).setExpandAtFiles(false).setPosixClusteredShortOptionsAllowed(false);
            ParseResult parsed = parser.setOut(out).setErr(err).parseArgs(args);
            if (CommandLine.printHelpIfRequested(parsed)) {
                return DONE;
            }
            if (!parsed.hasSubcommand()) {
                parser.usage(err);
                return BAD_INPUT;
            }
            List<String> lines = action.apply(parsed.subcommand(), host);
            host.clearBar();
            lines.forEach(out::println);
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
}
