package org.limpid.plugins;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import ij.ImagePlus;
import org.junit.jupiter.api.Test;
import org.limpid.internal.grid.Grid;

class SimulateTest {
    @Test
    void aPointBecomesThePsfInCameraUnits() {
        ImagePlus point = Trial.image(11, 1, 1, 1, (x, y, z) -> x == 5 && y == 5 ? 1 : 0);
        ImagePlus psf = Trial.image(4, 1, 1, 1, (x, y, z) -> 1 + x + 4 * y);
        Trial trial = new Trial(
                "simulate", "specimen", point, "psf", psf, "noise", "none", "photons", 16, "gain", 2, "offset", 100);
        Grid image = Trial.volume(trial.output(), 0, 0);
        for (int i = 0; i < 16; i++) {
            assertThat(image.get(3 + i % 4, 3 + i / 4, 0)).isCloseTo(100 + 2 * (1 + i), within(1e-3f));
        }
        assertThat(Trial.volume(trial.output("truth-out"), 0, 0).get(5, 5, 0)).isCloseTo(2 * 136, within(1e-3f));
        assertThat(Trial.volume(trial.output("psf-out"), 0, 0).sum()).isCloseTo(1, within(1e-6));
    }

    @Test
    void theSeedDecidesAndChannelsDiffer() {
        Object[] planes = planes(7);
        assertThat(planes(7)).isEqualTo(planes);
        assertThat(planes(8)[0]).isNotIn(planes[0], planes[1]);
        assertThat(planes[1]).isNotEqualTo(planes[0]);
    }

    @Test
    void whatLightCannotBeIsRefused() {
        ImagePlus negative = Trial.image(5, 1, 1, 1, (x, y, z) -> x - 1);
        ImagePlus empty = Trial.image(5, 1, 1, 1, (x, y, z) -> 0);
        ImagePlus deep = Trial.image(5, 1, 3, 1, (x, y, z) -> 1);
        assertThatThrownBy(() -> new Trial("simulate", "specimen", negative))
                .hasMessageContaining("specimen has negative values");
        assertThatThrownBy(() -> new Trial("simulate", "psf", empty)).hasMessageContaining("PSF is empty");
        assertThatThrownBy(() -> new Trial("simulate", "psf", deep, "size", "8x8"))
                .hasMessageContaining("PSF is 3D");
        assertThatThrownBy(() -> new Trial("simulate", "photons", 0))
                .hasMessage("photons must be at least 0.001, not \"0\".");
        assertThatThrownBy(() -> new Trial("simulate", "pixel", 2)).hasMessageContaining("nanometres");
    }

    private static Object[] planes(int seed) {
        return new Trial("simulate", "size", "32x32", "channels", 2, "seed", seed)
                .output()
                .getStack()
                .getImageArray();
    }
}
