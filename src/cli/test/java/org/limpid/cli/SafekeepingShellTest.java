package org.limpid.cli;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.io.PrintWriter;
import java.io.StringWriter;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.attribute.FileTime;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.limpid.internal.grid.Grid;
import org.limpid.internal.grid.Shape;
import org.limpid.io.internal.file.OutputFiles;

/** Files that change under a run's hands. */
class SafekeepingShellTest {
    private static final FileTime THEN = FileTime.fromMillis(1_700_000_000_000L);

    @TempDir
    Path folder;

    private Path in;
    private Path out;

    @BeforeEach
    void oneImage() throws IOException {
        in = Files.createDirectory(folder.resolve("raw"));
        out = folder.resolve("out");
        image(1);
    }

    private Path image(int seed) throws IOException {
        return Files.setLastModifiedTime(
                Specimens.write(
                        in.resolve("a.tif"), SpotField.sound(seed).image().crop(new int[3], new Shape(48, 48, 1))),
                THEN);
    }

    /** Somebody else writes a file as soon as the run has given its verdict. */
    private static Shell whileAnotherWrites(Path file, Object... words) {
        StringWriter err = new StringWriter() {
            @Override
            public void flush() {
                if (toString().contains("Verdict") && !Files.exists(file)) {
                    OutputFiles.write(file, theirs -> theirs.write("theirs".getBytes(StandardCharsets.UTF_8)));
                }
            }
        };
        StringWriter results = new StringWriter();
        return new Shell(
                Main.run(Shell.words(words), new PrintWriter(results), new PrintWriter(err, true)),
                results.toString(),
                err.toString());
    }

    @ParameterizedTest
    @CsvSource({"r.ome.tif, r.ome.tif, r-1.ome.tif", "r.zarr, r.zarr, r-1.zarr", "r.tif, r.json, r-1.json"})
    void aFileThatAppearsDuringARunIsKeptAndSoIsTheResult(String result, String rival, String instead)
            throws IOException {
        whileAnotherWrites(
                        folder.resolve(rival),
                        "denoise",
                        in.resolve("a.tif"),
                        "-o",
                        folder.resolve(result),
                        "--report",
                        folder.resolve("r.json"))
                .failed(2, rival + " has appeared during the run", instead);

        assertThat(folder.resolve(rival)).hasContent("theirs");
        assertThat(Shell.volume(folder.resolve(rival.equals(result) ? instead : result))
                        .shape())
                .isEqualTo(new Shape(48, 48, 1));
        assertThat(Specimens.json(folder.resolve(rival.equals(result) ? "r.json" : instead))
                        .has("channels"))
                .isTrue();
    }

    @Test
    void aBatchHoldsItsResultBackUntilTheNameIsFree() throws IOException {
        Path rival = out.resolve("a.tif");
        whileAnotherWrites(rival, "batch denoise", in, "-o", out).failed(2, "has appeared during the run");
        Shell.run("batch denoise", in, "-o", out).failed(2, "has appeared during the run");
        assertThat(rival).hasContent("theirs");

        Files.delete(rival);
        assertThat(Shell.run("batch denoise", in, "-o", out).succeeded().figure("kept"))
                .isEqualTo(1);
        assertThat(Shell.volume(rival).shape()).isEqualTo(new Shape(48, 48, 1));
    }

    @Test
    void aBatchKnowsAnInputByItsContents() throws IOException {
        Shell.run("batch convert", in, "-o", out).succeeded();
        long size = Files.size(in.resolve("a.tif"));
        Files.setLastModifiedTime(in.resolve("a.tif"), FileTime.fromMillis(0));
        assertThat(Shell.run("batch convert", in, "-o", out).succeeded().figure("kept"))
                .isEqualTo(1);

        // Another image of the same name, size and time.
        byte[] other = Files.readAllBytes(in.resolve("a.tif"));
        other[other.length - 3] ^= 1;
        Files.setLastModifiedTime(Files.write(in.resolve("a.tif"), other), THEN);
        assertThat(in.resolve("a.tif")).hasSize(size);
        Shell.run("batch convert", in, "-o", out).failed(2, "this file has changed since");
        Shell.run("batch convert", in, "--overwrite -o", out).succeeded();
        Shell.assertSamePixels(out.resolve("a.tif"), in.resolve("a.tif"));
    }

    @Test
    void aMissingChunkIsAmongTheWarningsOfABatch() throws IOException {
        Path zarr = Specimens.write(in.resolve("b.zarr"), Grid.filled(new Shape(600, 20, 1), 5));
        Files.delete(zarr.resolve("0/0/1"));
        Shell.run("batch convert", in, "-o", out).succeeded();
        assertThat(out.resolve("limpid-summary.csv")).content().contains("lacks at least one chunk (0/1)");
    }

    @Test
    void aResultIsNotDeconvolvedAgainWithoutAWarning() {
        Shell.run(
                        "deconvolve",
                        in.resolve("a.tif"),
                        SpotField.OPTICS,
                        "--pixel 100 --smoothing 30 -o",
                        folder.resolve("once.tif"))
                .succeeded();
        assertThat(Shell.run(
                                "deconvolve",
                                folder.resolve("once.tif"),
                                SpotField.OPTICS,
                                "--weight 1 -o",
                                folder.resolve("twice.tif"))
                        .succeeded()
                        .err())
                .contains("has been deconvolved before, with Limpid")
                .doesNotContain("Verdict: good");
    }
}
