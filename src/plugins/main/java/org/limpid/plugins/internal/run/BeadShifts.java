package org.limpid.plugins.internal.run;

import java.util.ArrayList;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Optional;
import org.apache.commons.math3.util.Precision;
import org.limpid.internal.imaging.beads.ChromaticShift;
import org.limpid.plugins.internal.host.Host;
import org.limpid.plugins.internal.host.VolumeMonitor;
import org.limpid.plugins.internal.report.BeadChannel;

/** Tells of the chromatic shifts between the channels of an image of beads. */
final class BeadShifts {
    /** In voxels. A shift that differs by more from bead to bead is not one for the whole field. */
    private static final double UNEVEN = 0.3;

    private BeadShifts() {}

    /** Adds to each channel's remarks. Returns the value for the option shift, if every channel has one in nanometres. */
    static Optional<String> tell(List<BeadChannel> channels, Host host) {
        List<String> entries = new ArrayList<>(List.of("0"));
        for (BeadChannel channel : channels.subList(1, channels.size())) {
            VolumeMonitor monitor =
                    VolumeMonitor.ofChannel(host, channel.channel() - 1, channels.size(), new LinkedHashSet<>());
            ChromaticShift.between(channels.get(0).measured(), channel.measured())
                    .ifPresentOrElse(
                            shift -> entries.add(tell(shift, channel, monitor)),
                            () -> monitor.note(
                                    "Its beads are not those of channel 1, so no chromatic shift is measured."));
            channel.remarks().addAll(monitor.said());
        }
        Optional<String> option = Optional.of(String.join(" ", entries))
                .filter(all -> entries.size() > 1
                        && entries.size() == channels.size()
                        && channels.get(0).voxel().isPresent());
        option.ifPresent(all -> host.note("To remove the chromatic shift, deconvolve with shift \"" + all + "\"."));
        return option;
    }

    private static String tell(ChromaticShift shift, BeadChannel channel, VolumeMonitor monitor) {
        int decimals = channel.voxel().isPresent() ? 1 : 2;
        String words =
                channel.alongAxes(axis -> Precision.round(shift.mean().get(axis) * channel.side(axis), decimals), 6);
        monitor.note("The chromatic shift from channel 1 is " + words + " " + channel.unit() + ", by " + shift.beads()
                + (shift.beads() == 1
                        ? " bead."
                        : " beads with a standard deviation of "
                                + channel.alongAxes(axis -> shift.deviation().get(axis) * channel.side(axis), 2)
                                + "."));
        if (shift.deviation().stream().anyMatch(voxels -> voxels > UNEVEN)) {
            monitor.warn(
                    "The shift differs from bead to bead, as it does if the channels differ in magnification or are rotated. "
                            + "The option shift removes only its mean.");
        }
        return words.replace(" ", "");
    }
}
