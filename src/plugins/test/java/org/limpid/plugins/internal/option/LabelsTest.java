package org.limpid.plugins.internal.option;

import static org.assertj.core.api.Assertions.assertThat;

import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class LabelsTest {
    @ParameterizedTest
    @CsvSource(
            delimiter = '|',
            value = {
                "weight must be a number, not \"na\".|[Weight] must be a number, not \"na\".",
                "read-noise has no effect. Choose noise mixed.|[Read noise] has no effect. Choose [Noise] mixed.",
                "Offset and read noise cannot be told apart. Give the offset.|Offset and read noise cannot be told apart. Give the [Offset].",
                "Cannot read data/psf.tif.|Cannot read data/psf.tif.",
                "na (1.6) must be lower.|[Numerical aperture] (1.6) must be lower."
            })
    void onlyTheNamesOfOptionsBecomeLabels(String message, String expected) {
        assertThat(Labels.in(message, Tool.named("deconvolve")))
                .isEqualTo(expected.replace('[', '\u201c').replace(']', '\u201d'));
    }
}
