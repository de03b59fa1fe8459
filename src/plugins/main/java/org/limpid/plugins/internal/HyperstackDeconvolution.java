package org.limpid.plugins.internal;

import ij.ImagePlus;
import java.util.AbstractList;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.Supplier;
import net.imglib2.img.Img;
import net.imglib2.type.numeric.real.FloatType;
import org.limpid.io.internal.FloatImage;
import org.limpid.io.internal.Hyperstack;
import org.limpid.restore.BadInputException;
import org.limpid.restore.Deconvolution;
import org.limpid.restore.Monitor;
import org.limpid.restore.Restoration;
import org.limpid.restore.Tuning;

/** Restores an ImageJ image one volume at a time, with one choice of settings for each channel. */
public final class HyperstackDeconvolution {
    final Hyperstack image;
    final ChannelPsfs psfs;
    final Optional<Hyperstack> mask;
    private final Set<String> said = new HashSet<>();

    /** The mask may be null. */
    public HyperstackDeconvolution(ImagePlus image, ChannelPsfs psfs, ImagePlus mask) {
        this.image = new Hyperstack(image);
        this.psfs = psfs;
        this.mask = Optional.ofNullable(mask).map(Hyperstack::new);
        this.mask.ifPresent(given -> given.requireFit(this.image.channels(), this.image.frames(), "mask"));
    }

    /** Takes whether the settings leave a weight to search for, which takes about as long as one time point. */
    public ImagePlus restore(Deconvolution.Builder settings, boolean searches, Report report, Host host) {
        FloatImage result = new FloatImage(image.shape(), image.channels(), image.frames());
        double step = 1.0 / image.channels() / (image.frames() + (searches ? 1 : 0));
        int steps = 0;
        for (int c = 0; c < image.channels(); c++) {
            int channel = c;
            String place = image.channels() > 1 ? "Channel " + (channel + 1) + ": " : "";
            Monitor tuner = new VolumeMonitor(host, place, steps * step, searches ? step : 0, said);
            Tuning tuning = at(place, () -> tune(settings, channel, tuner));
            steps += searches ? 1 : 0;
            host.note(place + summary(tuning.settings()));
            report.add(channel, tuning, psfs.settings(channel), image.frames() > 1);
            for (int t = 0; t < image.frames(); t++) {
                int frame = t;
                String moment = VolumeMonitor.place(image, channel, frame);
                Monitor monitor = new VolumeMonitor(host, moment, steps++ * step, step, said);
                Deconvolution.Builder chosen = tuning.builder();
                mask.ifPresent(given -> chosen.mask(given.volume(channel, frame)));
                Restoration restored = at(
                        moment,
                        () -> chosen.build()
                                .restore(image.volume(channel, frame), psfs.volume(channel, frame), monitor));
                result.set(channel, frame, restored.image());
                report.add(channel, frame, restored);
                host.note(moment + ending(restored));
            }
        }
        return result.finishLike(image.titleWith("restored"), image, report.info());
    }

    Tuning tune(Deconvolution.Builder settings, int channel, Monitor monitor) {
        int middle = image.frames() / 2;
        fit(settings, channel, middle);
        // A mask that changes with time fits only its own time point.
        boolean alone = mask.filter(given -> given.frames() > 1).isPresent();
        List<Img<FloatType>> frames = new AbstractList<>() {
            @Override
            public Img<FloatType> get(int frame) {
                return image.volume(channel, alone ? middle : frame);
            }

            @Override
            public int size() {
                return alone ? 1 : image.frames();
            }
        };
        return settings.build().tune(frames, psfs.volume(channel, middle), monitor);
    }

    /** Adds the voxel size and the mask of one volume to the settings. */
    void fit(Deconvolution.Builder settings, int channel, int frame) {
        psfs.voxel().ifPresent(voxel -> settings.voxelSize(voxel.x(), voxel.y(), voxel.depthOrWidth()));
        mask.ifPresent(given -> settings.mask(given.volume(channel, frame)));
    }

    static String ending(Restoration restored) {
        return (restored.converged() ? "Converged after " : "Stopped at the limit of ") + restored.iterations()
                + " iterations.";
    }

    static String summary(Map<String, String> settings) {
        return "Using noise " + settings.get("noise") + ", prior " + settings.get("prior") + " and weight "
                + settings.get("weight") + ", with gain " + settings.get("gain") + ", offset " + settings.get("offset")
                + " and background " + settings.get("background") + ".";
    }

    static <T> T at(String place, Supplier<T> work) {
        try {
            return work.get();
        } catch (BadInputException e) {
            throw new BadInputException(place + e.getMessage(), e);
        }
    }
}
