package org.limpid.internal.imaging.sample;

import java.util.List;
import java.util.stream.IntStream;
import org.limpid.internal.grid.Grid;
import org.limpid.internal.grid.Region;
import org.limpid.internal.grid.Shape;
import org.limpid.internal.imaging.Observation;
import org.limpid.internal.imaging.Volume;
import org.limpid.internal.imaging.noise.NoiseSurvey;
import org.limpid.internal.run.Remarks;
import org.limpid.restore.Monitor;

/** Draws patches of one size that speak for a volume which is too large to look at whole. */
public record PatchSample(Volume volume, Shape patch, PatchStatistics statistics) {
    /** The voxels whose noise tells a pile of clipped pixels from the plateau of a drawing. */
    private static final long NOISE_VOXELS = 2_500_000;

    /** Passes over the volume once. */
    public static PatchSample of(Volume volume, Shape patch, Monitor monitor) {
        return new PatchSample(volume, patch, PatchStatistics.of(volume, patch, monitor));
    }

    /** The time points that speak for a series: those in the middle of each third. */
    public static IntStream ofSeries(int frames) {
        return IntStream.of(1, 3, 5)
                .map(sixths -> (int) ((long) sixths * frames / 6))
                .distinct();
    }

    /** About so many voxels, without patches that lie wholly at or above a level. */
    public List<Observation> draw(long voxels, float level) {
        Shape whole = volume.shape();
        // The last along an axis is shorter, and borrows from its neighbour.
        return statistics.choose((int) Math.max(1, voxels / patch.count()), level).stream()
                .map(own -> new Region(
                        Math.min(own.x(), whole.nx() - patch.nx()),
                        Math.min(own.y(), whole.ny() - patch.ny()),
                        Math.min(own.z(), whole.nz() - patch.nz()),
                        patch))
                .map(region -> volume.observe(region, Remarks.unheard()))
                .toList();
    }

    /** About so many voxels in one image, each patch below the last. */
    public Grid mosaic(long voxels) {
        List<Grid> grids = Observation.pixels(draw(voxels, Float.POSITIVE_INFINITY));
        return Grid.of(
                new Shape(patch.nx(), patch.ny() * grids.size(), patch.nz()),
                (x, y, z) -> grids.get(y / patch.ny()).get(x, y % patch.ny(), z));
    }

    /** The level of saturation in the whole volume; infinite if there is none. */
    public float saturation() {
        return statistics.tops().level(() -> {
            List<Grid> grids = Observation.pixels(draw(NOISE_VOXELS, Float.POSITIVE_INFINITY));
            return NoiseSurvey.unpadded(grids, Grid.filled(new Shape(1, 1, 1), 1), false)
                            .texture()
                    == NoiseSurvey.Texture.NOISY;
        });
    }
}
