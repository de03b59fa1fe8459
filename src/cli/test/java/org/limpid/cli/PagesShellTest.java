package org.limpid.cli;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.withinPercentage;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import com.google.gson.JsonObject;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.limpid.internal.grid.Grid;
import org.limpid.internal.grid.Shape;
import org.limpid.io.internal.ImageFiles;
import org.limpid.plugins.internal.report.Report;

/** The pages of a restoration and of beads. */
class PagesShellTest {
    @TempDir
    Path folder;

    private JsonObject quality(String options) {
        Path image = SpotField.sound(1).write(folder.resolve("a.tif"));
        Shell.run(
                        "deconvolve",
                        image,
                        SpotField.OPTICS,
                        options,
                        "--overwrite --report",
                        folder.resolve("a.html"),
                        "-o",
                        folder.resolve("out.tif"))
                .succeeded();
        return Report.read(folder.resolve("a.html"))
                .getAsJsonArray("channels")
                .get(0)
                .getAsJsonObject()
                .getAsJsonObject("quality");
    }

    private static double figure(JsonObject quality, String name, String when) {
        return quality.getAsJsonObject(name).get(when).getAsDouble();
    }

    @Test
    void aPageHoldsAllThatItShowsAndTheImageItsMethods() throws IOException {
        Path stack = Files.move(Specimens.simulate(folder, "s", "--size 48x48x12"), folder.resolve("<i>&.tif"));

        Shell.run(
                        "deconvolve",
                        stack,
                        "--psf",
                        folder.resolve("s-psf.tif"),
                        "--prior tv --weight 0.02 --iterations 7 --tolerance 0 --report",
                        folder.resolve("s.html"),
                        "-o",
                        folder.resolve("out.tif"))
                .succeeded();

        String page = Files.readString(folder.resolve("s.html"));
        String methods =
                "with the tv prior at weight 0.02. The problem was solved by the variable metric inexact line-search algorithm (VMILAn) in 7 iterations.";
        assertThat(page)
                .contains(
                        "&lt;i&gt;&amp;.tif",
                        "Before: XZ",
                        "After: maximum projection",
                        "The residual",
                        "Fourier plane correlation",
                        methods,
                        "Bonettini")
                .doesNotContain("<i>")
                .doesNotContainPattern("(src|href)=\"(?!data:)");
        assertThat(page.split("<img", -1)).hasSize(1 + 9);
        assertThat(ImageFiles.read(folder.resolve("out.tif")).getInfoProperty()).contains(methods);
    }

    @Test
    void grainIsNoResolution() {
        JsonObject tuned = quality("--prior auto");
        JsonObject grainy = quality("--prior none --noise gaussian --iterations 400 --tolerance 0");

        assertThat(figure(tuned, "lateral-resolution", "after"))
                .isLessThan(figure(tuned, "lateral-resolution", "before"));
        assertThat(figure(grainy, "lateral-resolution", "after"))
                .isGreaterThan(1.1 * figure(tuned, "lateral-resolution", "after"));
        assertThat(figure(grainy, "signal-to-noise", "after"))
                .isLessThan(0.5 * figure(tuned, "signal-to-noise", "after"));
    }

    /** Gaussian beads of 300 by 300 by 1000 nm. The last is cut by the edge. */
    private Path beads(double pixelsPerSlice) {
        int[][] places = {{20, 20}, {60, 24}, {24, 60}, {58, 58}, {1, 40}};
        return Specimens.write(
                folder.resolve("beads.tif"),
                100,
                SpotField.exposed(
                        Grid.of(
                                new Shape(80, 80, 25),
                                (x, y, z) -> 5
                                        + 2000
                                                * Arrays.stream(places)
                                                        .mapToDouble(at -> Math.exp(-4
                                                                * Math.log(2)
                                                                * (Math.pow(
                                                                                (x - at[0] - pixelsPerSlice * (z - 12))
                                                                                        / 3,
                                                                                2)
                                                                        + Math.pow((y - at[1]) / 3.0, 2)
                                                                        + Math.pow((z - 12) / 4.0, 2))))
                                                        .sum()),
                        1));
    }

    @Test
    void beadsListsWhatItTookWithUnitsAndAgainstTheory() throws IOException {
        Shell done = Shell.run(
                        "beads",
                        beads(0),
                        "--model gaussian --width 250 --axial-width 500 --report",
                        folder.resolve("b.csv"),
                        "-o",
                        folder.resolve("p.tif"))
                .succeeded();

        List<String> rows = Files.readAllLines(folder.resolve("b.csv"));
        assertThat(rows.get(0)).contains("Taken", "FWHM x (nm)", "FWHM z (nm)");
        assertThat(rows).filteredOn(row -> row.contains(",yes,")).hasSize(4).allSatisfy(row -> {
            String[] cells = row.split(",", -1);
            assertThat(Double.parseDouble(cells[7])).isCloseTo(300, withinPercentage(5));
            assertThat(Double.parseDouble(cells[9])).isCloseTo(1000, withinPercentage(5));
        });
        assertThat(rows)
                .filteredOn(row -> row.contains(",no,"))
                .singleElement()
                .asString()
                .contains("edge");
        assertThat(done.err())
                .containsPattern("1\\.[12]\\d* x 1\\.[12]\\d* x (1\\.9\\d*|2(\\.0\\d*)?) times as wide")
                .doesNotContain("tilted", "lopsided");
    }

    @Test
    void aTiltedPsfIsRemarkedOn() {
        // 50 nm in each 250 are 11.3 degrees.
        assertThat(Shell.run("beads", beads(0.5), "--report", folder.resolve("b.html"), "-o", folder.resolve("p.tif"))
                        .succeeded()
                        .err())
                .containsPattern("tilted by 1[012] degrees against z, mostly along x");
        assertThat(folder.resolve("b.html")).content().contains("tilted", "Each bead");
    }

    @Test
    void correctingForTheSizeOfRealBeadsNeverWidensThem() {
        Path real = Shell.ROOT.resolve("../shared/data/microscopy/lines-beads.tif");
        assumeTrue(
                Files.exists(real) || Boolean.getBoolean("limpid.requireData"), "The public images are not provided.");

        List<Shell> runs = Stream.of(0, 50, 100)
                .map(diameter -> Shell.run(
                                "beads", real, "--overwrite --diameter " + diameter, "-o", folder.resolve("p.tif"))
                        .succeeded())
                .toList();

        for (String axis : List.of("fwhm-x", "fwhm-y", "fwhm-z")) {
            assertThat(runs.stream().map(run -> run.figure(axis)).toList())
                    .doesNotHaveDuplicates()
                    .isSortedAccordingTo(Comparator.reverseOrder());
        }
    }
}
