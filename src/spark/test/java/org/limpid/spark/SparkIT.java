package org.limpid.spark;

import static org.assertj.core.api.Assertions.assertThat;

import ij.ImageStack;
import java.io.File;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.concurrent.TimeUnit;
import java.util.stream.Stream;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.limpid.io.internal.ImageFiles;

/** The built jar on a Spark of its own, against the shell. All processes talk over the loopback address. */
class SparkIT {
    private static final Path ROOT = Path.of(System.getProperty("limpid.root"));
    private static final Path SPARK = ROOT.resolve("src/spark/target/spark");
    private static final String JAR = ROOT.resolve("target/limpid-spark.jar").toString();
    private static final String JAVA =
            Path.of(System.getProperty("java.home"), "bin", "java").toString();
    private static final String OPENS = "--add-opens=java.base/sun.nio.ch=ALL-UNNAMED";
    private static final List<String> SHELL =
            List.of(ROOT.resolve("target/limpid-cli/limpid/bin/limpid").toString());
    private static final List<String> EMBEDDED =
            List.of(JAVA, OPENS, "-cp", SPARK + "/jars/*" + File.pathSeparator + JAR, Main.class.getName());

    @TempDir
    Path folder;

    private Process start(List<String> program, String words) throws IOException {
        List<String> command = new ArrayList<>(program);
        command.addAll(List.of(words.split(" ")));
        ProcessBuilder builder = new ProcessBuilder(command)
                .directory(folder.toFile())
                .redirectErrorStream(true)
                .redirectOutput(folder.resolve("log").toFile());
        builder.environment()
                .putAll(Map.of(
                        "JAVA_HOME",
                        System.getProperty("java.home"),
                        "SPARK_HOME",
                        folder.resolve("spark").toString(),
                        "SPARK_SCALA_VERSION",
                        "2.13",
                        "SPARK_LOCAL_IP",
                        "127.0.0.1",
                        "SPARK_LOCAL_HOSTNAME",
                        "localhost"));
        return builder.start();
    }

    private String finish(Process process, int status) throws IOException, InterruptedException {
        boolean ended = process.waitFor(5, TimeUnit.MINUTES);
        process.descendants().forEach(ProcessHandle::destroyForcibly);
        process.destroyForcibly();
        String log = Files.readString(folder.resolve("log"));
        assertThat(ended ? process.exitValue() : -1).as(log).isEqualTo(status);
        return log;
    }

    private String run(List<String> program, String words) throws IOException, InterruptedException {
        return finish(start(program, words), 0);
    }

    @Test
    void tilesOfAFinerAndUprightResultFindTheirPlaces() throws IOException, InterruptedException {
        run(SHELL, "simulate --size 40x48x16 --blur 1 --axial-blur 1 -o in.zarr --psf-out psf.tif");
        String line =
                "deconvolve in.zarr --psf psf.tif --weight 0.01 --iterations 5 --skew 40 --deskew --upsample 1x2x1 --tile 20x24x8 -o ";
        run(SHELL, line + "local.zarr");
        run(EMBEDDED, line + "spark.zarr");
        assertSameImage("spark.zarr", "local.zarr", 1);
    }

    @Test
    @Tag("quality")
    void twoExecutorsGiveTheLocalResultThoughOneIsKilled() throws IOException, InterruptedException {
        Files.createSymbolicLink(Files.createDirectory(folder.resolve("spark")).resolve("jars"), SPARK.resolve("jars"));
        run(SHELL, "simulate --size 192x160x24 --blur 1 --axial-blur 1 --channels 2 -o in.zarr --psf-out psf.tif");
        String line = "deconvolve in.zarr --psf psf.tif --weight 0.01 --tile 48x80x12 --report ";
        run(SHELL, line + "local.json -o local.zarr");

        Process driver = start(
                List.of(JAVA, OPENS, "-cp", SPARK + "/jars/*", "org.apache.spark.deploy.SparkSubmit"),
                "--master local-cluster[2,1,1024] --conf spark.serializer=org.apache.spark.serializer.KryoSerializer --conf spark.ui.enabled=false --conf spark.log.level=INFO --conf spark.scheduler.minRegisteredResourcesRatio=1 --conf spark.scheduler.maxRegisteredResourcesWaitingTime=200s "
                        + JAR + " " + line + "spark.json -o spark.zarr");
        while (driver.isAlive() && (chunks() < 6 || executors(driver).size() < 2)) {
            Thread.sleep(20);
        }
        List<ProcessHandle> executors = executors(driver);
        for (ProcessHandle victim : executors.stream().limit(1).toList()) {
            // Frozen first, it is sure to hold a task when it dies, and not to be between two.
            new ProcessBuilder("sh", "-c", "kill -STOP " + victim.pid()).start().waitFor();
            Thread.sleep(500);
            victim.destroyForcibly();
        }
        long written = chunks();
        // The number after the point counts a task's attempts.
        assertThat(finish(driver, 0)).contains("Lost executor").containsPattern("Starting task \\d+\\.1 in stage");

        assertThat(executors).hasSize(2);
        assertThat(written).isLessThan(32);
        assertSameImage("spark.zarr", "local.zarr", 3);
        assertThat(folder.resolve("spark.json")).hasSameTextualContentAs(folder.resolve("local.json"));
    }

    @Test
    void theEmbeddedSparkDenoisesAndRefusesInWords() throws IOException, InterruptedException {
        run(SHELL, "simulate --size 200x100 -o in.zarr");
        String line = "denoise in.zarr --tile 100x64 --zarr-version 0.5 -o ";
        run(SHELL, line + "local.zarr");
        run(EMBEDDED, line + "spark.zarr");
        assertSameImage("spark.zarr", "local.zarr", 3);

        assertThat(finish(start(EMBEDDED, line + "a.tif"), 2)).contains("must end in .zarr");
        Files.write(folder.resolve("in.zarr/0/0/0"), new byte[3]);
        assertThat(finish(start(EMBEDDED, line + "never.zarr"), 2)).contains("limpid: Cannot read");
        assertThat(folder.toFile().list()).noneMatch(name -> name.startsWith(".limpid") || name.startsWith("never"));
    }

    private static List<ProcessHandle> executors(Process driver) {
        return driver.descendants()
                .filter(process -> process.info().command().orElse("").endsWith("java"))
                .toList();
    }

    /** Those of the finest level that are complete. */
    private long chunks() throws IOException {
        for (File part : folder.toFile().listFiles((parent, name) -> name.startsWith(".limpid"))) {
            if (new File(part, "0").isDirectory()) {
                try (Stream<Path> files = Files.walk(part.toPath().resolve("0"))) {
                    return files.filter(
                                    file -> file.getFileName().toString().matches("\\d+") && Files.isRegularFile(file))
                            .count();
                }
            }
        }
        return 0;
    }

    private void assertSameImage(String actual, String expected, int levels) {
        for (int level = 0; level < levels; level++) {
            ImageStack a = ImageFiles.read(folder.resolve(actual + "/" + level)).getStack();
            ImageStack b =
                    ImageFiles.read(folder.resolve(expected + "/" + level)).getStack();
            assertThat(Arrays.deepEquals(a.getImageArray(), b.getImageArray()))
                    .as("level %d", level)
                    .isTrue();
        }
        assertThat(folder.resolve(actual).toFile().list())
                .containsExactlyInAnyOrder(folder.resolve(expected).toFile().list());
        String metadata = Files.exists(folder.resolve(expected + "/.zattrs")) ? "/.zattrs" : "/zarr.json";
        assertThat(folder.resolve(actual + metadata)).hasSameTextualContentAs(folder.resolve(expected + metadata));
    }
}
