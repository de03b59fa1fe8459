package org.limpid.io.internal;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;
import static org.junit.jupiter.api.Assumptions.assumeTrue;
import static org.limpid.internal.imaging.psf.OpticalParameter.IMMERSION;
import static org.limpid.internal.imaging.psf.OpticalParameter.NA;
import static org.limpid.internal.imaging.psf.OpticalParameter.WAVELENGTH;

import ij.IJ;
import ij.ImagePlus;
import ij.measure.Calibration;
import java.awt.Rectangle;
import java.io.IOException;
import java.net.URL;
import java.net.URLClassLoader;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.stream.IntStream;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.aggregator.ArgumentsAccessor;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;
import org.limpid.io.internal.bioformats.BioFormats;
import org.limpid.io.internal.file.Foreign;
import org.limpid.io.internal.imagej.Hyperstack;
import org.limpid.io.internal.imagej.RecordedOptics;
import org.limpid.io.internal.imagej.StoredImage;
import org.limpid.io.internal.ome.OmeInfo;
import org.limpid.restore.BadInputException;
import org.limpid.restore.PsfModel;

/** Public files of four vendors: read by Limpid, opened by the Bio-Formats Importer, and exported as OME-TIFF. */
class VendorFilesTest {

    /** Bio-Formats as a plugin of ImageJ's. */
    private static ClassLoader plugin;

    @TempDir
    Path folder;

    private final Heard heard = new Heard();

    @BeforeAll
    static void needsBioFormats() throws IOException {
        String jar = System.getenv().getOrDefault(BioFormats.VARIABLE, "");
        assumeTrue(
                jar.endsWith(".jar") || Boolean.getBoolean("limpid.requireBioFormats"),
                "Set " + BioFormats.VARIABLE + " to bioformats_package.jar.");
        plugin = new URLClassLoader(new URL[] {Path.of(jar).toUri().toURL()}, ImagePlus.class.getClassLoader());
        type("loci.common.DebugTools").call("enableLogging", "OFF");
    }

    private static Foreign type(String name) {
        return Foreign.type(plugin, name).orElseThrow();
    }

    private static Path sample(String name) {
        PublicData.require(PublicData.FOLDER);
        return PublicData.FOLDER.resolve("vendor").resolve(name);
    }

    private static Hyperstack imported(Path file, int series) {
        Foreign options = type("loci.plugins.in.ImporterOptions").call("new");
        options.call("setId", file.toString());
        options.call("setQuiet", true);
        options.call("clearSeries");
        options.call("setSeriesOn", series, true);
        return new Hyperstack(
                type("loci.plugins.BF").call("openImagePlus", options).as(ImagePlus[].class)[0]);
    }

    private Path exported(Path file) {
        Path export = folder.resolve("export.ome.tif");
        Foreign converter = type("loci.formats.ImageReader").call("new");
        Foreign store = type("loci.formats.MetadataTools").call("createOMEXMLMetadata");
        converter.call("setMetadataStore", store);
        converter.call("setOriginalMetadataPopulated", true);
        converter.call("setId", file.toString());
        Foreign writer = type("loci.formats.ImageWriter").call("new");
        writer.call("setMetadataRetrieve", store);
        writer.call("setWriteSequentially", true);
        writer.call("setId", export.toString());
        for (int series = 0; series < converter.call("getSeriesCount").whole(); series++) {
            converter.call("setSeries", series);
            writer.call("setSeries", series);
            for (int plane = 0; plane < converter.call("getImageCount").whole(); plane++) {
                writer.call("saveBytes", plane, converter.call("openBytes", plane));
            }
        }
        writer.call("close");
        converter.call("close");
        return export;
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            toxo.dv                              | 128x128x17, 2 channels               | 150923438  | 132.62 | 300  | 1.35 | 1.518 | 525 | AUTO        | softWoRx
            example-zstack.nd2                   | 128x128x11                           | 95146474   | 323.39 | 6000 | 0.75 | 1     | 512 | AUTO        |
            CellDivision_T3_Z5_CH2_X240_Y170.czi | 240x170x5, 2 channels, 3 time points | 1308355531 | 90.58  | 320  | 1.2  | 1.33  | 568 | AUTO        | ZEN
            WellD6-7_S2.czi                      | 544x440                              | 2945007207 | 100    |      | 0.35 | 1     | 517 | AUTO        |
            LLS7_small.czi                       | 64x64x3, 2 channels, 2 time points   | 24400789   | 144.99 | 145  | 1    | 1.33  | 642 | LIGHT_SHEET | ZEN
            xz-example.lif                       | 128x128, 2 channels, 20 time points  | 5529504    | 140.28 |      | 1.3  | 1.46  |     | CONFOCAL    |
            """)
    void allThreeRoutesGiveTheSame(ArgumentsAccessor row) {
        Path file = sample(row.getString(0));
        for (Hyperstack image :
                List.of(heard.open(file, 1, ""), imported(file, 0), heard.open(exported(file), 1, ""))) {
            RecordedOptics optics = new RecordedOptics(image, 0);
            assertThat(image.describe()).isEqualTo(row.getString(1));
            assertThat(Heard.sum(image)).isEqualTo(row.getDouble(2));
            assertThat(image.voxel().orElseThrow().x()).isCloseTo(row.getDouble(3), within(0.01));
            assertThat(image.voxel().orElseThrow().z())
                    .isCloseTo(Objects.requireNonNullElse(row.getDouble(4), Double.NaN), within(0.01));
            assertThat(optics.figures().get(NA)).isEqualTo(row.getDouble(5));
            assertThat(optics.figures().get(IMMERSION)).isCloseTo(row.getDouble(6), within(1e-3));
            assertThat(optics.figures().get(WAVELENGTH)).isEqualTo(row.getDouble(7));
            assertThat(optics.model().orElse(PsfModel.AUTO)).isEqualTo(row.get(8, PsfModel.class));
            assertThat(optics.deconvolvedBy()).isEqualTo(Optional.ofNullable(row.getString(9)));
        }
        assertThat(heard.remarks).isEmpty();
    }

    @Test
    void planesThatBioFormatsOverlooksAreReadOrWarnedOf() {
        Path file = sample("cluster.nd2");
        Hyperstack whole = heard.open(file);
        assertThat(whole.describe()).isEqualTo("38x31x10, 2 channels, 3 time points");
        assertThat(Heard.sum(whole)).isEqualTo(4832891);
        assertThat(new RecordedOptics(whole, 0).figures()).containsEntry(NA, 0.95);
        assertThat(new RecordedOptics(whole, 0).model()).contains(PsfModel.CONFOCAL);
        assertThat(heard.remarks).isEmpty();

        Hyperstack imported = imported(file, 0);
        assumeTrue(imported.image().getStackSize() == 2, "This Bio-Formats reads it whole.");
        heard.open(exported(file));
        assertThat(OmeInfo.of(imported.image()).doubts())
                .singleElement()
                .asString()
                .contains("has 60 planes", "only 2");
        assertThat(heard.remarks).singleElement().asString().contains("Warning", "has 60 planes");
    }

    @Test
    void scenesAreSeriesAndTheLevelsOfAPyramidAreNot() {
        Path file = sample("WellD6-7_S2.czi");
        assertThat(ImageFiles.series(file)).containsExactly(1, 2);
        assertThat(Heard.sum(heard.open(file, 1, "")) + Heard.sum(heard.open(file, 2, "")))
                .isEqualTo(5957065828.0);
    }

    @Test
    void aRegionOfALaterSeriesIsThatOfTheImporter() {
        Path file = sample("xz-example.lif");
        Rectangle area = new Rectangle(17, 40, 90, 33);
        int[] planes = {45, 0, 8};
        assertThat(heard.open(file, 2, "").planes().read(planes, area))
                .isDeepEqualTo(imported(file, 1).planes().read(planes, area));
    }

    @ParameterizedTest
    @ValueSource(strings = {"toxo.dv", "LLS7_small.czi", "xz-example.lif", "example-zstack.nd2"})
    void aFileThatIsCutOffIsRefused(String name) throws IOException {
        byte[] whole = Files.readAllBytes(sample(name));
        for (double share : new double[] {0.02, 0.5, 0.995}) {
            Path cut = Files.write(folder.resolve(share + name), Arrays.copyOf(whole, (int) (share * whole.length)));
            assertThatThrownBy(() -> heard.open(cut))
                    .isInstanceOf(BadInputException.class)
                    .hasMessageContaining(cut + ": it is truncated");
        }
    }

    /** Bio-Formats makes up the pixels of a file that is named so. */
    @ParameterizedTest
    @ValueSource(
            strings = {
                "pixelType=int8",
                "pixelType=int16&little=false",
                "pixelType=uint32",
                "pixelType=double",
                "sizeC=3&rgb=3",
                "sizeC=6&rgb=3&interleaved=true&dimOrder=XYCTZ"
            })
    void everyLayoutOfPixelsIsRead(String layout) throws IOException {
        Path file = Files.writeString(folder.resolve("a&sizeX=80&sizeY=30&sizeZ=3&sizeT=2&" + layout + ".fake"), "\n");
        Hyperstack image = heard.open(file);
        double least = layout.contains("=int8") ? -128 : layout.contains("=int16") ? -32768 : 0;

        // The top rows have boxes of ten pixels with the plane's slice and time point, and below them the value is x.
        assertThat(image.volume(image.channels() - 1, 1).getAt(70, 20, 2).get()).isEqualTo((float) least + 70);
        assertThat(image.volume(image.channels() - 1, 1).getAt(25, 5, 2).get()).isEqualTo(2);
        assertThat(image.volume(image.channels() - 1, 1).getAt(45, 5, 2).get()).isEqualTo(1);
    }

    @Test
    void bioFormatsReadsWhatLimpidWrites() {
        ImagePlus image = IJ.createHyperStack("\u03b2 & <cell>", 8, 6, 2, 1, 3, 32);
        List<String> names = List.of("\u03b1-tubulin", "DAPI & \"GFP\" &#1;");
        IntStream.range(0, 6).forEach(i -> {
            image.getStack().setSliceLabel(names.get(i % 2), i + 1);
            image.getStack().setVoxel(0, 0, i, i);
        });
        Calibration calibration = image.getCalibration();
        StoredImage.calibrate(calibration, 0.1, 0.1, 0);
        calibration.xOrigin = -30;
        calibration.frameInterval = 250;
        calibration.setTimeUnit("\u00b5s");
        image.setProperty("Info", "Note = 37 \u00b0C\nOME LensNA = 1.4");
        Path file = folder.resolve("a.ome.tif");
        new ImageOutput(file, "0.4").write(image, heard);

        Hyperstack read = imported(file, 0);
        String xml = read.image().getOriginalFileInfo().description;
        assertThat(read.describe()).isEqualTo("8x6, 2 channels, 3 time points");
        assertThat(Heard.at(read, 1, 0, 2)).isEqualTo(5);
        assertThat(read.voxel().orElseThrow().x()).isCloseTo(100, within(1e-6));
        assertThat(xml)
                .contains(
                        "Name=\"\u03b1-tubulin\"",
                        "TimeIncrement=\"250.0\"",
                        "TimeIncrementUnit=\"\u00b5s\"",
                        "37 \u00b0C",
                        "LensNA=\"1.4\"");
        assertThat(heard.open(file).channelName(1)).contains(names.get(1));
    }
}
