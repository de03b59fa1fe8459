package org.limpid.plugins;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import ij.ImagePlus;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.limpid.internal.grid.Grid;
import org.limpid.restore.BadInputException;

class SemiBlindTest {
    private static final Grid.Formula TEXTURE = (x, y, plane) -> 50 + (7 * x + 13 * y * y + 5 * plane) % 23;

    @Test
    void eachChannelAndTimePointGetsAPsfOfItsOwn() {
        Trial trial = run(Trial.image(12, 2, 1, 3, TEXTURE), psf(1), "weight", 1, "psf-sigma", 0.002);
        assertThat(trial.output().getDimensions()).containsExactly(12, 12, 2, 1, 3);
        assertThat(trial.output("psf-out").getDimensions()).containsExactly(3, 3, 2, 1, 3);
        assertThat(Trial.volume(trial.output("psf-out"), 0, 0).max())
                .isNotEqualTo(Trial.volume(trial.output("psf-out"), 1, 2).max());
        assertThat(trial.output().getInfoProperty()).contains("Limpid_c2_t3_class_1 = ");
        assertThat(trial.warnings).isEmpty();
    }

    @Test
    void aStackOfChangesIsCutToThePsfsDepth() {
        ImagePlus changes = Trial.image(3, 1, 6, 2, (x, y, plane) -> x * plane - y);
        Trial trial = run(Trial.image(12, 1, 4, 1, TEXTURE), psf(3), "weight", 1, "structure-stack", changes);
        assertThat(trial.output().getInfoProperty())
                .contains("structure=stack", "mode_4 = ", "Limpid_structure_stack = ")
                .doesNotContain("mode_5");
        assertThatThrownBy(() -> run(Trial.image(12, 1, 4, 1, TEXTURE), psf(3), "structure-stack", psf(2)))
                .hasMessageContaining("no multiple of the PSF's 3");
    }

    @ParameterizedTest
    @CsvSource({"1, auto, classes", "3, auto, optical", "1, optical, optical", "3, classes, classes"})
    void aStackWhoseOpticsAreKnownHasTheOpticalStructure(int slices, String structure, String used) {
        Trial trial = run(
                Trial.image(12, 1, slices, 1, TEXTURE),
                psf(slices),
                "weight",
                1,
                "structure",
                structure,
                "na",
                1.2,
                "immersion",
                1.33,
                "wavelength",
                520,
                "pixel",
                100,
                "step",
                250);
        assertThat(trial.output().getInfoProperty()).contains("structure=" + used);
        assertThat(trial.warnings.stream().anyMatch(warning -> warning.contains("have no effect: na")))
                .isEqualTo(used.equals("classes"));
    }

    @Test
    void optionsWithoutEffectAreWarnedOf() {
        Trial trial = run(
                Trial.image(12, 1, 1, 1, TEXTURE),
                psf(1),
                "structure",
                "classes",
                "structure-stack",
                psf(1),
                "bound",
                3,
                "steplength",
                "exact");
        assertThat(trial.warnings)
                .map(warning -> warning.replaceFirst(" has no effect.*", ""))
                .containsExactly("structure-stack", "bound", "steplength");
    }

    @ParameterizedTest
    @CsvSource({
        "structure, stack, needs the option structure-stack",
        "structure, optical, wavelength",
        "constraint, max, needs a bound",
        "bound, high, none or a number",
        "noise-sigma, -1, noise-sigma must be above 0"
    })
    void badOptionsAreRefused(String option, String value, String message) {
        assertThatThrownBy(() -> run(Trial.image(12, 1, 1, 1, TEXTURE), psf(1), option, value))
                .isInstanceOf(BadInputException.class)
                .hasMessageContaining(message);
    }

    private static ImagePlus psf(int slices) {
        return Trial.image(
                3, 1, slices, 1, (x, y, z) -> Math.exp(-Math.hypot(Math.hypot(x - 1, y - 1), z - slices / 2)));
    }

    private static Trial run(ImagePlus image, ImagePlus psf, Object... options) {
        return new Trial(
                "semiblind",
                Stream.concat(
                                Stream.of("image", image, "psf", psf, "iterations", 3, "tolerance", 0),
                                Stream.of(options))
                        .toArray());
    }
}
