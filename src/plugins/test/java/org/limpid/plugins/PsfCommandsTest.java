package org.limpid.plugins;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import ij.ImagePlus;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.limpid.io.internal.ImageFiles;

class PsfCommandsTest {
    private static ImagePlus sample(String name) {
        Path file = Path.of(System.getProperty("limpid.root"), "../shared/data/microscopy", name);
        assumeTrue(
                Files.exists(file) || Boolean.getBoolean("limpid.requireData"),
                "The public sample files are not beside the checkout.");
        return ImageFiles.read(file);
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            520,5        | 1 | 520.5
            460,520      | 2 | 520
            460,5 520,5  | 2 | 520.5
            460.5,520.5  | 2 | 520.5
            460; 520 nm  | 2 | 520
            460, 520/610 | 3 | 610
            """)
    void wavelengthsGiveChannels(String text, int channels, String last) {
        Trial trial = new Trial(
                "psf",
                "na",
                "1,4",
                "immersion",
                "1,518",
                "wavelength",
                text,
                "pixel",
                100,
                "step",
                150,
                "size",
                "9x8x5");
        assertThat(trial.output().getDimensions()).containsExactly(9, 8, channels, 5, 1);
        assertThat(trial.output().getInfoProperty())
                .contains("_c" + channels + " = model=scalar na=1.4 wavelength=" + last + " ");
        assertThat(trial.output().getCalibration().pixelDepth).isEqualTo(0.15);
        assertThat(Trial.volume(trial.output(), channels - 1, 0).sum()).isCloseTo(1, within(1e-6));
        assertThat(trial.warnings.get(0))
                .contains("undersampled", "pixels of 100 nm")
                .doesNotContain("steps");
    }

    @Test
    void refusalsNameTheCause() {
        assertThatThrownBy(() -> new Trial("psf", "na", 1.4, "immersion", "Water"))
                .hasMessageContaining("1.333");
        assertThatThrownBy(() -> new Trial("psf", "immersion", "honey")).hasMessageContaining("glycerol");
        assertThatThrownBy(() -> new Trial("psf", "wavelength", "0,520")).hasMessageContaining("write 520");
        assertThatThrownBy(() -> new Trial("beads", "diameter", 0.1)).hasMessageContaining("write 100");
    }

    @Test
    void realBeadsAreMeasured() {
        Trial confocal = new Trial("beads", "image", sample("lines-beads.tif"));
        assertThat(confocal.figure("beads")).isEqualTo(4);
        assertThat(confocal.figure("fwhm-y")).isBetween(210.0, 270.0);
        // The aperture of 0.85 allows 315 nm at best.
        Trial widefield = new Trial("beads", "image", sample("bead-widefield.tif"), "pixel", 130, "step", 300);
        assertThat(widefield.figure("fwhm-x")).isBetween(315.0, 430.0);
        assertThat(widefield.output().getCalibration().pixelWidth).isEqualTo(0.13);
        assertThatThrownBy(() -> new Trial("beads", "image", sample("nucleus.tif")))
                .hasMessageContaining("beads were found");
    }

    @Test
    void progressOverSeveralChannelsRisesToNoMoreThanTheWhole() {
        ImagePlus spots = new Trial("simulate", "phantom", "spots", "channels", 2).output();
        Trial measured = new Trial("beads", "image", spots);
        Trial computed = new Trial(
                "psf",
                "na",
                1.4,
                "immersion",
                "oil",
                "wavelength",
                "460 520",
                "pixel",
                80,
                "step",
                200,
                "size",
                "16x16x8");
        for (Trial trial : List.of(measured, computed)) {
            assertThat(trial.progress).isNotEmpty().isSorted().allMatch(done -> done >= 0 && done <= 1);
        }
    }
}
