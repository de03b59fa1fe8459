package org.limpid.io.internal;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import ij.ImagePlus;
import ij.measure.Calibration;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.zip.CRC32;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.limpid.internal.codec.Lpd;
import org.limpid.io.internal.imagej.Hyperstack;
import org.limpid.restore.BadInputException;

class LpdFileTest {
    private static final Path STORED = Path.of(System.getProperty("limpid.root"), "src/io/test/resources/lpd");
    private static final int LENGTH_AT = 10;
    private static final int WIDTH_AT = 14;

    @TempDir
    Path folder;

    private byte[] sound;

    @BeforeEach
    void readTheFile() throws IOException {
        sound = Files.readAllBytes(STORED.resolve("version-1.lpd"));
    }

    @Test
    void versionOneOpensWhole() throws IOException {
        ImagePlus image = read(sound);
        ImagePlus expected = ImageFiles.read(STORED.resolve("version-1.tif"));
        assertThat(image.getDimensions()).containsExactly(30, 24, 2, 2, 2);
        for (int plane = 1; plane <= image.getStackSize(); plane++) {
            assertThat((float[]) image.getStack().getPixels(plane))
                    .containsExactly((float[]) expected.getStack().getPixels(plane), within(0.002f));
        }
        Calibration calibration = image.getCalibration();
        assertThat(List.of(calibration.pixelWidth, calibration.pixelDepth, calibration.frameInterval))
                .containsExactly(0.08, 0.2, 1.5);
        assertThat(calibration.getZUnit()).isEqualTo("\u00b5m");
        assertThat(image.getInfoProperty()).contains("Probe = \u00c4u\u00dfere Zelle");
        assertThat(image.getLuts()[1].getGreen(200)).isEqualTo(200);
    }

    @Test
    void everyTruncationAndEveryAlteredByteIsRefused() {
        for (int i = 0; i < sound.length; i++) {
            assertRefused(Arrays.copyOf(sound, i), "truncated");
            byte[] altered = sound.clone();
            altered[i] ^= (byte) (1 << (i % 8));
            assertRefused(altered, i < Lpd.HEADER_BYTES ? "Cannot read" : "checksum");
        }
        assertRefused(Arrays.copyOf(sound, sound.length + 1), "too long");
    }

    @Test
    void aLaterVersionOrAHugeHeaderIsRefusedByTheHeaderAlone() {
        byte[] later = sound.clone();
        later[LENGTH_AT - 1] = 2;
        assertRefused(later, "Install a newer Limpid");
        for (int field = 0; field < 5; field++) {
            for (int size : new int[] {0, 1 << 23, -1}) {
                byte[] header = Arrays.copyOf(sound, Lpd.HEADER_BYTES);
                ByteBuffer.wrap(header).putInt(WIDTH_AT + Integer.BYTES * field, size);
                assertRefused(header, "The limits are 2^26 pixels");
            }
        }
    }

    @Test
    void mutationsEndInAnImageOrARefusal() throws IOException {
        Mutations.assertOnlyRefusals(
                sound, folder.resolve("x.lpd"), file -> LpdFile.read(file, layout -> {}, done -> {}));
    }

    /** With length and checksum mended, damage reaches the parsers behind them. */
    @Test
    void soDoMutationsWithARightChecksum() throws IOException {
        Random random = new Random(1);
        int read = 0;
        for (int round = 0; round < 1500; round++) {
            byte[] bytes = Arrays.copyOf(sound, sound.length - (round % 10 == 0 ? random.nextInt(900) : 0));
            for (int edits = 1 + random.nextInt(2); edits > 0; edits--) {
                bytes[Lpd.HEADER_BYTES + random.nextInt(bytes.length - Lpd.HEADER_BYTES)] = (byte) random.nextInt();
            }
            bytes[WIDTH_AT + 3 + 4 * random.nextInt(5)] += (byte) (round % 7 == 0 ? random.nextInt(40) : 0);
            CRC32 crc = new CRC32();
            crc.update(ByteBuffer.wrap(bytes).putInt(LENGTH_AT, bytes.length).limit(bytes.length - 4));
            ByteBuffer.wrap(bytes).putInt(bytes.length - 4, (int) crc.getValue());
            try {
                assertThat(new Hyperstack(read(bytes))
                                .finiteVolume(0, 0, "image")
                                .sum())
                        .isFinite();
                read++;
            } catch (BadInputException e) {
                assertThat(e.getMessage()).startsWith("Cannot read").contains("it is damaged");
            }
        }
        assertThat(read).isBetween(1, 750);
    }

    @ParameterizedTest
    @ValueSource(strings = {"width", "lut.1", "mode"})
    void aNoteThatMakesNoSenseIsNamed(String name) {
        Lpd file = Lpd.read(sound);
        assertRefused(new Lpd(file.layout(), Map.of(name, "abcd", "unknown", "?"), file.planes()).bytes(), name);
    }

    private void assertRefused(byte[] bytes, String message) {
        assertThatThrownBy(() -> read(bytes))
                .isInstanceOf(BadInputException.class)
                .hasMessageContaining(message);
    }

    private ImagePlus read(byte[] bytes) throws IOException {
        return LpdFile.read(Files.write(folder.resolve("x.lpd"), bytes), layout -> {}, done -> {});
    }
}
