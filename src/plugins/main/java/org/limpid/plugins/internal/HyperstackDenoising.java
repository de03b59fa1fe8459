package org.limpid.plugins.internal;

import ij.ImagePlus;
import java.util.HashSet;
import java.util.Map;
import java.util.Set;
import org.limpid.io.internal.FloatImage;
import org.limpid.io.internal.Hyperstack;
import org.limpid.restore.Denoising;
import org.limpid.restore.Monitor;
import org.limpid.restore.Restoration;

/** Denoises an ImageJ image one volume at a time. */
public final class HyperstackDenoising {
    private HyperstackDenoising() {}

    public static ImagePlus denoise(ImagePlus given, Denoising denoising, Report report, Host host) {
        Hyperstack image = new Hyperstack(given);
        FloatImage result = new FloatImage(image.shape(), image.channels(), image.frames());
        Set<String> said = new HashSet<>();
        int volumes = image.channels() * image.frames();
        for (int i = 0; i < volumes; i++) {
            int c = i / image.frames();
            int t = i % image.frames();
            String place = VolumeMonitor.place(image, c, t);
            Monitor monitor = new VolumeMonitor(host, place, (double) i / volumes, 1.0 / volumes, said);
            Restoration denoised =
                    HyperstackDeconvolution.at(place, () -> denoising.denoise(image.volume(c, t), monitor));
            if (t == 0) {
                report.addChannel(c, image.frames() == 1 ? denoised.settings() : Map.of());
            }
            report.add(c, t, denoised);
            result.set(c, t, denoised.image());
        }
        return result.finishLike(image.titleWith("denoised"), image, report.info());
    }
}
