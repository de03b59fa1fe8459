package org.limpid.io.internal;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import com.twelvemonkeys.imageio.metadata.tiff.TIFF;
import ij.ImagePlus;
import ij.measure.Calibration;
import java.awt.Color;
import java.io.IOException;
import java.io.RandomAccessFile;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.concurrent.CancellationException;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.limpid.internal.grid.Grid;
import org.limpid.internal.grid.Region;
import org.limpid.internal.grid.Shape;
import org.limpid.internal.grid.Workers;
import org.limpid.io.internal.file.OutputFiles;
import org.limpid.io.internal.imagej.FloatImage;
import org.limpid.io.internal.imagej.Hyperstack;
import org.limpid.io.internal.imagej.Stacks;
import org.limpid.io.internal.imagej.StoredType;
import org.limpid.io.internal.imagej.VoxelSize;
import org.limpid.io.internal.tiff.OmeTiffWriter;
import org.limpid.io.internal.tiff.TiffDirectory;
import org.limpid.io.internal.zarr.ZarrLayout;
import org.limpid.io.internal.zarr.ZarrWriter;

/** What is written comes back, and a pyramid holds means. Python's readers are tried by the shell's tests. */
class ImageOutputTest {
    @TempDir
    Path folder;

    private static float value(int x, int y, int z, int channel, int frame) {
        return x + 1000 * y + 0.25f * z - 7 * channel + 0.125f * frame;
    }

    private static ImagePlus image(Shape shape, int channels, int frames) {
        FloatImage pixels = new FloatImage(shape, channels, frames);
        for (int i = 0; i < channels * frames; i++) {
            int c = i % channels;
            int t = i / channels;
            pixels.set(c, t, Region.whole(shape), Grid.of(shape, (x, y, z) -> value(x, y, z, c, t)));
        }
        Calibration calibration = new Calibration();
        new VoxelSize(65, 65, 200, true).calibrate(calibration);
        calibration.frameInterval = 2.5;
        calibration.setTimeUnit("min");
        return pixels.finish("cell <1> & \u00e9", calibration);
    }

    @ParameterizedTest
    @CsvSource({"a.tif, 0.4", "a.ome.tif, 0.4", "a.ome.zarr, 0.4", "a.zarr, 0.5"})
    void everythingComesBack(String name, String version) {
        Shape shape = new Shape(131, 70, 33);
        ImagePlus image = image(shape, 2, 2);
        Stacks.setColour(image, 1, Color.MAGENTA);
        IntStream.rangeClosed(1, image.getStackSize())
                .forEach(i -> image.getStack().setSliceLabel(i % 2 == 0 ? "GFP \u03b1" : "DAPI", i));
        image.setProperty("Info", "OME LensNA = 1.4\nOME EmissionWavelength #2 = 520\nLimpid_c1 = a<b \ud83d\udd2c");
        new ImageOutput(folder.resolve(name), version).write(image, done -> {});
        // Once more, from the file.
        Path again = folder.resolve("again-" + name);
        new ImageOutput(again, version).write(FloatImage.view(new Heard().open(folder.resolve(name))), done -> {});

        Heard heard = new Heard();
        Hyperstack read = heard.open(again);
        assertThat(read.describe()).isEqualTo("131x70x33, 2 channels, 2 time points");
        for (int i = 0; i < 4; i++) {
            int c = i % 2;
            int t = i / 2;
            Grid difference = read.finiteVolume(c, t, name).plus(-1, Grid.of(shape, (x, y, z) -> value(x, y, z, c, t)));
            assertThat(List.of(difference.min(), difference.max())).allMatch(miss -> miss == 0);
        }
        assertThat(read.voxel().orElseThrow()).hasToString("65.00 x 65.00 x 200.0 nm");
        assertThat(read.image().getCalibration().frameInterval
                        + read.image().getCalibration().getTimeUnit())
                .isEqualTo("2.5min");
        assertThat(read.channelName(1)).contains("GFP \u03b1");
        assertThat(read.colour(1)).isEqualTo(Color.MAGENTA);
        assertThat(read.image().getInfoProperty()).isEqualTo(image.getInfoProperty());
        assertThat(heard.remarks).isEmpty();
        assertThat(folder.toFile().list()).containsExactlyInAnyOrder(name, "again-" + name);
    }

    @Test
    void thePyramidHalvesTheDepthOnceVoxelsAreCubes() {
        Path store = folder.resolve("a.zarr");
        new ImageOutput(store, "0.4").write(image(new Shape(300, 21, 6), 1, 1), done -> {});
        List<Hyperstack> levels = IntStream.range(0, 4)
                .mapToObj(level -> new Heard().open(store.resolve("" + level)))
                .toList();

        assertThat(levels).map(Hyperstack::describe).containsExactly("300x21x6", "150x11x6", "75x6x6", "38x3x3");
        // The mean of a linear function is its value in the middle.
        assertThat(levels.get(3).volume(0, 0).getAt(20, 1, 2).get()).isEqualTo(163.5f + 11_500 + 0.25f * 4.5f);
        assertThat(levels.get(1).volume(0, 0).getAt(140, 10, 0).get()).isEqualTo(280.5f + 20_000);
    }

    @Test
    void aChunkThatIsWrittenAgainHasTheSameBytes() throws IOException {
        Hyperstack image = new Hyperstack(image(new Shape(100, 90, 1), 1, 1));
        ZarrWriter writer = new ZarrWriter(
                folder.toString(), ZarrLayout.of(image, "0.4", StoredType.FLOAT32, new Shape(50, 45, 1)));
        Region tile = new Region(50, 45, 0, new Shape(50, 45, 1));
        try (Workers one = new Workers(1)) {
            writer.write(0, 0, tile, image.source(0, 0).read(tile), one);
            byte[] first = Files.readAllBytes(folder.resolve("0/1/1"));
            writer.write(0, 0, tile, image.source(0, 0).read(tile), one);
            assertThat(folder.resolve("0/1/1")).hasBinaryContent(first);
        }
        assertThat(folder.resolve("0/0")).doesNotExist();
    }

    @Test
    void aFolderIsReplacedOnlyByAWholeOne() throws IOException {
        Path store = folder.resolve("a.zarr");
        new ImageOutput(store, "0.4").write(image(new Shape(9, 8, 1), 1, 1), done -> {});
        assertThatThrownBy(() -> new ImageOutput(store, "0.5").write(image(new Shape(300, 300, 1), 1, 1), done -> {
                    if (done > 0) {
                        throw new CancellationException();
                    }
                }))
                .isInstanceOf(CancellationException.class);
        assertThat(new Heard().open(store).describe()).isEqualTo("9x8");

        new ImageOutput(store, "0.5").write(image(new Shape(7, 6, 1), 1, 1), done -> {});
        assertThat(store.toFile().list()).containsExactlyInAnyOrder("zarr.json", "0");
        assertThat(folder.toFile().list()).containsExactly("a.zarr");

        Path other = Files.createDirectory(folder.resolve("photos.zarr"));
        assertThatThrownBy(() -> OutputFiles.checkWritable(other, ImageOutput.ENDINGS))
                .hasMessageContaining("never replaced");
    }

    @Test
    void bigTiffHasTheSameContents() {
        Path file = folder.resolve("a.tif");
        OutputFiles.write(
                file,
                out -> OmeTiffWriter.write(
                        new Hyperstack(image(new Shape(1100, 1000, 2), 1, 1)), true, out, done -> {}));
        assertThat(new Heard().open(file).volume(0, 0).getAt(1099, 999, 1).get())
                .isEqualTo(value(1099, 999, 1, 0, 0));
    }

    /** ImageJ gives such a file a single page. This one takes no room on a disk that knows of holes. */
    @Test
    void readsAHyperstackAboveFourGigabytes() throws IOException {
        Path file = folder.resolve("a.tif");
        long plane = 4096L * 4096 * Short.BYTES;
        try (RandomAccessFile out = new RandomAccessFile(file.toFile(), "rw")) {
            out.write(TiffDirectory.header(false, 8));
            out.write(TiffDirectory.grey(false, 4096, 4096, Short.SIZE)
                    .withText(TIFF.TAG_IMAGE_DESCRIPTION, "ImageJ=1.54p\nimages=150\nchannels=2\nslices=75\n")
                    .withOffsets(TIFF.TAG_STRIP_OFFSETS, 1000)
                    .withOffsets(TIFF.TAG_STRIP_BYTE_COUNTS, plane)
                    .bytes(8, true));
            out.seek(1000 + 150 * plane - Short.BYTES);
            out.write(new byte[] {0x39, 0x30});
            Hyperstack image = new Heard().open(file);
            assertThat(image.describe()).isEqualTo("4096x4096x75, 2 channels");
            assertThat(image.source(1, 0)
                            .read(new Region(4090, 4090, 73, new Shape(6, 6, 2)))
                            .sum())
                    .isEqualTo(12_345);
            out.setLength(out.length() - 1);
        }
        assertThatThrownBy(() -> new Heard().open(file)).hasMessageContaining("truncated");
    }
}
