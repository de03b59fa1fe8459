package org.limpid.plugins.internal.run;

import ij.ImagePlus;
import java.util.HashSet;
import java.util.Map;
import java.util.Set;
import org.limpid.internal.run.Outcome;
import org.limpid.io.internal.imagej.FloatImage;
import org.limpid.io.internal.imagej.Hyperstack;
import org.limpid.plugins.internal.host.Host;
import org.limpid.plugins.internal.host.VolumeMonitor;
import org.limpid.plugins.internal.report.Report;
import org.limpid.restore.Monitor;
import org.limpid.restore.Restoration;
import org.limpid.restore.internal.Access;

/** Runs a recipe on each channel and time point of an ImageJ image, with nothing shared between them. */
public final class Volumes {
    private Volumes() {}

    /** The work on one volume, whose place is counted from 0. */
    @FunctionalInterface
    public interface Recipe {
        Restoration run(int channel, int frame, Monitor monitor);
    }

    /** The result has the image's title with a suffix. */
    public static ImagePlus each(Hyperstack image, String suffix, Report report, Host host, Recipe recipe) {
        FloatImage result = new FloatImage(image.shape(), image.channels(), image.frames());
        Set<String> said = new HashSet<>();
        int volumes = image.channels() * image.frames();
        for (int i = 0; i < volumes; i++) {
            int c = i / image.frames();
            int t = i % image.frames();
            VolumeMonitor monitor = VolumeMonitor.of(host, image, c, t, said);
            Restoration done = monitor.named(() -> recipe.run(c, t, monitor));
            if (t == 0) {
                report.addChannel(c, image.frames() == 1 ? done.settings() : Map.of());
            }
            report.add(c, t, Access.inside(done, Outcome.class));
            result.set(c, t, done.image());
        }
        return result.finishLike(image.titleWith(suffix), image, report.info());
    }
}
