package org.limpid.io.internal;

import static org.assertj.core.api.Assertions.assertThat;

import ij.IJ;
import ij.ImagePlus;
import java.awt.Rectangle;
import java.awt.image.BufferedImage;
import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.Random;
import java.util.concurrent.TimeUnit;
import java.util.regex.MatchResult;
import java.util.regex.Pattern;
import javax.imageio.ImageIO;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;
import org.limpid.internal.grid.Shape;
import org.limpid.io.internal.imagej.Hyperstack;
import org.limpid.io.internal.imagej.RecordedOptics;
import org.limpid.restore.BadInputException;

/** Seeded damage to every kind of image. The module's tests run in a small heap, so a wild size would show. */
@Timeout(value = 3, unit = TimeUnit.MINUTES, threadMode = Timeout.ThreadMode.SEPARATE_THREAD)
class DamagedImagesTest {
    private static final int ROUNDS = Integer.getInteger("limpid.mutations", 400);
    private static final String[] NUMBERS = {
        "0", "1", "-1", "7", "65536", "999999999", "2147483648", "1e99", "null", "\"\"", "[]", "{}", "true"
    };

    @TempDir
    Path folder;

    @ParameterizedTest
    @CsvSource({
        "plain-u2.tif,",
        "swapped-f4.tif,",
        "lzw-tiles-f4.tif,",
        "packbits-strips-u2.tif,",
        "zstd-strips-u2.tif,",
        "planar-u2.tif,",
        "truncated-u2.tif,",
        "bits12.tiff,",
        "jpeg.tiff,",
        "series.ome.tiff,",
        "v2-raw-i2.zarr, s0/.zarray",
        "v2-raw-i2.zarr, .zattrs",
        "v2-zstd-u2.zarr, s0/0.0.0",
        "v2-gzip-u2.zarr, s0/0.0.0",
        "v2-blosc-blosclz-0-u1.zarr, s0/0.0.0",
        "v2-blosc-lz4-2-u2.zarr, s0/0.0.0",
        "v3-blosc-u2.zarr, s0/c/0/0/0",
        "v3-gzip-i4.zarr, s0/zarr.json",
        "v3-shards-u2.zarr, s0/zarr.json",
        "v3-shards-u2.zarr, zarr.json",
        "v3-shards-start-u1.zarr, s0/c/0/0/0"
    })
    void ofOtherPrograms(String name, String part) throws IOException {
        Path image = OtherFiles.unpack(name, folder);
        damage(image, part == null ? image : image.resolve(part));
    }

    @ParameterizedTest
    @ValueSource(strings = {"a.tif", "a.ome.tif", "a.png"})
    void ofOurOwn(String name) throws IOException {
        ImagePlus image = IJ.createHyperStack("a", 9, 7, 2, 3, 2, 32);
        image.getStack().setSliceLabel("GFP", 2);
        image.setProperty("Info", "OME LensNA = 1.4");
        image.setProp("key", "value");
        Path file = folder.resolve(name);
        if (name.endsWith("png")) {
            ImageIO.write(new BufferedImage(9, 7, BufferedImage.TYPE_INT_RGB), "png", file.toFile());
        } else {
            new ImageOutput(file, "0.4").write(image, done -> {});
        }
        damage(file, file);
    }

    private static void damage(Path image, Path file) throws IOException {
        assertThat(Runtime.getRuntime().maxMemory()).isLessThanOrEqualTo(256 << 20);
        byte[] sound = Files.readAllBytes(file);
        Random random = new Random(sound.length);
        int refused = 0;
        for (int round = 0; round < ROUNDS; round++) {
            Files.write(file, damaged(sound, random));
            try {
                Hyperstack read = new Heard().open(image);
                Shape all = read.planes().shape();
                read.planes()
                        .read(
                                new int[] {0, all.nz() - 1},
                                new Rectangle(Math.min(all.nx(), 400), Math.min(all.ny(), 400)));
                new RecordedOptics(read, 0).figures();
            } catch (BadInputException e) {
                assertThat(e.getMessage())
                        .startsWith("Cannot read " + image + ": ")
                        .doesNotContain("\n", "\0");
                refused++;
            }
        }
        assertThat(refused).isGreaterThan(ROUNDS / 20);
    }

    /** Offsets must stay where they are for damage to reach far, so bytes are replaced, most often in the headers. */
    private static byte[] damaged(byte[] sound, Random random) {
        byte[] bytes = sound.clone();
        String text = new String(sound, StandardCharsets.ISO_8859_1);
        if (text.startsWith("{") && random.nextBoolean()) {
            List<MatchResult> values = Pattern.compile("\\d+|(?<=: )\"[^\"]*\"")
                    .matcher(text)
                    .results()
                    .toList();
            MatchResult value = values.get(random.nextInt(values.size()));
            return (text.substring(0, value.start())
                            + NUMBERS[random.nextInt(NUMBERS.length)]
                            + text.substring(value.end()))
                    .getBytes(StandardCharsets.ISO_8859_1);
        }
        for (int edits = 1 + random.nextInt(3); edits > 0; edits--) {
            int near = random.nextInt(Math.min(bytes.length, 300));
            int at = switch (random.nextInt(3)) {
                case 0 -> near;
                case 1 -> bytes.length - 1 - near;
                default -> random.nextInt(bytes.length);
            };
            bytes[at] = (byte) new int[] {0, 0x7f, 0xff, '9', random.nextInt(), bytes[at] + 1}[random.nextInt(6)];
        }
        return random.nextInt(10) == 0 ? Arrays.copyOf(bytes, random.nextInt(bytes.length)) : bytes;
    }
}
