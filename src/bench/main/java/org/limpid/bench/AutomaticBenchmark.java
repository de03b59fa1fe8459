package org.limpid.bench;

import static org.limpid.restore.PsfModel.CONFOCAL;
import static org.limpid.restore.PsfModel.SCALAR;

import java.nio.file.Path;
import java.util.List;
import java.util.Locale;
import org.limpid.internal.grid.Grid;
import org.limpid.internal.grid.Images;
import org.limpid.internal.grid.Norms;
import org.limpid.internal.grid.Shape;
import org.limpid.internal.grid.Sweep;
import org.limpid.internal.grid.Workers;
import org.limpid.internal.operator.Blur;
import org.limpid.internal.operator.Extension;
import org.limpid.internal.simulate.Acquisition;
import org.limpid.internal.simulate.SimulatedCamera;
import org.limpid.internal.solver.RichardsonLucy;
import org.limpid.internal.term.Fit;
import org.limpid.internal.term.Measurement;
import org.limpid.internal.term.PoissonTerm;
import org.limpid.restore.Deconvolution;
import org.limpid.restore.Restoration;

/**
 * Compares the result with no settings against Richardson-Lucy that knows the camera and stops at the iteration
 * nearest the truth, and prints a Markdown table. Takes the folder of public data, and optionally a seed.
 */
public final class AutomaticBenchmark {
    private static final Shape PLANE = new Shape(256, 256, 1);
    private static final Shape STACK = new Shape(96, 96, 32);
    static final List<Scene> SCENES = List.of(
            new Scene("cells", PLANE, SCALAR, 50, 50, camera(2, 100, 1.5), 0),
            new Scene("cells", PLANE, CONFOCAL, 40, 2000, camera(1, 0, 0), 0.2),
            new Scene("fibres", PLANE, SCALAR, 60, 200, camera(0.5, 100, 2), 0),
            new Scene("fibres", PLANE, CONFOCAL, 40, 20, camera(8, 20, 0.5), 0.25),
            new Scene("spots", PLANE, SCALAR, 50, 500, camera(20, 1000, 1), 0),
            new Scene("microscopy/bpae-g-reference.tif", PLANE, SCALAR, 60, 500, camera(2, 100, 1.5), 0),
            new Scene("microscopy/mice-reference.tif", PLANE, CONFOCAL, 40, 50, camera(4, 10, 0.5), 0.2),
            new Scene("microscopy/airyscan.tif", PLANE, SCALAR, 40, 2000, camera(1, 400, 3), 0),
            new Scene("classic/cameraman.png", new Shape(200, 200, 1), SCALAR, 60, 200, camera(1, 0, 0), 0),
            new Scene("cells", STACK, SCALAR, 80, 500, camera(2, 100, 1.5), 0),
            new Scene("cells", STACK, CONFOCAL, 60, 20, camera(8, 20, 0.5), 0.2),
            new Scene("fibres", STACK, SCALAR, 80, 2000, camera(0.5, 100, 2), 0),
            new Scene("fibres", STACK, CONFOCAL, 60, 50, camera(1, 0, 0), 0),
            new Scene("spots", STACK, SCALAR, 80, 100, camera(20, 1000, 1), 0),
            new Scene("spots", STACK, CONFOCAL, 60, 200, camera(4, 10, 0.5), 0.25),
            new Scene("microscopy/nucleus.tif", new Shape(64, 128, 24), CONFOCAL, 60, 200, camera(2, 100, 1.5), 0));

    private AutomaticBenchmark() {}

    public static void main(String[] args) {
        table(SCENES, Path.of(args[0]), args.length > 1 ? Long.parseLong(args[1]) : 1);
        // JTransforms leaves threads that would keep the JVM alive.
        System.exit(0);
    }

    static void table(List<Scene> scenes, Path data, long seed) {
        System.out.println(
                "| Specimen | Size | PSF | Photons | Correlation | Gain | Gain found | Weight | Error | Best RL | Ratio |");
        System.out.println("|---|---|---|---|---|---|---|---|---|---|---|");
        double logSum = 0;
        double worst = 0;
        for (Scene scene : scenes) {
            double ratio = compare(scene, data, seed);
            logSum += Math.log(ratio);
            worst = Math.max(worst, ratio);
        }
        System.out.printf(
                Locale.ROOT,
                "%nThe ratio's geometric mean is %.3f, and its worst %.3f.%n",
                Math.exp(logSum / scenes.size()),
                worst);
    }

    /** Prints the scene's row, and returns the ratio of the errors. */
    static double compare(Scene scene, Path data, long suite) {
        long seed = 100 * suite + SCENES.indexOf(scene);
        Grid psf = scene.psf();
        Acquisition taken = scene.acquire(data, psf, seed);
        Restoration restored = Deconvolution.builder()
                .voxelSize(scene.pixel(), scene.pixel(), Scene.STEP)
                .build()
                .restore(Images.toImage(taken.image()), Images.toImage(psf));
        double error = scene.error(restored, taken);
        double best = bestRichardsonLucy(taken, psf, scene.camera());
        System.out.printf(
                Locale.ROOT,
                "| %s | %s | %s | %.0f | %.2f | %.1f | %.2f | %.2g | %.3f | %.3f | %.2f |%n",
                scene.specimen().replaceAll(".*/|-reference.*|\\..*", ""),
                scene.field(),
                scene.model(),
                scene.photons(),
                scene.correlation(),
                scene.camera().gain(),
                Double.parseDouble(restored.settings().get("gain")),
                Double.parseDouble(restored.settings().get("weight")),
                error,
                best,
                error / best);
        return error / best;
    }

    /** With the read noise as a background, and the unknown boundary. It goes on until the error has long been rising. */
    private static double bestRichardsonLucy(Acquisition taken, Grid psf, SimulatedCamera camera) {
        double background = Math.pow(camera.readNoise() / camera.gain(), 2);
        Grid counts = Grid.of(
                taken.image().shape(),
                (x, y, z) -> Math.max(0, (taken.image().get(x, y, z) - camera.offset()) / camera.gain() + background));
        try (Workers workers = new Workers(Runtime.getRuntime().availableProcessors())) {
            Blur blur = new Blur(counts.shape(), psf, Extension.UNKNOWN, workers);
            Fit fit = new Fit(
                    blur, new PoissonTerm(counts.max()), new Measurement(counts, null, background), null, 0, workers);
            RichardsonLucy solver = new RichardsonLucy(
                    fit, Grid.filled(blur.domain(), counts.mean()), new Sweep(blur.domain(), workers));
            double best = Double.POSITIVE_INFINITY;
            for (int k = 1, bestAt = 0; k < 1.3 * bestAt + 15; k++) {
                solver.step();
                double error = error(blur.fieldOfView(solver.solution()), camera.gain(), taken.truth());
                bestAt = error < best ? k : bestAt;
                best = Math.min(best, error);
            }
            return best;
        }
    }

    private static double error(Grid result, double factor, Grid truth) {
        result.rescale(factor, 0);
        return Math.sqrt(Norms.squaredDistance(result, truth) / Norms.squaredDistance(new Grid(truth.shape()), truth));
    }

    /** Takes the read noise in photons. */
    private static SimulatedCamera camera(double gain, double offset, double readNoise) {
        return new SimulatedCamera(SimulatedCamera.Kind.MIXED, gain, offset, gain * readNoise, 0);
    }
}
