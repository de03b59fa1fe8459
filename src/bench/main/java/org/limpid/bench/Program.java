package org.limpid.bench;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.concurrent.TimeUnit;
import java.util.stream.Stream;

/** A command that is measured as a whole process. Limpid's launcher passes the options on to Java. */
record Program(List<String> words, String javaOptions) {
    private static final long POLL_MILLIS = 50;

    /** The memory is the most that was resident, or 0 where the system does not tell. */
    record Usage(double seconds, double megabytes) {}

    static Program at(String path) {
        return new Program(List.of(Path.of(path).toAbsolutePath().toString()), "");
    }

    /** With further words, of which paths and numbers are given as they are. */
    Program with(Object... more) {
        return new Program(
                Stream.concat(words.stream(), Arrays.stream(more).map(Object::toString))
                        .toList(),
                javaOptions);
    }

    Program under(String options) {
        return new Program(words, options);
    }

    /** Runs it in a folder. What it prints is shown only if it fails. */
    Usage run(Path folder) throws IOException, InterruptedException {
        Path log = folder.resolve("log.txt");
        ProcessBuilder builder = new ProcessBuilder(words)
                .directory(folder.toFile())
                .redirectErrorStream(true)
                .redirectOutput(log.toFile());
        builder.environment().put("JAVA_OPTS", javaOptions);
        long start = System.nanoTime();
        Process process = builder.start();
        double megabytes = 0;
        while (!process.waitFor(POLL_MILLIS, TimeUnit.MILLISECONDS)) {
            megabytes = Math.max(megabytes, peakMegabytes(process));
        }
        double seconds = (double) (System.nanoTime() - start) / 1e9;
        if (process.exitValue() != 0) {
            throw new IllegalStateException(String.join(" ", words) + " failed:\n" + Files.readString(log));
        }
        return new Usage(seconds, megabytes);
    }

    private static double peakMegabytes(Process process) {
        try {
            return Files.readAllLines(Path.of("/proc", Long.toString(process.pid()), "status")).stream()
                    .filter(line -> line.startsWith("VmHWM:"))
                    .mapToDouble(line -> Double.parseDouble(line.replaceAll("\\D", "")) / 1024)
                    .sum();
        } catch (IOException endedOrNotLinux) {
            return 0;
        }
    }
}
