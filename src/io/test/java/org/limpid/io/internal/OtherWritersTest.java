package org.limpid.io.internal;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import java.awt.Rectangle;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;
import org.junit.jupiter.params.provider.ValueSource;
import org.limpid.internal.grid.Shape;
import org.limpid.io.internal.file.Folders;
import org.limpid.io.internal.file.OutputFiles;
import org.limpid.io.internal.imagej.Hyperstack;
import org.limpid.io.internal.imagej.VoxelSize;

/** Files that tifffile and zarr have written, against the formula for their values. */
class OtherWritersTest {
    @TempDir
    Path folder;

    private final Heard heard = new Heard();

    static List<String> patterned() throws IOException {
        return OtherFiles.names(".*\\.(tif|zarr)");
    }

    @ParameterizedTest
    @MethodSource("patterned")
    void readsEveryValueWholeAndInRegions(String name) throws IOException {
        Hyperstack image = heard.open(OtherFiles.unpack(name, folder));
        String type = name.replaceFirst(".*-(..)\\..*", "$1");
        Shape all = image.planes().shape();
        assertThat(all.nz()).isEqualTo(3);
        for (Rectangle area :
                List.of(new Rectangle(all.nx(), all.ny()), new Rectangle(13, 7, 25, 29), new Rectangle(44, 36, 1, 1))) {
            int[] planes = {2, 0, 1};
            float[][] read = image.planes().read(planes, area);
            for (int i = 0; i < planes.length; i++) {
                float[] expected = new float[area.width * area.height];
                for (int k = 0; k < expected.length; k++) {
                    expected[k] = OtherFiles.value(type, area.x + k % area.width, area.y + k / area.width, planes[i]);
                }
                assertThat(Arrays.mismatch(read[i], expected))
                        .as("the first wrong pixel of plane %d in %s", planes[i], area)
                        .isEqualTo(-1);
            }
        }
        if (name.endsWith("zarr")) {
            assertThat(image.voxel()).contains(new VoxelSize(80, 80, 300, true));
        }
    }

    @Test
    void readsOddDepthsAndJpeg() throws IOException {
        Hyperstack twelve = heard.open(OtherFiles.unpack("bits12.tiff", folder));
        assertThat(twelve.volume(0, 0).getAt(40, 30, 1).get()).isEqualTo(16 * OtherFiles.value("u1", 40, 30, 1));
        Hyperstack jpeg = heard.open(OtherFiles.unpack("jpeg.tiff", folder));
        for (int c = 0; c < 3; c++) {
            assertThat(Heard.at(jpeg, c, 0, 0)).isCloseTo(200 >> c, within(2f));
        }
    }

    @Test
    void aFourthPlaneIsNoAlpha() throws IOException {
        Hyperstack image = heard.open(OtherFiles.unpack("four.tiff", folder), 0, "ZYX");
        assertThat(Heard.at(image, 0, 3, 0)).isEqualTo(OtherFiles.value("u1", 0, 0, 3));
    }

    @Test
    void findsChunksThatAreNestedUnannouncedAndTellsIfThereAreNone() throws IOException {
        Path array = OtherFiles.unpack("v2-gzip-u2.zarr", folder).resolve("s0");
        Files.writeString(
                array.resolve(".zarray"),
                Files.readString(array.resolve(".zarray")).replace("dimension_separator", "other"));
        for (Path chunk : Folders.list(array)) {
            Path nested = array.resolve(chunk.getFileName().toString().replace('.', '/'));
            Files.createDirectories(nested.getParent());
            Files.move(chunk, nested);
        }
        assertThat(Heard.at(heard.open(array.getParent()), 0, 2, 0)).isEqualTo(OtherFiles.value("u2", 0, 0, 2));
        Folders.list(array).forEach(OutputFiles::delete);
        heard.open(array.getParent());
        assertThat(heard.remarks).singleElement().asString().contains("has no chunks");
    }

    @ParameterizedTest
    @ValueSource(ints = {3, 1000})
    void warnsOfAMissingChunk(int chunks) throws IOException {
        Path array = Files.createDirectory(folder.resolve("rows.zarr"));
        Files.writeString(
                array.resolve(".zarray"),
                "{\"shape\": [" + chunks + ", 2], \"chunks\": [1, 2], \"dtype\": \"|u1\", \"fill_value\": 7}");
        for (int y = 0; y < chunks; y++) {
            Files.write(array.resolve(y + ".0"), new byte[] {1, 2});
        }
        heard.open(array);
        assertThat(heard.remarks).isEmpty();
        String last = (chunks - 1) + ".0";
        Files.delete(array.resolve(last));
        assertThat(heard.open(array).volume(0, 0).getAt(0, chunks - 1, 0).get()).isEqualTo(7);
        assertThat(heard.remarks)
                .singleElement()
                .asString()
                .startsWith("Warning: rows.zarr lacks at least one chunk (" + last + "), whose pixels are taken as 7");
    }

    @Test
    void namesACompressionThatItLacks() throws IOException {
        Path file = OtherFiles.unpack("lzma.tiff", folder);
        assertThatThrownBy(() -> heard.open(file))
                .hasMessageContainingAll("lzma.tiff", "compression, number 34925", "Bio-Formats");
    }

    @Test
    void readsEachSeriesInItsOwnUnits() throws IOException {
        Path file = OtherFiles.unpack("series.ome.tiff", folder);
        Hyperstack second = heard.open(file, 2, "");
        assertThat(second.describe()).isEqualTo("30x20, 5 time points");
        assertThat(Heard.at(second, 0, 0, 4)).isEqualTo(OtherFiles.value("u2", 0, 0, 4));
        assertThat(second.voxel().orElseThrow()).hasToString("65.00 x 65.00 nm");
        assertThat(second.image().getCalibration().frameInterval
                        + second.image().getCalibration().getTimeUnit())
                .isEqualTo("20.0ms");
        assertThat(heard.remarks).isEmpty();

        assertThat(Heard.at(heard.open(file), 1, 2, 0)).isEqualTo(OtherFiles.value("u1", 0, 0, 5));
        assertThat(heard.remarks).singleElement().asString().startsWith("Warning: series.ome.tiff holds 2 series");
        assertThatThrownBy(() -> heard.open(file, 3, "")).hasMessageContaining("no series 3");
    }

    @Test
    void takesAMissingChunkForTheFillValueAndACutOneForAnError() throws IOException {
        Path store = OtherFiles.unpack("v3-raw-f4.zarr", folder);
        Path array = store.resolve("s0/zarr.json");
        Files.writeString(
                array, Files.readString(array).replace("\"fill_value\": 0.0", "\"fill_value\": \"0x40200000\""));
        Files.delete(store.resolve("s0/c/1/0/0"));
        assertThat(Heard.at(heard.open(store), 0, 2, 0)).isEqualTo(2.5f);
        Files.write(store.resolve("s0/c/0/1/1"), new byte[100]);
        assertThatThrownBy(() -> heard.open(store).volume(0, 0))
                .hasMessageContainingAll("v3-raw-f4.zarr", "s0/c/0/1/1", "truncated");
    }

    @Test
    void findsTheImagesOfASetAndOfAPlateButNoneOutside() throws IOException {
        Path set = Files.createDirectories(folder.resolve("set.zarr"));
        Files.writeString(set.resolve(".zattrs"), "{\"bioformats2raw.layout\": 3}");
        Files.move(OtherFiles.unpack("v2-raw-i2.zarr", folder), set.resolve("0"));
        Files.move(OtherFiles.unpack("v2-gzip-u2.zarr", folder), set.resolve("1"));
        assertThat(Heard.at(heard.open(set, 2, ""), 0, 1, 0)).isEqualTo(OtherFiles.value("u2", 0, 0, 1));

        Files.writeString(set.resolve(".zattrs"), "{\"well\": {\"images\": [{\"path\": \"1\"}, {\"path\": \"0\"}]}}");
        Files.writeString(folder.resolve(".zattrs"), "{\"plate\": {\"wells\": [{\"path\": \"set.zarr\"}]}}");
        assertThat(Heard.at(heard.open(folder, 2, ""), 0, 1, 0)).isEqualTo(OtherFiles.value("i2", 0, 0, 1));

        Path attributes = set.resolve("0/.zattrs");
        Files.writeString(attributes, Files.readString(attributes).replace("\"s0\"", "\"../1/s0\""));
        assertThatThrownBy(() -> heard.open(set.resolve("0"))).hasMessageContaining("only files in its own folder");
    }

    @Test
    void refusesSizesPastTheLimitsAtOnce() throws IOException {
        Path array = OtherFiles.unpack("v2-raw-i2.zarr", folder).resolve("s0");
        String sound = Files.readString(array.resolve(".zarray"));
        assertThat(heard.open(array).describe()).isEqualTo("45x37x3");
        Files.writeString(array.resolve(".zarray"), sound.replace("45", "99999999"));
        assertThatThrownBy(() -> heard.open(array)).hasMessageContaining("past the limit of 16777216 pixels a side");
        Files.writeString(array.resolve(".zarray"), sound.replace("32", "99999999"));
        assertThatThrownBy(() -> heard.open(array)).hasMessageContainingAll("a chunk of it takes", "past the limit");
    }
}
