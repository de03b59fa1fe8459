package org.limpid.bench;

import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.SplittableRandom;
import java.util.stream.IntStream;
import org.limpid.internal.grid.Grid;
import org.limpid.internal.grid.Quantiles;
import org.limpid.internal.grid.Shape;

/**
 * Times one periodic convolution in Limpid, FFTW and JTransforms with equal threads, and prints a Markdown table. The
 * three take turns, so that a noisy machine slows them alike. Arguments are sizes such as 256x256x64.
 */
public final class ConvolutionBenchmark {
    private static final List<String> SIZES = List.of("256x256x64", "320x320x96", "2048x2048");
    private static final int WARM_ROUNDS = 3;
    private static final int ROUNDS = 7;
    private static final int CALLS_IN_TURN = 3;

    private ConvolutionBenchmark() {}

    public static void main(String[] args) {
        int cores = Runtime.getRuntime().availableProcessors();
        System.out.println(
                "| JDK | Size | Threads | Limpid, ms | FFTW, ms | JTransforms, ms | Limpid / FFTW | JTransforms / Limpid |");
        System.out.println("|---|---|---|---|---|---|---|---|");
        for (String size : args.length == 0 ? SIZES : List.of(args)) {
            int[] sides = Arrays.stream((size + "x1").split("x"))
                    .mapToInt(Integer::parseInt)
                    .toArray();
            SplittableRandom random = new SplittableRandom(1);
            Grid image = Grid.of(Shape.of(sides), (x, y, z) -> random.nextDouble());
            IntStream.of(1, cores).distinct().forEach(threads -> compare(image, threads));
        }
        // JTransforms leaves threads that would keep the JVM alive.
        System.exit(0);
    }

    private static void compare(Grid image, int threads) {
        try (Contender limpid = new LimpidContender(image, threads);
                Contender fftw = new FftwContender(image, threads);
                Contender jtransforms = new JTransformsContender(image, threads)) {
            double[] millis = medians(List.of(limpid, fftw, jtransforms));
            List.of(limpid, fftw, jtransforms).forEach(contender -> check(contender, image));
            System.out.printf(
                    Locale.ROOT,
                    "| %d | %s | %d | %.1f | %.1f | %.1f | %.2f | %.1f |%n",
                    Runtime.version().feature(),
                    image.shape(),
                    threads,
                    millis[0],
                    millis[1],
                    millis[2],
                    millis[0] / millis[1],
                    millis[2] / millis[0]);
        }
    }

    private static double[] medians(List<Contender> contenders) {
        double[][] millis = new double[contenders.size()][ROUNDS * CALLS_IN_TURN];
        for (int round = -WARM_ROUNDS; round < ROUNDS; round++) {
            for (int c = 0; c < contenders.size(); c++) {
                for (int call = 0; call < CALLS_IN_TURN; call++) {
                    long start = System.nanoTime();
                    contenders.get(c).convolve();
                    millis[c][Math.max(0, round) * CALLS_IN_TURN + call] = (double) (System.nanoTime() - start) / 1e6;
                }
            }
        }
        return Arrays.stream(millis)
                .mapToDouble(times -> Quantiles.median(Arrays.stream(times)))
                .toArray();
    }

    private static void check(Contender contender, Grid image) {
        Grid result = contender.result();
        Grid error = Grid.of(image.shape(), (x, y, z) -> Math.abs(result.get(x, y, z) - image.get(x, y, z)));
        if (!(error.mean() < 1e-4)) {
            throw new IllegalStateException(contender.getClass().getSimpleName() + " is off by " + error.mean());
        }
    }
}
