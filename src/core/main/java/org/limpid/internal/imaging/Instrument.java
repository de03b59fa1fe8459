package org.limpid.internal.imaging;

import java.io.Serializable;
import java.util.Optional;
import org.limpid.internal.grid.Grid;
import org.limpid.internal.grid.Halo;
import org.limpid.internal.grid.Region;
import org.limpid.internal.grid.Shape;
import org.limpid.internal.grid.Workers;
import org.limpid.internal.imaging.psf.OpticsSettings;
import org.limpid.internal.operator.FieldOperator;
import org.limpid.internal.operator.Footprint;
import org.limpid.internal.run.Remarks;
import org.limpid.restore.Boundary;

/** How a specimen becomes expected counts. It is a value, and is sent as it is to wherever a tile is restored. */
public interface Instrument extends Serializable {
    /** Checks what the user gave, and adapts it to an image. Only what this returns has operators. */
    Instrument preparedFor(Shape image, boolean recenter, Remarks remarks);

    /** The operator that yields a region of the image. */
    FieldOperator operator(Region region, Boundary boundary, Workers workers);

    /** The same for an unknown boundary, where it may save work by a margin whose unknowns lie far apart. */
    default FieldOperator gradedOperator(Region region, Workers workers) {
        return operator(region, Boundary.UNKNOWN, workers);
    }

    /** What {@link #gradedOperator} takes for a part of a size. */
    default Footprint gradedFootprint(Shape part) {
        return Footprint.plain(part, psf().shape());
    }

    /** Whether one operator serves both regions. */
    boolean isAlikeIn(Region one, Region other);

    /** The instrument for pixels that are binned two by two. */
    Instrument binned();

    /** The instrument for an image with x and y swapped, if there is one. */
    default Optional<Instrument> transposed() {
        return Optional.empty();
    }

    /** How far the pixels beyond a tile bear on it. */
    Halo halo();

    /** The size of what must be solved at once. */
    Shape part(Shape image);

    default Shape resultShape(Shape image) {
        return image;
    }

    /** The PSF that is typical of the whole image. It must not be written to. */
    Grid psf();

    /** The factor that brings a solution to the scale of results. */
    default double scale() {
        return 1;
    }

    /** What the PSF was computed from; empty if the user gave it. */
    Optional<OpticsSettings> optics();
}
