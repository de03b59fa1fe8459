package org.limpid.plugins;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import ij.ImagePlus;
import ij.gui.Line;
import ij.gui.Roi;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class InpaintTest {
    /** A ramp, with one hot pixel in each plane. */
    private final ImagePlus image = Trial.image(12, 2, 1, 2, (x, y, plane) -> x == 5 && y == 6 ? 999 : x + plane);

    @ParameterizedTest
    @CsvSource({"0, auto, 5", "255, auto, 5", "0, zero, 5", "255, nonzero, 5", "255, zero, 999"})
    void aMaskMarksDefectsEitherWayRound(double atDefect, String fill, float expected) {
        ImagePlus mask = Trial.image(12, 1, 1, 1, (x, y, plane) -> x == 5 && y == 6 ? atDefect : 255 - atDefect);
        ImagePlus result = new Trial("inpaint", "image", image, "mask", mask, "fill", fill).output();
        assertThat(Trial.volume(result, 0, 0).get(5, 6, 0)).isCloseTo(expected, within(1e-4f));
    }

    @Test
    void aSelectionServesEveryPlaneUnlessItHasAPosition() {
        Roi line = new Line(2, 6, 9, 6);
        image.setRoi(line);
        ImagePlus all = new Trial("inpaint", "image", image).output();
        assertThat(Trial.volume(all, 1, 1).get(5, 6, 0)).isCloseTo(8, within(1e-4f));
        line.setPosition(0, 0, 1);
        ImagePlus first = new Trial("inpaint", "image", image).output();
        assertThat(Trial.volume(first, 1, 0).get(5, 6, 0)).isCloseTo(6, within(1e-4f));
        assertThat(Trial.volume(first, 1, 1).get(5, 6, 0)).isEqualTo(999);
    }

    @Test
    void withNothingMarkedItSaysSo() {
        assertThat(new Trial("inpaint", "image", image).warnings)
                .singleElement()
                .asString()
                .contains("nothing to fill");
    }
}
