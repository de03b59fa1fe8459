package org.limpid.plugins.internal;

import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import org.limpid.internal.grid.Partition;
import org.limpid.internal.grid.Shape;
import org.limpid.io.internal.Hyperstack;
import org.limpid.restore.Monitor;
import org.limpid.restore.internal.Census;
import org.limpid.restore.internal.Progress;
import org.limpid.restore.internal.Volume;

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
    Census census(int channel, int frame, Shape patch, Monitor monitor) {
        Partition blocks =
                Partition.ofUnits(image.shape(), patch, Runtime.getRuntime().maxMemory() / 16 / Float.BYTES);
        List<Census> parts = new ArrayList<>();
        for (int i = 0; i < blocks.count(); i++) {
            Progress.checkCancelled(monitor);
            parts.add(Census.of(get(channel, frame), patch, blocks.get(i)));
        }
        return Census.total(parts);
    }
}
