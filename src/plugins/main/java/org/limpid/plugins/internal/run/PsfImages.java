package org.limpid.plugins.internal.run;

import ij.ImagePlus;
import ij.measure.Calibration;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import org.limpid.internal.grid.Grid;
import org.limpid.internal.grid.Images;
import org.limpid.internal.grid.Shape;
import org.limpid.internal.run.Words;
import org.limpid.io.internal.imagej.FloatImage;
import org.limpid.io.internal.imagej.Hyperstack;
import org.limpid.io.internal.imagej.VoxelSize;

/** Makes an ImageJ image of the PSFs of several channels. */
public final class PsfImages {
    private static final String SCALE_KEY = "Limpid_standard_slices";
    private static final Pattern SCALE_LINE =
            Pattern.compile("(?m)^" + SCALE_KEY + " =((?: \\d{1,7}(?:\\.\\d+)?){1,100})$");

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
            channels.set(i / frames, i % frames, Images.toImage(psfs.get(i).centred(shape)));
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

    /** The line of info by which PSFs keep their {@link WidefieldScale}: the standard slices of each channel. It is empty if none has any. */
    public static String scaleInfo(List<Double> standardSlices) {
        return standardSlices.stream().allMatch(slices -> slices == 0)
                ? ""
                : standardSlices.stream().map(Words::number).collect(Collectors.joining(" ", SCALE_KEY + " = ", "\n"));
    }

    /** What that line says of a channel, counted from 0; 0 if nothing, or if the channels have changed since. */
    public static double standardSlices(Hyperstack psf, int channel) {
        Matcher line = SCALE_LINE.matcher(Objects.toString(psf.image().getInfoProperty(), ""));
        String[] entries = line.find() ? line.group(1).strip().split(" ", -1) : new String[0];
        return entries.length == psf.channels() ? Double.parseDouble(entries[channel]) : 0;
    }
}
