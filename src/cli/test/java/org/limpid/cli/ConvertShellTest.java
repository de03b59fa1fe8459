package org.limpid.cli;

import static org.assertj.core.api.Assertions.assertThat;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.limpid.internal.grid.Grid;
import org.limpid.internal.grid.Shape;
import org.limpid.io.internal.ImageFiles;
import org.limpid.io.internal.imagej.Hyperstack;

class ConvertShellTest {
    /** Debian's, unless another is named. */
    private static final String PYTHON = System.getProperty("limpid.python", "/usr/bin/python3");

    private static final String READ = """
            import sys, tifffile, zarr
            name = sys.argv[1]
            if name.endswith(".zarr"):
                group = zarr.open_group(name, mode="r")
                scales = group.attrs.get("ome", group.attrs)["multiscales"][0]
                data = group[scales["datasets"][0]["path"]][:]
                half = group[scales["datasets"][1]["path"]][:]
                assert abs(half[1, 2, 3, 4] - data[1, 2, 6:8, 8:10].mean()) < 1e-3
                axes = "".join(axis["name"] for axis in scales["axes"]).upper()
                step = scales["datasets"][0]["coordinateTransformations"][0]["scale"][1]
            else:
                with tifffile.TiffFile(name) as file:
                    data, axes = file.asarray().swapaxes(0, 1), "CZYX" if file.series[0].axes == "ZCYX" else "?"
                    step = (file.imagej_metadata["spacing"] if file.is_imagej
                            else tifffile.xml2dict(file.ome_metadata)["OME"]["Image"]["Pixels"]["PhysicalSizeZ"])
            print(axes, data.shape, data.dtype, step, data[1, 4, 139, 149], data.sum(dtype="f8"))
            """;

    @TempDir
    Path folder;

    private Path stack() {
        Shape shape = new Shape(150, 140, 5);
        return Specimens.write(
                folder.resolve("c\u00e9ll.tif"), Grid.filled(shape, 1), Grid.of(shape, (x, y, z) -> x + 2 * y + 3 * z));
    }

    @ParameterizedTest
    @CsvSource({"a.tif, 0.4, 2", "a.ome.tif, 0.4, 2", "a.ome.zarr, 0.4, 2", "a.ome.zarr, 0.5, 3"})
    void pythonReadsWhatIsWritten(String name, String version, int zarr) throws IOException, InterruptedException {
        boolean there = Files.isExecutable(Path.of(PYTHON))
                && python("import tifffile, zarr; assert int(zarr.__version__[0]) >= " + zarr, name)
                                .status()
                        == 0;
        assumeTrue(
                there || (zarr == 2 && Boolean.getBoolean("limpid.requirePython")),
                PYTHON + " lacks tifffile or zarr " + zarr + ".");
        Shell.run("convert", stack(), "--pixel 65 --step 300 --zarr-version " + version + " -o", folder.resolve(name))
                .succeeded();

        double sum = 150 * 140 * 5 * (1 + 74.5 + 139 + 6);
        assertThat(python(READ, name).succeeded().out())
                .isEqualTo("CZYX (2, 5, 140, 150) float32 0.3 439.0 " + (long) sum + ".0\n");
    }

    private Shell python(String script, String name) throws IOException, InterruptedException {
        Sandbox sandbox = new Sandbox(folder);
        return sandbox.finish(sandbox.start(Map.of(), List.of(PYTHON, "-c", script), name));
    }

    @Test
    void theOptionsOverrideAxesAndVoxelsForEveryCommand() {
        Path out = folder.resolve("a.zarr");
        Shell.run(
                        "deconvolve",
                        stack(),
                        "--axes TCYX --model gaussian --width 200 --pixel 80 --weight 1 --iterations 1 -o",
                        out)
                .succeeded();
        Hyperstack result = new Hyperstack(ImageFiles.read(out));
        assertThat(result.describe()).isEqualTo("150x140, 2 channels, 5 time points");
        assertThat(result.voxel().orElseThrow()).hasToString("80.00 x 80.00 nm");

        Shell.run("convert", stack(), "--series 0 -o", folder.resolve("b.tif")).failed(2, "counted from 1");
        Shell.run("convert", stack(), "--step 200 -o", folder.resolve("b.tif")).failed(2, "step needs pixel");
        Shell.run("convert", stack(), "--zarr-version 3 -o", folder.resolve("b.zarr"))
                .failed(2, "0.4 or 0.5");
    }

    @Test
    void noPartOfAnInputIsReplaced() throws IOException {
        Path store = folder.resolve("a.zarr");
        Shell.run("convert", stack(), "-o", store).succeeded();
        Shell.run("convert", store.resolve("0"), "--overwrite -o", store).failed(2, "holds an input");
        Shell.run("convert", store, "--overwrite -o", folder.resolve("./a.zarr"))
                .failed(2, "is an input");
        Path slice = Files.copy(
                stack(), Files.createDirectory(folder.resolve("slices")).resolve("z1.tif"));
        Shell.run("convert", slice.getParent(), "--overwrite -o", slice).failed(2, "part of an input");
    }
}
