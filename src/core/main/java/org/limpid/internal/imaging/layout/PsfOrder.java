package org.limpid.internal.imaging.layout;

import java.io.Serializable;
import org.limpid.internal.grid.Shape;
import org.limpid.internal.grid.Voxel;
import org.limpid.internal.imaging.psf.PsfRun;
import org.limpid.internal.operator.Kernels;

/** The upright PSFs that a layout needs for an image. Equal orders to equal optics give equal PSFs. */
public record PsfOrder(Layout layout, Shape image) implements Serializable {
    /** The slices in an axial period, for the layers about a lone plane. */
    private static final int SLICES = 4;

    /** The wavelength of that period. It is one for all channels, whose PSFs then fit one image. */
    private static final double GREEN = 520;

    public PsfOrder {
        layout = layout.suiting(image);
    }

    /** Takes the run for the camera's voxel. */
    public Kernels computed(PsfRun camera) {
        PsfRun run = run(camera);
        Shape field = image.times(layout.upsample());
        if (layout.thickness() > 0) {
            double slices = Math.min(
                    1 << 10, Math.ceil(layout.thickness() / 2 / run.voxel().z()) + 1);
            field = new Shape(field.nx(), field.ny(), Math.max(SLICES, (int) slices) + 1);
        }
        return run.optics().variesWithDepth()
                ? DepthSeries.of(run, field).moved(slice -> slice + layout.amongUnknowns(0))
                : Kernels.of(run.forImage(field));
    }

    /** The run for the voxel of those PSFs. */
    public PsfRun run(PsfRun camera) {
        Voxel voxel = layout.ofPsf(camera.voxel());
        return camera.on(
                layout.thickness() > 0
                        ? new Voxel(
                                voxel.x(),
                                voxel.y(),
                                camera.optics().engravedLens().axialPeriod(GREEN) / SLICES)
                        : voxel);
    }
}
