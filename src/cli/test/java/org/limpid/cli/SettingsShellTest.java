package org.limpid.cli;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.withinPercentage;

import ij.ImagePlus;
import java.io.File;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.attribute.FileTime;
import java.util.stream.Stream;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;
import org.limpid.internal.grid.Grid;
import org.limpid.internal.grid.Shape;
import org.limpid.internal.simulate.Acquisition;
import org.limpid.io.internal.ImageFiles;
import org.limpid.io.internal.imagej.Hyperstack;

/** Saved settings, repeated runs, values by channel, and 16-bit results. */
class SettingsShellTest {
    private static final Path RELEASED = Shell.ROOT.resolve("src/cli/test/resources/released");

    @TempDir
    Path folder;

    private Path image;
    private int results;

    @BeforeEach
    void threeChannels() {
        image = Specimens.write(folder.resolve("three.tif"), 100, field(1), field(2), field(3));
    }

    private static Grid field(int seed) {
        return SpotField.sound(seed).image().crop(new int[3], new Shape(56, 48, 1));
    }

    private Path run(Object... words) {
        Path result = folder.resolve("result" + results++ + ".tif");
        Shell.run(Stream.concat(Stream.of(words), Stream.of("-o", result)).toArray())
                .succeeded();
        return result;
    }

    private static Grid channel(Path file, int channel) {
        return new Hyperstack(ImageFiles.read(file)).finiteVolume(channel, 0, "file");
    }

    @ParameterizedTest
    @CsvSource(
            delimiter = '|',
            value = {
                "deconvolve|json|--na 1.2 --immersion water --wavelength 600;650;700",
                "deconvolve|html|--model gaussian --width 300 --channels 1,3 --smoothing 2;0.5 --tile 32x32",
                "blind|html|--model gaussian --width 250 --channels 2 --iterations 3",
                "semiblind|json|--model gaussian --width 250 --channels 2 --iterations 3",
                "denoise|html|--smoothing 1;2;3 --type 16-bit"
            })
    void aRunRepeatedFromItsReportGivesTheSamePixels(String command, String ending, String options) {
        Path report = folder.resolve("report." + ending);
        Path first = run(command, image, options, "--report", report);

        Shell.assertSamePixels(run(command, image, "--settings", report), first);
    }

    @Test
    void aSeriesWithADarkTimePointIsRepeatedToo() {
        Grid dark = SpotField.exposed(Grid.filled(new Shape(56, 48, 1), 0), 1);
        Path series = Specimens.write(folder.resolve("series.tif"), 100, field(8), dark, field(9));
        Path report = folder.resolve("report.json");
        Path first = run("deconvolve", series, SpotField.OPTICS, "--axes TYX --report", report);

        Shell.assertSamePixels(run("deconvolve", series, "--settings", report), first);
    }

    @Test
    void anotherImageKeepsItsOwnBackgroundUnderAReport() {
        Path report = folder.resolve("report.json");
        Path hazy = new SpotField(60, SpotField.FLUX, 300, SpotField.SHARP, 1).write(folder.resolve("hazy.tif"));
        Path clear = new SpotField(60, SpotField.FLUX, 5, SpotField.SHARP, 2).write(folder.resolve("clear.tif"));
        run("deconvolve", hazy, SpotField.OPTICS, "--report", report);

        assertThat(SpotField.flux(Shell.volume(run("deconvolve", clear, "--settings", report))))
                .isCloseTo(SpotField.FLUX, withinPercentage(10));
    }

    @Test
    void aReleasedReportRepeatsItsRun() {
        Path again = run("deconvolve", RELEASED.resolve("a.tif"), "--settings", RELEASED.resolve("report.json"));

        assertThat(Specimens.distance(Shell.volume(again), Shell.volume(RELEASED.resolve("result.tif"))))
                .isLessThan(1e-4);
    }

    @Test
    void aReleasedBatchIsFoundDone() throws IOException {
        Path raw = Files.createDirectory(folder.resolve("raw"));
        Path state = Files.createDirectories(folder.resolve("out/.limpid-batch"));
        Files.setLastModifiedTime(
                Files.copy(RELEASED.resolve("a.tif"), raw.resolve("a.tif")), FileTime.fromMillis(1_700_000_000_000L));
        Files.copy(RELEASED.resolve("result.tif"), folder.resolve("out/a.tif"));
        Files.copy(RELEASED.resolve("report.json"), folder.resolve("out/a.json"));
        for (File record : RELEASED.resolve("state").toFile().listFiles()) {
            Files.copy(record.toPath(), state.resolve(record.getName()));
        }

        Shell again = Shell.run(
                "batch deconvolve", raw, "--reports --psf", RELEASED.resolve("psf.tif"), "-o", folder.resolve("out"));

        assertThat(again.succeeded().figure("kept")).isEqualTo(1);
    }

    @Test
    void aFileOfSettingsStandsForItsOptionsAndThoseBesideItWin() throws IOException {
        Path profile = Files.writeString(
                folder.resolve("scope.txt"),
                "\ufeff# The old scope\r\n\r\nNA = 1,2   # engraved\r\nimmersion=\"water\"\r\nwavelength = 600, 650, 700\r\nread_noise = 3\r\nweight = 5\r\nframe = dct\r\n");

        Shell.assertSamePixels(
                run("deconvolve", image, "--weight 0.01 --settings", profile),
                run(
                        "deconvolve",
                        image,
                        "--weight 0.01 --na 1.2 --immersion water --wavelength 600;650;700 --read-noise 3"));
    }

    @ParameterizedTest
    @CsvSource(
            delimiter = '|',
            value = {
                "wavelenght = 520|there is no setting \"wavelenght\"",
                "prior = smooth|prior must be one of",
                "gain = -1|gain",
                "na = 1.3|sets na again, after line 2",
                "immersion oil|is not of the form key = value",
                "format = 2|a later version"
            })
    void aWrongLineIsRefusedByItsNumber(String line, String message) throws IOException {
        Path profile = Files.writeString(folder.resolve("scope.txt"), "# A scope\nna = 1.2\n" + line + "\n");

        Shell.run("deconvolve", image, "--settings", profile, "-o", folder.resolve("out.tif"))
                .failed(2, "scope.txt", "line 3", message);
    }

    @Test
    void eachChannelGetsItsOwnValuesAndTheOthersPassThrough() {
        Path narrow = Specimens.write(folder.resolve("narrow.tif"), Acquisition.beam(1, 0));
        Path wide = Specimens.write(folder.resolve("wide.tif"), Acquisition.beam(1.5, 0));

        Path both = run(
                "deconvolve",
                image,
                "--channels 1,3 --psf",
                narrow,
                "--psf",
                wide,
                "--prior tv;curvature --weight 0.01;0.05");

        Path first = run(
                "deconvolve",
                Specimens.write(folder.resolve("1.tif"), 100, field(1)),
                "--psf",
                narrow,
                "--prior tv --weight 0.01");
        Path third = run(
                "deconvolve",
                Specimens.write(folder.resolve("3.tif"), 100, field(3)),
                "--psf",
                wide,
                "--prior curvature --weight 0.05");
        assertThat(Specimens.distance(channel(both, 0), Shell.volume(first))).isZero();
        assertThat(Specimens.distance(channel(both, 1), field(2))).isZero();
        assertThat(Specimens.distance(channel(both, 2), Shell.volume(third))).isZero();
        Shell.run("deconvolve", image, "--psf", wide, "--gain 1;2 -o", folder.resolve("x.tif"))
                .failed(2, "gain lists 2 values");
        Shell.run("denoise", image, "--channels 4 -o", folder.resolve("x.tif"))
                .failed(2, "names channel 4, but the image has 3");
    }

    @ParameterizedTest
    @ValueSource(strings = {"a.tif", "a.ome.tif", "a.zarr"})
    void sixteenBitsAreScaledAndNeverClippedSilently(String name) {
        Path floats = Specimens.write(
                folder.resolve("f.tif"),
                Grid.of(new Shape(4, 1, 1), (x, y, z) -> new double[] {-9, 0, 1001, 200_000}[x]));

        Shell done = Shell.run("convert", floats, "--type 16-bit -o", folder.resolve(name))
                .succeeded();

        ImagePlus stored = ImageFiles.read(folder.resolve(name));
        assertThat(done.err()).contains("stands for 4 times", "negative, and stored as 0");
        assertThat(stored.getBitDepth()).isEqualTo(16);
        assertThat((short[]) stored.getProcessor().getPixels()).containsExactly(0, 0, 250, 50_000);
        assertThat(stored.getInfoProperty()).contains("Limpid_scale = 4");
    }
}
