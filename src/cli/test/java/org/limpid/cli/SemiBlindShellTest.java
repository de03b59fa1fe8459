package org.limpid.cli;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.limpid.internal.grid.Norms;

class SemiBlindShellTest {
    @TempDir
    Path folder;

    @Test
    void theSamplesPsfIsKeptAndWritten() throws IOException {
        Path psf = folder.resolve("psf.tif");
        Path report = folder.resolve("report.json");
        Shell shell =
                run("--prior curvature --psf-out", psf, "--report", report).succeeded();
        assertThat(shell.err()).contains("The given PSF is kept").doesNotContain("Warning");
        assertThat(Norms.squaredDistance(Shell.volume(psf), Shell.volume(Shell.FIBRES_PSF)))
                .isLessThan(1e-12);
        assertThat(Files.readString(report)).contains("\"psf-kept\": true", "\"structure\": \"classes\"");
    }

    @Test
    void theConstrainedFormKeepsItsBound() {
        run("--solver spa --steplength backtracking --constraint max --bound 40 --noise-sigma 5 --iterations 3")
                .succeeded();
        assertThat(Shell.volume(folder.resolve("x.tif")).max()).isEqualTo(40);
    }

    @Test
    void aPsfOfTheWrongRankOrAPriorThatSpaLacksWritesNothing() {
        Shell.run(
                        "semiblind",
                        Shell.SAMPLES.resolve("cells.tif"),
                        "--psf",
                        Shell.FIBRES_PSF,
                        "-o",
                        folder.resolve("x.tif"))
                .failed(2, "needs a 3D PSF");
        run("--weight 1 --prior tv").failed(2, "cannot use prior tv", "tv-aniso");
        assertThat(folder).isEmptyDirectory();
    }

    private Shell run(Object... options) {
        return Shell.run(Stream.concat(
                        Stream.of("semiblind", Shell.FIBRES, "--psf", Shell.FIBRES_PSF, "-o", folder.resolve("x.tif")),
                        Stream.of(options))
                .toArray());
    }
}
