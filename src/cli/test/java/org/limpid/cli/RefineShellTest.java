package org.limpid.cli;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import com.google.gson.JsonObject;
import java.io.IOException;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.limpid.internal.grid.Grid;
import org.limpid.internal.grid.Images;
import org.limpid.internal.grid.Shape;
import org.limpid.internal.simulate.Acquisition;
import org.limpid.internal.simulate.Phantom;
import org.limpid.internal.simulate.SimulatedCamera;
import org.limpid.restore.Deconvolution;
import org.limpid.restore.PsfModel;
import org.limpid.restore.Refinement;
import org.limpid.restore.TheoreticalPsf;
import org.limpid.restore.Tuning;

/** Two confocal channels, of which only the first has a mismatch that nobody mentions. */
class RefineShellTest {
    private static final String QUICK = "--pixel 90 --step 250 --weight 0.002 --iterations 3";
    private static final String OPTICS = "--model confocal --na 1.3 --immersion 1.518 --wavelength 520 " + QUICK;

    @TempDir
    static Path folder;

    private static Path stack;

    @BeforeAll
    static void simulate() {
        stack = Specimens.write(
                folder.resolve("stack.tif"), acquire(optics().sampleIndex(1.4).depth(-6000)), acquire(optics()));
    }

    @Test
    void eachChannelGetsItsPsfWhichIsReportedAndRepeatsTheRun() throws IOException {
        Path psf = folder.resolve("psf.tif");
        Path report = folder.resolve("report.json");
        Shell run = deconvolve("refined.tif", OPTICS, "--psf-out", psf, "--report", report);
        assertThat(run.err()).containsOnlyOnce("The PSF was refined").containsOnlyOnce("nominal PSF, which is kept");
        JsonObject first =
                Specimens.json(report).getAsJsonArray("channels").get(0).getAsJsonObject();
        assertThat(first.getAsJsonObject("settings").get("refine").getAsString())
                .isEqualTo("auto");
        assertThat(first.getAsJsonObject("estimates").get("depth").getAsDouble())
                .isBetween(-9000.0, -3000.0);

        assertThat(deconvolve("again.tif", QUICK, "--psf", psf).err()).doesNotContain("refined");
        assertThat(Specimens.distance(
                        Shell.volume(folder.resolve("again.tif")), Shell.volume(folder.resolve("refined.tif"))))
                .isLessThan(1e-4);

        Path tiled = folder.resolve("tiled-psf.tif");
        deconvolve("tiled.tif", OPTICS, "--tile 48x96 --psf-out", tiled);
        Shell.assertSamePixels(tiled, psf);

        Deconvolution.Builder java = Deconvolution.builder().weight(0.002).iterations(3);
        Tuning tuning = java.build().tune(List.of(Images.toImage(Shell.volume(stack))), optics().build(), done -> {});
        assertThat(tuning.estimates().get("depth"))
                .isCloseTo(first.getAsJsonObject("estimates").get("depth").getAsDouble(), within(1e-9));
        assertThat(Specimens.distance(Images.toGrid(tuning.psf()), Shell.volume(psf)))
                .isZero();
        Grid restored = Images.toGrid(java.build()
                .restore(Images.toImage(Shell.volume(stack)), optics().build(), done -> {})
                .image());
        assertThat(Specimens.distance(restored, Shell.volume(folder.resolve("refined.tif"))))
                .isZero();
    }

    @Test
    void refineNoneKeepsTheNominalPsf() {
        assertThat(deconvolve("nominal.tif", OPTICS, "--refine none").err()).doesNotContain("refined");
        Tuning tuning = Deconvolution.builder()
                .weight(0.002)
                .refine(Refinement.NONE)
                .build()
                .tune(List.of(Images.toImage(Shell.volume(stack))), optics().build(), done -> {});
        assertThat(tuning.estimates()).doesNotContainKeys("na", "spherical", "depth");
    }

    @Test
    void aNameThatIsNoImageIsRefusedBeforeTheWork() {
        Shell.run(
                        "deconvolve",
                        stack,
                        OPTICS,
                        "-o",
                        folder.resolve("never.tif"),
                        "--psf-out",
                        folder.resolve("psf.txt"))
                .failed(2, "psf.txt", ".tif");
        assertThat(folder.resolve("never.tif")).doesNotExist();
    }

    private static Shell deconvolve(String output, Object... options) {
        return Shell.run(Stream.concat(Stream.of("deconvolve", stack, "-o", folder.resolve(output)), Stream.of(options))
                        .toArray())
                .succeeded();
    }

    private static TheoreticalPsf.Builder optics() {
        return TheoreticalPsf.builder()
                .model(PsfModel.CONFOCAL)
                .na(1.3)
                .immersion(1.518)
                .wavelength(520)
                .pixel(90)
                .step(250);
    }

    private static Grid acquire(TheoreticalPsf.Builder optics) {
        Grid psf = Images.toGrid(optics.size(21, 21, 17).build().compute());
        Grid specimen = Phantom.SPOTS.draw(Shape.scene(new Shape(96, 96, 24), psf.shape()), 250.0 / 90, 1);
        return Acquisition.of(specimen, psf, 500, new SimulatedCamera(SimulatedCamera.Kind.POISSON, 1, 0, 0, 0), 1)
                .image();
    }
}
