package org.limpid.plugins.internal.host;

import java.util.Set;
import java.util.function.Supplier;
import org.limpid.io.internal.imagej.Hyperstack;
import org.limpid.restore.BadInputException;
import org.limpid.restore.Monitor;

/**
 * Passes the course of one volume among several on to the host.
 *
 * @param place what names the volume at the start of a remark
 * @param before the share of all work that is done when it begins
 * @param said the remarks made so far: one that holds for many volumes is made for the first
 */
public record VolumeMonitor(Host host, String place, double before, double share, Set<String> said) implements Monitor {
    /** For work that takes all time points of one channel, then those of the next. Both are counted from 0. */
    public static VolumeMonitor of(Host host, Hyperstack image, int channel, int frame, Set<String> said) {
        double share = 1.0 / image.channels() / image.frames();
        return new VolumeMonitor(
                host, place(image, channel, frame), ((double) channel * image.frames() + frame) * share, share, said);
    }

    /** For work that is done once for each of so many channels. */
    public static VolumeMonitor ofChannel(Host host, int channel, int channels, Set<String> said) {
        return new VolumeMonitor(host, place(channel, channels), (double) channel / channels, 1.0 / channels, said);
    }

    /** Names a channel and a time point, counted from 0, as far as the image has several. */
    public static String place(Hyperstack image, int channel, int frame) {
        return place(channel, image.channels()) + (image.frames() > 1 ? "Time point " + (frame + 1) + ": " : "");
    }

    public static String place(int channel, int channels) {
        return channels > 1 ? "Channel " + (channel + 1) + ": " : "";
    }

    /** For what is left after a share of the work. */
    public VolumeMonitor after(double done) {
        return new VolumeMonitor(host, place, before + done * share, (1 - done) * share, said);
    }

    /** Does the volume's work, and names the volume in a refusal. */
    public <T> T named(Supplier<T> work) {
        try {
            return work.get();
        } catch (BadInputException e) {
            throw new BadInputException(place + e.getMessage(), e);
        }
    }

    @Override
    public void progress(double fraction) {
        host.progress(before + share * fraction);
    }

    @Override
    public void warn(String warning) {
        if (said.add(warning)) {
            host.warn(place + warning);
        }
    }

    @Override
    public void note(String note) {
        if (said.add(note)) {
            host.note(place + note);
        }
    }

    @Override
    public boolean isCancelled() {
        return host.isCancelled();
    }
}
