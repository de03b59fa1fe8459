package org.limpid.cli;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.limpid.io.internal.file.OutputFiles;
import org.limpid.plugins.internal.host.Host;
import org.limpid.restore.BadInputException;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Model.PositionalParamSpec;

/**
 * Copies the plugin into a Fiji or ImageJ folder, with those of its libraries that the folder lacks.
 *
 * @param home the folder of the distribution
 */
record Installer(Path home, Host host) {
    static final String WORD = "install";
    private static final String JAR = "Limpid_.jar";

    static CommandSpec spec() {
        return Flags.command(WORD, "Puts the plugin into a Fiji or ImageJ folder.")
                .addPositional(PositionalParamSpec.builder()
                        .index("0")
                        .required(true)
                        .type(Path.class)
                        .paramLabel("DIR")
                        .description("The folder that holds the folder plugins.")
                        .build());
    }

    void install(Path folder) {
        Path plugins = folder.resolve("plugins");
        if (!Files.isDirectory(plugins)) {
            throw new BadInputException(folder + " is not a Fiji or ImageJ folder: it has no folder plugins.");
        }
        OutputFiles.checkWritable(plugins.resolve(JAR), List.of(".jar"));
        try {
            List<Path> installed = Stream.concat(jars(folder.resolve("jars")).stream(), jars(plugins).stream())
                    .toList();
            for (Path jar : installed) {
                String name = jar.getFileName().toString();
                if (name.matches("imglib2-[0-6]\\..*")) {
                    throw new BadInputException("Limpid needs ImgLib2 7 or later, but found " + jar
                            + ". Update Fiji first (Help > Update).");
                }
                if (name.matches("(?i)limpid_.*")
                        && !jar.equals(plugins.toRealPath().resolve(JAR))) {
                    host.warn(jar + " seems to be another Limpid, which may be loaded instead. Delete it.");
                }
            }
            Set<String> present = installed.stream().map(Installer::library).collect(Collectors.toSet());
            for (Path library : jars(home.resolve("plugins/jars"))) {
                if (!present.contains(library(library))) {
                    copy(library, Files.createDirectories(plugins.resolve("jars")));
                }
            }
            copy(home.resolve("plugins").resolve(JAR), plugins);
        } catch (IOException e) {
            throw new UncheckedIOException("Cannot install into " + folder + ": " + e + ".", e);
        }
        host.note("Restart Fiji or ImageJ, and look under Plugins > Limpid. It must run on Java 17 or later.");
    }

    private void copy(Path jar, Path folder) {
        Path copy = folder.resolve(jar.getFileName());
        OutputFiles.write(copy, out -> Files.copy(jar, out));
        host.note("Wrote " + copy + ".");
    }

    /** The jars in a folder and in its subfolders, which is as deep as ImageJ looks. */
    private static List<Path> jars(Path folder) throws IOException {
        if (!Files.isDirectory(folder)) {
            return List.of();
        }
        try (Stream<Path> files = Files.walk(folder.toRealPath(), 2)) {
            return files.filter(file -> file.toString().endsWith(".jar"))
                    .sorted()
                    .toList();
        }
    }

    /** A jar's name without its version. */
    private static String library(Path jar) {
        return jar.getFileName().toString().replaceFirst("(-\\d.*)?\\.jar$", "");
    }
}
