package org.limpid.internal.imaging.psf;

import java.util.function.DoubleConsumer;
import org.limpid.internal.grid.Grid;
import org.limpid.internal.grid.Shape;
import org.limpid.internal.grid.Voxel;

/** A PSF as a function of space, with its focus at the origin. */
public interface PsfSource {
    /** How far along the axis its light matters; 0 if it is flat. */
    double axialReach();

    /** How far along x or y its light matters, in the planes up to a distance from the focus. */
    double lateralReach(int axis, double defocus);

    /**
     * Its light on each pixel, in any unit, with the origin at size / 2. Along z it is sampled, since a slice is taken
     * at one position of the lens. The consumer is told of the progress, and may throw to end the work.
     */
    Grid sample(Shape shape, Voxel voxel, DoubleConsumer progress);
}
