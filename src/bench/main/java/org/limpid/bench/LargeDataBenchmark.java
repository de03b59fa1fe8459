package org.limpid.bench;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.stream.Stream;
import org.limpid.internal.grid.Grid;
import org.limpid.internal.grid.Norms;
import org.limpid.internal.grid.Region;
import org.limpid.internal.grid.Shape;
import org.limpid.internal.simulate.Comparison;
import org.limpid.io.internal.ImageFiles;
import org.limpid.io.internal.ImageOutput;
import org.limpid.io.internal.file.OutputFiles;
import org.limpid.io.internal.imagej.FloatImage;
import org.limpid.io.internal.imagej.Hyperstack;
import org.limpid.io.internal.imagej.ReadOptions;

/**
 * Runs the command line in one heap on a stack, and on a larger one of the same specimen, mirrored. Then compares the large
 * result with that of a heap which needs no tiles. The arguments are the limpid script, the true specimen, the PSF, the
 * large size as XxYxZ, the heap in MB, and any options of deconvolve.
 */
public final class LargeDataBenchmark {
    private static final int AMPLE_MB = 12_000;

    private final List<String> args;
    private final Path folder;

    private LargeDataBenchmark(List<String> args, Path folder) {
        this.args = args;
        this.folder = folder;
    }

    public static void main(String[] args) throws IOException, InterruptedException {
        Path folder = Files.createTempDirectory("limpid");
        try {
            new LargeDataBenchmark(List.of(args), folder).run();
        } finally {
            OutputFiles.delete(folder);
        }
    }

    private void run() throws IOException, InterruptedException {
        Shape shape = Shape.of(Arrays.stream(args.get(3).split("x", -1))
                .mapToInt(Integer::parseInt)
                .toArray());
        Hyperstack source = new Hyperstack(ImageFiles.read(Path.of(args.get(1))));
        Path small = acquired(Path.of(absolute(1)), "small-raw");
        Path large = acquired(mirrored(source, shape), "large-raw");
        int heap = Integer.parseInt(args.get(4));
        double once = seconds(small, heap, "small");
        double tiled = seconds(large, heap, "tiled");
        double whole = seconds(large, AMPLE_MB, "whole");
        System.out.printf(
                Locale.ROOT,
                "%s: %.0f s. %s, %.1f times as large and %.2f times the heap: %.0f s, %.1f times as long; whole %.0f s.%n",
                source.shape(),
                once,
                shape,
                (double) shape.count() / (double) source.shape().count(),
                Float.BYTES * (double) shape.count() / (heap * 1048576.0),
                tiled,
                tiled / once,
                whole);
        compare(read("tiled"), read("whole"), read("large-raw-truth"));
    }

    private Path acquired(Path specimen, String name) throws IOException, InterruptedException {
        limpid(
                AMPLE_MB,
                name,
                List.of(
                        "simulate",
                        "--specimen",
                        specimen.toString(),
                        "--photons",
                        "500",
                        "--truth-out",
                        folder.resolve(name + "-truth.tif").toString()));
        return folder.resolve(name + ".tif");
    }

    private Path mirrored(Hyperstack source, Shape shape) {
        Grid own = source.finiteVolume(0, 0, "image");
        Shape size = own.shape();
        FloatImage image = new FloatImage(shape, 1, 1);
        image.set(
                0,
                0,
                Region.whole(shape),
                Grid.of(
                        shape,
                        (x, y, z) -> own.get(
                                Shape.reflect(x, size.nx()),
                                Shape.reflect(y, size.ny()),
                                Shape.reflect(z, size.nz()))));
        Path file = folder.resolve("large.tif");
        new ImageOutput(file, "0.4").write(image.finish("large", source.image().getCalibration()), done -> {});
        return file;
    }

    private double seconds(Path image, int heap, String name) throws IOException, InterruptedException {
        return limpid(
                heap,
                name,
                Stream.concat(
                                Stream.of("deconvolve", image.toString()),
                                args.stream().skip(5))
                        .toList());
    }

    /** Returns the seconds. */
    private double limpid(int heap, String output, List<String> words) throws IOException, InterruptedException {
        return Program.at(args.get(0))
                .under("-Xmx" + heap + "m")
                .with(words.toArray())
                .with("--psf", absolute(2), "-o", output + ".tif")
                .run(folder)
                .seconds();
    }

    private String absolute(int argument) {
        return Path.of(args.get(argument)).toAbsolutePath().toString();
    }

    private Grid read(String name) {
        return new Hyperstack(ImageFiles.open(folder.resolve(name + ".tif"), ReadOptions.AS_STORED, done -> {}))
                .finiteVolume(0, 0, name);
    }

    /** A seam shows as a plane across which neighbours differ more than they do in the whole result. */
    private static void compare(Grid tiled, Grid whole, Grid truth) {
        Shape shape = whole.shape();
        double roughest = 0;
        for (int axis = 0; axis < Shape.AXES; axis++) {
            for (int at = 1; at < shape.size(axis); at++) {
                roughest = Math.max(
                        roughest,
                        Math.sqrt(Comparison.stepsAcross(tiled, axis, at) / Comparison.stepsAcross(whole, axis, at)));
            }
        }
        System.out.printf(
                Locale.ROOT,
                "Tiled differs from whole by %.2f%%, and its steps across any plane are at most %.3f times as large. Errors: %.4f and %.4f.%n",
                100 * distance(tiled, whole),
                roughest,
                distance(tiled, truth),
                distance(whole, truth));
    }

    private static double distance(Grid image, Grid reference) {
        return Math.sqrt(Norms.squaredDistance(image, reference) / Norms.squaredNorm(reference));
    }
}
