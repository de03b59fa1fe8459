package org.limpid.internal.imaging.refine;

import static org.limpid.internal.imaging.psf.OpticalParameter.IMMERSION;
import static org.limpid.internal.imaging.psf.OpticalParameter.NA;
import static org.limpid.internal.imaging.psf.OpticalParameter.PIXEL;
import static org.limpid.internal.imaging.psf.OpticalParameter.STEP;
import static org.limpid.internal.imaging.psf.OpticalParameter.WAVELENGTH;

import java.util.List;
import java.util.Map;
import org.limpid.internal.grid.Grid;
import org.limpid.internal.grid.Shape;
import org.limpid.internal.grid.Voxel;
import org.limpid.internal.imaging.Convolution;
import org.limpid.internal.imaging.Instrument;
import org.limpid.internal.imaging.Observation;
import org.limpid.internal.imaging.psf.OpticsSettings;
import org.limpid.internal.run.Remark;
import org.limpid.internal.run.Remarks;
import org.limpid.internal.simulate.Acquisition;
import org.limpid.internal.simulate.Phantom;
import org.limpid.internal.simulate.SimulatedCamera;
import org.limpid.restore.PsfModel;
import org.limpid.restore.Refinement;
import org.limpid.testing.Serial;

/** Simulated acquisitions under an oil objective of NA 1.4, and what the refinement makes of them. */
final class Stacks {
    static final Shape FIELD = new Shape(96, 96, 32);
    static final Shape PLANE = new Shape(160, 160, 1);
    static final Voxel VOXEL = new Voxel(90, 90, 250);
    static final SimulatedCamera CAMERA = new SimulatedCamera(SimulatedCamera.Kind.MIXED, 2.2, 100, 3, 0);

    /** The instrument to restore with, and the kinds of the warnings. */
    record Finding(Instrument instrument, List<Remark.Kind> warnings) {
        Map<String, Double> estimates() {
            return PsfRefinement.estimates(instrument);
        }
    }

    private Stacks() {}

    static OpticsSettings optics(PsfModel model) {
        return optics(model, 1, true);
    }

    /** With a factor on the voxel. */
    static OpticsSettings optics(PsfModel model, double scale, boolean deep) {
        return new OpticsSettings(
                model,
                Map.of(NA, 1.4, IMMERSION, 1.518, WAVELENGTH, 520.0, PIXEL, scale * VOXEL.x(), STEP, scale * VOXEL.z()),
                deep);
    }

    static Grid psf(OpticsSettings optics, Shape field) {
        int side = optics.isWidefield() && field.nz() > 1 ? 65 : 25;
        return optics.run(VOXEL).ofSize(new Shape(side, side, field.nz() == 1 ? 1 : optics.isWidefield() ? 33 : 17));
    }

    static Acquisition acquire(Phantom phantom, Shape field, Grid psf, double photons, long seed) {
        Grid specimen = phantom.draw(Shape.scene(field, psf.shape()), VOXEL.z() / VOXEL.x(), seed);
        return Acquisition.of(specimen, psf, photons, CAMERA, seed);
    }

    static Finding computed(Grid image, OpticsSettings optics) {
        return judge(image, new Convolution(psf(optics, image.shape()), optics), Refinement.AUTO);
    }

    static Finding given(Grid image, Grid psf) {
        return judge(image, Convolution.of(psf), Refinement.AUTO);
    }

    static Finding judge(Grid image, Instrument instrument, Refinement refinement) {
        Remarks remarks = Remarks.unheard();
        return new Finding(
                PsfRefinement.of(
                        List.of(Observation.of(image)), instrument, VOXEL, refinement, Serial.workers(), remarks),
                remarks.all().stream()
                        .filter(Remark::isWarning)
                        .map(Remark::kind)
                        .toList());
    }
}
