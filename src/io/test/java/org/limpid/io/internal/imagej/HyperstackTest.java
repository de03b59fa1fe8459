package org.limpid.io.internal.imagej;

import static org.assertj.core.api.Assertions.assertThat;

import ij.IJ;
import ij.ImagePlus;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class HyperstackTest {
    @Test
    void rgbIsThreeChannels() {
        ImagePlus image = IJ.createImage("a", 2, 2, 1, 24);
        image.getProcessor().set(1, 0, 0x0a141e);
        Hyperstack stack = new Hyperstack(image);
        assertThat(stack.channels()).isEqualTo(3);
        for (int channel = 0; channel < 3; channel++) {
            assertThat(stack.volume(channel, 0).getAt(1, 0, 0).get()).isEqualTo(10 * (channel + 1));
        }
    }

    @Test
    void signedPixelsKeepTheirSign() {
        ImagePlus image = IJ.createImage("a", 2, 2, 1, 16);
        image.getProcessor().set(0, 0, 32768 - 5);
        image.getCalibration().setSigned16BitCalibration();
        assertThat(new Hyperstack(image).volume(0, 0).firstElement().get()).isEqualTo(-5);
    }

    @ParameterizedTest
    @CsvSource({
        "micron, 0.1, 0.3, 100.0 x 100.0 x 300.0 nm",
        "nm, 65, 200, 65.00 x 65.00 x 200.0 nm",
        "cm, 1e-5, 1, 100.0 x 100.0 nm",
        "pixel, 1, 3, 1.000 x 1.000 x 3.000",
        "pixel, 1, 1, none"
    })
    void voxelsAreInNanometresWhereTheUnitIsKnown(String unit, double width, double depth, String expected) {
        ImagePlus image = IJ.createImage("a", 2, 2, 2, 8);
        image.getCalibration().setUnit(unit);
        image.getCalibration().pixelWidth = width;
        image.getCalibration().pixelHeight = width;
        image.getCalibration().pixelDepth = depth;
        assertThat(new Hyperstack(image).voxel().map(VoxelSize::toString).orElse("none"))
                .isEqualTo(expected);
    }

    @ParameterizedTest
    @CsvSource({"a.tif, a-x", "a.ome.tiff, a-x", "well 1.5, well 1.5-x", "a.b.czi, a.b-x"})
    void aTitleLosesOnlyItsFileEnding(String title, String expected) {
        assertThat(new Hyperstack(IJ.createImage(title, 2, 2, 1, 8)).titleWith("x"))
                .isEqualTo(expected);
    }
}
