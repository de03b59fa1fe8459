package org.limpid.cli;

import static org.assertj.core.api.Assertions.assertThat;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import java.nio.file.Files;
import java.nio.file.Path;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.limpid.internal.grid.Grid;
import org.limpid.internal.grid.Norms;
import org.limpid.internal.grid.Shape;
import org.limpid.internal.grid.Workers;
import org.limpid.internal.operator.Blur;
import org.limpid.internal.operator.Extension;

/** Real stacks, which may not be distributed with Limpid. Having no truth, they are judged against their data. */
@Tag("quality")
class RealStacksIT {
    private static final Path FOLDER = Shell.ROOT.resolve("../shared/data/microscopy");

    @BeforeAll
    static void needsTheFiles() {
        assumeTrue(
                Files.isDirectory(FOLDER) || Boolean.getBoolean("limpid.requireData"),
                "The public sample files are not beside the checkout.");
    }

    /** The bounds are what 50 iterations of deconwolf reach. Speckle would not be the same in both halves. */
    @Test
    void twoHalvesOfAnEmbryosPhotonsAgreeInTheirDetail(@TempDir Path scratch) {
        Grid whole = Shell.volume(FOLDER.resolve("embryo-aster.tif"));
        Grid[] halves = new Grid[2];
        Grid[] results = new Grid[2];
        for (int i = 0; i < 2; i++) {
            int diagonal = i;
            halves[i] = Grid.of(
                    new Shape(128, 128, 56),
                    (x, y, z) -> whole.get(2 * x + diagonal, 2 * y, z) + whole.get(2 * x + 1 - diagonal, 2 * y + 1, z));
            Path result = scratch.resolve("result" + i + ".tif");
            Shell.run(
                            "deconvolve",
                            Specimens.write(scratch.resolve("half" + i + ".tif"), halves[i]),
                            "--na 1.4 --immersion oil --wavelength 542 --pixel 129 --step 200 -o",
                            result)
                    .succeeded();
            results[i] = Shell.volume(result);
        }
        Grid one = detail(results[0]);
        Grid other = detail(results[1]);
        assertThat(Math.sqrt(Norms.squaredDistance(one, other) / Norms.squaredNorm(one.plus(1, other))))
                .isLessThan(0.067);
        assertThat(sharedDetail(results) / sharedDetail(halves)).isGreaterThan(14.7);
    }

    private static double sharedDetail(Grid[] pair) {
        return Math.sqrt(overlap(detail(pair[0]), detail(pair[1]), 0, 0)) / pair[0].mean();
    }

    /** What a Gaussian blur of 3 voxels removes. */
    private static Grid detail(Grid grid) {
        Grid gaussian = Grid.of(
                new Shape(25, 25, 25),
                (x, y, z) -> Math.exp(-(Math.pow(x - 12, 2) + Math.pow(y - 12, 2) + Math.pow(z - 12, 2)) / 18));
        Grid blurred = new Grid(grid.shape());
        try (Workers workers = new Workers(1)) {
            new Blur(grid.shape(), gaussian, Extension.REFLEXIVE, workers).apply(grid, blurred);
        }
        return grid.plus(-1 / gaussian.sum(), blurred);
    }

    @ParameterizedTest
    @ValueSource(strings = {"nucleus", "lines"})
    void comeOutSharperUnshiftedAndWithQuietEdges(String name, @TempDir Path scratch) {

        Path image = FOLDER.resolve(name + ".tif");
        Path result = scratch.resolve("result.tif");
        Shell.run(
                        "deconvolve",
                        image,
                        "--psf",
                        FOLDER.resolve(name + "-psf.tif"),
                        "--recenter --iterations 100 -o",
                        result)
                .succeeded();
        Grid before = Shell.volume(image);
        Grid after = Shell.volume(result);

        assertThat(contrast(after)).isGreaterThan(2 * contrast(before));
        for (int axis = 0; axis < Shape.AXES; axis += 2) {
            // Then the two are aligned to within a voxel, which is as well as a PSF's centre is defined.
            double unshifted = overlap(before, after, axis, 0);
            assertThat(unshifted)
                    .isGreaterThan(overlap(before, after, axis, -2))
                    .isGreaterThan(overlap(before, after, axis, 2));
        }
        // Neither specimen reaches the first or last column or slice.
        Shape shape = after.shape();
        Grid edges = Grid.of(
                shape, (x, y, z) -> x % (shape.nx() - 1) == 0 || z % (shape.nz() - 1) == 0 ? after.get(x, y, z) : 0);
        assertThat(edges.max()).isLessThan(0.25f * after.max());
    }

    /** The standard deviation over the mean. */
    private static double contrast(Grid grid) {
        return Math.sqrt(overlap(grid, grid, 0, 0)) / grid.mean();
    }

    /** The covariance of a with b, shifted cyclically along x or z. */
    private static double overlap(Grid a, Grid b, int axis, int shift) {
        Shape shape = a.shape();
        Grid products = Grid.of(
                shape,
                (x, y, z) -> a.get(x, y, z)
                        * b.get(
                                axis == 0 ? Math.floorMod(x + shift, shape.nx()) : x,
                                y,
                                axis == 2 ? Math.floorMod(z + shift, shape.nz()) : z));
        return products.mean() - a.mean() * b.mean();
    }
}
