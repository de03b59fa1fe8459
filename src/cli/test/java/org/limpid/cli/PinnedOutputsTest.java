package org.limpid.cli;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import ij.ImagePlus;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Random;
import java.util.stream.Collectors;
import java.util.stream.DoubleStream;
import java.util.stream.Stream;
import org.assertj.core.api.SoftAssertions;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.limpid.internal.grid.Grid;
import org.limpid.internal.grid.Shape;
import org.limpid.io.internal.ImageFiles;

/**
 * Every command against the tables in resources/pinned. A row is a command line and, for each image that it writes, the
 * norm and two random projections. These change with any bit of any pixel, and are compared to within what another
 * processor's rounding may move them. {@code -Dlimpid.pin=automatic} or {@code given} rewrites that table.
 */
class PinnedOutputsTest {
    private static final Path TABLES = Shell.ROOT.resolve("src/cli/test/resources/pinned");

    private static final String FILE = ".*\\.(tif|lpd|txt|mtx)|folder|results";
    private static final double ROUNDING = 1e-4;

    @TempDir
    static Path folder;

    @BeforeAll
    static void makeInputs() throws IOException {
        check("inputs");
        Specimens.write(
                folder.resolve("holes.tif"), Grid.of(new Shape(48, 40, 1), (x, y, z) -> (x + 3 * y) % 7 == 0 ? 1 : 0));
        Files.copy(
                folder.resolve("plane.tif"),
                Files.createDirectory(folder.resolve("folder")).resolve("a.tif"));
        Random random = new Random(1);
        StringBuilder matrix = new StringBuilder("%%MatrixMarket matrix array real general\n20 30\n");
        random.ints(600, 0, 3).forEach(entry -> matrix.append(entry).append('\n'));
        Files.writeString(folder.resolve("matrix.mtx"), matrix);
        Files.write(
                folder.resolve("counts.txt"),
                random.ints(20, 10, 90).mapToObj(Integer::toString).toList());
    }

    @Test
    void givenSettings() throws IOException {
        check("given");
    }

    @Test
    void automaticSettings() throws IOException {
        check("automatic");
    }

    private static void check(String name) throws IOException {
        Path table = TABLES.resolve(name + ".tsv");
        boolean rewrite = System.getProperty("limpid.pin", "").contains(name);
        List<String> rows = new ArrayList<>();
        SoftAssertions softly = new SoftAssertions();
        for (String row : Files.readAllLines(table)) {
            String[] cells = row.split("\t");
            double[] actual = run(cells[0]);
            rows.add(cells[0] + "\t"
                    + Arrays.stream(actual).mapToObj(Double::toString).collect(Collectors.joining(" ")));
            if (!rewrite) {
                double[] pinned = Arrays.stream(cells[1].split(" "))
                        .mapToDouble(Double::parseDouble)
                        .toArray();
                assertThat(actual).as(cells[0]).hasSameSizeAs(pinned);
                for (int i = 0; i < pinned.length; i++) {
                    softly.assertThat(actual[i])
                            .as(cells[0])
                            .isCloseTo(pinned[i], within(ROUNDING * Math.abs(pinned[i - i % 3])));
                }
            }
        }
        if (rewrite) {
            Files.write(table, rows);
        }
        softly.assertAll();
    }

    private static double[] run(String line) throws IOException {
        List<Object> words = new ArrayList<>();
        for (String word : line.split(" ")) {
            words.add(word.matches(FILE) ? folder.resolve(word) : word);
        }
        if (line.startsWith("compare")) {
            Shell shell = Shell.run(words.toArray()).succeeded();
            return Stream.of("psnr", "relative-error", "ssim")
                    .mapToDouble(shell::figure)
                    .toArray();
        }
        words.add("--overwrite");
        Shell.run(words.toArray()).succeeded();
        DoubleStream.Builder figures = DoubleStream.builder();
        for (int i = 1; i < words.size(); i++) {
            if (words.get(i) instanceof Path output
                    && words.get(i - 1).toString().matches("-o|--.*-out")) {
                try (Stream<Path> files = Files.walk(output, 1)) {
                    files.filter(file -> file.toString().endsWith(".tif")).forEach(file -> addFigures(file, figures));
                }
            }
        }
        return figures.build().toArray();
    }

    private static void addFigures(Path file, DoubleStream.Builder figures) {
        ImagePlus image = ImageFiles.read(file);
        Random random = new Random(1);
        double[] sums = new double[3];
        for (int plane = 1; plane <= image.getStackSize(); plane++) {
            for (float value : (float[]) image.getStack().getPixels(plane)) {
                sums[0] += (double) value * value;
                sums[1] += value * random.nextGaussian();
                sums[2] += value * random.nextGaussian();
            }
        }
        figures.add(Math.sqrt(sums[0])).add(sums[1]).add(sums[2]);
    }
}
