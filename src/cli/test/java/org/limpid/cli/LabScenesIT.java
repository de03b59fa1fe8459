package org.limpid.cli;

import static org.assertj.core.api.Assertions.assertThat;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import org.apache.commons.math3.stat.regression.SimpleRegression;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.limpid.internal.grid.Grid;

/** Scenes of a simulator that shares nothing with Limpid. It is not distributed with it, and needs Python with SciPy and tifffile. */
@Tag("quality")
class LabScenesIT {
    private static final Path TOOLS = Shell.ROOT.resolve("../shared/tools");
    private static final String OPTICS = "--immersion 1.518 --wavelength 520 -o";

    @TempDir
    Path folder;

    @BeforeAll
    static void needsTheSimulator() {
        assumeTrue(
                Files.isDirectory(TOOLS) && Boolean.getBoolean("limpid.requirePython"),
                "The simulator is not at hand.");
    }

    /** Takes an expression that cuts the image and its truth. */
    private double error(String scene, String cut, String options) throws IOException, InterruptedException {
        String script =
                "import sys; sys.path.insert(0, sys.argv[1]); import lab_scenes as s; c = s.SCENES[sys.argv[2]]; "
                        + "a, t = s.acquire(c, 1); a, t = " + cut
                        + "; s.write('image.tif', a, c); s.write('truth.tif', t, c)";
        Sandbox sandbox = new Sandbox(folder);
        sandbox.finish(sandbox.start(
                        Map.of(),
                        List.of(System.getProperty("limpid.python", "/usr/bin/python3"), "-B", "-c", script),
                        TOOLS,
                        scene))
                .succeeded();
        Shell.run("deconvolve", folder.resolve("image.tif"), options, OPTICS, folder.resolve("result.tif"))
                .succeeded();
        Grid result = Shell.volume(folder.resolve("result.tif"));
        Grid truth = Shell.volume(folder.resolve("truth.tif"));
        SimpleRegression line = new SimpleRegression();
        for (int r = 0; r < truth.shape().rows(); r++) {
            for (int x = 0; x < truth.shape().nx(); x++) {
                line.addData(result.row(r)[x], truth.row(r)[x]);
            }
        }
        return Math.sqrt(1 - line.getRSquare());
    }

    /** Its haze, if that were taken for a background, would bring the error to 0.52. */
    @Test
    void aStackUnderAMismatch() throws IOException, InterruptedException {
        assertThat(error("deep", "a, t", "--na 1.3 --sample-index 1.34 --first-depth 500"))
                .isLessThan(0.40);
    }

    @Test
    void onePlaneOfAWidefieldStack() throws IOException, InterruptedException {
        assertThat(error("plain", "a[20], t[19:22].mean(0)", "--na 1.4 --thickness 6000"))
                .isLessThan(0.52);
    }
}
