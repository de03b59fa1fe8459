package org.limpid.spark;

import ij.ImagePlus;
import java.net.InetAddress;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import org.apache.spark.SparkConf;
import org.limpid.cli.Console;
import org.limpid.cli.Flags;
import org.limpid.cli.ShellRun;
import org.limpid.io.internal.ImageOutput;
import org.limpid.io.internal.bioformats.BioFormats;
import org.limpid.io.internal.file.FileKinds;
import org.limpid.io.internal.file.OutputFiles;
import org.limpid.plugins.internal.host.ForwardingHost;
import org.limpid.plugins.internal.host.Host;
import org.limpid.plugins.internal.option.FileRun;
import org.limpid.plugins.internal.option.Invocation;
import org.limpid.plugins.internal.option.Option;
import org.limpid.plugins.internal.option.Tool;
import org.limpid.restore.BadInputException;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.ParseResult;

/** The commands that work in tiles, with the shell's flags and exit statuses, on Spark. They write OME-Zarr. */
public final class Main {
    private static final List<String> COMMANDS = List.of("deconvolve", "denoise");

    private Main() {}

    public static void main(String[] args) {
        Console.exit((out, err) -> new Console(out, err).run(Main::spec, args, Main::run));
    }

    private static CommandSpec spec() {
        CommandSpec root = Console.root("limpid-spark", "Restores a large image in tiles, on Apache Spark.");
        for (String word : COMMANDS) {
            CommandSpec command = Flags.of(Tool.named(word));
            command.usageMessage().customSynopsis("limpid-spark " + word + " IMAGE -o NAME.zarr [OPTIONS]");
            root.addSubcommand(word, command);
        }
        return root;
    }

    private static List<String> run(ParseResult parsed, Host host) {
        Tool tool = Tool.named(parsed.commandSpec().name());
        ShellRun line = new ShellRun(tool, parsed);
        Option result = tool.outputs().get(0);
        ImageOutput output = line.images().get(result);
        if (!FileKinds.isNamedAsZarr(output.file())) {
            throw new BadInputException("Cannot write " + output.file()
                    + ": on Spark its name must end in .zarr, as many tasks write it at once.");
        }
        SparkConf settings = settings(tool);
        Map<Option, String> given = line.given();
        given.putIfAbsent(tool.option("threads"), settings.get(Cluster.TASK_CORES, "1"));
        FileRun run = line.checked(given);
        Invocation invocation = run.open(Map.of(), host);
        TaskFiles inputs = new TaskFiles(
                absolute(given.get(tool.subject().orElseThrow())),
                invocation.reading(),
                invocation.given().entrySet().stream()
                        .filter(entry -> entry.getKey().key().equals("mask"))
                        .map(entry -> absolute(entry.getValue()))
                        .toList());
        Path written = OutputFiles.writeFolder(output.file(), run.mayReplace(), folder -> {
            // Spark stops before the folder is renamed, so that no late task is still writing to it.
            try (Cluster cluster = new Cluster(settings)) {
                SparkTileExecutor executor = new SparkTileExecutor(cluster, inputs, folder, output.zarrVersion(), host);
                invocation.run(ForwardingHost.with(host, executor));
                cluster.stop();
                if (invocation.scale().isPresent()) {
                    narrow(invocation.image(result), folder, output, host);
                } else {
                    executor.describe(invocation.image(result));
                }
            }
        });
        host.note("Wrote " + written + ".");
        run.finish(Map.of(output.file(), written));
        return List.of();
    }

    /** The scale of 16 bits is known only once every tile is done. So the driver writes them beside the floats, whose place they then take. */
    private static void narrow(ImagePlus image, Path floats, ImageOutput output, Host host) {
        Path integers = floats.resolveSibling(OutputFiles.partialName() + ".zarr");
        new ImageOutput(integers, output.zarrVersion()).write(image, host);
        OutputFiles.move(integers, floats);
    }

    /** Without a master, Spark runs inside this process, and listens to no other computer. */
    private static SparkConf settings(Tool tool) {
        SparkConf settings = new SparkConf().setIfMissing("spark.app.name", tool.label());
        if (!settings.contains("spark.master")) {
            String loopback = InetAddress.getLoopbackAddress().getHostAddress();
            settings.setMaster("local[*]")
                    .setIfMissing("spark.driver.host", loopback)
                    .setIfMissing("spark.driver.bindAddress", loopback)
                    .setIfMissing("spark.ui.enabled", "false");
        }
        if (!BioFormats.named().isEmpty()) {
            settings.setIfMissing("spark.executorEnv." + BioFormats.VARIABLE, absolute(BioFormats.named()));
        }
        return settings.setIfMissing("spark.log.level", "ERROR");
    }

    private static String absolute(String file) {
        return Path.of(file).toAbsolutePath().toString();
    }
}
