package org.limpid.spark;

import java.io.Serializable;
import java.nio.file.Path;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.limpid.internal.imaging.Volume;
import org.limpid.io.internal.ImageFiles;
import org.limpid.io.internal.imagej.Hyperstack;
import org.limpid.io.internal.imagej.ReadOptions;
import org.limpid.plugins.internal.host.VolumeSet;

/**
 * The files that each task reads for itself.
 *
 * @param mask one file or none
 */
record TaskFiles(String image, ReadOptions reading, List<String> mask) implements Serializable {
    /** Those that this process opened last. To check a TIFF takes a look at each of its pages. */
    private static final Map<TaskFiles, VolumeSet> OPEN = new HashMap<>();

    Volume volume(int channel, int frame) {
        synchronized (OPEN) {
            OPEN.keySet().retainAll(Set.of(this));
            return OPEN.computeIfAbsent(
                            this,
                            key -> new VolumeSet(
                                    open(image, reading),
                                    mask.stream().findFirst().map(file -> open(file, ReadOptions.AS_STORED))))
                    .get(channel, frame);
        }
    }

    private static Hyperstack open(String file, ReadOptions reading) {
        return new Hyperstack(ImageFiles.open(Path.of(file), reading, fraction -> {}));
    }
}
