package org.limpid.internal.tile;

import java.util.List;
import java.util.stream.IntStream;
import org.limpid.internal.denoise.DenoisingRun;
import org.limpid.internal.grid.Grid;
import org.limpid.internal.grid.Halo;
import org.limpid.internal.grid.Shape;
import org.limpid.internal.imaging.Observation;
import org.limpid.internal.run.Remarks;
import org.limpid.internal.run.Result;
import org.limpid.restore.BadInputException;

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

    /** Refuses neighbours where there are none. */
    public void checkSeries(int frames) {
        if (choices.neighbours() > 0 && frames == 1) {
            throw new BadInputException("neighbours needs a time-lapse, but the image has one time point. "
                    + "If its slices are time points, say so in the image's properties, or with axes in the shell.");
        }
    }

    /** The other time points that help one of a series. */
    public IntStream neighbours(int frame, int frames) {
        int reach = choices.neighbours();
        return IntStream.range(Math.max(0, frame - reach), Math.min(frames, frame + reach + 1))
                .filter(other -> other != frame);
    }

    /** With what a sample of the volume shows, which all its tiles then share. */
    public DenoisedTile tunedOn(Grid sample, Remarks remarks) {
        return new DenoisedTile(choices, new DenoisingRun(choices, remarks).tune(sample));
    }

    @Override
    public Result restore(Observation raw, Remarks remarks) {
        return restore(raw, List.of(), remarks);
    }

    @Override
    public Result restore(Observation raw, List<Observation> neighbours, Remarks remarks) {
        Result result = new DenoisingRun(choices, remarks).run(raw.pixels(), Observation.pixels(neighbours), findings);
        raw.padded(result.image());
        return result;
    }
}
