package org.limpid.plugins.internal.run;

import java.util.Optional;
import java.util.function.IntFunction;
import org.limpid.internal.imaging.Instrument;
import org.limpid.io.internal.imagej.VoxelSize;

/**
 * The instrument of one channel at each time point.
 *
 * @param step the distance between the slices of its PSFs; NaN if that is not known
 */
record ChannelInstruments(
        IntFunction<Instrument> frames,
        Optional<VoxelSize> voxel,
        double step,
        double standardSlices,
        double firstDepth) {}
