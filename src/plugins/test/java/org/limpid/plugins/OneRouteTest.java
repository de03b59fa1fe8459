package org.limpid.plugins;

import static org.assertj.core.api.Assertions.assertThat;

import com.sun.management.ThreadMXBean;
import ij.IJ;
import ij.ImagePlus;
import java.lang.management.ManagementFactory;
import java.util.List;
import java.util.Map;
import java.util.Random;
import net.imglib2.img.Img;
import net.imglib2.type.numeric.real.FloatType;
import org.junit.jupiter.api.Test;
import org.limpid.internal.deconvolve.ChannelTuning;
import org.limpid.internal.grid.Grid;
import org.limpid.internal.grid.Images;
import org.limpid.internal.grid.Shape;
import org.limpid.internal.grid.Workers;
import org.limpid.internal.imaging.Observation;
import org.limpid.internal.plan.PartSolver;
import org.limpid.internal.plan.Plan;
import org.limpid.internal.plan.Settings;
import org.limpid.internal.run.Remarks;
import org.limpid.internal.simulate.Acquisition;
import org.limpid.internal.simulate.Phantom;
import org.limpid.internal.simulate.SimulatedCamera;
import org.limpid.plugins.internal.report.Report;
import org.limpid.restore.Deconvolution;
import org.limpid.restore.Noise;
import org.limpid.restore.Prior;
import org.limpid.restore.Repair;
import org.limpid.restore.Solver;
import org.limpid.restore.internal.Access;

/** The commands and the Java API take one route to a plan, and from there to the result. */
class OneRouteTest {
    private static final Grid PSF = Acquisition.beam(1.5, 0);

    @Test
    void aLargeImageGetsTheSameAutomaticSettingsFromBoth() {
        Grid scene = Phantom.CELLS.draw(Shape.scene(new Shape(300, 280, 1), PSF.shape()), 1, 1);
        Grid light = Acquisition.of(scene, PSF, 200, new SimulatedCamera(SimulatedCamera.Kind.NONE, 1, 0, 0, 0), 1)
                .image();
        Random random = new Random(1);
        Grid image = Grid.of(new Shape(3000, 2800, 1), (x, y, z) -> {
            double photons = 20 + light.get(Shape.reflect(x, 300), Shape.reflect(y, 280), 0) * x / 3000;
            return 100 + 2 * (photons + Math.sqrt(photons) * random.nextGaussian());
        });
        Map<String, String> java = Deconvolution.builder()
                .prior(Prior.CURVATURE)
                .iterations(1)
                .threads(1)
                .build()
                .tune(List.of(Images.toImage(image)), Images.toImage(PSF), done -> {})
                .settings();
        Trial command = new Trial(
                "deconvolve",
                "image",
                shown(image),
                "psf",
                shown(PSF),
                "prior",
                "curvature",
                "iterations",
                1,
                "threads",
                1);
        assertThat(java).containsEntry("tolerance", "3.0E-5");
        assertThat(command.output().getInfoProperty()).contains("Limpid_c1 = " + Report.macroWords(java) + "\n");
    }

    /**
     * Counts all that the run allocates beyond what its solver does, for each further voxel. That leaves out the samples of a
     * bounded size. The survey of faults is left out too, as it holds a few slices at a time however many it reads.
     */
    @Test
    void anUntiledImageIsCopiedAtMostSixTimes() {
        double[] small = allocations(new Shape(512, 128, 32));
        double[] large = allocations(new Shape(512, 256, 32));
        double copy = large[0] - small[0];
        assertThat((large[1] - small[1]) / copy).isBetween(2.0, 6.0);
        assertThat((large[2] - small[2]) / copy).isBetween(2.0, 6.0);
    }

    /** The bytes of one copy, of the command, and of the Java API. */
    private static double[] allocations(Shape shape) {
        Grid image = Grid.of(shape, (x, y, z) -> 10 + (x + y + z) % 7 + 1e-4 * x * y);
        Grid psf = Grid.filled(new Shape(3, 3, 3), 1);
        Object[] options = {
            "image",
            shown(image),
            "psf",
            shown(psf),
            "repair",
            "none",
            "solver",
            "rl",
            "iterations",
            1,
            "threads",
            1,
            "noise",
            "poisson",
            "weight",
            0,
            "beta",
            1,
            "cauchy-scale",
            1,
            "gain",
            1,
            "offset",
            0,
            "read-noise",
            0,
            "background",
            0,
            "baseline",
            0
        };
        Deconvolution java = Deconvolution.builder()
                .repair(Repair.NONE)
                .solver(Solver.RL)
                .iterations(1)
                .threads(1)
                .noise(Noise.POISSON)
                .weight(0)
                .beta(1)
                .cauchyScale(1)
                .gain(1)
                .offset(0)
                .readNoise(0)
                .background(0)
                .baseline(0)
                .build();
        Img<FloatType> pixels = Images.toImage(image);
        Plan plan = ChannelTuning.wholePlanner(
                        Access.inside(java, Settings.class), pixels, Images.toImage(psf), Remarks.unheard())
                .choose(done -> {})
                .plan();
        double solver = allocated(() -> {
            try (Workers one = new Workers(1)) {
                PartSolver part = new PartSolver(plan, Observation.of(image), one);
                part.solve(plan.method(), part.start(), plan.driver(), done -> {});
            }
        });
        return new double[] {
            allocated(image::copy),
            allocated(() -> new Trial("deconvolve", options)) - solver,
            allocated(() -> java.restore(pixels, Images.toImage(psf))) - solver
        };
    }

    /** In bytes, once the classes are loaded. */
    private static double allocated(Runnable work) {
        ThreadMXBean threads = (ThreadMXBean) ManagementFactory.getThreadMXBean();
        work.run();
        long before = threads.getCurrentThreadAllocatedBytes();
        work.run();
        return threads.getCurrentThreadAllocatedBytes() - before;
    }

    private static ImagePlus shown(Grid grid) {
        Shape shape = grid.shape();
        ImagePlus image = IJ.createHyperStack("image", shape.nx(), shape.ny(), 1, shape.nz(), 1, 32);
        for (int r = 0; r < shape.rows(); r++) {
            System.arraycopy(
                    grid.row(r),
                    0,
                    image.getStack().getPixels(1 + r / shape.ny()),
                    r % shape.ny() * shape.nx(),
                    shape.nx());
        }
        return image;
    }
}
