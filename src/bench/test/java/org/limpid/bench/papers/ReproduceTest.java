package org.limpid.bench.papers;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.PrintStream;
import java.nio.charset.StandardCharsets;
import java.nio.file.Path;
import java.util.List;
import javax.imageio.ImageIO;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class ReproduceTest {
    private final ByteArrayOutputStream out = new ByteArrayOutputStream();
    private final ByteArrayOutputStream err = new ByteArrayOutputStream();

    @Test
    void withoutImagesItRunsOnPhantomsAndSaysSo(@TempDir Path plots) throws IOException {
        assertThat(run("--brief", "-o", plots.toString())).isZero();
        assertThat(out.toString(StandardCharsets.UTF_8))
                .contains(
                        "cameraman.png is not at hand, so a phantom stands in",
                        "Table 1",
                        "Tables 2 and 3",
                        "section 4.1",
                        "section 4.2",
                        "section 4.3",
                        "Example 14",
                        "Example 15",
                        "figures 4 to 6",
                        "figures 7 to 9",
                        "| 26.52 |")
                .doesNotContain("NaN");
        for (String name : List.of("sensing-dense", "poisson-micro", "mixed-jetplane", "cauchy-parrot")) {
            assertThat(ImageIO.read(plots.resolve(name + "-convergence.png").toFile())
                            .getWidth())
                    .isGreaterThan(960);
        }
    }

    @ParameterizedTest
    @CsvSource({
        "--only tomography, one of sensing",
        "--seed, a whole number",
        "--fast, not understood",
        "no-such-folder, There is no folder"
    })
    void aBadCommandLineIsRefused(String words, String message) {
        assertThat(run(words.split(" "))).isEqualTo(2);
        assertThat(err.toString(StandardCharsets.UTF_8)).contains(message);
    }

    private int run(String... args) {
        return Reproduce.run(
                List.of(args),
                new PrintStream(out, true, StandardCharsets.UTF_8),
                new PrintStream(err, true, StandardCharsets.UTF_8));
    }
}
