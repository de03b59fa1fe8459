package org.limpid.internal.imaging.sample;

import java.util.AbstractList;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Supplier;
import java.util.stream.IntStream;
import net.imglib2.img.Img;
import net.imglib2.type.numeric.real.FloatType;
import org.limpid.internal.grid.Grid;
import org.limpid.internal.grid.Images;
import org.limpid.internal.grid.Region;
import org.limpid.internal.grid.Shape;
import org.limpid.internal.imaging.Volume;
import org.limpid.internal.imaging.noise.NoiseSurvey;
import org.limpid.internal.run.Progress;
import org.limpid.restore.Monitor;

/** Patches of one size that speak for a large volume or series, with NaN for the pixels that do not count. */
public final class PatchSample extends AbstractList<Img<FloatType>> {
    private final Shape patch;
    private final List<Supplier<Grid>> patches = new ArrayList<>();

    public PatchSample(Shape patch) {
        this.patch = patch;
    }

    /** The time points that speak for a series: those in the middle of each third. */
    public static IntStream ofSeries(int frames) {
        return IntStream.of(1, 3, 5)
                .map(sixths -> (int) ((long) sixths * frames / 6))
                .distinct();
    }

    /** Adds about so many voxels of a volume, passing over patches that lie wholly at or above a level. */
    public PatchSample add(Volume volume, PatchStatistics census, long voxels, float level) {
        Shape whole = volume.shape();
        for (Region own : census.choose((int) Math.max(1, voxels / patch.count()), level)) {
            // The last along an axis is shorter, and borrows from its neighbour.
            Region full = new Region(
                    Math.min(own.x(), whole.nx() - patch.nx()),
                    Math.min(own.y(), whole.ny() - patch.ny()),
                    Math.min(own.z(), whole.nz() - patch.nz()),
                    patch);
            patches.add(() -> volume.usable(full));
        }
        return this;
    }

    @Override
    public Img<FloatType> get(int index) {
        return Images.toImage(patches.get(index).get());
    }

    @Override
    public int size() {
        return patches.size();
    }

    /** All patches in one image, each below the last. */
    public Grid mosaic() {
        List<Grid> grids = patches.stream().map(Supplier::get).toList();
        return Grid.of(
                new Shape(patch.nx(), patch.ny() * size(), patch.nz()),
                (x, y, z) -> grids.get(y / patch.ny()).get(x, y % patch.ny(), z));
    }

    /** Whether its noise is as a camera leaves it. */
    public boolean isNoisy() {
        List<Grid> grids = patches.stream().map(Supplier::get).toList();
        return NoiseSurvey.unpadded(grids, Grid.filled(new Shape(1, 1, 1), 1), false)
                        .texture()
                == NoiseSurvey.Texture.NOISY;
    }

    /** Passes over the warnings that count pixels, which would be those of a patch. The restoration repeats them. */
    public static Monitor withoutCounts(Monitor monitor) {
        return Progress.passing(
                monitor,
                0,
                1,
                warning -> {
                    if (!warning.matches("\\d+ pixel.*")) {
                        monitor.warn(warning);
                    }
                },
                monitor::note);
    }
}
