package org.limpid.bench;

import java.nio.file.Path;
import java.util.Arrays;
import java.util.Map;
import org.limpid.internal.grid.Grid;
import org.limpid.internal.grid.Images;
import org.limpid.internal.grid.Norms;
import org.limpid.internal.grid.Shape;
import org.limpid.internal.imaging.psf.OpticalParameter;
import org.limpid.internal.imaging.psf.OpticsSettings;
import org.limpid.internal.imaging.psf.PsfRun;
import org.limpid.internal.simulate.Acquisition;
import org.limpid.internal.simulate.Phantom;
import org.limpid.internal.simulate.SimulatedCamera;
import org.limpid.io.internal.ImageFiles;
import org.limpid.io.internal.imagej.Hyperstack;
import org.limpid.restore.PsfModel;
import org.limpid.restore.Restoration;

/**
 * A specimen under a simulated microscope of NA 1.4, at 520 nm.
 *
 * @param specimen a phantom's name, or a real image's path below the folder of public data
 * @param pixel in nanometres
 * @param camera its gain, offset and read noise
 * @param correlation of the noise between neighbours along x
 */
record Scene(
        String specimen,
        Shape field,
        PsfModel model,
        double pixel,
        double photons,
        SimulatedCamera camera,
        double correlation) {
    static final double STEP = 200;

    OpticsSettings optics() {
        return new OpticsSettings(
                model,
                Map.of(
                        OpticalParameter.NA,
                        1.4,
                        OpticalParameter.IMMERSION,
                        1.515,
                        OpticalParameter.WAVELENGTH,
                        520.0,
                        OpticalParameter.PIXEL,
                        pixel,
                        OpticalParameter.STEP,
                        STEP),
                field.nz() > 1);
    }

    Grid psf() {
        return new PsfRun(optics(), 1, done -> {}).ofSize(new Shape(33, 33, field.nz() > 1 ? 17 : 1));
    }

    /** The relative error of a result that still holds the camera's offset. */
    double error(Restoration restored, Acquisition taken) {
        Grid result = Images.toGrid(restored.image());
        result.rescale(1, -camera.offset());
        return Math.sqrt(
                Norms.squaredDistance(result, taken.truth()) / Norms.squaredDistance(new Grid(field), taken.truth()));
    }

    Acquisition acquire(Path data, Grid psf, long seed) {
        Shape size = Shape.scene(field, psf.shape());
        Grid scene = Arrays.stream(Phantom.values())
                .filter(phantom -> phantom.toString().equals(specimen))
                .findFirst()
                .map(phantom -> phantom.draw(size, STEP / pixel, seed))
                .orElseGet(() -> middle(data.resolve(specimen), size));
        Acquisition taken = Acquisition.of(scene, psf, photons, camera, seed);
        Grid mean = Acquisition.of(
                        scene,
                        psf,
                        photons,
                        new SimulatedCamera(SimulatedCamera.Kind.NONE, camera.gain(), camera.offset(), 0, 0),
                        seed)
                .image();
        // Each pixel's noise spills into the next, by the share that gives this correlation.
        double spill = correlation == 0 ? 0 : (1 - Math.sqrt(1 - 4 * correlation * correlation)) / (2 * correlation);
        Grid.Formula noise = (x, y, z) -> taken.image().get(x, y, z) - mean.get(x, y, z);
        Grid image = Grid.of(
                field,
                (x, y, z) -> Math.rint(mean.get(x, y, z)
                        + (noise.at(x, y, z) + (x > 0 ? spill * noise.at(x - 1, y, z) : 0)) / Math.hypot(1, spill)));
        return new Acquisition(image, taken.truth());
    }

    static Grid read(Path file) {
        return new Hyperstack(ImageFiles.read(file)).finiteVolume(0, 0, "specimen");
    }

    private static Grid middle(Path file, Shape size) {
        Grid whole = read(file);
        int[] corner = new int[Shape.AXES];
        Arrays.setAll(corner, axis -> (whole.shape().size(axis) - size.size(axis)) / 2);
        whole.rescale(1, -whole.min());
        return whole.crop(corner, size);
    }
}
