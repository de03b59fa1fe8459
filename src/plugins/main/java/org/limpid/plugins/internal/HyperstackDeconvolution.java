package org.limpid.plugins.internal;

import ij.ImagePlus;
import java.util.HashSet;
import java.util.Optional;
import java.util.Set;
import org.limpid.io.internal.FloatImage;
import org.limpid.io.internal.Hyperstack;
import org.limpid.io.internal.VoxelSize;
import org.limpid.restore.BadInputException;
import org.limpid.restore.Deconvolution;
import org.limpid.restore.Monitor;
import org.limpid.restore.Restoration;

/** Restores an ImageJ image one channel and time point at a time, and carries its metadata over. */
public final class HyperstackDeconvolution {
    private final Hyperstack image;
    private final Hyperstack psf;
    private final Optional<Hyperstack> mask;
    private final Host host;
    private final Set<String> said = new HashSet<>();

    /** The mask may be null. */
    public HyperstackDeconvolution(ImagePlus image, ImagePlus psf, ImagePlus mask, Host host) {
        this.image = new Hyperstack(image);
        this.psf = new Hyperstack(psf);
        this.mask = Optional.ofNullable(mask).map(Hyperstack::new);
        this.host = host;
        if (image.equals(psf)) {
            throw new BadInputException("The image and the PSF are both \"" + image.getTitle()
                    + "\". Select the image to restore, or name it with the option image.");
        }
        this.psf.requireFit(this.image.channels(), this.image.frames(), "PSF");
        this.mask.ifPresent(given -> given.requireFit(this.image.channels(), this.image.frames(), "mask"));
    }

    public ImagePlus restore(Deconvolution.Builder settings, Report report) {
        voxel(report)
                .ifPresent(voxel -> settings.voxelSize(voxel.x(), voxel.y(), voxel.hasDepth() ? voxel.z() : voxel.x()));
        FloatImage result = new FloatImage(image.shape(), image.channels(), image.frames());
        for (int frame = 0; frame < image.frames(); frame++) {
            for (int channel = 0; channel < image.channels(); channel++) {
                Restoration restored = restore(settings, channel, frame);
                result.set(channel, frame, restored.image());
                report.add(channel, frame, restored);
                host.note(place(channel, frame) + summary(restored));
            }
        }
        return result.finishLike(image.titleWith("restored"), image, report.info());
    }

    private Restoration restore(Deconvolution.Builder settings, int channel, int frame) {
        Monitor monitor = new VolumeMonitor(
                host,
                place(channel, frame),
                frame * image.channels() + channel,
                image.channels() * image.frames(),
                said);
        mask.ifPresent(given -> settings.mask(given.volume(channel, frame)));
        try {
            return settings.build().restore(image.volume(channel, frame), psf.volume(channel, frame), monitor);
        } catch (BadInputException e) {
            throw new BadInputException(place(channel, frame) + e.getMessage(), e);
        }
    }

    /** The image's voxel size, or the PSF's where that says more. */
    private Optional<VoxelSize> voxel(Report report) {
        Optional<VoxelSize> own = image.voxel();
        Optional<VoxelSize> other = psf.voxel();
        if (own.isPresent() && other.isPresent() && own.get().differsFrom(other.get())) {
            String warning = "The PSF's voxels are " + other.get() + " and the image's " + own.get()
                    + ". The PSF is used as it is, so it has the wrong width. Scale it (Image > Scale), or correct the calibration.";
            host.warn(warning);
            report.warn(warning);
            return own;
        }
        boolean deep = image.shape().nz() > 1;
        if (other.isPresent()
                && (own.isEmpty()
                        || (deep && !own.get().hasDepth() && other.get().hasDepth()))) {
            host.note("The image lacks a voxel size, so the PSF's is assumed: " + other.get() + ".");
            return other;
        }
        return own;
    }

    private static String summary(Restoration restored) {
        return (restored.converged() ? "Converged after " : "Stopped at the limit of ") + restored.iterations()
                + " iterations, with noise " + restored.settings().get("noise") + ", prior "
                + restored.settings().get("prior")
                + ", weight " + restored.settings().get("weight") + " and gain "
                + restored.settings().get("gain") + ".";
    }

    private String place(int channel, int frame) {
        if (image.channels() > 1) {
            return "Channel " + (channel + 1) + (image.frames() > 1 ? ", time point " + (frame + 1) : "") + ": ";
        }
        return image.frames() > 1 ? "Time point " + (frame + 1) + ": " : "";
    }
}
