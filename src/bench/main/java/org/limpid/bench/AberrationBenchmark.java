package org.limpid.bench;

import java.util.List;
import java.util.Locale;
import net.imglib2.img.Img;
import net.imglib2.type.numeric.real.FloatType;
import org.limpid.internal.grid.Grid;
import org.limpid.internal.grid.Images;
import org.limpid.internal.grid.Shape;
import org.limpid.internal.grid.Workers;
import org.limpid.internal.imaging.psf.Aberration;
import org.limpid.internal.imaging.psf.PsfRun;
import org.limpid.internal.simulate.Acquisition;
import org.limpid.internal.simulate.SimulatedCamera;
import org.limpid.restore.BlindDeconvolution;
import org.limpid.restore.Deconvolution;
import org.limpid.restore.JointRestoration;
import org.limpid.restore.PsfModel;
import org.limpid.restore.TheoreticalPsf;
import org.limpid.restore.internal.Access;

/**
 * How much of the gap in error between the nominal and the true PSF the pupil model closes, and in what time. Prints a
 * Markdown table. Takes a seed.
 */
public final class AberrationBenchmark {
    private static final Shape STACK = new Shape(96, 96, 32);
    private static final Shape PSF = new Shape(33, 33, 25);
    private static final double PIXEL = 80;
    private static final int ITERATIONS = 40;
    private static final SimulatedCamera CAMERA = new SimulatedCamera(SimulatedCamera.Kind.MIXED, 2, 100, 3, 0);
    private static final List<Scene> SCENES = List.of(
            new Scene("cells", STACK, PsfModel.SCALAR, PIXEL, 500, CAMERA, 0),
            new Scene("fibres", STACK, PsfModel.SCALAR, PIXEL, 50, CAMERA, 0),
            new Scene("spots", STACK, PsfModel.CONFOCAL, PIXEL, 100, CAMERA, 0));
    private static final List<Double> WAVES = List.of(0.05, -0.12);

    private AberrationBenchmark() {}

    public static void main(String[] args) {
        long seed = args.length > 0 ? Long.parseLong(args[0]) : 1;
        System.out.println(
                "| Specimen | PSF | Photons | Waves | Found | Error, nominal | Fitted | True | Gap closed | Time / `deconvolve` |");
        System.out.println("|---".repeat(10) + "|");
        for (Scene scene : SCENES) {
            WAVES.forEach(
                    waves -> compare(scene, waves, 100 * seed + 10L * SCENES.indexOf(scene) + WAVES.indexOf(waves)));
        }
        // JTransforms leaves threads that would keep the JVM alive.
        System.exit(0);
    }

    private static void compare(Scene scene, double waves, long seed) {
        TheoreticalPsf optics = Access.theoretical(scene.optics());
        double[] aberrations = new double[Aberration.COUNT];
        aberrations[Aberration.SPHERICAL.index()] = waves;
        PsfRun run = new PsfRun(scene.optics(), 1, done -> {});
        Grid truePsf;
        try (Workers workers = new Workers(1)) {
            truePsf = run.aberrated(PSF, workers).with(aberrations);
        }
        Acquisition taken = scene.acquire(null, truePsf, seed);
        Img<FloatType> image = Images.toImage(taken.image());
        Img<FloatType> nominal = Images.toImage(run.ofSize(PSF));
        Deconvolution plain = Deconvolution.builder()
                .voxelSize(PIXEL, PIXEL, Scene.STEP)
                .weight(0.002)
                .iterations(ITERATIONS)
                .tolerance(0)
                .build();

        double best = scene.error(plain.restore(image, Images.toImage(truePsf)), taken);
        long start = System.nanoTime();
        double worst = scene.error(plain.restore(image, nominal), taken);
        long middle = System.nanoTime();
        JointRestoration blind = BlindDeconvolution.builder(plain)
                .optics(optics)
                .iterations(ITERATIONS)
                .tolerance(0)
                .build()
                .restore(image, nominal);
        double ratio = (double) (System.nanoTime() - middle) / (double) (middle - start);
        double fitted = scene.error(blind.restoration(), taken);
        System.out.printf(
                Locale.ROOT,
                "| %s | %s | %.0f | %.2f | %s | %.3f | %.3f | %.3f | %s | %.1f |%n",
                scene.specimen(),
                scene.model(),
                scene.photons(),
                waves,
                blind.keptPsf() ? "kept" : blind.estimates().get(Aberration.SPHERICAL.toString()),
                worst,
                fitted,
                best,
                Math.round(100 * (worst - fitted) / (worst - best)) + "%",
                ratio);
    }
}
