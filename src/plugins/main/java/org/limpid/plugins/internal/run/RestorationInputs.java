package org.limpid.plugins.internal.run;

import ij.ImagePlus;
import java.util.List;
import org.limpid.internal.grid.Grid;
import org.limpid.internal.plan.Settings;
import org.limpid.io.internal.imagej.Hyperstack;
import org.limpid.plugins.internal.host.VolumeSet;
import org.limpid.plugins.internal.report.Report;
import org.limpid.restore.Deconvolution;

/** An image with its mask, and the PSF and the camera's maps of each channel that is to be restored. */
public record RestorationInputs(VolumeSet volumes, ChannelPsfs psfs, PerChannel<CameraMaps> maps) {
    public Hyperstack image() {
        return volumes.image();
    }

    public Channels channels() {
        return maps.channels();
    }

    /** Adds the voxel size and a channel's maps to the settings. */
    Settings fit(Settings settings, int channel) {
        return settings.with(copy -> {
            copy.voxel = SuppliedPsfs.sides(psfs.voxel());
            copy.repair = maps.get(channel).addedTo(copy.repair, channel);
        });
    }

    /** The same for the public recipes, with the mask of one volume. */
    Deconvolution.Builder fit(Deconvolution.Builder settings, int channel, int frame) {
        maps.get(channel).addTo(settings, channel);
        volumes.mask().ifPresent(given -> settings.mask(given.volume(channel, frame)));
        psfs.voxel().ifPresent(voxel -> settings.voxelSize(voxel.x(), voxel.y(), voxel.depthOrWidth()));
        return settings;
    }

    /** An image of the PSFs that were restored with: all time points of the first chosen channel, then those of the next. */
    ImagePlus psfImage(List<Grid> used, int frames, Report report) {
        String scale = PsfImages.scaleInfo(
                channels().chosen().stream().map(psfs::standardSlices).toList());
        return PsfImages.of(image().titleWith("psf"), used, frames, psfs.voxel(), report.info() + scale);
    }
}
