package org.limpid.cli;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.withinPercentage;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class DenoiseShellTest {
    @TempDir
    Path folder;

    @Test
    void aUnionIsUsedAndReported() throws IOException {
        Path result = folder.resolve("x.tif");
        Path report = folder.resolve("report.json");
        Shell run = Shell.run("denoise", Shell.FIBRES, "--frame DCT+haar --report", report, "-o", result)
                .succeeded();
        assertThat(run.err()).contains("The noise grows with the brightness");
        assertThat(Files.readString(report))
                .contains("\"frame\": \"haar+dct\"", "\"solver\": \"pcd-sesop\"", "\"history\": 1");
        assertThat(Shell.volume(result).mean())
                .isCloseTo(Shell.volume(Shell.FIBRES).mean(), withinPercentage(0.2));
    }

    @ParameterizedTest
    @CsvSource({
        "--frame haar+curvelet, learned joined by",
        "--noise-sigma -1, at least 0",
        "--neighbours 1, needs a time-lapse",
        "--neighbours 1 --frame dct, frame learned alone",
        "--frame learned --solver ssf, has no sparse fit",
        "--solver ssf --history 3, keeps no steps"
    })
    void aBadOptionWritesNothing(String options, String message) {
        Shell.run("denoise", Shell.FIBRES, options, "-o", folder.resolve("x.tif"))
                .failed(2, message);
        assertThat(folder).isEmptyDirectory();
    }
}
