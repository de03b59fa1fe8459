package org.limpid.internal.tile;

import org.limpid.internal.denoise.DenoisingRun;
import org.limpid.internal.grid.Grid;
import org.limpid.internal.grid.Halo;
import org.limpid.internal.grid.Shape;
import org.limpid.internal.imaging.Observation;
import org.limpid.internal.run.Remarks;
import org.limpid.internal.run.Result;

/** Denoising, which has been tuned if there are several tiles. */
public record DenoisedTile(DenoisingRun.Choices choices, DenoisingRun.Findings findings) implements TileJob.Recipe {
    /** The voxels on which a volume is tuned. One that has no more is taken whole. */
    public static final long SAMPLED = 1 << 21;

    /** The patches of the sample, each as large as what the choice of a frame looks at. */
    public static Shape patch(Shape volume) {
        return (volume.nz() > 1 ? new Shape(128, 64, 16) : new Shape(256, 256, 1)).atMost(volume);
    }

    public static Halo halo(Shape volume) {
        return volume.nz() > 1 ? new Halo(16, 16, 8) : new Halo(32, 32, 0);
    }

    /** With what a sample of the volume shows, which all its tiles then share. */
    public DenoisedTile tunedOn(Grid sample, Remarks remarks) {
        return new DenoisedTile(choices, new DenoisingRun(choices, remarks).tune(sample));
    }

    @Override
    public Result restore(Observation raw, Remarks remarks) {
        Result result = new DenoisingRun(choices, remarks).run(raw.pixels(), findings);
        raw.padded(result.image());
        return result;
    }
}
