package org.limpid.plugins.internal.report;

import java.util.Optional;
import java.util.function.Supplier;
import org.limpid.internal.grid.Grid;
import org.limpid.internal.grid.Region;
import org.limpid.internal.imaging.halves.Halves;
import org.limpid.internal.run.ResidualMap;
import org.limpid.io.internal.imagej.VoxelSize;

/**
 * What the page of a report shows of one channel.
 *
 * @param frame the time point, counted from 0
 * @param viewed the voxel of the views, which is the result's
 * @param psf empty for a denoising
 * @param quality made when it is asked for, as that takes two further restorations
 */
public record Inspection(
        int frame,
        Place place,
        Planes before,
        Planes after,
        Optional<VoxelSize> voxel,
        Optional<VoxelSize> viewed,
        Optional<Grid> psf,
        Optional<ResidualMap> residual,
        Supplier<Optional<Quality>> quality) {
    /**
     * Where the views cut the volume, counted from 0.
     *
     * @param bin the side of the squares of pixels that make one in a view
     */
    public record Place(int slice, int row, int bin) {}

    /** The views of a volume. Those of a plane are all alike. */
    public record Planes(Grid slice, Grid section, Grid projection) {}

    /** The halves of a region, as they were and restored. */
    public record Quality(Region region, Halves before, Halves after) {}

    /** The depth of a voxel over its width. */
    static double aspect(Optional<VoxelSize> voxel) {
        return voxel.map(size -> size.depthOrWidth() / size.x()).orElse(1.0);
    }
}
