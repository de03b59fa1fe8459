package org.limpid.bench;

import java.nio.file.Path;
import java.util.List;
import java.util.Locale;
import java.util.stream.Collectors;
import java.util.stream.DoubleStream;
import net.imglib2.img.Img;
import net.imglib2.type.numeric.real.FloatType;
import org.limpid.internal.grid.Grid;
import org.limpid.internal.grid.Images;
import org.limpid.internal.grid.Workers;
import org.limpid.internal.learned.LocalMean;
import org.limpid.internal.simulate.Comparison;
import org.limpid.internal.simulate.SimulatedCamera;
import org.limpid.internal.sparse.Dictionary;
import org.limpid.restore.Deconvolution;
import org.limpid.restore.Denoising;
import org.limpid.restore.Frame;

/**
 * The PSNR and the time of default denoising, and that of a stack against its deconvolution. Takes the folder of public
 * data, and optionally a stack and its PSF.
 */
public final class DenoisingBenchmark {
    /** Real frames with a reference. */
    static final List<String> FRAMES =
            List.of("confocal-bpae-g", "confocal-mice", "twophoton-bpae-g", "twophoton-mice", "widefield-bpae-g");

    private static final List<String> PHOTOGRAPHS = List.of("peppers", "barbara");
    private static final List<List<Frame>> DICTIONARIES = List.of(
            List.of(Frame.LEARNED),
            List.of(Frame.LEARNED, Frame.DCT),
            List.of(Frame.HAAR, Frame.DCT),
            List.of(Frame.ORTHOGONAL),
            List.of(Frame.CONTOURLET));
    private static final double SIGMA = 20;
    private static final int REPEATS = 3;

    private DenoisingBenchmark() {}

    public static void main(String[] args) {
        Path data = Path.of(args[0]);
        System.out.println("| Image | Noisy | Gaussian | `denoise` | Frame | Seconds | `pure` | "
                + DICTIONARIES.stream()
                        .map(frames -> "`" + new Dictionary(frames) + "` |")
                        .collect(Collectors.joining(" ")));
        System.out.println("|---".repeat(7 + DICTIONARIES.size()) + "|");
        for (String name : FRAMES) {
            row(name, frame(data, name, "reference"), frame(data, name, "noisy"));
        }
        for (String name : PHOTOGRAPHS) {
            Grid truth = Scene.read(data.resolve("classic/" + name + ".png"));
            row(name, truth, new SimulatedCamera(SimulatedCamera.Kind.GAUSSIAN, 1, 0, SIGMA, 0).expose(truth, 1));
        }
        if (args.length > 2) {
            Img<FloatType> stack = Images.toImage(Scene.read(Path.of(args[1])));
            Img<FloatType> psf = Images.toImage(Scene.read(Path.of(args[2])));
            double denoising = seconds(() -> Denoising.builder().build().denoise(stack));
            double deconvolving = seconds(() -> Deconvolution.builder()
                    .voxelSize(80, 80, Scene.STEP)
                    .build()
                    .restore(stack, psf));
            System.out.printf(
                    Locale.ROOT,
                    "%nThe stack takes %.1f s, %.2f times its deconvolution.%n",
                    denoising,
                    denoising / deconvolving);
        }
        // JTransforms leaves threads that would keep the JVM alive.
        System.exit(0);
    }

    static Grid frame(Path data, String name, String kind) {
        return Scene.read(data.resolve("reference/" + name + "-" + kind + ".png"));
    }

    private static void row(String name, Grid truth, Grid noisy) {
        Img<FloatType> image = Images.toImage(noisy);
        Denoising defaults = Denoising.builder().build();
        System.out.printf(
                Locale.ROOT,
                "| %s | %.2f | %.2f | %.2f | %s | %.1f | %.2f | %s |%n",
                name,
                psnr(noisy, truth),
                ofBestGaussian(noisy, truth),
                psnr(Denoising.builder(), noisy, truth),
                defaults.denoise(image).settings().get("frame"),
                DoubleStream.generate(() -> seconds(() -> defaults.denoise(image)))
                        .limit(REPEATS)
                        .sorted()
                        .toArray()[REPEATS / 2],
                psnr(Denoising.builder().pure(true), noisy, truth),
                DICTIONARIES.stream()
                        .map(frames -> psnr(Denoising.builder().frame(frames.toArray(Frame[]::new)), noisy, truth))
                        .map(psnr -> String.format(Locale.ROOT, "%.2f", psnr))
                        .collect(Collectors.joining(" | ")));
    }

    /** The PSNR under the Gaussian filter that is best for the truth. */
    static double ofBestGaussian(Grid noisy, Grid truth) {
        try (Workers workers = new Workers(1)) {
            return DoubleStream.iterate(0.4, sigma -> sigma < 5, sigma -> 1.05 * sigma)
                    .map(sigma -> psnr(LocalMean.of(noisy, sigma, workers), truth))
                    .max()
                    .orElseThrow();
        }
    }

    static double psnr(Denoising.Builder settings, Grid noisy, Grid truth) {
        return psnr(
                Images.toGrid(settings.build().denoise(Images.toImage(noisy)).image()), truth);
    }

    private static double psnr(Grid image, Grid truth) {
        Comparison comparison = new Comparison(255);
        comparison.add(image, truth);
        return comparison.psnr();
    }

    private static double seconds(Runnable work) {
        long start = System.nanoTime();
        work.run();
        return (System.nanoTime() - start) / 1e9;
    }
}
