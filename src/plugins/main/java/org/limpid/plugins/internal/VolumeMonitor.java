package org.limpid.plugins.internal;

import java.util.Set;
import org.limpid.io.internal.Hyperstack;
import org.limpid.restore.Monitor;

/**
 * Passes the course of one volume among several on to the host.
 *
 * @param place what names the volume at the start of a remark
 * @param before the share of all work that is done when it begins
 * @param said the remarks made so far: one that holds for many volumes is made for the first
 */
record VolumeMonitor(Host host, String place, double before, double share, Set<String> said) implements Monitor {
    /** Names a channel and a time point, counted from 0, as far as the image has several. */
    static String place(Hyperstack image, int channel, int frame) {
        return (image.channels() > 1 ? "Channel " + (channel + 1) + ": " : "")
                + (image.frames() > 1 ? "Time point " + (frame + 1) + ": " : "");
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
