package org.limpid.plugins.internal.host;

import java.util.Optional;
import org.limpid.internal.imaging.Volume;
import org.limpid.io.internal.imagej.Hyperstack;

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
}
