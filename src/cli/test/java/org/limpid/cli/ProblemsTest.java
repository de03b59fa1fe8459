package org.limpid.cli;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.withinPercentage;
import static org.junit.jupiter.params.provider.Arguments.arguments;

import ij.measure.Calibration;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.stream.Stream;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.Arguments;
import org.junit.jupiter.params.provider.MethodSource;
import org.limpid.internal.grid.Grid;
import org.limpid.internal.grid.Shape;
import org.limpid.io.internal.ImageFiles;

/** Solves the reference problems from the shell, and judges the results by an objective that shares no code with it. */
class ProblemsTest {
    private static final Path PROBLEMS = Shell.ROOT.resolve("src/cli/test/resources/problems");

    /** Each solver, with a pattern for the problems that it does not cover. */
    private static final Map<String, String> UNCOVERED = new TreeMap<>(Map.ofEntries(
            Map.entry("auto", ""),
            Map.entry("vmilan", ""),
            Map.entry("vmilan --steplength ritz", ""),
            Map.entry("sgp", ".*-tv.*"),
            Map.entry("cg", ".*-tv.*"),
            Map.entry("pam", ""),
            Map.entry("pam --steplength fixed", ""),
            Map.entry("pam --steplength bb1", ""),
            Map.entry("pam --steplength abb", ""),
            Map.entry("pkm", "mixed.*"),
            Map.entry("aem", "mixed.*"),
            Map.entry("vmfb", ""),
            Map.entry("fb", ""),
            Map.entry("fista", "mixed.*"),
            Map.entry("spiral", "(mixed|gaussian).*")));

    static Stream<Arguments> pairings() throws IOException {
        return Files.readAllLines(PROBLEMS.resolve("problems.tsv")).stream()
                .skip(1)
                .map(line -> line.split("\t", -1))
                .flatMap(cells -> UNCOVERED.keySet().stream()
                        .map(solver -> arguments(solver, cells[0], cells[1], cells[2], cells[3])));
    }

    @ParameterizedTest(name = "{0} on {1}")
    @MethodSource("pairings")
    void isSolvedOrRefused(
            String solver, String name, String options, double atData, double atSolution, @TempDir Path scratch) {
        Path folder = PROBLEMS.resolve(name);
        Path image = folder.resolve("image.tif");
        Path psf = folder.resolve("psf.tif");
        Objective objective = new Objective(
                Shell.volume(image),
                Shell.volume(psf),
                ImageFiles.read(image).getCalibration(),
                List.of(options.split(" ")));
        assertThat(objective.at(Shell.volume(folder.resolve("solution.tif"))))
                .isCloseTo(atSolution, withinPercentage(1e-4));

        Path result = scratch.resolve("result.tif");
        Shell run = Shell.run("deconvolve", image, "--psf", psf, "--solver", solver, options, "-o", result);
        if (name.matches(UNCOVERED.get(solver))) {
            run.failed(2, "solver " + solver, "Choose solver vmilan, ");
            assertThat(result).doesNotExist();
            return;
        }
        run.succeeded();
        Grid x = Shell.volume(result);
        assertThat(x.min()).isNotNegative();

        assertThat((objective.at(x) - atSolution) / (atData - atSolution)).isBetween(-1e-6, 1e-3);
    }

    private record Objective(Grid data, Grid psf, Calibration voxel, List<String> options) {
        double at(Grid x) {
            Shape shape = data.shape();
            double sum = 0;
            for (int r = 0; r < shape.rows(); r++) {
                for (int i = 0; i < shape.nx(); i++) {
                    int[] at = {i, r % shape.ny(), r / shape.ny()};
                    sum += misfit(blurred(x, at) + number("--background"), data.row(r)[i])
                            + number("--weight") * prior(x, at);
                }
            }
            return sum;
        }

        private double misfit(double u, double g) {
            return switch (word("--noise")) {
                case "gaussian" -> (u - g) * (u - g) / 2;
                case "poisson" -> (g > 0 ? g * Math.log(g / u) : 0) + u - g;
                default -> {
                    double v = u + number("--read-noise") * number("--read-noise");
                    yield ((u - g) * (u - g) / v + Math.log(v)) / 2;
                }
            };
        }

        private double prior(Grid x, int[] at) {
            double[] sides = {voxel.pixelWidth, voxel.pixelHeight, voxel.pixelDepth};
            double squares = 0;
            double lengths = 0;
            for (int axis = 0; axis < 3; axis++) {
                int[] next = at.clone();
                next[axis] = Math.min(at[axis] + 1, x.shape().size(axis) - 1);
                double difference = (value(x, next) - value(x, at)) * sides[0] / sides[axis];
                squares += difference * difference;
                lengths += Math.abs(difference);
            }
            return switch (word("--prior")) {
                case "tv" -> Math.sqrt(squares);
                case "tv-aniso" -> lengths;
                case "tikhonov1" -> squares;
                default -> value(x, at);
            };
        }

        private double blurred(Grid x, int[] at) {
            Shape taps = psf.shape();
            double sum = 0;
            for (int t = 0; t < taps.count(); t++) {
                int[] tap = {t % taps.nx(), t / taps.nx() % taps.ny(), t / taps.nx() / taps.ny()};
                int[] from = new int[3];
                boolean inside = true;
                for (int axis = 0; axis < 3; axis++) {
                    int n = x.shape().size(axis);
                    int i = at[axis] - tap[axis] + taps.size(axis) / 2;
                    inside &= i >= 0 && i < n;
                    from[axis] = word("--boundary").equals("periodic")
                            ? Math.floorMod(i, n)
                            : i < 0 ? -1 - i : Math.min(i, 2 * n - 1 - i);
                }
                sum += inside || !word("--boundary").equals("zero") ? value(psf, tap) * value(x, from) : 0;
            }
            return sum / psf.sum();
        }

        private static double value(Grid grid, int[] at) {
            return grid.get(at[0], at[1], at[2]);
        }

        private String word(String flag) {
            return options.get(options.indexOf(flag) + 1);
        }

        private double number(String flag) {
            return Double.parseDouble(word(flag));
        }
    }
}
