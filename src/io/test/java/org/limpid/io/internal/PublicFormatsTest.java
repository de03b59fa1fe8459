package org.limpid.io.internal;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.withinPercentage;

import ij.io.Opener;
import java.nio.file.Path;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.limpid.internal.grid.Region;
import org.limpid.io.internal.imagej.Hyperstack;

/** Files from other programs, which may not be distributed with Limpid. */
class PublicFormatsTest {
    private static final Path FOLDER = PublicData.FOLDER.resolve("formats");

    @BeforeEach
    void needsTheFiles() {
        PublicData.require(FOLDER);
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            ome_multichannel_z.ome.tif | 439x167x5, 3 channels             | 51894749
            imagej_hyperstack.tif      | 32x32, 6 channels, 12 time points | 9415164
            bigtiff_be.tif             | 64x64, 3 channels                 | 819918
            rgb_lzw_tiled.tif          | 128x72, 3 channels                | 5901990
            rgb_deflate.tif            | 128x72, 3 channels                | 5901990
            gray_packbits.tif          | 504x378                           | 22668628
            bigtiff_tiled.tif          | 16x16                             | 32640
            uint16_lzw.tif             | 16x16                             | 32640
            int16.tif                  | 16x16                             | -128
            int32.tif                  | 16x16                             | -128
            int16_zstd.tif             | 64x64                             | 354396
            micromanager.ome.tif       | 256x256, 10 time points           | 6981244029
            ome_multifile              | 18x24x5                           | 314466
            ome_multifile/multifile-Z4.ome.tiff | 18x24x5                  | 314466
            tiny.ome.zarr              | 100x100x2                         | 10024931.53
            uint32.tif                 | 256x1                             | 549892913787
            float32_predictor3.tif     | 200x200                           | 20008.2793
            float64.tif                | 256x1                             | 128.031921
            uint16_be.tif              | 157x151                           | 733126239
            """)
    void readsTheRightPixels(String name, String axes, double expected) {
        Hyperstack image = new Hyperstack(ImageFiles.read(FOLDER.resolve(name)));
        assertThat(image.describe()).isEqualTo(axes);
        assertThat(Heard.sum(image)).isCloseTo(expected, withinPercentage(1e-5));
    }

    @Test
    void readsTheSecondPositionOfARenamedFile() {
        Path file = FOLDER.resolve("micromanager.ome.tif");
        Hyperstack second = new Heard().open(file, 2, "");
        assertThat(second.describe()).isEqualTo("256x256, 10 time points");
        // The positions were recorded in turn, and ImageJ takes all pages for one stack.
        assertThat(second.read(0, 0, Region.whole(second.shape()))[0])
                .isEqualTo(new Opener()
                        .openImage(file.toString(), 2)
                        .getProcessor()
                        .convertToFloat()
                        .getPixels());
    }
}
