package org.limpid.internal.imaging.faults;

import java.util.List;
import java.util.Optional;
import java.util.OptionalDouble;
import java.util.Random;
import java.util.function.IntToDoubleFunction;
import java.util.stream.DoubleStream;
import org.limpid.internal.grid.Grid;
import org.limpid.internal.grid.Images;
import org.limpid.internal.grid.Shape;
import org.limpid.internal.imaging.Volume;
import org.limpid.internal.run.Remark;
import org.limpid.internal.run.Remarks;
import org.limpid.internal.simulate.Acquisition;
import org.limpid.internal.simulate.Phantom;
import org.limpid.internal.simulate.SimulatedCamera;
import org.limpid.testing.Grids;

/** A simulated acquisition by a camera with a gain of 2, an offset of 100 and a read noise of 3, in whole grey levels. */
record Exposure(Grid image, Grid truth, Grid psf) {
    static final int OFFSET = 100;
    static final SimulatedCamera CAMERA = new SimulatedCamera(SimulatedCamera.Kind.MIXED, 2, OFFSET, 3, 0);
    static final SimulatedCamera COUNTER = new SimulatedCamera(SimulatedCamera.Kind.POISSON, 1, 0, 0, 0);

    static final Grid FLAT = Grids.gaussian(new Shape(13, 13, 1), 1.6);
    static final Grid SHEET = Grids.gaussian(new Shape(11, 11, 11), 1.5);

    /** An hourglass with equal light in every slice, until it fades towards its ends. */
    static final Grid WIDE = Grids.normalised(Grid.of(new Shape(41, 41, 31), (x, y, z) -> {
        double variance = 1.4 * (1 + Math.pow((z - 15) / 2.0, 2));
        double fade = Math.min(1, Math.pow(Math.sin(Math.PI * (z + 0.5) / 31) / 0.8, 2));
        return fade * Math.exp(-(Math.pow(x - 20, 2) + Math.pow(y - 20, 2)) / (2 * variance)) / variance;
    }));

    static Exposure of(Phantom phantom, String size, Grid psf, double photons, SimulatedCamera camera, long seed) {
        return of(phantom.draw(Shape.scene(Grids.shape(size), psf.shape()), 2, seed), psf, photons, camera, seed);
    }

    static Exposure of(Grid scene, Grid psf, double photons, SimulatedCamera camera, long seed) {
        Acquisition acquisition = Acquisition.of(scene, psf, photons, camera, seed);
        return new Exposure(Grids.map(acquisition.image(), Math::rint), acquisition.truth(), psf);
    }

    static Exposure plane(double photons, long seed) {
        return of(Phantom.CELLS, "160x128", FLAT, photons, CAMERA, seed);
    }

    static Exposure sections(double photons, long seed) {
        return of(Phantom.CELLS, "72x64x20", SHEET, photons, CAMERA, seed);
    }

    /** A specimen that lies within the stack. */
    static Exposure widefield(long seed) {
        Grid scene = Phantom.CELLS.draw(Shape.scene(new Shape(64, 64, 24), WIDE.shape()), 2, seed);
        return of(
                Grid.of(scene.shape(), (x, y, z) -> z >= 20 && z < 34 ? scene.get(x, y, z) : 0),
                WIDE,
                1000,
                CAMERA,
                seed);
    }

    /** A pixel's new value. */
    interface Spoiler {
        double at(double value, int x, int y, int z);
    }

    Exposure spoiled(Spoiler spoiler) {
        return new Exposure(Grid.of(image.shape(), (x, y, z) -> spoiler.at(image.get(x, y, z), x, y, z)), truth, psf);
    }

    Exposure under(IntToDoubleFunction lamp) {
        return spoiled((value, x, y, z) -> OFFSET + (value - OFFSET) * lamp.applyAsDouble(z));
    }

    static double[] gaussians(int count, double deviation, long seed) {
        Random random = new Random(seed);
        return DoubleStream.generate(() -> deviation * random.nextGaussian())
                .limit(count)
                .toArray();
    }

    Volume volume() {
        return Volume.of(Images.toImage(image), null);
    }

    Faults faults(boolean knownPsf) {
        FaultSurvey.Known known = new FaultSurvey.Known(
                Optional.of(psf).filter(own -> knownPsf), OptionalDouble.empty(), OptionalDouble.empty(), false);
        return FaultSurvey.of(volume(), RepairSettings.DEFAULT, known, 2, done -> {});
    }

    List<String> notes(boolean knownPsf) {
        Remarks remarks = Remarks.unheard();
        faults(knownPsf).told(remarks);
        return Remark.texts(remarks.all(), false);
    }

    Grid repaired() {
        return volume().with(faults(true).correction())
                .observe(Remarks.unheard())
                .pixels();
    }

    /** The root mean square of the difference from another image, where neither is NaN. */
    static double distance(Grid one, Grid other) {
        return Math.sqrt(Series.meanSquare(Grids.values(one.plus(-1, other))));
    }
}
