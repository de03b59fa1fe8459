package org.limpid.cli;

import static org.assertj.core.api.Assertions.assertThat;

import ij.ImagePlus;
import java.io.PrintWriter;
import java.io.StringWriter;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.stream.Stream;
import org.limpid.internal.grid.Grid;
import org.limpid.io.internal.ImageFiles;
import org.limpid.io.internal.imagej.Hyperstack;

/** What a command line did. */
record Shell(int status, String out, String err) {
    static final Path ROOT = Path.of(System.getProperty("limpid.root"));
    static final Path SAMPLES = ROOT.resolve("test-images");
    static final Path FIBRES = SAMPLES.resolve("fibres.tif");
    static final Path FIBRES_PSF = SAMPLES.resolve("fibres-psf.tif");

    /** Runs limpid in this JVM. */
    static Shell run(Object... args) {
        StringWriter out = new StringWriter();
        StringWriter err = new StringWriter();
        int status = Main.run(words(args), new PrintWriter(out), new PrintWriter(err));
        return new Shell(status, out.toString(), err.toString());
    }

    /** A string is split at its spaces, and a path is one word. */
    static String[] words(Object... args) {
        return Arrays.stream(args)
                .flatMap(arg -> arg instanceof String text ? Arrays.stream(text.split(" ")) : Stream.of(arg.toString()))
                .toArray(String[]::new);
    }

    /** The first channel and time point of a file. */
    static Grid volume(Path file) {
        return new Hyperstack(ImageFiles.read(file)).finiteVolume(0, 0, "file");
    }

    static void assertSamePixels(Path actual, Path expected) {
        ImagePlus a = ImageFiles.read(actual);
        ImagePlus b = ImageFiles.read(expected);
        assertThat(a.getDimensions()).isEqualTo(b.getDimensions());
        for (int plane = 1; plane <= b.getStackSize(); plane++) {
            assertThat(Arrays.mismatch(values(a, plane), values(b, plane)))
                    .as("the first pixel that differs in plane %d of %s", plane, actual)
                    .isEqualTo(-1);
        }
    }

    Shell succeeded() {
        assertThat(status).as(out + err).isZero();
        return this;
    }

    /** Asserts a failure that was put in words, with no stack trace. */
    void failed(int expected, String... message) {
        assertThat(err).contains(message).doesNotContain("\tat ");
        assertThat(status).as(err).isEqualTo(expected);
        assertThat(out).isEmpty();
    }

    double figure(String name) {
        return out.lines()
                .filter(line -> line.startsWith(name + "\t"))
                .mapToDouble(line -> Double.parseDouble(line.substring(name.length())))
                .findFirst()
                .orElseThrow();
    }

    private static float[] values(ImagePlus image, int plane) {
        return (float[]) image.getStack().getProcessor(plane).convertToFloat().getPixels();
    }
}
