package org.limpid.internal.tile;

import java.util.Optional;
import net.imglib2.img.Img;
import net.imglib2.type.numeric.real.FloatType;
import org.limpid.internal.grid.Halo;
import org.limpid.internal.grid.Shape;
import org.limpid.restore.Denoising;
import org.limpid.restore.Monitor;
import org.limpid.restore.Restoration;

/** Denoising, which has been tuned if there are several tiles. */
public record DenoisedTile(Denoising denoising) implements TileJob.Recipe {
    /** The voxels on which a volume is tuned. One that has no more is taken whole. */
    public static final long SAMPLED = 1 << 21;

    /** The patches of the sample, each as large as what the choice of a frame looks at. */
    public static Shape patch(Shape volume) {
        return (volume.nz() > 1 ? new Shape(128, 64, 16) : new Shape(256, 256, 1)).atMost(volume);
    }

    public static Halo halo(Shape volume) {
        return volume.nz() > 1 ? new Halo(16, 16, 8) : new Halo(32, 32, 0);
    }

    @Override
    public Restoration restore(Img<FloatType> pixels, Optional<Img<FloatType>> mask, Monitor monitor) {
        return denoising.denoise(pixels, monitor);
    }
}
