package org.limpid.bench;

import ij.measure.Calibration;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.function.IntToDoubleFunction;
import java.util.stream.IntStream;
import org.limpid.internal.grid.Grid;
import org.limpid.internal.grid.Norms;
import org.limpid.internal.grid.Region;
import org.limpid.internal.grid.Shape;
import org.limpid.io.internal.ImageFiles;
import org.limpid.io.internal.ImageOutput;
import org.limpid.io.internal.file.OutputFiles;
import org.limpid.io.internal.imagej.FloatImage;
import org.limpid.io.internal.imagej.Hyperstack;

/**
 * Times whole processes of Limpid, deconwolf and DeconvolutionLab2 on two threads, and prints Markdown tables. They take
 * turns, so that a noisy machine slows them alike. The arguments are Limpid's launcher, a folder with image.tif, psf.tif and
 * truth.tif, a weight for that image, deconwolf's program, and optionally the class path of DeconvolutionLab2.
 */
public final class PeerBenchmark {
    private static final int ROUNDS = 5;
    private static final int HEAP_MB = 640;

    /** deconwolf's iterations, which are near its best on the standard stack, and those of Richardson-Lucy. */
    private static final int ITERATIONS = 50;

    /** An iteration's time is found from a run with so many more. */
    private static final int MORE = 100;

    private static final String RESULT = "result.tif";

    private final Path folder;
    private final Path image;
    private final Path psf;
    private final Grid truth;
    private final List<Entry> entries = new ArrayList<>();

    private record Entry(String name, Program program, double error, List<Double> seconds) {}

    private PeerBenchmark(Path inputs, Path folder) {
        this.folder = folder;
        image = inputs.resolve("image.tif");
        psf = inputs.resolve("psf.tif");
        truth = read(inputs.resolve("truth.tif"));
    }

    public static void main(String[] args) throws IOException, InterruptedException {
        Path folder = Files.createTempDirectory("limpid");
        try {
            new PeerBenchmark(Path.of(args[1]).toAbsolutePath(), folder).run(args);
        } finally {
            OutputFiles.delete(folder);
        }
    }

    private void run(String[] args) throws IOException, InterruptedException {
        Program limpid = program(args[0]).with("deconvolve", image, "--psf", psf, "-o", RESULT, "--overwrite");
        Program two = limpid.with("--threads", 2);
        Program wolf = program(args[3]).with("--offset", 0, "--float", "--threads", 2, "--overwrite", "--out", RESULT);
        Entry usual = enter("deconwolf, 50 iterations", wolf.with("--iter", ITERATIONS, image, psf));
        Entry level = enterLevelWith(usual, two.with("--weight", args[2]));
        Entry automatic = enter("Limpid, no settings", two);
        Program wolfRl = wolf.with("--method", "rl", "--bq", 0, "--xyfactor", 0, "--start_id", "--iter");
        Entry wolfShort = enter("deconwolf, periodic RL, 50", wolfRl.with(ITERATIONS, image, psf));
        Object[] rl = {"--solver", "rl", "--boundary", "periodic", "--tolerance", 0, "--iterations"};
        Entry ownShort = enter("Limpid, periodic RL, 50", two.with(rl).with(ITERATIONS));
        Entry wolfLong = enter("deconwolf, periodic RL, 150", wolfRl.with(ITERATIONS + MORE, image, psf));
        Entry ownLong = enter("Limpid, periodic RL, 150", two.with(rl).with(ITERATIONS + MORE));
        Entry oneShort =
                enter("Limpid, periodic RL, 50, one thread", limpid.with(rl).with(ITERATIONS, "--threads", 1));
        Entry oneLong =
                enter("Limpid, periodic RL, 150, one thread", limpid.with(rl).with(ITERATIONS + MORE, "--threads", 1));
        Optional<Entry> lab =
                args.length > 4 ? Optional.of(enter("DeconvolutionLab2, RL, 50", lab(args[4]))) : Optional.empty();
        for (int round = 0; round < ROUNDS; round++) {
            for (Entry entry : entries) {
                entry.seconds.add(entry.program.seconds(folder));
            }
        }
        System.out.println("| Run | Seconds | Relative error |\n|---|---|---|");
        entries.forEach(entry -> System.out.printf(
                Locale.ROOT,
                "| %s | %.1f | %.3f |%n",
                entry.name,
                sorted(entry.seconds::get)[ROUNDS / 2],
                entry.error));
        System.out.println("\n| Ratio of times | Median | Range |\n|---|---|---|");
        ratio("To deconwolf's error, Limpid / deconwolf", level.seconds::get, usual.seconds::get);
        ratio("No settings, Limpid / deconwolf", automatic.seconds::get, usual.seconds::get);
        ratio("An RL iteration, Limpid / deconwolf", excess(ownLong, ownShort), excess(wolfLong, wolfShort));
        ratio("An RL iteration, one thread / two", excess(oneLong, oneShort), excess(ownLong, ownShort));
        lab.ifPresent(peer ->
                ratio("50 RL iterations, DeconvolutionLab2 / Limpid", peer.seconds::get, ownShort.seconds::get));
    }

    /** The first run is not timed. It gives the error, and lets deconwolf cache its plans. */
    private Entry enter(String name, Program program) throws IOException, InterruptedException {
        Files.deleteIfExists(folder.resolve(RESULT));
        program.seconds(folder);
        double error = Math.sqrt(Norms.squaredDistance(read(folder.resolve(RESULT)), truth) / Norms.squaredNorm(truth));
        Entry entry = new Entry(name, program, error, new ArrayList<>());
        entries.add(entry);
        return entry;
    }

    /** With the fewest iterations that reach a peer's error. */
    private Entry enterLevelWith(Entry peer, Program program) throws IOException, InterruptedException {
        for (int iterations = 1; iterations <= ITERATIONS; iterations++) {
            Entry entry = enter(
                    "Limpid, weight given, `--iterations " + iterations + "`",
                    program.with("--iterations", iterations));
            if (entry.error <= peer.error) {
                return entry;
            }
            entries.remove(entry);
        }
        throw new IllegalStateException("With this weight Limpid does not reach an error of " + peer.error);
    }

    /** It shifts its result by a voxel unless the PSF's sides are even, as the image's are taken to be. */
    private Program lab(String classPath) {
        Grid odd = read(psf);
        Shape own = odd.shape();
        Shape size = Shape.of(axis -> own.size(axis) + own.size(axis) % 2);
        Grid even = Grid.of(
                size,
                (x, y, z) -> x < own.nx() % 2 || y < own.ny() % 2 || z < own.nz() % 2
                        ? 0
                        : odd.get(x - own.nx() % 2, y - own.ny() % 2, z - own.nz() % 2));
        FloatImage padded = new FloatImage(size, 1, 1);
        padded.set(0, 0, Region.whole(size), even);
        Path file = folder.resolve("even.tif");
        new ImageOutput(file, "0.4").write(padded.finish("even", new Calibration()), done -> {});
        return program(Path.of(System.getProperty("java.home"), "bin", "java").toString())
                .with("-Djava.awt.headless=true", "-cp", classPath, "DeconvolutionLab2", "Run", "-image", "file", image)
                .with("-psf", "file", file, "-algorithm", "RL", ITERATIONS, "-out", "stack", "noshow", "result")
                .with("-path", folder, "-monitor", "no", "-display", "no", "-fft", "JTransforms");
    }

    private static Program program(String path) {
        return new Program(List.of(Path.of(path).toAbsolutePath().toString()), HEAP_MB);
    }

    private static Grid read(Path file) {
        return new Hyperstack(ImageFiles.read(file)).finiteVolume(0, 0, "image");
    }

    private static IntToDoubleFunction excess(Entry longer, Entry shorter) {
        return round -> longer.seconds.get(round) - shorter.seconds.get(round);
    }

    private static void ratio(String name, IntToDoubleFunction one, IntToDoubleFunction other) {
        double[] ratios = sorted(round -> one.applyAsDouble(round) / other.applyAsDouble(round));
        System.out.printf(
                Locale.ROOT, "| %s | %.2f | %.2f to %.2f |%n", name, ratios[ROUNDS / 2], ratios[0], ratios[ROUNDS - 1]);
    }

    private static double[] sorted(IntToDoubleFunction ofRound) {
        return IntStream.range(0, ROUNDS).mapToDouble(ofRound).sorted().toArray();
    }
}
