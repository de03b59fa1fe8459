package org.limpid.bench;

import ij.measure.Calibration;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Optional;
import org.limpid.bench.Race.Entry;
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
 * Measures whole processes of Limpid and its peers on two threads. The arguments are Limpid's launcher, and then one of:
 *
 * <ul>
 *   <li>a stack, the size of the PSF that deconwolf gets, deconwolf's program, and the flags of the optics;
 *   <li>a folder with image.tif, psf.tif and truth.tif, a weight for that image, deconwolf's program, and optionally the class
 *       path of DeconvolutionLab2.
 * </ul>
 */
public final class PeerBenchmark {
    /** deconwolf's iterations, which are near its best on the standard stack, and those of Richardson-Lucy. */
    private static final int ITERATIONS = 50;

    /** An iteration's time is found from a run with so many more. */
    private static final int MORE = 100;

    private static final String RESULT = "result.tif";

    private final Path folder;
    private final Path input;
    private final Program limpid;
    private final Program wolf;
    private final Race race = new Race();

    private PeerBenchmark(String[] args, Path folder) {
        this.folder = folder;
        input = Path.of(args[1]).toAbsolutePath();
        limpid = Program.at(args[0]);
        wolf = Program.at(args[3]).with("--float", "--threads", 2, "--overwrite", "--out", RESULT);
    }

    public static void main(String[] args) throws IOException, InterruptedException {
        Path folder = Files.createTempDirectory("limpid");
        try {
            PeerBenchmark benchmark = new PeerBenchmark(args, folder);
            List<String> rest = List.of(args).subList(4, args.length);
            if (Files.isDirectory(benchmark.input)) {
                benchmark.withPsf(args[2], rest.stream().findFirst());
            } else {
                benchmark.fromOptics(args[2], rest.toArray());
            }
        } finally {
            OutputFiles.delete(folder);
        }
    }

    /** deconwolf gets the nominal PSF, and the time to compute that is not counted against it. */
    private void fromOptics(String psfSize, Object[] optics) throws IOException, InterruptedException {
        limpid.with("psf", "--like", input, "--size", psfSize, "-o", "psf.tif")
                .with(optics)
                .run(folder);
        // This caches its plans.
        wolf.with("--iter", 1, input, "psf.tif").run(folder);
        Program own = limpid.with("deconvolve", input, "-o", RESULT, "--overwrite", "--threads", 2)
                .with(optics);
        Entry peer =
                race.enter("deconwolf, 50 iterations", wolf.with("--iter", ITERATIONS, input, "psf.tif"), Double.NaN);
        Entry automatic = race.enter("Limpid, no settings", own, Double.NaN);
        Entry fiji = race.enter("Limpid, no settings, under G1", own.under("-XX:+UseG1GC"), Double.NaN);
        race.run(folder);
        Race.ratio("Time, Limpid / deconwolf", automatic::seconds, peer::seconds);
        Race.ratio("Memory, Limpid / deconwolf", automatic::megabytes, peer::megabytes);
        Race.ratio("Time, G1 / the launcher's collector", fiji::seconds, automatic::seconds);
    }

    private void withPsf(String weight, Optional<String> labClasses) throws IOException, InterruptedException {
        Path image = input.resolve("image.tif");
        Path psf = input.resolve("psf.tif");
        Program own = limpid.with("deconvolve", image, "--psf", psf, "-o", RESULT, "--overwrite");
        Program two = own.with("--threads", 2);
        Program peer = wolf.with("--offset", 0);
        Entry usual = enter("deconwolf, 50 iterations", peer.with("--iter", ITERATIONS, image, psf));
        Entry level = enterLevelWith(usual, two.with("--weight", weight));
        Entry automatic = enter("Limpid, no settings", two);
        Program wolfRl = peer.with("--method", "rl", "--bq", 0, "--xyfactor", 0, "--start_id", "--iter");
        Entry wolfShort = enter("deconwolf, periodic RL, 50", wolfRl.with(ITERATIONS, image, psf));
        Object[] rl = {"--solver", "rl", "--boundary", "periodic", "--tolerance", 0, "--iterations"};
        Entry ownShort = enter("Limpid, periodic RL, 50", two.with(rl).with(ITERATIONS));
        Entry wolfLong = enter("deconwolf, periodic RL, 150", wolfRl.with(ITERATIONS + MORE, image, psf));
        Entry ownLong = enter("Limpid, periodic RL, 150", two.with(rl).with(ITERATIONS + MORE));
        Optional<Entry> lab = labClasses.isPresent()
                ? Optional.of(enter("DeconvolutionLab2, RL, 50", lab(labClasses.get(), image, psf)))
                : Optional.empty();
        race.run(folder);
        Race.ratio("To deconwolf's error, Limpid / deconwolf", level::seconds, usual::seconds);
        Race.ratio("No settings, Limpid / deconwolf", automatic::seconds, usual::seconds);
        Race.ratio("An RL iteration, Limpid / deconwolf", ownLong.beyond(ownShort), wolfLong.beyond(wolfShort));
        lab.ifPresent(
                other -> Race.ratio("50 RL iterations, DeconvolutionLab2 / Limpid", other::seconds, ownShort::seconds));
    }

    private Entry enter(String name, Program program) throws IOException, InterruptedException {
        return race.enter(name, program, error(program));
    }

    /** This run is not timed. It also lets deconwolf cache its plans. */
    private double error(Program program) throws IOException, InterruptedException {
        Files.deleteIfExists(folder.resolve(RESULT));
        program.run(folder);
        Grid truth = read(input.resolve("truth.tif"));
        return Math.sqrt(Norms.squaredDistance(read(folder.resolve(RESULT)), truth) / Norms.squaredNorm(truth));
    }

    /** With the fewest iterations that reach a peer's error. */
    private Entry enterLevelWith(Entry peer, Program program) throws IOException, InterruptedException {
        for (int iterations = 1; iterations <= ITERATIONS; iterations++) {
            Program limited = program.with("--iterations", iterations);
            double error = error(limited);
            if (error <= peer.error()) {
                return race.enter("Limpid, weight given, `--iterations " + iterations + "`", limited, error);
            }
        }
        throw new IllegalStateException("With this weight Limpid does not reach an error of " + peer.error());
    }

    /** It shifts its result by a voxel unless the PSF's sides are even, as the image's are taken to be. */
    private Program lab(String classPath, Path image, Path psf) {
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
        return Program.at(
                        Path.of(System.getProperty("java.home"), "bin", "java").toString())
                .with("-Djava.awt.headless=true", "-cp", classPath, "DeconvolutionLab2", "Run", "-image", "file", image)
                .with("-psf", "file", file, "-algorithm", "RL", ITERATIONS, "-out", "stack", "noshow", "result")
                .with("-path", folder, "-monitor", "no", "-display", "no", "-fft", "JTransforms");
    }

    private static Grid read(Path file) {
        return new Hyperstack(ImageFiles.read(file)).finiteVolume(0, 0, "image");
    }
}
