package org.limpid.cli;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import com.google.gson.JsonObject;
import com.google.gson.JsonParser;
import ij.IJ;
import ij.ImagePlus;
import ij.process.FloatProcessor;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.limpid.io.internal.ImageFiles;
import org.limpid.io.internal.ImageOutput;

/** Three measurements, without noise, of the signal (10, 100). */
class RecoverShellTest {
    private static final float[] SIGNAL = {10, 100};

    @TempDir
    Path folder;

    @BeforeEach
    void writeInputs() throws IOException {
        Files.writeString(folder.resolve("g.txt"), "counts\n20\n60\n400\n");
        Files.writeString(folder.resolve("two.txt"), "20\n60\n");
        Files.writeString(folder.resolve("bad.txt"), "20\n6O\n400\n");
        Files.writeString(
                folder.resolve("h.mtx"), "%%MatrixMarket matrix array real general\n3 2\n2\n1\n0\n0\n.5\n4\n");
        save("h.tif", new ImagePlus("", new FloatProcessor(2, 3, new float[] {2, 0, 1, 0.5f, 0, 4})));
        save("g.tif", filled(IJ.createHyperStack("", 1, 1, 1, 3, 1, 16), 20, 60, 400));
        save("frames.tif", filled(IJ.createHyperStack("", 1, 1, 1, 1, 3, 16), 20, 60, 400));
        save("patterns.tif", filled(IJ.createHyperStack("", 1, 2, 1, 3, 1, 32), 2, 0, 1, 0.5, 0, 4));
    }

    @ParameterizedTest
    @CsvSource({"g.txt, h.mtx, 2", "g.tif, h.tif, 2", "g.txt, patterns.tif, 1", "g.tif, h.mtx --size 1x1x2, 1"})
    void everyFormOfInputGivesTheSignal(String counts, String matrix, int width) {
        run(counts + " --matrix " + matrix + " --weight 0 -o x.tif").succeeded();
        ImagePlus result = ImageFiles.read(folder.resolve("x.tif"));
        assertThat(result.getWidth()).isEqualTo(width);
        assertThat(result.getStack().getVoxels(0, 0, 0, width, result.getHeight(), result.getStackSize(), null))
                .containsExactly(SIGNAL, within(0.02f));
    }

    @Test
    void eachChannelBecomesAColumnOfText() throws IOException {
        save("both.tif", filled(IJ.createHyperStack("", 3, 1, 2, 1, 1, 32), 20, 60, 400, 200, 105, 40));
        run("both.tif --matrix h.mtx --weight 0 -o x.csv").succeeded();
        List<String> lines = Files.readAllLines(folder.resolve("x.csv"));
        assertThat(lines).hasSize(2);
        assertThat(Arrays.stream(String.join(",", lines).split(","))
                        .mapToDouble(Double::parseDouble)
                        .toArray())
                .containsExactly(new double[] {10, 100, 100, 10}, within(0.02));
    }

    @Test
    void theInfoAndTheReportHoldWhatRepeatsTheRun() throws IOException {
        run("g.txt --matrix h.mtx --size 1x2 --report r.json -o x.tif").succeeded();
        ImagePlus result = ImageFiles.read(folder.resolve("x.tif"));
        assertThat(result.getStringProperty("Limpid_matrix")).isEqualTo("h.mtx");
        run("g.txt --matrix h.mtx -o again.tif "
                        + result.getStringProperty("Limpid_c1").replaceAll("(\\w+)=", "--$1 "))
                .succeeded();
        Shell.assertSamePixels(folder.resolve("again.tif"), folder.resolve("x.tif"));
        JsonObject report = JsonParser.parseString(Files.readString(folder.resolve("r.json")))
                .getAsJsonObject();
        JsonObject volume = report.getAsJsonArray("volumes").get(0).getAsJsonObject();
        assertThat(report.get("command").getAsString()).isEqualTo("recover");
        assertThat(volume.getAsJsonObject("settings").get("weight").getAsDouble())
                .isEqualTo(0.00375);
        assertThat(volume.get("converged").getAsBoolean()).isTrue();
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            g.txt -o x.tif                             | The option matrix is missing
            g.txt --matrix none.mtx -o x.tif           | there is no such file
            two.txt --matrix h.mtx -o x.tif            | 2 measurements, but the matrix has 3 rows and 2 columns
            bad.txt --matrix h.mtx -o x.tif            | line 2 has "6O"
            g.txt --matrix two.txt -o x.tif            | must be a Matrix Market, TIFF or PNG file
            h.mtx --matrix g.txt -o x.tif              | begins a Matrix Market file
            frames.tif --matrix h.mtx -o x.tif         | make them slices
            g.txt --matrix frames.tif -o x.tif         | must be one grey plane
            g.txt --matrix h.mtx --size 2x2 -o x.tif   | size 2x2 holds 4 pixels, but the matrix has 2 columns
            g.txt --matrix h.mtx -o x.png              | must end in .tif or .tiff or .zarr or .txt
            g.txt --matrix h.mtx --overwrite -o g.txt  | is an input
            """)
    void badInputIsRefusedAndNothingIsWritten(String line, String message) {
        run(line).failed(2, message);
        assertThat(folder.resolve("x.tif")).doesNotExist();
    }

    private Shell run(String line) {
        return Shell.run(Arrays.stream(("recover " + line).split(" "))
                .map(word -> word.matches(".*\\.[a-z]+") ? folder.resolve(word) : word)
                .toArray());
    }

    private void save(String name, ImagePlus image) {
        new ImageOutput(folder.resolve(name), "0.4").write(image, done -> {});
    }

    private static ImagePlus filled(ImagePlus image, double... values) {
        int width = image.getWidth();
        int plane = width * image.getHeight();
        for (int i = 0; i < values.length; i++) {
            image.getStack().setVoxel(i % width, i % plane / width, i / plane, values[i]);
        }
        return image;
    }
}
