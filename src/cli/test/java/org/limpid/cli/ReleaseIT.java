package org.limpid.cli;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.File;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.limpid.plugins.internal.report.Report;

/** What is published beside the plugin: the files for an update site, and the citation. */
class ReleaseIT {
    /** Fiji's own, of those that Limpid is built with. */
    private static final String IN_FIJI = "(ij|scijava-common|parsington|imglib2|gson|commons-math3)-\\d.*\\.jar";

    @TempDir
    Path folder;

    @Test
    void theUpdateSiteHoldsThePluginAndTheMacrosWhereTheUpdaterLooks() throws IOException {
        Path site = new Sandbox(folder).unpack("limpid-update-site.zip");
        Stream<Path> macros = files(Shell.ROOT.resolve("macros")).stream()
                .map(macro -> site.resolve("macros/Limpid").resolve(macro.getFileName()));
        assertThat(files(site))
                .containsExactlyInAnyOrderElementsOf(
                        Stream.concat(Stream.of(site.resolve("plugins/Limpid_.jar")), macros)
                                .toList())
                .allMatch(file -> file.getFileName().toString().matches("[\\w-]+\\.(jar|ijm)"));
        assertThat(site.resolve("plugins/Limpid_.jar")).hasSameBinaryContentAs(Sandbox.BUILT.resolve("Limpid_.jar"));
    }

    @Test
    void theUpdateSiteNeedsNoLibraryThatFijiLacks() throws Exception {
        Sandbox sandbox = new Sandbox(folder);
        Path site = sandbox.unpack("limpid-update-site.zip");
        Stream<Path> libraries = files(sandbox.unpack("limpid-cli.zip")).stream()
                .filter(file -> file.getFileName().toString().matches(IN_FIJI));
        List<String> jars = Stream.concat(Stream.of(site.resolve("plugins/Limpid_.jar")), libraries)
                .map(Path::toString)
                .toList();
        List<String> imageJ = List.of(
                Path.of(System.getProperty("java.home"), "bin", "java").toString(),
                "-Djava.awt.headless=true",
                "-Duser.home=" + folder,
                "-cp",
                String.join(File.pathSeparator, jars),
                "ij.ImageJ");
        Path paths = Path.of(Shell.FIBRES + "|" + Shell.FIBRES_PSF + "|" + folder.resolve("macro.tif"));
        sandbox.finish(sandbox.start(
                        Map.of(), imageJ, "-port0 -batch", site.resolve("macros/Limpid/without-display.ijm"), paths))
                .succeeded();
        Shell.run("deconvolve", Shell.FIBRES, "--psf", Shell.FIBRES_PSF, "-o", folder.resolve("shell.tif"))
                .succeeded();
        Shell.assertSamePixels(folder.resolve("macro.tif"), folder.resolve("shell.tif"));
    }

    @Test
    void theCitationNamesThisVersion() throws IOException {
        assertThat(Files.readAllLines(Shell.ROOT.resolve("CITATION.cff"))).contains("version: " + Report.version());
    }

    private static List<Path> files(Path folder) throws IOException {
        try (Stream<Path> all = Files.walk(folder)) {
            return all.filter(Files::isRegularFile).toList();
        }
    }
}
