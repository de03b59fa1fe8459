package org.limpid.io.internal;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.limpid.internal.imaging.psf.OpticalParameter.NA;
import static org.limpid.internal.imaging.psf.OpticalParameter.WAVELENGTH;

import java.nio.file.Path;
import java.util.Arrays;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;
import org.limpid.io.internal.imagej.FloatImage;
import org.limpid.io.internal.imagej.Hyperstack;
import org.limpid.io.internal.imagej.RecordedOptics;
import org.limpid.io.internal.imagej.VoxelSize;
import org.limpid.restore.PsfModel;

/** Public files with the dialects and layouts that are easy to misread. The figures are those of tifffile and zarr. */
class PublicOdditiesTest {
    private static final Path FOLDER = PublicData.FOLDER.resolve("misread");

    private final Heard heard = new Heard();

    @BeforeEach
    void needsTheFiles() {
        PublicData.require(FOLDER);
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            metamorph6.stk            | 24x20x6                 | 5759090
            ij_order_zct.tif          | 24x20x5, 2 channels     | 9653524
            shaped_CZYX_2x3x20x24.tif | 24x20x3, 2 channels     | 5727842
            shaped_ZYX_3x20x24.tif    | 24x20x3                 | 2805730
            shaped_ZXY_5x20x24.tif    | 20x24x5                 | 4689084
            two_series.tif            | 24x20x5                 | 4831778
            imagej_rgb48.tif          | 24x20, 3 channels       | 2887638
            bits12_1.tif              | 35x21x2                 | 2885992
            bits6_0.tif               | 35x21x2                 | 47255
            dimnames_tyx.zarr         | 24x20, 6 time points    | 285516
            dimnames_yxc.zarr         | 24x20, 3 channels       | 143107
            lz4.zarr                  | 41x30x7                 | 857442
            """)
    void readsTheRightPixels(String name, String axes, double sum) {
        Hyperstack image = heard.open(FOLDER.resolve(name), 1, "");
        assertThat(image.describe()).isEqualTo(axes);
        assertThat(Heard.sum(image)).isEqualTo(sum);
        assertThat(heard.remarks).noneMatch(remark -> remark.startsWith("Warning"));
    }

    @ParameterizedTest
    @ValueSource(strings = {"numcodecs_blosc.zarr", "t_shard.zarr"})
    void otherCodingsOfOneArrayGiveItsPixelsInTheirPlaces(String name) {
        assertThat(Arrays.deepEquals(
                        ImageFiles.read(FOLDER.resolve(name)).getStack().getImageArray(),
                        ImageFiles.read(FOLDER.resolve("lz4.zarr")).getStack().getImageArray()))
                .isTrue();
    }

    @ParameterizedTest
    @CsvSource({
        "plate_series_order.zarr, 1, 450",
        "plate_series_order.zarr, 2, 670",
        "plate_series_order.zarr/A/1/0, 1, 450",
        "series_named.zarr, 2, 670",
        "b2r.zarr/0, 1, 450"
    })
    void eachSeriesHasItsOwnOptics(String name, int series, double wavelength) {
        assertThat(new RecordedOptics(heard.open(FOLDER.resolve(name), series, ""), 0).figures())
                .containsEntry(WAVELENGTH, wavelength);
    }

    @Test
    void anExportHasItsOpticsInTheOriginalMetadata() {
        RecordedOptics optics = new RecordedOptics(heard.open(FOLDER.resolve("xz-example.lif.ome.tif")), 1);
        assertThat(optics.figures()).containsEntry(NA, 1.3);
        assertThat(optics.model()).contains(PsfModel.CONFOCAL);
        assertThat(optics.doubts()).anyMatch(doubt -> doubt.contains("sections along z"));
    }

    @ParameterizedTest
    @ValueSource(strings = {"a.tif", "a.ome.tif", "a.zarr"})
    void aTranslationIsKept(String name, @TempDir Path folder) {
        new ImageOutput(folder.resolve(name), "0.4")
                .write(FloatImage.view(heard.open(FOLDER.resolve("translation.zarr"))), heard);
        Hyperstack copy = heard.open(folder.resolve(name));
        assertThat(copy.corner(copy.voxel().orElseThrow().micrometres()))
                .containsExactly(new double[] {2000, 1000, 5}, within(1e-3));
    }

    @ParameterizedTest
    @ValueSource(strings = {"a.tif", "a.zarr"})
    void sidesWithoutAUnitKeepTheirRatio(String name, @TempDir Path folder) {
        new ImageOutput(folder.resolve(name), "0.4")
                .write(FloatImage.view(heard.open(FOLDER.resolve("nounit.zarr"))), heard);
        VoxelSize voxel = heard.open(folder.resolve(name)).voxel().orElseThrow();
        assertThat(voxel.metric()).isFalse();
        assertThat(voxel.z() / voxel.x()).isCloseTo(3, within(1e-5));
    }
}
