package org.limpid.cli;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;

import com.google.gson.JsonElement;
import com.google.gson.JsonObject;
import java.io.IOException;
import java.nio.file.Path;
import java.util.Random;
import java.util.stream.Stream;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.limpid.internal.grid.Grid;
import org.limpid.internal.grid.Shape;
import org.limpid.io.internal.ImageFiles;
import org.limpid.io.internal.imagej.Hyperstack;
import org.limpid.plugins.internal.report.Numbers;

/** Tiled against whole. */
@Tag("quality")
class TilesShellTest {
    @TempDir
    Path folder;

    private Grid run(String command, Path image, Object... options) {
        Path out = folder.resolve("out.tif");
        Shell.run(Stream.concat(
                                Stream.of(command, image, "--overwrite -o", out, "--report", folder.resolve("r.json")),
                                Stream.of(options))
                        .toArray())
                .succeeded();
        return Shell.volume(out);
    }

    private JsonObject report() throws IOException {
        return Specimens.json(folder.resolve("r.json"));
    }

    private static void assertSeamless(Grid tiled, Grid whole, Shape tile) {
        assertThat(Specimens.distance(tiled, whole)).isLessThan(0.02);
        for (int axis = 0; axis < Shape.AXES; axis++) {
            for (int at = tile.size(axis); at < whole.shape().size(axis); at += tile.size(axis)) {
                assertThat(Specimens.roughness(tiled, whole, axis, at))
                        .as("axis %d at %d", axis, at)
                        .isBetween(0.9, 1.1);
            }
        }
    }

    @ParameterizedTest
    @CsvSource({
        "--size 200x150, 70x64x1, ''",
        "--size 200x150 --phantom fibres --noise mixed --offset 100, 70x64x1, --prior tv",
        "--size 96x80x40 --blur 1.2 --axial-blur 1.2, 48x48x20, ''",
        "--size 96x80x40 --blur 1.2 --axial-blur 1.2, 48x48x20, --solver rl"
    })
    void deconvolutionInTilesHasTheSettingsAndTheLookOfTheWhole(String scene, String tile, String options)
            throws IOException {
        Path image = Specimens.simulate(folder, "a", scene);
        String rest = (options + " --psf").strip();
        Grid whole = run("deconvolve", image, rest, folder.resolve("a-psf.tif"));
        JsonElement settings = report().get("channels");
        Grid tiled = run("deconvolve", image, rest, folder.resolve("a-psf.tif"), "--tile " + tile);

        assertThat(report().get("channels")).isEqualTo(settings);
        assertThat(tile).startsWith(report().get("tile").getAsString());
        assertSeamless(tiled, whole, Numbers.size("tile", tile));
    }

    @ParameterizedTest
    @CsvSource({"--size 300x200 --photons 20, 128x96x1", "--size 80x64x32 --noise gaussian --read-noise 10, 40x64x16"})
    void denoisingToo(String scene, String tile) throws IOException {
        Path image = Specimens.simulate(folder, "a", scene);
        Grid whole = run("denoise", image);
        JsonElement settings = report().get("channels");
        Grid tiled = run("denoise", image, "--tile " + tile);

        assertThat(report().get("channels")).isEqualTo(settings);
        assertSeamless(tiled, whole, Numbers.size("tile", tile));
    }

    @Test
    void slicesUnderAFlatPsfComeOutExactly() {
        Path image = Specimens.simulate(folder, "a", "--size 40x40x3 --axial-blur 0");
        Object[] options = {"--weight 0.01 --psf", folder.resolve("a-psf.tif")};
        Grid whole = run("deconvolve", image, options);
        assertThat(Specimens.distance(run("deconvolve", image, options[0], options[1], "--tile 40x40x1"), whole))
                .isZero();
    }

    @Test
    void tilesThatAreEmptyMaskedOrSaturatedCostNoOthers() throws IOException {
        Grid pixels = Shell.volume(Specimens.simulate(folder, "a", "--size 320x128 --photons 1500"));
        Shape shape = pixels.shape();
        Path image = Specimens.write(
                folder.resolve("b.tif"),
                Grid.of(shape, (x, y, z) -> x >= 100 || y >= 100 ? pixels.get(x, y, z) : Double.NaN),
                Grid.of(shape, (x, y, z) -> x < 100 ? 2047 : x < 200 ? 0 : pixels.get(x, y, z)));
        Path mask = Specimens.write(folder.resolve("m.tif"), Grid.of(shape, (x, y, z) -> x > 220 && y > 30 ? 0 : 1));
        Grid first = run(
                "deconvolve",
                image,
                "--tile 64x64 --weight 0.01 --repair none --psf",
                folder.resolve("a-psf.tif"),
                "--mask",
                mask);
        Grid second = new Hyperstack(ImageFiles.read(folder.resolve("out.tif"))).finiteVolume(1, 0, "result");

        Shape lit = new Shape(100, 128, 1);
        int[] corner = {110, 0, 0};
        assertThat(first.crop(corner, lit).sum())
                .isCloseTo(pixels.crop(corner, lit).sum(), withinPercentage(3));
        assertThat(second.get(10, 10, 0)).isEqualTo(2047);
        JsonObject volume = report().getAsJsonArray("volumes").get(1).getAsJsonObject();
        assertThat(volume.getAsJsonObject("settings").get("saturation").getAsInt())
                .isEqualTo(2047);
        // Filling half a tile by the prior alone is slow, which draws a warning of its own.
        assertThat(volume.getAsJsonArray("warnings").asList())
                .map(JsonElement::getAsString)
                .allMatch(warning -> warning.startsWith("Tile 2 of 10: "))
                .filteredOn(warning -> !warning.contains("not converged"))
                .singleElement()
                .asString()
                .contains("saturated at 2047");
    }

    /** Above eight million voxels. The specimen fills a twentieth of it, on a camera's dark level. */
    @Test
    void aSampleFindsASparseSpecimenAndItsCamera() throws IOException {
        Grid cells = Shell.volume(
                Specimens.simulate(folder, "a", "--size 640x640 --noise mixed --gain 2 --offset 100 --read-noise 3"));
        Random random = new Random(1);
        Path image = Specimens.write(
                folder.resolve("b.tif"),
                Grid.of(
                        new Shape(3000, 2900, 1),
                        (x, y, z) -> x >= 2000 && x < 2640 && y >= 300 && y < 940
                                ? cells.get(x - 2000, y - 300, 0)
                                : Math.rint(100 + 3 * random.nextGaussian())));
        Object[] options = {"--prior curvature --iterations 1 --psf", folder.resolve("a-psf.tif")};
        run("deconvolve", folder.resolve("a.tif"), options);
        double weight = channel().getAsJsonObject("settings").get("weight").getAsDouble();
        run("deconvolve", image, options);

        assertThat(channel().getAsJsonObject("estimates").get("gain").getAsDouble())
                .isCloseTo(2, withinPercentage(10));
        assertThat(channel().getAsJsonObject("estimates").get("offset").getAsDouble())
                .isCloseTo(100, within(1.0));
        assertThat(channel().getAsJsonObject("settings").get("weight").getAsDouble())
                .isBetween(weight / 2, weight * 2);
    }

    private JsonObject channel() throws IOException {
        return report().getAsJsonArray("channels").get(0).getAsJsonObject();
    }

    @Test
    void tilesNeedTheUnknownBoundary() {
        Shell.run(
                        "deconvolve",
                        Shell.FIBRES,
                        "--psf",
                        Shell.FIBRES_PSF,
                        "--tile 64x64 --boundary periodic -o",
                        folder.resolve("a.tif"))
                .failed(2, "tiles need the boundary unknown");
        Shell.run("denoise", Shell.FIBRES, "--tile 64 -o", folder.resolve("a.tif"))
                .failed(2, "tile must be XxY or XxYxZ");
    }
}
