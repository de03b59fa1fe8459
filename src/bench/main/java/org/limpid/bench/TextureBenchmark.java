package org.limpid.bench;

import java.nio.file.Path;
import java.util.List;
import java.util.Locale;
import java.util.stream.Stream;
import org.limpid.internal.frame.RandomProbes;
import org.limpid.internal.grid.Grid;
import org.limpid.internal.grid.Images;
import org.limpid.internal.grid.Shape;
import org.limpid.internal.simulate.SimulatedCamera;
import org.limpid.restore.Deconvolution;
import org.limpid.restore.Prior;
import org.limpid.restore.PsfModel;
import org.limpid.restore.TheoreticalPsf;

/**
 * Real textures, blurred again, with no settings against the best Richardson-Lucy, and then a real widefield image against SIM. The
 * learned prior was trained on none of them. Takes the folder of public data, and optionally a seed.
 */
public final class TextureBenchmark {
    private static final Shape PLANE = new Shape(256, 256, 1);
    private static final SimulatedCamera CAMERA = new SimulatedCamera(SimulatedCamera.Kind.MIXED, 2, 100, 3, 0);

    static final List<Scene> SCENES = Stream.of(
                    "microtubules-sim.tif",
                    "scmos-reference.tif",
                    "confocal-bpae-g-reference.png",
                    "confocal-mice-reference.png",
                    "twophoton-bpae-g-reference.png",
                    "twophoton-mice-reference.png",
                    "widefield-bpae-g-reference.png")
            .map(name -> new Scene("reference/" + name, PLANE, PsfModel.SCALAR, 60, 200, CAMERA, 0))
            .toList();

    /** The pixels at each edge that are not compared. */
    private static final int RIM = 12;

    private TextureBenchmark() {}

    public static void main(String[] args) {
        Path data = Path.of(args[0]);
        AutomaticBenchmark.table(SCENES, data, args.length > 1 ? Long.parseLong(args[1]) : 1);
        for (Prior prior : List.of(Prior.AUTO, Prior.ADAPTIVE)) {
            System.out.printf(
                    Locale.ROOT, "Against SIM, prior %s has an error of %.3f.%n", prior, errorOfPair(data, prior));
        }
        // JTransforms leaves threads that would keep the JVM alive.
        System.exit(0);
    }

    /** The relative error that the best factor and offset leave. */
    static double errorOfPair(Path data, Prior prior) {
        TheoreticalPsf optics = TheoreticalPsf.builder()
                .na(1.3)
                .immersion(1.515)
                .wavelength(525)
                .pixel(62.6)
                .build();
        Grid widefield = Scene.read(data.resolve("reference/microtubules-widefield.tif"));
        Grid result = inner(Images.toGrid(Deconvolution.builder()
                .prior(prior)
                .build()
                .restore(Images.toImage(widefield), optics, done -> {})
                .image()));
        Grid sim = inner(Scene.read(data.resolve("reference/microtubules-sim.tif")));
        result.rescale(1, -result.mean());
        sim.rescale(1, -sim.mean());
        return Math.sqrt(1
                - Math.pow(RandomProbes.dot(sim, result), 2) / RandomProbes.energy(result) / RandomProbes.energy(sim));
    }

    private static Grid inner(Grid plane) {
        return plane.centred(
                new Shape(plane.shape().nx() - 2 * RIM, plane.shape().ny() - 2 * RIM, 1));
    }
}
