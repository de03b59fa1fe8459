package org.limpid.plugins;

import static org.assertj.core.api.Assertions.assertThat;

import ij.ImagePlus;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class DenoiseTest {
    private final ImagePlus image = new Trial("simulate", "size", "96x96", "channels", 2, "photons", 400).output();

    @ParameterizedTest
    @ValueSource(ints = {255, 200})
    void theSaturatedChannelIsNamedInTheLogAndTheReport(int level, @TempDir Path folder) throws IOException {
        image.getStack().getProcessor(2).max(level);
        Path report = folder.resolve("report.json");
        Trial trial = new Trial("denoise", "image", image, "frame", "orthogonal", "report", report);
        String warning = "Channel 2: Some pixels are saturated, at " + level + ".";
        assertThat(trial.warnings).singleElement().asString().startsWith(warning);
        assertThat(Files.readString(report)).contains(warning);
    }

    @Test
    void anImageThatIsNotClippedGivesNoWarning() {
        assertThat(new Trial("denoise", "image", image, "frame", "orthogonal").warnings)
                .isEmpty();
    }
}
