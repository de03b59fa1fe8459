package org.limpid.plugins;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import ij.ImagePlus;
import org.junit.jupiter.api.Test;

class CompareTest {
    private final ImagePlus reference = flat(100);

    @Test
    void flatImagesGiveTheClosedForms() {
        Trial trial = new Trial("compare", "image", flat(90), "reference", reference, "original", flat(60));
        assertThat(trial.figure("relative-error")).isCloseTo(0.1, within(1e-12));
        assertThat(trial.figure("psnr")).isCloseTo(20, within(1e-9));
        assertThat(trial.figure("isnr")).isCloseTo(20 * Math.log10(4), within(1e-9));
        assertThat(trial.figure("ssim")).isCloseTo((2 * 90 * 100 + 1.0) / (90 * 90 + 100 * 100 + 1), within(1e-9));
    }

    @Test
    void thePeakCanBeGivenAndTheIsnrNeedsAnOriginal() {
        Trial trial = new Trial("compare", "image", flat(90), "reference", reference, "peak", 1000);
        assertThat(trial.figure("psnr")).isCloseTo(40, within(1e-9));
        assertThat(trial.figure("isnr")).isNull();
    }

    @Test
    void anImageEqualsItself() {
        Trial trial = new Trial("compare", "image", reference, "reference", reference);
        assertThat(trial.figure("relative-error")).isZero();
        assertThat(trial.figure("psnr")).isInfinite();
    }

    @Test
    void whatCannotBeComparedIsRefused() {
        ImagePlus small = Trial.image(8, 1, 1, 1, (x, y, z) -> 1);
        assertThatThrownBy(() -> new Trial("compare", "image", small, "reference", reference))
                .hasMessageContaining("image is 8x8, but the reference is 16x16x3, 2 channels");
        assertThatThrownBy(() -> new Trial("compare", "image", flat(Double.NaN), "reference", reference))
                .hasMessageContaining("NaN");
        assertThatThrownBy(() -> new Trial("compare", "image", reference, "reference", flat(0)))
                .hasMessageContaining("zero everywhere");
        assertThatThrownBy(() -> new Trial("compare", "peak", 0)).hasMessageContaining("above 0");
    }

    private static ImagePlus flat(double value) {
        return Trial.image(16, 2, 3, 1, (x, y, z) -> value);
    }
}
