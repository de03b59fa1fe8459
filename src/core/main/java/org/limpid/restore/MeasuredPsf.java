package org.limpid.restore;

import net.imglib2.img.Img;
import net.imglib2.type.numeric.real.FloatType;
import org.limpid.internal.grid.Grid;
import org.limpid.internal.grid.Images;
import org.limpid.internal.grid.Shape;
import org.limpid.internal.grid.Voxel;
import org.limpid.internal.imaging.beads.BeadAverage;
import org.limpid.internal.imaging.beads.ChromaticShift;
import org.limpid.internal.imaging.psf.Widths;
import org.limpid.restore.internal.Access;

/** The result of a {@link PsfMeasurement}. */
public final class MeasuredPsf {
    static {
        Access.grant(MeasuredPsf.class, psf -> psf.measured);
    }

    private final Img<FloatType> image;
    private final double[] widths = new double[Shape.AXES];
    private final BeadAverage.Measured measured;
    private final Voxel voxel;

    MeasuredPsf(BeadAverage.Measured measured, Voxel voxel) {
        Grid psf = measured.psf();
        image = Images.toImage(psf);
        this.measured = measured;
        this.voxel = voxel;

        for (int axis = 0; axis < Shape.AXES; axis++) {
            widths[axis] = Widths.of(psf, axis) * voxel.side(axis);
        }
    }

    /** The PSF with the axes x, y and z, with sum 1, no background, and its peak at {@code size / 2}. */
    public Img<FloatType> image() {
        return image;
    }

    /** The full width at half maximum along axis 0 (x), 1 (y) or 2 (z), in the voxel's unit; NaN along z in 2D. */
    public double fwhm(int axis) {
        return widths[axis];
    }

    /**
     * The chromatic shift along axis 0 (x), 1 (y) or 2 (z), in the voxel's unit: how much further these beads lie than the same ones in another channel.
     *
     * @throws BadInputException if the two do not show the same beads
     */
    public double shiftFrom(MeasuredPsf reference, int axis) {
        return voxel.side(axis)
                * ChromaticShift.between(reference.measured, measured)
                        .orElseThrow(() -> new BadInputException("The two channels do not show the same beads."))
                        .mean()
                        .get(axis);
    }

    /** The number of beads that were averaged. */
    public int beads() {
        return (int) measured.objects().stream()
                .filter(object -> object.flaw().isEmpty())
                .count();
    }
}
