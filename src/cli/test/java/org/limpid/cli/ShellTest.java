package org.limpid.cli;

import static org.assertj.core.api.Assertions.assertThat;
import static org.limpid.cli.Shell.FIBRES;
import static org.limpid.cli.Shell.FIBRES_PSF;
import static org.limpid.cli.Shell.SAMPLES;

import java.io.IOException;
import java.io.PrintWriter;
import java.io.StringWriter;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.limpid.plugins.internal.option.Tool;

class ShellTest {
    @TempDir
    Path folder;

    @Test
    void theSampleStackIsRestoredWithNoSettings() {
        Path result = folder.resolve("restored.tif");
        Shell restored = Shell.run(
                        "deconvolve",
                        SAMPLES.resolve("cells.tif"),
                        "--psf",
                        SAMPLES.resolve("cells-psf.tif"),
                        "-o",
                        result)
                .succeeded();
        assertThat(restored.out()).isEmpty();
        assertThat(restored.err()).contains("Converged").doesNotContain("Warning");
        Shell compared = Shell.run(
                "compare",
                result,
                "--reference",
                SAMPLES.resolve("cells-truth.tif"),
                "--original",
                SAMPLES.resolve("cells.tif"));
        assertThat(compared.succeeded().figure("isnr")).isGreaterThan(5);
    }

    @Test
    void theSamplesAreWhatTheirCommandsMake() throws IOException {
        for (String line : Files.readAllLines(SAMPLES.resolve("README.md"))) {
            if (line.startsWith("../limpid ")) {
                Shell.run(Arrays.stream(line.split(" "))
                                .skip(1)
                                .map(word -> word.endsWith(".tif") ? folder.resolve(word) : word)
                                .toArray())
                        .succeeded();
            }
        }
        String[] names = SAMPLES.toFile().list((parent, name) -> name.endsWith(".tif"));
        assertThat(folder.toFile().list()).isNotEmpty().containsExactlyInAnyOrder(names);
        for (String name : names) {
            Shell.assertSamePixels(folder.resolve(name), SAMPLES.resolve(name));
        }
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            --wieght 1                     | --weight, --noise
            --weight                       | Missing required parameter for option '--weight'
            --weight 1 --weight 2          | only once
            --weight heavy                 | weight must be auto or a number, not "heavy"
            --gain 1e999                   | gain must be a finite number
            --noise pink                   | one of auto, gaussian, poisson, mixed, cauchy
            --threads 0                    | threads must be at least 1
            --solver sgp --prior tv        | needs a smooth prior
            --mask nowhere.tif             | Cannot read nowhere.tif: there is no such file
            --mask=                        | mask must name a file
            --report nowhere/report.json   | there is no folder
            second.tif                     | second.tif
            """)
    void badUsageIsNamedAndWritesNothing(String options, String message) {
        Shell.run("deconvolve", FIBRES, "--psf", FIBRES_PSF, "-o", folder.resolve("a.tif"), options)
                .failed(2, message);
        assertThat(folder).isEmptyDirectory();
    }

    @Test
    void whatIsMissingIsNamed() {
        Shell.run("deconvolve", FIBRES, "-o", folder.resolve("a.tif")).failed(2, "na", "wavelength", "A psf");
        Shell.run("deconvolve", FIBRES, "--psf", FIBRES_PSF).failed(2, "--output");
        Shell.run("compare --reference", FIBRES).failed(2, "IMAGE");
        Shell.run("deconvolv")
                .failed(
                        2,
                        "no command \"deconvolv\"",
                        "deconvolve, blind, semiblind, denoise, psf, beads, recover, inpaint, compress, decompress, simulate, compare");
        Shell.run().failed(2, "Usage");
    }

    @Test
    void anOutputIsReplacedOnlyOnRequestAndOnSuccess() throws IOException {
        Path output = Files.writeString(folder.resolve("a.tif"), "old");
        Path cut = Files.write(folder.resolve("cut.tif"), Arrays.copyOf(Files.readAllBytes(FIBRES), 5000));
        Shell.run("deconvolve", FIBRES, "--psf", FIBRES_PSF, "-o", output).failed(2, "exists", "--overwrite");
        Shell.run("deconvolve", cut, "--psf", FIBRES_PSF, "--overwrite -o", output)
                .failed(2, "cut.tif: it is truncated");
        assertThat(output).hasContent("old");
        Shell.run("deconvolve", FIBRES, "--psf", FIBRES_PSF, "--offset -5 --overwrite -o", output)
                .succeeded();
        assertThat(Shell.volume(output).shape()).hasToString("128x128");
    }

    @Test
    void anInputIsNeverReplacedUnderAnyName() throws IOException {
        Path input = Files.copy(FIBRES, folder.resolve("a.tif"));
        for (Path alias : List.of(input, folder.resolve("./a.tif"), Files.createLink(folder.resolve("b.tif"), input))) {
            Shell.run("deconvolve", input, "--psf", FIBRES_PSF, "--overwrite -o", alias)
                    .failed(2, "is an input");
        }
        assertThat(input).hasSameBinaryContentAs(FIBRES);
        Shell.run("simulate -o", folder.resolve("c.tif"), "--psf-out", folder.resolve("./c.tif"))
                .failed(2, "two outputs");
    }

    @Test
    void helpListsEveryOption() {
        assertThat(Shell.run("batch deconvolve --help").succeeded().out())
                .contains("--pattern", "--shard", "--psf", "--tile")
                .doesNotContain("--report=");
        for (Tool tool :
                Tool.ALL.stream().filter(tool -> !tool.equals(ShellBatch.TOOL)).toList()) {
            String help = Shell.run(tool.word(), "--help").succeeded().out();
            assertThat(tool.options())
                    .allSatisfy(option -> assertThat(help)
                            .contains(
                                    option.isSubject()
                                            ? (option.isColumn() || option.isFileToRead()
                                                    ? tool.word() + " FILE"
                                                    : "IMAGE")
                                            : "--" + option.name()));
        }
        assertThat(Shell.run("--version").succeeded().out()).matches("Limpid \\d+\\.\\d+\\.\\d+\\s+");
    }

    @Test
    void theBarRedrawsInPlaceAndMakesWayForMessages() {
        StringWriter screen = new StringWriter();
        ShellHost host = new ShellHost(new PrintWriter(screen), true);
        host.progress(0.5);
        host.progress(0.501);
        host.note("Done.");
        assertThat(screen.toString()).matches("\r\\[#{20}\\.{20}] 50%\r {46}\rDone.\\R");
    }
}
