package org.limpid.cli;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import ij.measure.Calibration;
import java.nio.file.Path;
import java.util.Random;
import java.util.stream.Stream;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.limpid.internal.grid.Grid;
import org.limpid.internal.grid.Shape;
import org.limpid.io.internal.ImageFiles;
import org.limpid.io.internal.imagej.Hyperstack;
import org.limpid.plugins.internal.report.Numbers;

/** The options for other microscopes, with tiles, files, reports and channels. */
class LayoutsShellTest {
    private static final String OPTICS = "--na 1.2 --immersion oil --wavelength 520 --pixel 100 --step 300 ";
    private static final String FIXED = "--weight 0.01 --gain 1 --offset 0 --background 1 --repair none --refine none ";

    @TempDir
    static Path folder;

    private static Path stack;
    private static Path plane;

    @BeforeAll
    static void write() {
        stack = Specimens.write(folder.resolve("stack.tif"), spots(20, 0), spots(20, 0.4));
        plane = Specimens.write(folder.resolve("plane.tif"), spots(1, 0));
    }

    /** Four, which are moved along x by a share of a pixel. */
    private static Grid spots(int slices, double shift) {
        Random random = new Random(slices);
        return Grid.of(new Shape(48, 48, slices), (x, y, z) -> {
            double light = 20
                    + 2000
                            * Math.exp(-(Math.pow(x % 24 - 12 - shift, 2)
                                            + Math.pow(y % 24 - 12, 2)
                                            + Math.pow(z - slices / 2, 2))
                                    / 6);
            return light + Math.sqrt(light) * random.nextGaussian();
        });
    }

    private static Path deconvolve(Path image, String name, Object... options) {
        Path result = folder.resolve(name + ".tif");
        Shell.run(Stream.concat(Stream.of("deconvolve", image, "--overwrite -o", result), Stream.of(options))
                        .toArray())
                .succeeded();
        return result;
    }

    @ParameterizedTest
    @CsvSource({
        "--model confocal --first-depth -9000, 48x48x20, 0.1, 0.3",
        "--model confocal --first-depth 2000 --upsample 1x1x2, 48x48x40, 0.1, 0.15",
        "--model light-sheet --sheet 900 --skew 30, 48x48x20, 0.1, 0.3",
        "--model light-sheet --sheet 900 --skew -30 --skew-axis y --deskew, 48x98x20, 0.1, 0.15",
        "--model ism --upsample 2x2x1 --shift -40x25x100, 96x96x20, 0.05, 0.3",
        "--thickness 4000 --upsample 2, 96x96, 0.05, 0"
    })
    void tilesTheSavedPsfAndTheReportAllRepeatTheRun(String options, String size, double pixel, double step) {
        Path image = step == 0 ? plane : stack;
        Path psf = folder.resolve("psf.tif");
        Path report = folder.resolve("report.html");
        String limits = FIXED + "--channels 1 --tolerance 0 --iterations 40 ";
        Path whole = deconvolve(image, "whole", limits + OPTICS + options, "--psf-out", psf, "--report", report);

        Grid result = Shell.volume(whole);
        assertThat(result.shape()).hasToString(size);
        Calibration calibration = ImageFiles.read(whole).getCalibration();
        assertThat(calibration.pixelWidth).isCloseTo(pixel, within(1e-6));
        assertThat(step == 0 ? 0 : calibration.pixelDepth).isCloseTo(step, within(1e-6));

        assertThat(Specimens.distance(
                        Shell.volume(deconvolve(image, "tiled", limits + OPTICS + options, "--tile 24x48x10")), result))
                .isLessThan(0.05);
        String layout = options.replaceAll("--(model|sheet) \\S+ ", "");
        assertThat(Specimens.distance(
                        Shell.volume(
                                deconvolve(image, "given", limits + "--pixel 100 --step 300 " + layout, "--psf", psf)),
                        result))
                .isLessThan(0.01);
        Shell.assertSamePixels(deconvolve(image, "again", "--settings", report), whole);
    }

    @Test
    void aChannelThatIsNotRestoredIsOnlyEnlargedAndSetUpright() {
        // At this angle, each slice is moved by two pixels, and each of the finer ones by four.
        String angle = Double.toString(Math.toDegrees(Math.acos(2.0 / 3)));
        Hyperstack result = new Hyperstack(ImageFiles.read(deconvolve(
                stack,
                "framed",
                FIXED + OPTICS + "--channels 1 --iterations 1 --model confocal --upsample 2x1x1 --deskew --skew "
                        + angle)));
        Grid raw = spots(20, 0.4);
        Grid expected = Grid.of(
                new Shape(96 + 76, 48, 20),
                (x, y, z) -> x >= 4 * z && x < 96 + 4 * z ? raw.get((x - 4 * z) / 2, y, z) : 0);
        assertThat(Specimens.distance(result.finiteVolume(1, 0, "result"), expected))
                .isLessThan(1e-6);
    }

    @Test
    void beadsGiveTheValueForShift() {
        Shell run = Shell.run("beads", stack, "--pixel 100 --step 300 -o", folder.resolve("beads.tif"))
                .succeeded();
        String shift = run.err().replaceFirst("(?s).*with shift \"0 (\\S+)\".*", "$1");
        assertThat(Numbers.displacement("shift", shift)).containsExactly(new double[] {40, 0, 0}, within(5.0));
        assertThat(ImageFiles.read(folder.resolve("beads.tif")).getInfoProperty())
                .contains("Limpid_shift = 0 " + shift);
    }

    @ParameterizedTest
    @CsvSource(
            delimiter = '|',
            value = {
                "stack | --thickness 5000 | thickness is for a lone plane",
                "plane | --thickness 5 | If that is in micrometres, write 5000",
                "plane | --thickness -1 | thickness must be",
                "plane | --thickness 5000 --model confocal | thickness is for a widefield",
                "plane | --thickness 5000 --boundary zero | thickness needs boundary unknown",
                "plane | --thickness 5000 --skew 30 | thickness and skew",
                "plane | --thickness 5000 --first-depth 0 | thickness and first-depth",
                "plane | --first-depth 0 | first-depth needs a stack",
                "plane | --skew 30 | skew needs a stack",
                "plane | --shift 1x2x3 | shift has a part along z",
                "stack | --first-depth 0 --depth 5000 | depth and first-depth",
                "stack | --first-depth 0 --model scalar | first-depth cannot be used with model scalar",
                "stack | --first-depth 0 --skew 30 | first-depth and skew",
                "stack | --psf-depths 0;5000 | psf-depths needs first-depth",
                "stack | --psf-depths 0;5000 --first-depth 0 | psf-depths is for a PSF that is given",
                "stack | --deskew | deskew needs skew",
                "stack | --skew 2 | skew must be",
                "stack | --skew 30 --model airy | skew needs a 3D PSF",
                "stack | --upsample 2 --model airy | write 2x2x1",
                "stack | --upsample 1.5 | upsample must be a whole factor",
                "stack | --upsample 9 | upsample must be a factor from 1 to 8",
                "stack | --upsample 2 --prior wavelet | upsample cannot be used with prior wavelet",
                "stack | --shift 40 | shift must be 0, or XxY",
                "stack | --shift 9000x0 | too much for a chromatic shift",
                "stack | --model sted | sted-factor"
            })
    void whatDoesNotGoTogetherIsRefusedByNameBeforeAnyWork(String image, String options, String message) {
        Shell run = Shell.run(
                "deconvolve", folder.resolve(image + ".tif"), OPTICS + options, "-o", folder.resolve("none.tif"));
        assertThat(run.status()).isNotZero();
        assertThat(run.err()).contains(message).doesNotContain("Computed", "\tat ");
    }
}
