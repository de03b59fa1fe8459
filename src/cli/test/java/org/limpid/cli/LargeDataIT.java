package org.limpid.cli;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.File;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.attribute.FileTime;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.limpid.internal.grid.Grid;
import org.limpid.internal.grid.Shape;

/** The distribution, in heaps that are too small for its images, and killed midway. */
@Tag("quality")
class LargeDataIT {
    private static final List<String> LIMPID =
            List.of(Sandbox.BUILT.resolve("limpid-cli/limpid/bin/limpid").toString());

    @TempDir
    Path folder;

    private Shell inHeap(int megabytes, Object... args) throws IOException, InterruptedException {
        Sandbox sandbox = new Sandbox(folder);
        return sandbox.finish(sandbox.start(Map.of("JAVA_OPTS", "-Xmx" + megabytes + "m"), LIMPID, args));
    }

    /** Mirrors a small acquisition, which under a symmetric PSF is an acquisition too. */
    private Path large(Shape shape, String scene) {
        Grid small = Shell.volume(Specimens.simulate(folder, "small", scene));
        Shape own = small.shape();
        return Specimens.write(
                folder.resolve("large.tif"),
                Grid.of(
                        shape,
                        (x, y, z) -> small.get(
                                Shape.reflect(x, own.nx()), Shape.reflect(y, own.ny()), Shape.reflect(z, own.nz()))));
    }

    @Test
    void restoresAStackOfTwiceTheHeap() throws IOException, InterruptedException {
        Path image = large(new Shape(768, 704, 64), "--size 160x160x32 --blur 0.8 --axial-blur 0.7");
        assertThat(Files.size(image)).isGreaterThan(2 * (64 << 20));
        String options = "--solver rl --iterations 6 --psf small-psf.tif";
        Shell tiled =
                inHeap(64, "deconvolve large.tif -o tiled.ome.zarr " + options).succeeded();
        assertThat(tiled.err()).containsPattern("Working in \\d+ tiles").contains("is kept on disk");
        assertThat(inHeap(2500, "deconvolve large.tif -o whole.tif " + options)
                        .succeeded()
                        .err())
                .doesNotContain("tiles");

        assertThat(Specimens.distance(
                        Shell.volume(folder.resolve("tiled.ome.zarr")), Shell.volume(folder.resolve("whole.tif"))))
                .isLessThan(0.02);
        assertThat(folder.toFile().list()).noneMatch(name -> name.startsWith(".limpid"));

        for (String command : List.of(
                "blind --psf small-psf.tif",
                "semiblind --psf small-psf.tif",
                "inpaint",
                "beads",
                "deconvolve --boundary zero --psf small-psf.tif")) {
            inHeap(64, command + " large.tif -o never.tif").failed(1, "Not enough memory", "needs about", "JAVA_OPTS");
        }
    }

    @Test
    void convertsAPlaneThatIsLargerThanTheHeap() throws IOException, InterruptedException {
        Path image = large(new Shape(4500, 4000, 1), "--size 100x100");
        inHeap(64, "convert large.tif -o a.zarr").succeeded();
        assertThat(inHeap(64, "convert a.zarr -o b.tif").succeeded().err()).contains("so it is an OME-TIFF");
        Shell.assertSamePixels(folder.resolve("b.tif"), image);
    }

    @Test
    void aKilledBatchLosesNothingAndRepeatsNothing() throws IOException, InterruptedException {
        Path in = Files.createDirectory(folder.resolve("in"));
        Path image = Specimens.simulate(folder, "a", "--size 128x128");
        int count = 24;
        for (int i = 0; i < count; i++) {
            Files.copy(image, in.resolve(i + ".tif"));
        }
        String line =
                "batch deconvolve in -o out --reports --psf a-psf.tif --weight 0.01 --iterations 150 --tolerance 0";
        Sandbox sandbox = new Sandbox(folder);
        Map<Path, Object> seen = new HashMap<>();
        for (int goal : new int[] {2, 7, 12}) {
            Process process = sandbox.start(Map.of(), LIMPID, line);
            while (process.isAlive() && !Files.exists(folder.resolve("out/" + goal + ".tif"))) {
                Thread.sleep(1);
            }
            assertThat(process.destroyForcibly().waitFor()).isNotZero();
            assertUntouched(seen);
        }
        Shell last = sandbox.finish(sandbox.start(Map.of(), LIMPID, line)).succeeded();
        double before = seen.size();
        assertUntouched(seen);

        assertThat(last.figure("kept")).isBetween(before, before + 1);
        assertThat(last.figure("kept") + last.figure("processed")).isEqualTo(count);
        assertThat(folder.resolve("out").toFile().list((parent, name) -> name.matches("\\d+\\.(tif|json)")))
                .hasSize(2 * count);
        seen.keySet().forEach(file -> Shell.assertSamePixels(file, folder.resolve("out/0.tif")));
    }

    /** A result that was written again would be another file, with another time. */
    private void assertUntouched(Map<Path, Object> seen) throws IOException {
        for (File file : folder.resolve("out").toFile().listFiles((parent, name) -> name.endsWith(".tif"))) {
            FileTime time = Files.getLastModifiedTime(file.toPath());
            assertThat(seen.computeIfAbsent(file.toPath(), key -> time)).isEqualTo(time);
        }
        assertThat(seen.keySet()).allMatch(Files::exists);
    }
}
