package org.limpid.plugins.internal.host;

import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import org.limpid.internal.grid.Partition;
import org.limpid.internal.grid.Shape;
import org.limpid.internal.imaging.Volume;
import org.limpid.internal.imaging.sample.PatchStatistics;
import org.limpid.internal.run.Progress;
import org.limpid.io.internal.imagej.Hyperstack;
import org.limpid.restore.Monitor;

/** An image with the mask of the pixels that count. */
public record VolumeSet(Hyperstack image, Optional<Hyperstack> mask) {
    public VolumeSet {
        mask.ifPresent(given -> {
            given.requireFit(image.channels(), image.frames(), "mask");
            Volume.requireFit(given.shape(), image.shape());
        });
    }

    /** Both are counted from 0. */
    public Volume get(int channel, int frame) {
        return new Volume(image.source(channel, frame), mask.map(given -> given.source(channel, frame)));
    }

    /** Takes it in this process. */
    public PatchStatistics census(int channel, int frame, Shape patch, Monitor monitor) {
        Partition blocks =
                Partition.ofUnits(image.shape(), patch, Runtime.getRuntime().maxMemory() / 16 / Float.BYTES);
        List<PatchStatistics> parts = new ArrayList<>();
        for (int i = 0; i < blocks.count(); i++) {
            Progress.checkCancelled(monitor);
            parts.add(PatchStatistics.of(get(channel, frame), patch, blocks.get(i)));
        }
        return PatchStatistics.total(parts);
    }
}
