package org.limpid.cli;

import static org.assertj.core.api.Assertions.assertThat;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import java.nio.file.Files;
import java.nio.file.Path;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.limpid.internal.grid.Grid;
import org.limpid.internal.grid.Shape;

/** Real stacks, which may not be distributed with Limpid. Having no truth, they are judged against their data. */
@Tag("quality")
class RealStacksIT {
    private static final Path FOLDER = Shell.ROOT.resolve("../shared/data/microscopy");

    @ParameterizedTest
    @ValueSource(strings = {"nucleus", "lines"})
    void comeOutSharperUnshiftedAndWithQuietEdges(String name, @TempDir Path scratch) {
        assumeTrue(
                Files.isDirectory(FOLDER) || Boolean.getBoolean("limpid.requireData"),
                "The public sample files are not beside the checkout.");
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
