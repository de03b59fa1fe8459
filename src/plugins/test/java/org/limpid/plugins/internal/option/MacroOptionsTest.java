package org.limpid.plugins.internal.option;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.util.Map;
import java.util.stream.Collectors;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;
import org.limpid.restore.BadInputException;

class MacroOptionsTest {
    private static final Tool TOOL = Tool.named("deconvolve");

    @Test
    void aKeyIsNotFoundInsideAnotherKeyOrAValue() {
        assertThat(parse(" read_noise=3\tpsf=[noise=cauchy weight=2.tif]\u00a0recenter mask='a b' "))
                .isEqualTo(Map.of(
                        "read_noise", "3", "psf", "noise=cauchy weight=2.tif", "recenter", "true", "mask", "a b"));
        assertThat(parse(" ")).isEmpty();
    }

    @ParameterizedTest
    @ValueSource(
            strings = {
                "psf.tif",
                "a b",
                "a [1] b c.tif",
                "[1]",
                "[1] a",
                "a] b.tif",
                "a [b",
                "a[1]",
                "'a",
                "\u00e9t\u00e9 \u00b5m",
                "C:\\a b\\c.tif",
                ""
            })
    void anyTitleSurvivesQuoting(String title) {
        assertThat(parse("psf=" + MacroOptions.quote(title) + " mask=[c d] recenter"))
                .isEqualTo(Map.of("psf", title, "mask", "c d", "recenter", "true"));
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            wieght=1              | no option "wieght". The options are image, psf, model, na
            psf=my psf.tif        | goes in square brackets
            psf=[my psf.tif       | must end with ]
            weight = 1            | weight needs a value
            =1                    | no option ""
            weight=1 weight=2     | weight is given twice
            iterations=abc        | iterations must be auto or a whole number, not "abc"
            iterations=0          | iterations must be at least 1
            weight=-1             | weight must be at least 0
            weight=               | weight must be auto or a number
            prior=tvv             | prior must be one of auto, none, tv, tv-aniso
            recenter=perhaps      | recenter must be true or false
            solver=rl prior=tv    | solver rl takes no prior
            report=notes.txt      | must end in .json
            """)
    void aMistakeIsNamed(String options, String message) {
        assertThatThrownBy(() -> TOOL.invocation(MacroOptions.parse(options, TOOL.options())))
                .isInstanceOf(BadInputException.class)
                .hasMessageContaining(message);
    }

    private static Map<String, String> parse(String text) {
        return MacroOptions.parse(text, TOOL.options()).entrySet().stream()
                .collect(Collectors.toMap(entry -> entry.getKey().key(), Map.Entry::getValue));
    }
}
