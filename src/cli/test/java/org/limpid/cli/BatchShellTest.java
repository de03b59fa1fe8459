package org.limpid.cli;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.nio.file.attribute.FileTime;
import java.util.Arrays;
import java.util.List;
import java.util.Random;
import java.util.UUID;
import java.util.stream.Stream;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.limpid.internal.grid.Grid;
import org.limpid.internal.grid.Shape;
import org.limpid.internal.simulate.Acquisition;

class BatchShellTest {
    private static final String QUICK = "--weight 0.01 --iterations 5 --tolerance 0 --psf";

    @TempDir
    Path folder;

    private Path in;
    private Path out;
    private Path psf;

    @BeforeEach
    void threeImages() throws IOException {
        in = Files.createDirectory(folder.resolve("raw data"));
        out = folder.resolve("results/day 1");
        for (int seed : new int[] {1, 2, 10}) {
            Files.move(
                    Specimens.simulate(folder, "c" + seed, "--size 48x40 --seed " + seed),
                    in.resolve("c" + seed + ".tif"));
        }
        psf = Files.move(folder.resolve("c1-psf.tif"), in.resolve("my psf [1].tif"));
    }

    private Shell batch(Object... more) {
        return Shell.run(Stream.concat(Stream.of("batch deconvolve", in, "-o", out, QUICK, psf), Stream.of(more))
                .toArray());
    }

    private List<String> summary() throws IOException {
        return Files.readAllLines(out.resolve("limpid-summary.csv"));
    }

    @Test
    void eachResultIsThatOfTheCommand() throws IOException {
        Shell done = batch("--reports").succeeded();
        Shell.run("deconvolve", in.resolve("c10.tif"), QUICK, psf, "-o", folder.resolve("alone.tif"))
                .succeeded();

        Shell.assertSamePixels(out.resolve("c10.tif"), folder.resolve("alone.tif"));
        assertThat(done.figure("processed")).isEqualTo(3);
        assertThat(Specimens.json(out.resolve("c2.json")).get("image").getAsString())
                .isEqualTo("c2.tif");
        assertThat(summary())
                .map(line -> line.replaceAll(",\\d+\\.\\d,", ",S,"))
                .containsExactly(
                        "\ufefffile,status,output,seconds,warnings,error,verdict,prior,weight,iterations",
                        "\"c1.tif\",done,\"c1.tif\",S,,,good,curvature,0.01,5",
                        "\"c2.tif\",done,\"c2.tif\",S,,,good,curvature,0.01,5",
                        "\"c10.tif\",done,\"c10.tif\",S,,,good,curvature,0.01,5");
    }

    @Test
    void goesOnPastABadFileAndTriesOnlyThatAgain() throws IOException {
        byte[] sound = Files.readAllBytes(in.resolve("c2.tif"));
        Files.write(in.resolve("c2.tif"), Arrays.copyOf(sound, 900));
        batch().failed(2, "c2.tif (2 of 3): Failed.", "1 of 3 files failed");
        assertThat(summary().get(2)).contains("failed", "truncated");
        assertThat(out.toFile().list())
                .containsExactlyInAnyOrder(
                        "c1.tif", "c10.tif", "limpid-summary.csv", "limpid-summary.html", ".limpid-batch");

        Files.write(in.resolve("c2.tif"), sound);
        Shell again = batch("--threads 1").succeeded();
        assertThat(List.of(again.figure("processed"), again.figure("kept"))).containsExactly(1.0, 2.0);
        Files.delete(out.resolve("c1.tif"));
        assertThat(batch("--overwrite").succeeded().figure("processed")).isEqualTo(1);
    }

    @Test
    void neitherKeepsNorReplacesWhatWasMadeOtherwise() throws IOException {
        Files.createDirectories(out);
        Files.writeString(out.resolve("c1.tif"), "precious");
        batch().failed(2, "no record of making it");
        assertThat(out.resolve("c1.tif")).hasContent("precious");

        batch("--prior tv").failed(2, "3 of 3", "was made with other options (deconvolve iterations=5 psf=");
        Files.copy(in.resolve("c1.tif"), in.resolve("c2.tif"), StandardCopyOption.REPLACE_EXISTING);
        batch().failed(2, "2 of 3", "this file has changed since");
        Specimens.write(psf, Acquisition.beam(2, 0));
        batch().failed(2, "3 of 3");
        assertThat(batch("--overwrite").succeeded().figure("processed")).isEqualTo(3);
        Shell.run("batch denoise", in, "-o", in.resolve(".")).failed(2, "another folder than input");
    }

    @Test
    void anEditedResultIsNeitherTrustedNorReplaced() throws IOException {
        batch().succeeded();
        Files.copy(in.resolve("c2.tif"), in.resolve("c2.tiff"));
        assertThat(batch("--smoothing 1.0").succeeded().figure("kept")).isEqualTo(3);
        Files.writeString(out.resolve("c1.tif"), "edited");
        batch().failed(2, "has been changed since it was made");
        batch("--reports").failed(2, "1 of 4");
        assertThat(out.resolve("c1.tif")).hasContent("edited");

        Files.writeString(out.resolve("limpid-summary.csv"), "my notes");
        batch().failed(2, "is no summary of a batch");
    }

    @Test
    void shardsShareTheFolder() throws IOException {
        assertThat(batch("--shard 2/2").succeeded().figure("processed")).isEqualTo(1);
        assertThat(out.toFile().list())
                .containsExactlyInAnyOrder(
                        "c2.tif", "limpid-summary-2-of-2.csv", "limpid-summary-2-of-2.html", ".limpid-batch");
        assertThat(batch("--shard 1/2").succeeded().figure("processed")).isEqualTo(2);
        assertThat(batch("--shard 5/5").succeeded().figure("processed")).isZero();
        assertThat(batch().succeeded().figure("kept")).isEqualTo(3);
        batch("--shard 0/2").failed(2, "shard must be i/n with i from 1 to n");
    }

    @Test
    void namesStayTextAndApart() throws IOException {
        Files.move(in.resolve("c1.tif"), in.resolve("=1+1;=2.tif"));
        Files.move(in.resolve("c2.tif"), in.resolve("c10.TIFF"));
        Files.move(psf, Files.createDirectory(in.resolve("1-2")).resolve("z1.tif"));
        Shell.run("batch convert", in, "--pattern * --format ome.zarr -o", out).succeeded();

        assertThat(summary())
                .map(line -> line.replaceFirst(",\\d.*", ""))
                .contains(
                        "\"./1-2\",done,\"./1-2.ome.zarr\"",
                        "\"./=1+1;'=2.tif\",done,\"./=1+1;'=2.ome.zarr\"",
                        "\"c10.tif\",done,\"c10_tif.ome.zarr\"",
                        "\"c10.TIFF\",done,\"c10_TIFF.ome.zarr\"");
        Shell.assertSamePixels(out.resolve("c10_TIFF.ome.zarr"), in.resolve("c10.TIFF"));
    }

    @Test
    void figuresAndOtherFilesAreKeptToo() throws IOException {
        Shell.run("batch compress", in, "--pattern C?.TIF", "--density 0.5 -o", out)
                .succeeded();
        assertThat(summary().get(0)).contains("mask-density,mse,bits-per-pixel");
        Path back = folder.resolve("back");
        Shell.run("batch decompress", out, "-o", back).succeeded();
        Shell.run("batch compare", back, "--reference", back.resolve("c1.tif"), "-o", folder.resolve("table"))
                .succeeded();
        assertThat(Files.readAllLines(folder.resolve("table/limpid-summary.csv")))
                .hasSize(2)
                .last()
                .asString()
                .matches("\"c2.tif\",done,,[\\d.]+,\\d\\.\\d{5},.*");
    }

    @Test
    void whatIsWrongForEveryFileIsRefusedBeforeAnyWork() {
        batch("--prior smooth").failed(2, "prior must be one of");
        batch("--pattern *.czi").failed(2, "matches the pattern *.czi");
        batch("--pattern {a").failed(2, "pattern {a cannot be read");
        Shell.run("batch deconvolve", in, "--psf none.tif -o", out).failed(2, "none.tif");
        Shell.run("batch compare", in, "-o", out).failed(2, "reference is missing");
        Shell.run("batch denoise", folder.resolve("none"), "-o", out).failed(2, "does not exist");
        Shell.run("batch").failed(2, "batch needs a command");
        assertThat(out).doesNotExist();
    }

    /** As a kill between the commit and the last move leaves it. */
    @Test
    void finishesWhatWasCommittedAndRedoesWhatWasNot() throws IOException {
        batch().succeeded();
        for (String name : List.of("c1.tif", "c2.tif")) {
            Path work = Files.createDirectory(state(name, ".work"));
            Files.move(out.resolve(name), work.resolve(name));
            Files.move(state(name, ".json"), work.resolve(name.equals("c1.tif") ? ".record.json" : ".limpid-1.part"));
        }
        batch().succeeded();

        assertThat(summary()).map(line -> line.split(",", -1)[1]).containsExactly("status", "kept", "done", "kept");
        assertThat(out.resolve("c1.tif")).exists();
        assertThat(out.resolve(".limpid-batch").toFile().list()).noneMatch(name -> name.endsWith(".work"));
    }

    /** The record is as format 1 was first written, and must stay so. */
    @Test
    void goesOnFromTheStateOfFormatOne() throws IOException {
        Path only = Files.createDirectory(folder.resolve("only"));
        Files.setLastModifiedTime(
                Files.writeString(only.resolve("a.tif"), "never read"), FileTime.fromMillis(1_700_000_000_000L));
        Path kernel = Specimens.write(folder.resolve("k.tif"), Grid.of(new Shape(3, 3, 1), (x, y, z) -> x + y));
        Files.createDirectories(out.resolve(".limpid-batch"));
        Files.writeString(out.resolve("a.tif"), "a result");
        String record = """
                {"format": 1, "file": "a.tif", "source": "10@1700000000", "recipe": "deconvolve psf=7e235b0d weight=0.01",
                 "outputs": {"a.tif": "8@1700000100"}, "seconds": 12.5, "figures": {}, "warnings": ["A doubt."]}""";
        Path file = out.resolve(".limpid-batch/f131cea8-c134-368d-bd95-9d43da7155ea.json");
        Files.writeString(file, record);
        Object[] line = {"batch deconvolve", only, "--weight 0.01 --psf", kernel, "-o", out};
        Shell.run(line).succeeded();
        assertThat(summary()).last().isEqualTo("\"a.tif\",kept,\"a.tif\",12.5,\"A doubt.\",,,,,");

        Files.writeString(file, record.replace("\"format\": 1", "\"format\": 2"));
        Shell.run(line).failed(2, "a later version of Limpid");
        Random random = new Random(1);
        for (int round = 0; round < 100; round++) {
            int at = random.nextInt(record.length());
            Files.writeString(file, record.substring(0, at) + "\"{[/,9".charAt(round % 6) + record.substring(at + 1));
            assertThat(Shell.run(line).status()).isIn(0, 2);
            assertThat(out.resolve("a.tif")).hasContent("a result");
        }
    }

    private Path state(String name, String ending) {
        return out.resolve(".limpid-batch/" + UUID.nameUUIDFromBytes(name.getBytes(StandardCharsets.UTF_8)) + ending);
    }
}
