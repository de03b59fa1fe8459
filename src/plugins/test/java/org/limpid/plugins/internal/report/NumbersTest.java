package org.limpid.plugins.internal.report;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;
import org.limpid.internal.grid.Shape;
import org.limpid.restore.BadInputException;

class NumbersTest {
    @ParameterizedTest
    @CsvSource(
            delimiter = '|',
            value = {
                "0.01|0.01",
                "0,01|0.01",
                "0,125|0.125",
                "1,5|1.5",
                ".5|0.5",
                "1E-3|0.001",
                "+2|2",
                "\u22123|-3",
                "\ufeff7\u00a0|7",
                "\uff11\uff12|12"
            })
    void readsNumbersAsPeopleTypeThem(String text, double value) {
        assertThat(Numbers.real("gain", text, "a number")).isEqualTo(value);
    }

    @ParameterizedTest
    @ValueSource(strings = {"", "NaN", "Infinity", "1f", "0x10", "1 000", "1.2.3", "1,000", "1,234.5", "5%"})
    void refusesWhatIsNotPlainlyOneNumber(String text) {
        assertThatThrownBy(() -> Numbers.real("gain", text, "a number"))
                .isInstanceOf(BadInputException.class)
                .hasMessageContainingAll("gain", text);
    }

    @Test
    void aWholeNumberIsNeverRounded() {
        assertThat(Numbers.whole("seed", "50.0", "whole")).isEqualTo(50);
        assertThat(Numbers.whole("seed", "1e3", "whole")).isEqualTo(1000);
        for (String text : new String[] {"2.5", "1.000", "3e9"}) {
            assertThatThrownBy(() -> Numbers.whole("seed", text, "whole")).hasMessageContaining(text);
        }
    }

    @Test
    void readsSizes() {
        assertThat(Numbers.size("size", "64X32")).isEqualTo(new Shape(64, 32, 1));
        assertThat(Numbers.size("size", "64 \u00d7 32 x 8")).isEqualTo(new Shape(64, 32, 8));
        for (String text : new String[] {"64", "64x", "0x4", "4x4x4x4", "99999999999x2"}) {
            assertThatThrownBy(() -> Numbers.size("size", text)).hasMessageContainingAll("XxYxZ", text);
        }
    }
}
