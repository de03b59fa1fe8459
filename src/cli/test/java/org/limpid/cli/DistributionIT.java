package org.limpid.cli;

import static org.assertj.core.api.Assertions.assertThat;
import static org.limpid.cli.Shell.FIBRES;
import static org.limpid.cli.Shell.FIBRES_PSF;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import java.util.zip.ZipEntry;
import java.util.zip.ZipFile;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.condition.DisabledOnOs;
import org.junit.jupiter.api.condition.OS;
import org.junit.jupiter.api.io.TempDir;
import org.limpid.internal.grid.Vectors;
import org.limpid.internal.simulate.Sensing;

/** The command-line zip, away from the checkout and without a display. */
@DisabledOnOs(value = OS.WINDOWS, disabledReason = "These tests need a POSIX shell.")
class DistributionIT {
    @TempDir
    Path folder;

    private Sandbox sandbox;
    private Path home;

    @BeforeEach
    void unpack() throws IOException {
        sandbox = new Sandbox(folder);
        home = sandbox.unpack("limpid-cli.zip").resolve("limpid");
    }

    @Test
    void theJarBundlesOnlyWhatItHasRelocated() throws IOException {
        try (ZipFile jar = new ZipFile(Sandbox.BUILT.resolve("Limpid_.jar").toFile())) {
            assertThat(jar.stream()
                            .filter(entry -> !entry.isDirectory())
                            .map(ZipEntry::getName)
                            .filter(name -> !name.startsWith("org/limpid/")))
                    .containsExactlyInAnyOrder(
                            "plugins.config",
                            "LICENSE",
                            "NOTICE",
                            "META-INF/MANIFEST.MF",
                            "META-INF/json/org.scijava.plugin.Plugin");
        }
    }

    @Test
    void aCollectorOfTheUsersChoiceReplacesTheLaunchers() throws Exception {
        assertThat(limpid("-Xlog:gc", "--version").succeeded().out()).contains("Using Serial");
        assertThat(limpid("-Xlog:gc -XX:+UseG1GC", "--version").succeeded().out())
                .contains("Using G1");
    }

    @Test
    void theLocaleChangesNothing() throws Exception {
        Shell.run("deconvolve", FIBRES, "--psf", FIBRES_PSF, "--weight 0.02 -o", folder.resolve("expected.tif"))
                .succeeded();
        String script = "name=$(printf 'r\\303\\251sultat [1].tif'); sh \"$@\" -o \"$name\" && mv \"$name\" actual.tif";
        Map<String, String> turkish = Map.of("LC_ALL", "C", "JAVA_OPTS", "-Duser.language=tr -Duser.country=TR");
        sandbox.finish(sandbox.start(
                        turkish,
                        List.of("sh", "-c", script, "sh", launcher()),
                        "deconvolve",
                        FIBRES,
                        "--psf",
                        FIBRES_PSF,
                        "--weight 0,02"))
                .succeeded();
        Shell.assertSamePixels(folder.resolve("actual.tif"), folder.resolve("expected.tif"));
        assertThat(limpid(turkish.get("JAVA_OPTS"), "compare actual.tif --reference", FIBRES)
                        .succeeded()
                        .out())
                .contains(".")
                .doesNotContain(",");
    }

    @Test
    @Tag("quality")
    void aStackOfStandardSizeNeeds640MegabytesAndLessGivesAClearMessage() throws Exception {
        limpid("", "simulate --phantom spots --size 256x256x64 --blur 4 --axial-blur 5.3 -o big.tif --psf-out psf.tif")
                .succeeded();
        assertThat(Shell.volume(folder.resolve("psf.tif")).shape()).hasToString("65x65x33");
        limpid("-Xmx200m", "deconvolve big.tif --psf psf.tif --weight 0.01 --boundary reflexive -o out.tif")
                .failed(1, "Not enough memory", "needs about", "JAVA_OPTS");
        assertThat(folder.resolve("out.tif")).doesNotExist();
        assertThat(limpid("-Xmx640m", "deconvolve big.tif --psf psf.tif --prior curvature --iterations 3 -o out.tif")
                        .succeeded()
                        .err())
                .doesNotContain("tiles");
    }

    @Test
    void aFullDiskLeavesTheOldOutput() throws Exception {
        Path output =
                Files.writeString(Files.createDirectory(folder.resolve("out")).resolve("a.tif"), "old");
        List<String> limited = List.of("sh", "-c", "ulimit -f 100; exec sh \"$@\"", "sh", launcher());
        sandbox.finish(sandbox.start(
                        Map.of(), limited, "deconvolve", FIBRES, "--psf", FIBRES_PSF, "--overwrite -o", output))
                .failed(1, "Cannot write");
        assertThat(output).hasContent("old");
        assertThat(output.getParent().toFile().list()).containsExactly("a.tif");
    }

    @Test
    @Timeout(120)
    void aKilledRunLeavesNoOutput() throws Exception {
        Path results = Files.createDirectory(folder.resolve("out"));
        Process run = sandbox.start(
                Map.of("JAVA_OPTS", "-Dlimpid.terminal=true"),
                List.of("sh", launcher()),
                "deconvolve",
                FIBRES,
                "--psf",
                FIBRES_PSF,
                "--weight 0.02 --tolerance 0 --iterations 1000000 -o out/a.tif --report out/a.json");
        try {
            while (run.isAlive() && !sandbox.err().contains("%")) {
                Thread.sleep(20);
            }
        } finally {
            run.destroyForcibly();
        }
        assertThat(sandbox.finish(run).status()).isEqualTo(128 + 9);
        assertThat(results).isEmptyDirectory();
    }

    @Test
    void installAddsOnlyTheLibrariesThatAreMissing() throws Exception {
        Path fiji = Files.createDirectories(folder.resolve("Fiji/plugins")).getParent();
        Files.createDirectory(fiji.resolve("jars"));
        for (String jar : List.of(
                "scijava-common-2.99.0", "parsington-3.1.0", "imglib2-7.1.5", "gson-2.10.1", "commons-math3-3.6.1")) {
            Files.createFile(fiji.resolve("jars/" + jar + ".jar"));
        }
        Files.writeString(fiji.resolve("plugins/Limpid_.jar"), "earlier");
        limpid("", "install Fiji").succeeded();
        assertThat(fiji.resolve("plugins").toFile().list()).containsExactly("Limpid_.jar");
        assertThat(fiji.resolve("plugins/Limpid_.jar")).hasSameBinaryContentAs(Sandbox.BUILT.resolve("Limpid_.jar"));

        Path plain = Files.createDirectories(folder.resolve("ImageJ/plugins"));
        limpid("", "install ImageJ").succeeded();
        assertThat(plain.resolve("jars").toFile().list())
                .hasSize(5)
                .containsExactlyInAnyOrder(home.resolve("plugins/jars").toFile().list());
        Files.createFile(plain.resolve("Limpid_ (1).jar"));
        assertThat(limpid("", "install ImageJ").succeeded().err())
                .contains("Limpid_ (1).jar seems to be another Limpid");
        Files.createFile(fiji.resolve("jars/imglib2-5.1.0.jar"));
        limpid("", "install Fiji").failed(2, "needs ImgLib2 7");
        limpid("", "install Fiji/jars").failed(2, "not a Fiji or ImageJ folder");
    }

    @Test
    void callWorksWithoutADisplayAndAFailureStopsTheMacro() throws Exception {
        Path macro = home.resolve("macros/without-display.ijm");
        Shell.run("deconvolve", FIBRES, "--psf", FIBRES_PSF, "-o", folder.resolve("expected.tif"))
                .succeeded();
        limpid("", "imagej -batch", macro, Path.of(FIBRES + "|" + FIBRES_PSF + "|" + folder.resolve("a.tif")))
                .succeeded();
        Shell.assertSamePixels(folder.resolve("a.tif"), folder.resolve("expected.tif"));

        Path failing = Files.writeString(folder.resolve("failing.ijm"), """
                call("org.limpid.plugins.Limpid.run", "simulate", "photons=many");
                print("went on");
                """);
        Shell failed = limpid("", "imagej -batch", failing);
        assertThat(failed.err()).contains("photons must be a number");
        assertThat(failed.out()).doesNotContain("went on");
        limpid("", "imagej").failed(2, "needs a display");
    }

    @Test
    void aHundredThousandUnknownsAreRecoveredInASmallHeap() throws Exception {
        Sensing problem = Sensing.sparse(1);
        SensingFiles files = SensingFiles.write(problem, folder);
        Shell run = limpid("-Xmx512m", "recover", files.counts(), "--matrix", files.matrix(), "-o x.tif");
        assertThat(run.succeeded().err()).contains("Converged").doesNotContain("Warning");
        float[] x = Shell.volume(folder.resolve("x.tif")).row(0);
        float[] truth = Vectors.toArray(problem.truth());
        assertThat(x).hasSameSizeAs(truth);
        // Spikes reach 100, and 8 measurements see each.
        assertThat(IntStream.range(0, x.length).filter(j -> truth[j] == 0 ? x[j] > 3 : truth[j] > 3 && x[j] == 0))
                .isEmpty();
        double error = IntStream.range(0, x.length)
                .mapToDouble(j -> Math.abs(x[j] - truth[j]))
                .sum();
        assertThat(error).isLessThan(0.06 * problem.truth().sum());
    }

    private Shell limpid(String javaOptions, Object... args) throws IOException, InterruptedException {
        return sandbox.finish(sandbox.start(
                Map.of("JAVA_OPTS", "-Djava.awt.headless=true " + javaOptions), List.of("sh", launcher()), args));
    }

    private String launcher() {
        return home.resolve("bin/limpid").toString();
    }
}
