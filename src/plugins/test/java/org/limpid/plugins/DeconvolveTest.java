package org.limpid.plugins;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.withinPercentage;

import com.google.gson.JsonArray;
import com.google.gson.JsonObject;
import com.google.gson.JsonParser;
import ij.CompositeImage;
import ij.IJ;
import ij.ImagePlus;
import ij.measure.Calibration;
import ij.process.LUT;
import java.awt.Color;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.DoubleSummaryStatistics;
import java.util.List;
import java.util.Random;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.limpid.internal.grid.Grid;
import org.limpid.internal.grid.Shape;
import org.limpid.internal.simulate.Acquisition;
import org.limpid.internal.simulate.Phantom;
import org.limpid.internal.simulate.SimulatedCamera;

/** What the command adds to the core: channels, time points and metadata. */
class DeconvolveTest {
    private final ImagePlus psf = Trial.image(13, 1, 1, 1, (x, y, plane) -> spot(x - 6, y - 6, 1.5));

    @Test
    void channelsNeitherLeakNorChangeTheirRatio() {
        ImagePlus image = Trial.image(
                40,
                3,
                1,
                1,
                (x, y, c) -> c == 0 ? 200 * spot(x - 12, y - 20, 1.5) : c == 1 ? 1000 * spot(x - 28, y - 20, 2.5) : 0);
        ImagePlus psfs = Trial.image(25, 3, 1, 1, (x, y, c) -> spot(x - 12, y - 12, 1.5 + c));
        ImagePlus result = new Trial("deconvolve", "image", image, "psf", psfs).output();
        Grid first = Trial.volume(result, 0, 0);
        Grid second = Trial.volume(result, 1, 0);
        assertThat(first.sum()).isCloseTo(200, withinPercentage(1));
        assertThat(second.sum()).isCloseTo(1000, withinPercentage(1));
        assertThat(first.get(28, 20, 0)).isLessThan(1e-3f);
        assertThat(second.get(12, 20, 0)).isLessThan(1e-3f);
        assertThat(Trial.volume(result, 2, 0).max()).isZero();
        // With the first channel's PSF, the second's peak could rise by at most 2.5^2 / (2.5^2 - 1.5^2).
        assertThat(second.get(28, 20, 0))
                .isGreaterThan(2.5f * Trial.volume(image, 1, 0).max());
    }

    @Test
    void eachVolumeIsRestoredAloneWithTheSettingsOfItsChannel() {
        Grid.Formula pixels = (x, y, plane) -> 5 + 300 * (plane + 1) * spot(x - 4 - plane, y - 9, 2);
        Trial all = new Trial("deconvolve", "image", Trial.image(24, 2, 3, 2, pixels), "psf", psf, "iterations", 8);
        ImagePlus last = Trial.image(24, 1, 3, 1, (x, y, z) -> pixels.at(x, y, 7 + 2 * z));
        Trial alone = repeat(all.output().getStringProperty("Limpid_c2"), "image", last, "psf", psf);
        assertThat(all.output().getDimensions()).containsExactly(24, 24, 2, 3, 2);
        for (int z = 0; z < 3; z++) {
            assertThat(all.output().getStack().getPixels(8 + 2 * z))
                    .isEqualTo(alone.output().getStack().getPixels(1 + z));
        }
        assertThat(all.progress)
                .isSorted()
                .allMatch(fraction -> fraction >= 0 && fraction < 1)
                .anyMatch(fraction -> fraction > 0.9);
        assertThat(all.notes)
                .filteredOn(note -> note.contains("slice by slice"))
                .hasSize(1);
    }

    @Test
    void rgbBecomesThreeColouredChannels() {
        ImagePlus rgb = IJ.createImage("rgb", 20, 20, 1, 24);
        rgb.getProcessor().set(0x643200);
        ImagePlus result = new Trial("deconvolve", "image", rgb, "psf", psf).output();
        assertThat(Trial.volume(result, 0, 0).mean()).isCloseTo(100, withinPercentage(0.01));
        assertThat(Trial.volume(result, 1, 0).mean()).isCloseTo(50, withinPercentage(0.01));
        assertThat(Trial.volume(result, 2, 0).max()).isZero();
        assertThat(result.getLuts())
                .extracting(lut -> new Color(lut.getRGB(255)))
                .containsExactly(Color.RED, Color.GREEN, Color.BLUE);
    }

    @Test
    void metadataIsKeptAndTheSettingsAreAdded() {
        CompositeImage image =
                new CompositeImage(Trial.image(16, 2, 2, 2, (x, y, plane) -> 10 + x), CompositeImage.COLOR);
        image.setChannelLut(LUT.createLutFromColor(Color.CYAN), 2);
        image.getStack().setSliceLabel("GFP", 4);
        image.setProperty("Info", "Objective = 63x");
        image.setProp("Stain", "DAPI");
        calibrate(image, 0.1).frameInterval = 30;
        ImagePlus result =
                new Trial("deconvolve", "image", image, "psf", psf, "prior", "tv", "weight", "0,25").output();
        assertThat(result.getTitle()).isEqualTo("image-restored");
        assertThat(result.getCalibration())
                .extracting("pixelWidth", "pixelDepth", "frameInterval", "unit")
                .containsExactly(0.1, 0.3, 30.0, "\u00b5m");
        assertThat(result.getLuts()[1].getRGB(255)).isEqualTo(Color.CYAN.getRGB());
        assertThat(result.getCompositeMode()).isEqualTo(CompositeImage.COLOR);
        assertThat(result.getStack().getSliceLabel(4)).isEqualTo("GFP");
        assertThat(result.getProp("Stain")).isEqualTo("DAPI");
        assertThat(result.getStringProperty("Objective")).isEqualTo("63x");
        assertThat(result.getStringProperty("Limpid_c2")).contains("prior=tv weight=0.25 ");
        assertThat(image.getInfoProperty()).isEqualTo("Objective = 63x");
        assertThat(image.isLocked()).isFalse();
    }

    @Test
    void eachChannelGetsAVerdictInTheLogTheReportAndTheInfo(@TempDir Path folder) throws IOException {
        Grid psf = Acquisition.beam(1.5, 0);
        Grid scene = Phantom.CELLS.draw(Shape.scene(new Shape(48, 48, 1), psf.shape()), 1, 1);
        Grid cells = Acquisition.of(scene, psf, 200, new SimulatedCamera(SimulatedCamera.Kind.POISSON, 1, 0, 3, 3), 2)
                .image();
        ImagePlus image = Trial.image(48, 2, 1, 1, (x, y, plane) -> plane == 0 ? cells.get(x, y, 0) : 100);
        Path file = folder.resolve("report.json");

        Trial trial = new Trial(
                "deconvolve", "image", image, "model", "gaussian", "width", 353, "pixel", 100, "report", file);

        JsonArray channels =
                JsonParser.parseString(Files.readString(file)).getAsJsonObject().getAsJsonArray("channels");
        assertThat(channels.asList())
                .extracting(channel -> channel.getAsJsonObject().get("verdict").getAsString())
                .containsExactly("good", "bad");
        assertThat(channels.get(0).getAsJsonObject().getAsJsonArray("reasons")).isEmpty();
        assertThat(channels.get(1).getAsJsonObject().get("reasons").getAsString())
                .contains("no signal");
        assertThat(trial.notes).contains("Channel 1: Verdict: good.", "Channel 2: Verdict: bad (no signal).");
        assertThat(trial.warnings).singleElement().asString().contains("Channel 2", "no signal");
        assertThat(trial.output().getStringProperty("Limpid_c2_verdict")).isEqualTo("bad");
    }

    @Test
    void theReportRepeatsTheRun(@TempDir Path folder) throws IOException {
        ImagePlus image = new Trial("simulate", "size", "48x48", "gain", 3).output();
        Path file = folder.resolve("report.json");
        ImagePlus first = new Trial("deconvolve", "image", image, "psf", psf, "report", file).output();
        JsonObject report = JsonParser.parseString(Files.readString(file)).getAsJsonObject();
        JsonObject volume = report.getAsJsonArray("volumes").get(0).getAsJsonObject();
        assertThat(report.get("format").getAsInt()).isEqualTo(1);
        assertThat(volume.getAsJsonArray("objective"))
                .hasSize(volume.get("iterations").getAsInt() + 1);
        List<Object> options = new ArrayList<>(List.of("image", image, "psf", psf));
        volume.getAsJsonObject("settings")
                .asMap()
                .forEach((name, value) -> options.addAll(List.of(name, value.getAsString())));
        assertThat(options).doesNotContain("auto");
        assertThat(new Trial("deconvolve", options.toArray())
                        .output()
                        .getProcessor()
                        .getPixels())
                .isEqualTo(first.getProcessor().getPixels());
    }

    @Test
    void timePointsShareOneWeightSoThatIntensitiesCompare(@TempDir Path folder) throws IOException {
        Random random = new Random(1);
        ImagePlus series = Trial.image(64, 1, 1, 20, (x, y, t) -> {
            double light = 5 + 20_000 * Math.pow(0.9, t) * spot(x % 32 - 16, y % 32 - 16, 3);
            return light + Math.sqrt(light) * random.nextGaussian();
        });
        Path file = folder.resolve("report.json");
        Trial trial = new Trial("deconvolve", "image", series, "psf", psf, "report", file);
        JsonObject report = JsonParser.parseString(Files.readString(file)).getAsJsonObject();
        assertThat(report.getAsJsonArray("volumes").asList().stream()
                        .map(volume -> volume.getAsJsonObject().get("settings"))
                        .distinct())
                .hasSize(1);
        assertThat(report.getAsJsonArray("channels").get(0).getAsJsonObject().getAsJsonArray("search"))
                .isNotEmpty();
        assertThat(trial.notes).filteredOn(note -> note.startsWith("Using")).hasSize(1);
        DoubleSummaryStatistics gained = IntStream.range(0, 20)
                .mapToDouble(t -> Trial.volume(trial.output(), 0, t).sum()
                        - Trial.volume(series, 0, t).sum())
                .summaryStatistics();
        assertThat(gained.getMax() - gained.getMin())
                .isLessThan(0.02 * Trial.volume(series, 0, 19).sum());
        // A result cannot fall below the background, so its noise leaves a little light in every dark pixel.
        assertThat(gained.getMin()).isPositive();
        assertThat(gained.getMax() / (64 * 64)).isLessThan(0.1 * Math.sqrt(5));
    }

    @Test
    void volumesSideBySideGiveWhatOneThreadGives() {
        Random random = new Random(1);
        ImagePlus series = Trial.image(32, 2, 1, 4, (x, y, plane) -> {
            double light = 20 + 900 * (plane + 1) * spot(x - 8 - 2 * plane, y - 16, 2);
            return light + Math.sqrt(light) * random.nextGaussian();
        });
        Trial alone = new Trial("deconvolve", "image", series, "psf", psf, "threads", 1);
        Trial together = new Trial("deconvolve", "image", series, "psf", psf, "threads", 4);
        assertThat(together.output().getStack().getImageArray())
                .isEqualTo(alone.output().getStack().getImageArray());
        assertThat(together.output().getInfoProperty()).isEqualTo(alone.output().getInfoProperty());
        assertThat(together.notes).containsExactlyInAnyOrderElementsOf(alone.notes);
        assertThat(together.progress).isSorted();
    }

    @Test
    void opticsAloneGiveEachChannelItsPsfAndTheInfoRepeatsIt() {
        Object[] optics = {"na", 1.4, "immersion", "oil", "wavelength", "460 680", "pixel", 60};
        ImagePlus psfs = new Trial(
                        "psf",
                        Stream.concat(Stream.of(optics), Stream.of("size", "41x41"))
                                .toArray())
                .output();
        Trial taken = new Trial("simulate", "size", "64x64", "channels", 2, "psf", psfs, "pixel", 60, "photons", 1000);
        ImagePlus result = new Trial(
                        "deconvolve", "image", taken.output(), "na", 1.4, "immersion", "oil", "wavelength", "460 680")
                .output();
        assertThat(new Trial(
                                "compare",
                                "image",
                                result,
                                "reference",
                                taken.output("truth-out"),
                                "original",
                                taken.output())
                        .figure("isnr"))
                .isGreaterThan(4);
        assertThat(result.getStringProperty("Limpid_c2")).contains("wavelength=680");
        ImagePlus again = repeat(result.getStringProperty("Limpid_c2"), "image", taken.output())
                .output();
        assertThat(again.getStack().getPixels(2)).isEqualTo(result.getStack().getPixels(2));
    }

    @Test
    void aSecondRunsSettingsAreTheOnesThatAreFound() {
        ImagePlus once = new Trial(
                        "deconvolve", "image", Trial.image(16, 1, 1, 1, (x, y, z) -> x), "psf", psf, "weight", 0.25)
                .output();
        ImagePlus twice = new Trial("deconvolve", "image", once, "psf", psf, "weight", 0.5).output();
        assertThat(twice.getStringProperty("Limpid_c1")).contains("weight=0.5 ");
        assertThat(twice.getInfoProperty()).contains("weight=0.25 ");
    }

    @Test
    void oneMaskServesEveryChannel() {
        ImagePlus image = Trial.image(20, 2, 1, 1, (x, y, c) -> x == 9 && y == 9 ? 5000 : 100);
        ImagePlus mask = Trial.image(20, 1, 1, 1, (x, y, c) -> x == 9 && y == 9 ? 0 : 255);
        ImagePlus result = new Trial("deconvolve", "image", image, "psf", psf, "mask", mask).output();
        assertThat(Trial.volume(result, 1, 0).max()).isCloseTo(100, withinPercentage(0.1));
    }

    @Test
    void aPsfOfAnotherVoxelSizeIsResampled() {
        ImagePlus image = Trial.image(32, 1, 1, 1, (x, y, z) -> 10 + 5000 * spot(x - 16, y - 16, 2.5));
        ImagePlus fine = Trial.image(25, 1, 1, 1, (x, y, z) -> spot(x - 12, y - 12, 3));
        calibrate(image, 0.1);
        calibrate(fine, 0.05);
        Trial trial = new Trial("deconvolve", "image", image, "psf", fine, "weight", 0.01);
        assertThat(trial.notes).first().asString().contains("50.00 x 50.00 nm", "100.0 x 100.0 nm", "resampled");
        assertThat(Trial.volume(trial.output(), 0, 0).max())
                .isCloseTo(
                        Trial.volume(new Trial("deconvolve", "image", image, "psf", psf, "weight", 0.01).output(), 0, 0)
                                .max(),
                        withinPercentage(3));
    }

    @Test
    void imagesThatDoNotFitAreRefusedByName() {
        ImagePlus image = Trial.image(20, 3, 1, 1, (x, y, c) -> c == 1 ? Double.NaN : 1);
        ImagePlus two = Trial.image(5, 2, 1, 1, (x, y, c) -> 1);
        assertThatThrownBy(() -> new Trial("deconvolve", "image", image, "psf", two))
                .hasMessageContaining("The PSF has 2 channels and the image 3");
        assertThatThrownBy(() -> new Trial("deconvolve", "image", image, "psf", psf))
                .hasMessageStartingWith("Channel 2: Every pixel");
        assertThatThrownBy(() -> new Trial("deconvolve", "image", psf, "psf", psf))
                .hasMessageContaining("The image and the PSF are both");
        assertThatThrownBy(() -> new Trial("deconvolve", "image", image))
                .hasMessageContainingAll("na", "wavelength", "pixel", "A psf");
        assertThatThrownBy(() -> new Trial("deconvolve", "psf", psf)).hasMessageContaining("no image");
        assertThat(image.isLocked()).isFalse();
    }

    private static Trial repeat(String settings, Object... images) {
        return new Trial(
                "deconvolve",
                Stream.concat(
                                Stream.of(images),
                                Stream.of(settings.replace('_', '-').split("[ =]")))
                        .toArray());
    }

    private static Calibration calibrate(ImagePlus image, double micrometres) {
        Calibration calibration = image.getCalibration();
        calibration.setUnit("um");
        calibration.pixelWidth = micrometres;
        calibration.pixelHeight = micrometres;
        calibration.pixelDepth = 0.3;
        return calibration;
    }

    private static double spot(int x, int y, double sigma) {
        return Math.exp(-(x * x + y * y) / (2 * sigma * sigma)) / (2 * Math.PI * sigma * sigma);
    }
}
