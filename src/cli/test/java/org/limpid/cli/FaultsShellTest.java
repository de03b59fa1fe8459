package org.limpid.cli;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import com.google.gson.JsonObject;
import ij.IJ;
import ij.ImagePlus;
import ij.process.ColorProcessor;
import java.io.IOException;
import java.nio.file.Path;
import java.util.Random;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;
import org.limpid.internal.grid.Grid;
import org.limpid.internal.grid.Shape;
import org.limpid.internal.simulate.SimulatedCamera;
import org.limpid.io.internal.ImageFiles;
import org.limpid.io.internal.imagej.Hyperstack;

/** Faults of acquisition and the camera's maps, through the commands. */
class FaultsShellTest {
    private static final SimulatedCamera CAMERA = new SimulatedCamera(SimulatedCamera.Kind.MIXED, 2, 100, 3, 0);

    @TempDir
    Path folder;

    private Path simulate(String size) {
        return Specimens.simulate(folder, "a", "--noise mixed --offset 100 --blur 1.3 --size " + size);
    }

    private Grid run(Object... words) {
        Path out = folder.resolve("out.tif");
        Shell.run(Stream.concat(
                                Stream.of(words),
                                Stream.of("--overwrite -o", out, "--report", folder.resolve("r.json")))
                        .toArray())
                .succeeded();
        return Shell.volume(out);
    }

    private JsonObject firstVolume() throws IOException {
        return Specimens.json(folder.resolve("r.json"))
                .getAsJsonArray("volumes")
                .get(0)
                .getAsJsonObject();
    }

    @ParameterizedTest
    @ValueSource(strings = {"deconvolve --weight 0.01", "denoise --frame haar"})
    void tilesAreRepairedAsTheWholeIs(String command) throws IOException {
        Grid intact = Shell.volume(simulate("96x64x16 --axial-blur 1.3"));
        Random random = new Random(1);
        double[] lamp = IntStream.range(0, 16)
                .mapToDouble(z -> z % 2 == 0 ? 0.92 : 1.08)
                .toArray();
        Grid dark = Grid.of(new Shape(96, 64, 1), (x, y, z) -> 100 + 10 * random.nextGaussian());
        Path image = Specimens.write(
                folder.resolve("b.tif"),
                Grid.of(
                        intact.shape(),
                        (x, y, z) -> x < 14
                                ? 0
                                : x == 70 && y == 9
                                        ? 9000
                                        : dark.get(x, y, 0) + lamp[z] * (intact.get(x, y, z) - 100)));
        String options = "--dark " + Specimens.write(folder.resolve("dark.tif"), dark)
                + (command.startsWith("denoise") ? "" : " --psf " + folder.resolve("a-psf.tif"));
        Grid whole = run(command, image, options);
        JsonObject report = firstVolume();
        assertThat(report.get("notes").toString())
                .contains("never measured", "1 hot or dead pixel", "flickers", "dark map");
        assertThat(report.getAsJsonArray("slice-factors")).hasSize(16);
        Grid tiled = run(command, image, options, "--tile 48x32x16");
        assertThat(firstVolume().get("slice-factors")).isEqualTo(report.get("slice-factors"));
        assertThat(Specimens.distance(tiled, whole)).isLessThan(0.02);
        assertThat(tiled.get(3, 40, 5)).isZero();
        assertThat(tiled.get(70, 9, 5)).isLessThan(2000);
    }

    @ParameterizedTest
    @ValueSource(strings = {"deconvolve --weight 0.01", "blind --weight 0.01"})
    void repairNoneKeepsAHotPixel(String command) {
        Grid pixels = Shell.volume(simulate("48x40"));
        pixels.set(20, 20, 0, 20_000);
        Path image = Specimens.write(folder.resolve("b.tif"), pixels);
        assertThat(run(command, image, "--psf", folder.resolve("a-psf.tif")).get(20, 20, 0))
                .isLessThan(2000);
        assertThat(run(command, image, "--repair none --psf", folder.resolve("a-psf.tif"))
                        .get(20, 20, 0))
                .isGreaterThan(5000);
    }

    @ParameterizedTest
    @CsvSource({"deconvolve, flat", "blind, dark", "denoise, dark-variance"})
    void aMapOfTheWrongSizeIsRefused(String command, String map) {
        Path image = simulate("48x40");
        Path wrong = Specimens.write(folder.resolve("map.tif"), Grid.filled(new Shape(24, 20, 1), 1));
        String psf = command.equals("denoise") ? "" : " --psf " + folder.resolve("a-psf.tif");
        Shell shell = Shell.run(command + psf, image, "--" + map, wrong, "-o", folder.resolve("out.tif"));
        assertThat(shell.status()).isNotZero();
        assertThat(shell.err()).contains(map + " is 24x20, but the image's slices are 48x40");
        assertThat(folder.resolve("out.tif")).doesNotExist();
    }

    @Test
    void eachTimePointKeepsItsOwnLevel() {
        Grid spots = Shell.volume(
                Specimens.simulate(folder, "a", "--noise none --phantom spots --photons 200 --blur 1.3 --size 96x96"));
        double[] stray = {40, 35, 30, 25, -1, 20, 15, 10, 5};
        Grid light = Grid.of(
                new Shape(96, 96, stray.length),
                (x, y, t) -> stray[t] < 0 ? 0 : stray[t] + (x < 40 ? spots.get(x, y, 0) : 0));
        Grid series = CAMERA.expose(light, 1);
        run(
                "deconvolve --axes TYX",
                Specimens.write(folder.resolve("b.tif"), series),
                "--psf",
                folder.resolve("a-psf.tif"));
        Hyperstack result = new Hyperstack(ImageFiles.read(folder.resolve("out.tif")));
        for (int t = 0; t < stray.length; t++) {
            double own = series.crop(new int[] {0, 0, t}, spots.shape()).mean();
            assertThat(result.finiteVolume(0, t, "result").mean())
                    .as("time point %d", t)
                    .isCloseTo(own, within(2.0));
        }
    }

    @Test
    void aPsfOfThreeSlicesThatWasStoredAsRgbIsRefusedWithTheRemedy() {
        Path psf = folder.resolve("rgb.tif");
        ColorProcessor colours = new ColorProcessor(9, 9);
        colours.set(4, 4, 0x40FF40);
        IJ.saveAsTiff(new ImagePlus("rgb", colours), psf.toString());
        Shell shell = Shell.run("deconvolve", simulate("32x32x8"), "--psf", psf, "-o", folder.resolve("out.tif"));
        assertThat(shell.status()).isNotZero();
        assertThat(shell.err()).contains("stored as RGB", "minisblack");
    }
}
