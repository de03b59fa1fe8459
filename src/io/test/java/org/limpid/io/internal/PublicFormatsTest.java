package org.limpid.io.internal;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.withinPercentage;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import java.nio.file.Files;
import java.nio.file.Path;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.limpid.restore.BadInputException;

/** Files from other programs, which may not be distributed with Limpid. */
class PublicFormatsTest {
    private static final Path FOLDER = Path.of(System.getProperty("limpid.root"), "../shared/data/formats");

    @BeforeEach
    void needsTheFiles() {
        assumeTrue(Files.isDirectory(FOLDER), "The public sample files are not beside the checkout.");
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
            uint32.tif                 | 256x1                             | 549892913787
            float32_predictor3.tif     | 200x200                           | 20008.2793
            float64.tif                | 256x1                             | 128.031921
            uint16_be.tif              | 157x151                           | 733126239
            """)
    void readsTheRightPixels(String name, String axes, double expected) {
        Hyperstack image = new Hyperstack(ImageFiles.read(FOLDER.resolve(name)));
        double sum = 0;
        for (int volume = 0; volume < image.channels() * image.frames(); volume++) {
            sum += image.finiteVolume(volume % image.channels(), volume / image.channels(), name)
                    .sum();
        }
        assertThat(image.describe()).isEqualTo(axes);
        assertThat(sum).isCloseTo(expected, withinPercentage(1e-5));
    }

    @ParameterizedTest
    @CsvSource({
        "int16_zstd.tif, Compression",
        "micromanager.ome.tif, 2 images",
        "ome_multifile/multifile-Z1.ome.tiff, 1 of the 5"
    })
    void refusesWhatItWouldMisread(String name, String cause) {
        assertThatThrownBy(() -> ImageFiles.read(FOLDER.resolve(name)))
                .isInstanceOf(BadInputException.class)
                .hasMessageContaining(cause);
    }
}
