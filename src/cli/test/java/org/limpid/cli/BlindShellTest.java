package org.limpid.cli;

import static org.assertj.core.api.Assertions.assertThat;

import ij.IJ;
import ij.ImagePlus;
import ij.process.FloatProcessor;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.limpid.internal.grid.Grid;
import org.limpid.internal.grid.Shape;
import org.limpid.internal.grid.Vectors;
import org.limpid.internal.simulate.Acquisition;
import org.limpid.internal.simulate.Phantom;
import org.limpid.internal.simulate.SimulatedCamera;

class BlindShellTest {

    @TempDir
    Path folder;

    @Test
    void deconvolveRepeatsADefaultRunFromThePsfThatItWrote() throws IOException {
        Path image = folder.resolve("image.tif");
        Path start = folder.resolve("start.tif");
        Path psf = folder.resolve("psf.tif");
        Path report = folder.resolve("report.json");
        Grid truth = Acquisition.beam(1.5, 0);
        Grid scene = Phantom.FIBRES.draw(Shape.scene(new Shape(40, 36, 1), truth.shape()), 1, 1);
        save(
                Acquisition.of(scene, truth, 1000, new SimulatedCamera(SimulatedCamera.Kind.POISSON, 1, 0, 0, 0), 1)
                        .image(),
                image);
        save(Acquisition.beam(2.2, 0), start);
        Shell run = Shell.run(
                "blind",
                image,
                "--psf",
                start,
                "--psf-out",
                psf,
                "--iterations 2 --threads 1 --report",
                report,
                "-o",
                folder.resolve("a.tif"));
        assertThat(run.succeeded().err())
                .contains("speak against the given PSF")
                .doesNotContain("Warning");
        assertThat(Files.readString(report)).contains("\"psf-kept\": false", "\"lateral-stretch\"");
        Shell.run("deconvolve", image, "--threads 1 --psf", psf, "-o", folder.resolve("b.tif"))
                .succeeded();
        assertThat(Shell.run("compare", folder.resolve("a.tif"), "--reference", folder.resolve("b.tif"))
                        .figure("psnr"))
                .isGreaterThan(50);
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            --solver vmilan                 | one of auto, mpalm, palm, apg, gpam
            --psf-weight heavy              | psf-weight must be auto or a number
            --psf-weight 1 --prior tv       | the prior must be hypersurface
            --psf-prior none --noise mixed  | the noise must be gaussian
            --support nowhere.tif           | there is no such file
            """)
    void badUsageIsNamedAndWritesNothing(String options, String message) {
        Shell.run("blind", Shell.FIBRES, "--psf", Shell.FIBRES_PSF, "-o", folder.resolve("a.tif"), options)
                .failed(2, message);
        assertThat(folder).isEmptyDirectory();
    }

    private static void save(Grid plane, Path file) {
        float[] pixels = Vectors.toArray(plane);
        IJ.saveAsTiff(
                new ImagePlus(
                        "", new FloatProcessor(plane.shape().nx(), plane.shape().ny(), pixels)),
                file.toString());
    }
}
