package org.limpid.plugins.internal.run;

import ij.ImagePlus;
import ij.measure.Calibration;
import java.util.List;
import java.util.Optional;
import org.limpid.internal.grid.Grid;
import org.limpid.internal.grid.Images;
import org.limpid.internal.grid.Shape;
import org.limpid.internal.imaging.psf.PsfCropping;
import org.limpid.io.internal.imagej.FloatImage;
import org.limpid.io.internal.imagej.VoxelSize;

/** Makes an ImageJ image of the PSFs of several channels. */
public final class PsfImages {
    private PsfImages() {}

    /** The smaller PSFs are padded. The image opens at its focal plane. The voxel size is in nanometres. */
    public static ImagePlus of(String title, List<Grid> psfs, Optional<VoxelSize> voxel, String info) {
        return of(title, psfs, 1, voxel, info);
    }

    /** The list holds all time points of the first channel, then those of the second, and so on. */
    static ImagePlus of(String title, List<Grid> psfs, int frames, Optional<VoxelSize> voxel, String info) {
        Shape shape = Shape.of(axis ->
                psfs.stream().mapToInt(psf -> psf.shape().size(axis)).max().orElseThrow());
        FloatImage channels = new FloatImage(shape, psfs.size() / frames, frames);
        for (int i = 0; i < psfs.size(); i++) {
            channels.set(i / frames, i % frames, Images.toImage(PsfCropping.resized(psfs.get(i), shape)));
        }
        Calibration calibration = new Calibration();
        voxel.filter(VoxelSize::metric).ifPresent(size -> {
            calibration.setUnit("um");
            calibration.pixelWidth = size.x() / 1000;
            calibration.pixelHeight = size.y() / 1000;
            calibration.pixelDepth = size.hasDepth() ? size.z() / 1000 : 1;
        });
        ImagePlus image = channels.finish(title, calibration);
        image.setPositionWithoutUpdate(1, shape.nz() / 2 + 1, 1);
        image.setProperty("Info", info);
        return image;
    }
}
