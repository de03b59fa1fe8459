package org.limpid.internal.imaging;

import java.io.Serializable;
import java.util.Optional;
import org.limpid.internal.grid.Grid;
import org.limpid.internal.grid.Halo;
import org.limpid.internal.grid.Region;
import org.limpid.internal.grid.Shape;
import org.limpid.internal.grid.Voxel;
import org.limpid.internal.grid.Workers;
import org.limpid.internal.imaging.layout.Framing;
import org.limpid.internal.imaging.layout.Layout;
import org.limpid.internal.imaging.psf.OpticsSettings;
import org.limpid.internal.imaging.psf.PsfRun;
import org.limpid.internal.operator.FieldOperator;
import org.limpid.internal.operator.Footprint;
import org.limpid.internal.operator.Kernels;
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
        return footprint(part);
    }

    /** The same for {@link #operator}. */
    default Footprint footprint(Shape part) {
        return Footprint.plain(part, kernels().shape(), kernels());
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

    default Layout layout() {
        return Layout.PLAIN;
    }

    /** The sides by which a prior weighs differences, given those of the image's voxel. They are yet to be divided by any upsampling. */
    default Voxel voxel(Voxel camera) {
        return camera;
    }

    /** How its results for an image are laid out. */
    default Framing framing(Shape image) {
        return Framing.plain(image);
    }

    /** The PSF that is typical of the whole image, as the camera sees it. It must not be written to. */
    Grid psf();

    /** Whether its unknowns are a volume, whose steps are dear. */
    default boolean isDeep() {
        return kernels().shape().nz() > 1;
    }

    /** The PSFs that it was made from: upright, and on the grid of the unknowns. */
    default Kernels kernels() {
        return Kernels.of(psf());
    }

    /** The typical one of those, on the camera's voxel. It is what a caller would give for the same layout. */
    default Grid centredPsf() {
        return psf();
    }

    /** The same with the PSFs of other optics, which are for the camera's voxel. Only one that has {@link #optics} is asked. */
    default Instrument refitted(PsfRun fitted) {
        return this;
    }

    /** The factor that brings a solution to the scale of results. */
    default double scale() {
        return 1;
    }

    /** What the PSF was computed from; empty if the user gave it. */
    Optional<OpticsSettings> optics();
}
