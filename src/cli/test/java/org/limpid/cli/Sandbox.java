package org.limpid.cli;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.concurrent.TimeUnit;
import java.util.zip.ZipEntry;
import java.util.zip.ZipFile;

/** A folder outside the checkout, in which the built zips are unpacked and run as processes of their own. */
record Sandbox(Path folder) {
    static final Path BUILT = Shell.ROOT.resolve("target");

    /** Unpacks a zip into a folder with a space in its name, and returns that. */
    Path unpack(String zip) throws IOException {
        Path home = folder.resolve("my " + zip.replace(".zip", ""));
        try (ZipFile archive = new ZipFile(BUILT.resolve(zip).toFile())) {
            for (ZipEntry entry : Collections.list(archive.entries())) {
                if (!entry.isDirectory()) {
                    Path file = home.resolve(entry.getName());
                    Files.createDirectories(file.getParent());
                    try (InputStream in = archive.getInputStream(entry)) {
                        Files.copy(in, file);
                    }
                }
            }
        }
        return home;
    }

    /** Takes additions to the environment, the words that start a program, and its arguments as for {@link Shell}. */
    Process start(Map<String, String> environment, List<String> program, Object... args) throws IOException {
        List<String> command = new ArrayList<>(program);
        command.addAll(List.of(Shell.words(args)));
        ProcessBuilder builder = new ProcessBuilder(command)
                .directory(folder.toFile())
                .redirectOutput(folder.resolve("stdout").toFile())
                .redirectError(folder.resolve("stderr").toFile());
        builder.environment().put("JAVA_HOME", System.getProperty("java.home"));
        builder.environment().putAll(environment);
        return builder.start();
    }

    Shell finish(Process process) throws IOException, InterruptedException {
        boolean ended = process.waitFor(2, TimeUnit.MINUTES);
        process.destroyForcibly();
        String out = Files.readString(folder.resolve("stdout"));
        assertThat(ended).as("The process hangs. It printed: %s%s", out, err()).isTrue();
        return new Shell(process.exitValue(), out, err());
    }

    String err() throws IOException {
        return Files.readString(folder.resolve("stderr"));
    }
}
