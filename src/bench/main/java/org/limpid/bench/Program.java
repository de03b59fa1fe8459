package org.limpid.bench;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.stream.Stream;

/** A command that is timed as a whole process, in the heap that it is given if it is Limpid's launcher. */
record Program(List<String> words, int heapMegabytes) {
    /** With further words, of which paths and numbers are given as they are. */
    Program with(Object... more) {
        return new Program(
                Stream.concat(words.stream(), Arrays.stream(more).map(Object::toString))
                        .toList(),
                heapMegabytes);
    }

    /** Runs it in a folder, and returns the seconds. What it prints is shown only if it fails. */
    double seconds(Path folder) throws IOException, InterruptedException {
        Path log = folder.resolve("log.txt");
        ProcessBuilder process = new ProcessBuilder(words)
                .directory(folder.toFile())
                .redirectErrorStream(true)
                .redirectOutput(log.toFile());
        process.environment().put("JAVA_OPTS", "-Xmx" + heapMegabytes + "m");
        long start = System.nanoTime();
        if (process.start().waitFor() != 0) {
            throw new IllegalStateException(String.join(" ", words) + " failed:\n" + Files.readString(log));
        }
        return (double) (System.nanoTime() - start) / 1e9;
    }
}
