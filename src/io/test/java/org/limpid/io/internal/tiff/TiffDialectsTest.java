package org.limpid.io.internal.tiff;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.OutputStream;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HexFormat;
import java.util.List;
import java.util.stream.IntStream;
import java.util.zip.DeflaterOutputStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.limpid.internal.grid.Region;
import org.limpid.internal.run.Progress;
import org.limpid.io.internal.ImageFiles;
import org.limpid.io.internal.imagej.Hyperstack;
import org.limpid.io.internal.imagej.ReadOptions;

/** Dialects and damage, in files that are put together here. */
class TiffDialectsTest {
    private static final int START = 8;

    @TempDir
    Path folder;

    private final List<String> warnings = new ArrayList<>();

    /** All pages have the same strip, which follows the header. */
    private Path write(byte[] strip, int length, TiffDirectory... pages) throws IOException {
        ByteArrayOutputStream out = new ByteArrayOutputStream();
        out.writeBytes(TiffDirectory.header(false, START + strip.length));
        out.writeBytes(strip);
        for (int i = 0; i < pages.length; i++) {
            out.writeBytes(pages[i].withOffsets(273, START + (long) i * length)
                    .withOffsets(279, length)
                    .bytes(out.size(), i == pages.length - 1));
        }
        return Files.write(folder.resolve("a.tif"), out.toByteArray());
    }

    private static byte[] counting(int length) {
        byte[] bytes = new byte[length];
        IntStream.range(0, length).forEach(i -> bytes[i] = (byte) i);
        return bytes;
    }

    private static TiffDirectory page(int width, int height, String description) {
        TiffDirectory page = TiffDirectory.grey(false, width, height, 8);
        return description.isEmpty() ? page : page.withText(270, description);
    }

    private Hyperstack open(Path file, int series) {
        return new Hyperstack(ImageFiles.open(
                file, new ReadOptions(series, ""), Progress.passing(done -> {}, 0, 1, warnings::add, note -> {})));
    }

    private static float[][] volume(Hyperstack image, int channel) {
        return image.read(channel, 0, Region.whole(image.shape()));
    }

    @Test
    void aMetaMorphStackHasItsPlanesAndItsCalibration() throws IOException {
        ByteBuffer data =
                ByteBuffer.allocate(160).order(ByteOrder.LITTLE_ENDIAN).put(counting(12));
        // At 20 the planes' entries, at 92 three settings, at 116 a width, and at 124 its unit.
        IntStream.range(0, 3).forEach(plane -> data.putInt(1).putInt(4).put(new byte[16]));
        IntStream.of(3, 1, 4, 116, 6, 124, 650, 10, 3).forEach(data::putInt);
        data.put("nm\0".getBytes(StandardCharsets.US_ASCII));
        Path file = write(data.array(), 4, page(2, 2, "").withOffsets(33628, 92).withOffsets(33629, 20));
        ByteBuffer bytes = ByteBuffer.wrap(Files.readAllBytes(file)).order(ByteOrder.LITTLE_ENDIAN);
        // These two tags are the last, and count planes and settings rather than their values.
        bytes.putInt(bytes.limit() - 24, 3).putInt(bytes.limit() - 12, 3);

        Hyperstack stack = open(Files.write(file, bytes.array()), 0);

        assertThat(volume(stack, 0)).isDeepEqualTo(new float[][] {{0, 1, 2, 3}, {4, 5, 6, 7}, {8, 9, 10, 11}});
        assertThat(stack.voxel().orElseThrow().micrometres()).containsExactly(0.065, 0.065, 0.25);
    }

    @Test
    void imageJMayStoreSlicesFirst() throws IOException {
        Hyperstack image =
                open(write(counting(6), 1, page(1, 1, "ImageJ=1\nimages=6\nchannels=2\nslices=3\norder=zct")), 0);
        assertThat(volume(image, 1)).isDeepEqualTo(new float[][] {{3}, {4}, {5}});
    }

    @ParameterizedTest
    @ValueSource(strings = {"channels=3", "images=3\nchannels=3"})
    void rgbOf48BitsIsThreeChannels(String counts) throws IOException {
        Hyperstack image = open(
                write(
                        counting(12),
                        12,
                        page(2, 1, "ImageJ=1\n" + counts)
                                .with(258, 16)
                                .with(262, 2)
                                .with(277, 3)),
                0);
        assertThat(image.describe()).isEqualTo("2x1, 3 channels");
        assertThat(volume(image, 2)).isDeepEqualTo(new float[][] {{0x0504, 0x0b0a}});
    }

    @Test
    void samplesOfTwelveBitsBeginAfreshInEachRow() throws IOException {
        byte[] rows = HexFormat.of().parseHex("123456789" + "0" + "fff001abc" + "0");
        assertThat(volume(open(write(rows, 10, page(3, 2, "").with(258, 12)), 0), 0)[0])
                .containsExactly(0x123, 0x456, 0x789, 0xfff, 0x001, 0xabc);
    }

    @Test
    void tifffileMayStoreColumnsFirstAndSeveralArrays() throws IOException {
        String array = "{\"shape\": [2, 2, 3], \"axes\": \"ZXY\"}";
        Path file = write(counting(24), 6, page(3, 2, array), page(3, 2, ""), page(3, 2, array), page(3, 2, ""));

        assertThat(ImageFiles.series(file)).containsExactly(1, 2);
        assertThat(open(file, 2).describe()).isEqualTo("2x3x2");
        assertThat(volume(open(file, 2), 0)[1]).containsExactly(18, 21, 19, 22, 20, 23);
    }

    @Test
    void planesThatWereAppendedOneByOneAreOneStack() throws IOException {
        String plane = "{\"shape\": [2, 3]}";
        assertThat(open(write(counting(12), 6, page(3, 2, plane), page(3, 2, plane)), 0)
                        .describe())
                .isEqualTo("3x2x2");
    }

    @ParameterizedTest
    @ValueSource(booleans = {false, true})
    void morePixelsThanTheHeaderSaysDrawAWarning(boolean deflated) throws IOException {
        ByteArrayOutputStream strip = new ByteArrayOutputStream();
        try (OutputStream out = deflated ? new DeflaterOutputStream(strip) : strip) {
            out.write(counting(100));
        }
        open(write(strip.toByteArray(), strip.size(), page(10, 10, "").with(259, deflated ? 8 : 1)), 0);
        assertThat(warnings).isEmpty();
        open(write(strip.toByteArray(), strip.size(), page(9, 10, "").with(259, deflated ? 8 : 1)), 0);
        assertThat(warnings).singleElement().asString().contains("holds more bytes of pixels than its pages of 9x10");
    }

    @Test
    void aDescriptionThatIsCutOffIsRefused() throws IOException {
        Path file = write(counting(4), 4, page(2, 2, "<?xml version=\"1.0\"?><OME>" + " ".repeat(200) + "</OME>"));
        Files.write(file, Arrays.copyOf(Files.readAllBytes(file), (int) Files.size(file) - 100));
        assertThatThrownBy(() -> open(file, 0)).hasMessageContaining("truncated");
    }
}
