package org.limpid.bench;

import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Locale;
import org.limpid.internal.grid.Grid;
import org.limpid.internal.grid.Images;
import org.limpid.internal.grid.Norms;
import org.limpid.internal.grid.Shape;
import org.limpid.internal.simulate.Acquisition;
import org.limpid.internal.simulate.SimulatedCamera;
import org.limpid.restore.BlindDeconvolution;
import org.limpid.restore.Deconvolution;
import org.limpid.restore.JointRestoration;
import org.limpid.restore.PsfModel;
import org.limpid.restore.Restoration;

/**
 * Compares {@code blind} with {@code deconvolve}, both at their defaults and on one thread, from the true PSF and from
 * ones that are a third too wide and too narrow. The argument is the folder of public data; without it, only phantoms
 * are run.
 */
public final class BlindBenchmark {

    private static final Shape PLANE = new Shape(128, 128, 1);
    private static final SimulatedCamera COUNTER = new SimulatedCamera(SimulatedCamera.Kind.POISSON, 1, 0, 0, 0);
    private static final SimulatedCamera CAMERA = new SimulatedCamera(SimulatedCamera.Kind.MIXED, 2, 100, 4, 0);
    private static final SimulatedCamera UNIFORM = new SimulatedCamera(SimulatedCamera.Kind.GAUSSIAN, 1, 0, 10, 0);
    private static final long SEED = 5;

    private static final List<Scene> SCENES = List.of(
            new Scene("cells", PLANE, PsfModel.SCALAR, 45, 500, CAMERA, 0),
            new Scene("fibres", PLANE, PsfModel.CONFOCAL, 35, 50, COUNTER, 0),
            new Scene("spots", PLANE, PsfModel.SCALAR, 55, 500, UNIFORM, 0),
            new Scene("microscopy/bpae-g-reference.tif", PLANE, PsfModel.SCALAR, 40, 1000, CAMERA, 0),
            new Scene("microscopy/mice-reference.tif", PLANE, PsfModel.CONFOCAL, 35, 1000, COUNTER, 0.2),
            new Scene("classic/peppers.png", PLANE, PsfModel.SCALAR, 40, 1000, UNIFORM, 0),
            new Scene("fibres", new Shape(48, 48, 16), PsfModel.CONFOCAL, 50, 300, COUNTER, 0));

    private BlindBenchmark() {}

    public static void main(String[] args) {
        Path data = Path.of(args.length > 0 ? args[0] : "");
        System.out.println(
                "| Specimen | Size | Noise | Start's width | `deconvolve` | `blind` | PSF at the start | PSF at the end | Seconds |");
        System.out.println("|---".repeat(9) + "|");
        for (Scene scene : SCENES) {
            if (!scene.specimen().contains("/") || Files.exists(data.resolve(scene.specimen()))) {
                Grid psf = scene.psf();
                Acquisition acquired = scene.acquire(data, psf, SEED);
                for (double width : new double[] {1, 4.0 / 3, 3.0 / 4}) {
                    compare(scene, acquired, psf, width);
                }
            }
        }
        // JTransforms leaves threads that would keep the JVM alive.
        System.exit(0);
    }

    private static void compare(Scene scene, Acquisition acquired, Grid psf, double width) {
        Grid start = new Scene(
                        scene.specimen(), scene.field(), scene.model(), scene.pixel() / width, 0, scene.camera(), 0)
                .psf();
        Deconvolution settings = Deconvolution.builder()
                .voxelSize(scene.pixel(), scene.pixel(), Scene.STEP)
                .threads(1)
                .build();
        long began = System.nanoTime();
        JointRestoration blind = BlindDeconvolution.builder(settings)
                .build()
                .restore(Images.toImage(acquired.image()), Images.toImage(start));
        double seconds = (System.nanoTime() - began) / 1e9;
        Restoration held = settings.restore(Images.toImage(acquired.image()), Images.toImage(start));
        System.out.printf(
                Locale.ROOT,
                "| %s | %s | %s | %.2f | %.3f | %.3f | %.2f | %s | %.0f |%n",
                scene.specimen().replaceAll(".*/|[-.].*", ""),
                scene.field(),
                scene.camera().kind(),
                width,
                imageError(held, acquired, scene),
                imageError(blind.restoration(), acquired, scene),
                error(start, psf),
                blind.keptPsf()
                        ? "kept"
                        : String.format(
                                Locale.ROOT,
                                "%.2f",
                                error(Images.toGrid(blind.psf()).centred(psf.shape()), psf)),
                seconds);
    }

    /** A result keeps the camera's offset. */
    private static double imageError(Restoration restored, Acquisition acquired, Scene scene) {
        Grid image = Images.toGrid(restored.image());
        image.rescale(1, -scene.camera().offset());
        return error(image, acquired.truth());
    }

    private static double error(Grid estimate, Grid truth) {
        return Math.sqrt(
                Norms.squaredDistance(estimate, truth) / Norms.squaredDistance(new Grid(truth.shape()), truth));
    }
}
