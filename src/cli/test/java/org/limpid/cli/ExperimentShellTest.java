package org.limpid.cli;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.DoubleSummaryStatistics;
import java.util.List;
import java.util.Map;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.limpid.internal.grid.Grid;
import org.limpid.internal.grid.Shape;

/** A folder of fields that are to be compared. */
class ExperimentShellTest {
    @TempDir
    Path folder;

    private Path in;
    private Path out;

    @BeforeEach
    void folders() throws IOException {
        in = Files.createDirectory(folder.resolve("raw"));
        out = folder.resolve("out");
    }

    private Shell batch(Path output, String options) {
        return Shell.run("batch deconvolve", in, SpotField.OPTICS + " " + options + " -o", output);
    }

    private List<String> fourFields() {
        Map<String, SpotField> fields = Map.of(
                "crowded.tif", new SpotField(400, SpotField.FLUX, 20, SpotField.SHARP, 1),
                "sparse.tif", new SpotField(0, 0, 20, SpotField.SHARP, 2),
                "bright.tif", new SpotField(60, 4 * SpotField.FLUX, 200, SpotField.SHARP, 3),
                "dim.tif", new SpotField(60, SpotField.FLUX / 4, 2, SpotField.SHARP, 4));
        fields.forEach((name, field) -> field.write(in.resolve(name)));
        return List.copyOf(fields.keySet());
    }

    @Test
    void sharedTuningGivesTheSameSpotsTheSameFluxAndPeak() {
        List<String> names = fourFields();

        batch(out, "--tuning shared").succeeded();

        List<Grid> results =
                names.stream().map(name -> Shell.volume(out.resolve(name))).toList();
        DoubleSummaryStatistics flux =
                results.stream().mapToDouble(SpotField::flux).summaryStatistics();
        DoubleSummaryStatistics peak =
                results.stream().mapToDouble(SpotField::peak).summaryStatistics();
        assertThat(flux.getMax() / flux.getMin()).isLessThan(1.1);
        assertThat(flux.getAverage()).isCloseTo(SpotField.FLUX, withinPercentage(7));
        assertThat(peak.getMax() / peak.getMin()).isLessThan(1.25);
        assertThat(Shell.volume(out.resolve("bright.tif")).min()).isCloseTo(500, within(15f));
        assertThat(Shell.volume(out.resolve("dim.tif")).min()).isCloseTo(104, within(3f));
    }

    @Test
    void shardsLaterFilesAndTheSavedSettingsAllGiveTheSame() {
        List<String> names = fourFields();
        Path sharded = folder.resolve("sharded");
        batch(out, "--tuning shared").succeeded();

        batch(sharded, "--tuning shared --shard 2/2").succeeded();
        Path later = SpotField.sound(9).write(in.resolve("z.tif"));
        Shell rest = batch(sharded, "--tuning shared").succeeded();
        Shell.run("deconvolve", later, "--settings", out.resolve("limpid-settings.txt"), "-o", folder.resolve("z.tif"))
                .succeeded();

        assertThat(rest.err()).contains("chosen before");
        assertThat(rest.figure("kept")).isEqualTo(2);
        names.forEach(name -> Shell.assertSamePixels(sharded.resolve(name), out.resolve(name)));
        Shell.assertSamePixels(folder.resolve("z.tif"), sharded.resolve("z.tif"));
        batch(out, "--tuning each").failed(2, "was made with other options");
    }

    @ParameterizedTest
    @ValueSource(strings = {"each", "shared"})
    void theContactSheetSinglesOutTheFlawedFiles(String tuning) throws IOException {
        IntStream.range(0, 10).forEach(i -> SpotField.sound(i).write(in.resolve("a" + i + ".tif")));
        Specimens.write(in.resolve("pixel <b>.tif"), 200, SpotField.sound(11).image());
        Specimens.write(in.resolve("empty.tif"), 100, SpotField.exposed(Grid.filled(new Shape(128, 128, 1), 15), 1));
        new SpotField(80, SpotField.FLUX, 15, 2 * SpotField.SHARP, 12).write(in.resolve("defocused.tif"));
        Shell.run(
                        "deconvolve",
                        SpotField.sound(13).write(folder.resolve("raw.tif")),
                        SpotField.OPTICS,
                        "--solver rl --iterations 20 -o",
                        in.resolve("deconvolved.tif"))
                .succeeded();
        Path cut = SpotField.sound(14).write(in.resolve("truncated.tif"));
        Files.write(cut, Arrays.copyOf(Files.readAllBytes(cut), 9000));

        batch(out, "--tuning " + tuning).failed(2, "1 of 15 files failed", "4 results are doubtful or bad");

        String page = Files.readString(out.resolve("limpid-summary.html"));
        String toCheck = page.substring(page.indexOf("To check"), page.indexOf("The others"));
        assertThat(Pattern.compile(">\\s+([^<>]+)\\.tif</h3>")
                        .matcher(toCheck)
                        .results()
                        .map(found -> found.group(1)))
                .containsExactlyInAnyOrder("pixel &lt;b&gt;", "empty", "defocused", "deconvolved", "truncated");
        assertThat(page.split("<img", -1)).hasSize(1 + 14);
        assertThat(Files.readAllLines(out.resolve("limpid-summary.csv")))
                .filteredOn(line -> line.startsWith("\"a"))
                .hasSize(10)
                .allMatch(line -> line.matches(".*,good,learned,[\\d.]+,\\d+"));
    }

    @Test
    void eachWarnsOfDifferentPriors() {
        SpotField.sound(1).write(in.resolve("a.tif"));
        Grid clipped = SpotField.sound(2).image();
        clipped.replace(value -> Math.min(value, 500));
        Specimens.write(in.resolve("b.tif"), 100, clipped);

        assertThat(batch(out, "--iterations 3").succeeded().err()).contains("different priors (curvature, learned)");
    }

    @Test
    void takesSubfoldersAndEverySeriesAndListsTheRest() throws IOException {
        Path day = Files.createDirectories(in.resolve("day 1/well"));
        Grid first = SpotField.sound(1).image();
        Grid second = SpotField.sound(2).image();
        Specimens.write(day.resolve("a.tif"), first);
        Path set = Files.createDirectory(in.resolve("two.zarr"));
        Files.writeString(set.resolve(".zgroup"), "{\"zarr_format\": 2}");
        Files.writeString(set.resolve(".zattrs"), "{\"bioformats2raw.layout\": 3}");
        Files.move(Specimens.write(folder.resolve("0.zarr"), first), set.resolve("0"));
        Files.move(Specimens.write(folder.resolve("1.zarr"), second), set.resolve("1"));
        Files.writeString(in.resolve("notes.txt"), "");

        Shell flat = Shell.run("batch convert", in, "-o", out).succeeded();
        Shell deep = Shell.run("batch convert", in, "--recursive -o", out).succeeded();

        assertThat(flat.err()).contains("recursive is off): day 1", "notes.txt");
        assertThat(List.of(deep.figure("processed"), deep.figure("kept"))).containsExactly(1.0, 2.0);
        assertThat(Specimens.distance(Shell.volume(out.resolve("day 1/well/a.tif")), first))
                .isZero();
        assertThat(Specimens.distance(Shell.volume(out.resolve("two.tif")), first))
                .isZero();
        assertThat(Specimens.distance(Shell.volume(out.resolve("two-s2.tif")), second))
                .isZero();
        assertThat(out.resolve("limpid-summary.html")).content().contains("Passed over", "notes.txt");
    }

    /** Each slice of the stack is that of a deep PSF, put where the spots are. */
    @Test
    @Tag("quality")
    void aShallowAndADeepStackOfOneSpecimenAgree() {
        String optics = "--na 1.4 --immersion oil --wavelength 520";
        Shell.run("psf", optics, "--pixel 90 --step 250 --size 161x161x41 -o", folder.resolve("psf.tif"))
                .succeeded();
        Grid psf = Shell.volume(folder.resolve("psf.tif"));
        int[][] spots = {{20, 22}, {44, 30}, {30, 48}};
        Grid deep = SpotField.exposed(
                Grid.of(
                        new Shape(64, 64, 40),
                        (x, y, z) -> 5
                                + 1e6
                                        * Arrays.stream(spots)
                                                .mapToDouble(at -> psf.get(80 + x - at[0], 80 + y - at[1], z))
                                                .sum()),
                1);

        double[] fluxes = IntStream.of(40, 20, 12)
                .mapToDouble(depth -> {
                    Path stack = Specimens.write(
                            folder.resolve(depth + ".tif"),
                            90,
                            deep.crop(new int[] {0, 0, 20 - depth / 2}, new Shape(64, 64, depth)));
                    Shell.run("deconvolve", stack, optics, "-o", in.resolve(depth + ".tif"))
                            .succeeded();
                    Grid result = Shell.volume(in.resolve(depth + ".tif"));
                    result.rescale(1, -result.min());
                    return Arrays.stream(spots)
                            .mapToDouble(at -> result.crop(
                                            new int[] {at[0] - 4, at[1] - 4, depth / 2 - 4}, new Shape(9, 9, 9))
                                    .sum())
                            .sum();
                })
                .toArray();

        // Sixteen axial periods of 560 nm are 35.8 of the PSF's 41 slices.
        assertThat(fluxes[0]).isCloseTo(2 * 3e6 * 35.8 / 41, withinPercentage(10));
        assertThat(fluxes[1]).isCloseTo(fluxes[0], withinPercentage(10));
        assertThat(fluxes[2]).isCloseTo(fluxes[0], withinPercentage(10));
    }
}
