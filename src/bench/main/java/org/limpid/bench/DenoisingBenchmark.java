package org.limpid.bench;

import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.function.Function;
import java.util.stream.Collectors;
import java.util.stream.DoubleStream;
import net.imglib2.img.Img;
import net.imglib2.type.numeric.real.FloatType;
import org.limpid.internal.grid.Grid;
import org.limpid.internal.grid.Images;
import org.limpid.internal.simulate.Comparison;
import org.limpid.internal.simulate.SimulatedCamera;
import org.limpid.io.internal.ImageFiles;
import org.limpid.io.internal.imagej.Hyperstack;
import org.limpid.restore.Deconvolution;
import org.limpid.restore.Denoising;
import org.limpid.restore.Frame;

/**
 * The PSNR and the time of default denoising, and that of a stack against its deconvolution. Takes the folder of public
 * data, and optionally a stack and its PSF.
 */
public final class DenoisingBenchmark {
    private static final List<String> IMAGES = List.of("peppers", "barbara", "bpae-g", "mice");
    private static final double SIGMA = 20;
    private static final int REPEATS = 5;

    private DenoisingBenchmark() {}

    public static void main(String[] args) {
        Path data = Path.of(args[0]);
        System.out.println("| Image | Size | Noisy | `denoise` | Frame | Seconds | `pure` | "
                + Arrays.stream(Frame.values())
                        .map(frame -> "`" + frame + "` |")
                        .collect(Collectors.joining(" ")));
        System.out.println("|---".repeat(7 + Frame.values().length) + "|");
        for (String name : IMAGES) {
            Path classic = data.resolve("classic/" + name + ".png");
            Grid truth = read(Files.exists(classic) ? classic : data.resolve("microscopy/" + name + "-reference.tif"));
            row(
                    name,
                    truth,
                    Files.exists(classic)
                            ? new SimulatedCamera(SimulatedCamera.Kind.GAUSSIAN, 1, 0, SIGMA, 0).expose(truth, 1)
                            : read(data.resolve("microscopy/" + name + "-noisy.tif")));
        }
        if (args.length > 2) {
            Img<FloatType> stack = Images.toImage(read(Path.of(args[1])));
            Img<FloatType> psf = Images.toImage(read(Path.of(args[2])));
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

    private static void row(String name, Grid truth, Grid noisy) {
        Img<FloatType> image = Images.toImage(noisy);
        Function<Denoising.Builder, String> psnr =
                settings -> psnr(Images.toGrid(settings.build().denoise(image).image()), truth);
        String frames = Arrays.stream(Frame.values())
                .map(frame -> psnr.apply(Denoising.builder().frame(frame)))
                .collect(Collectors.joining(" | "));
        Denoising defaults = Denoising.builder().build();
        System.out.printf(
                Locale.ROOT,
                "| %s | %s | %s | %s | %s | %.2f | %s | %s |%n",
                name,
                truth.shape(),
                psnr(noisy, truth),
                psnr.apply(Denoising.builder()),
                defaults.denoise(image).settings().get("frame"),
                DoubleStream.generate(() -> seconds(() -> defaults.denoise(image)))
                        .limit(REPEATS)
                        .sorted()
                        .toArray()[REPEATS / 2],
                psnr.apply(Denoising.builder().pure(true)),
                frames);
    }

    private static String psnr(Grid image, Grid truth) {
        Comparison comparison = new Comparison(255);
        comparison.add(image, truth);
        return String.format(Locale.ROOT, "%.2f", comparison.psnr());
    }

    private static double seconds(Runnable work) {
        long start = System.nanoTime();
        work.run();
        return (System.nanoTime() - start) / 1e9;
    }

    private static Grid read(Path file) {
        return new Hyperstack(ImageFiles.read(file)).finiteVolume(0, 0, "image");
    }
}
