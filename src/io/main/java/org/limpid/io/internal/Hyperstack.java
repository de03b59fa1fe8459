package org.limpid.io.internal;

import ij.ImagePlus;
import ij.ImageStack;
import ij.measure.Calibration;
import ij.process.ColorProcessor;
import ij.process.ImageProcessor;
import java.util.List;
import java.util.Optional;
import net.imglib2.img.Img;
import net.imglib2.img.basictypeaccess.array.FloatArray;
import net.imglib2.img.planar.PlanarImg;
import net.imglib2.type.numeric.real.FloatType;
import net.imglib2.util.Fraction;
import org.limpid.internal.grid.Grid;
import org.limpid.internal.grid.Images;
import org.limpid.internal.grid.Shape;
import org.limpid.restore.BadInputException;

/** An ImageJ image of any type, seen as one ImgLib2 volume for each channel and time point. RGB is three channels. */
public record Hyperstack(ImagePlus image) {
    /** The size of one volume. */
    public Shape shape() {
        return new Shape(image.getWidth(), image.getHeight(), image.getNSlices());
    }

    public int channels() {
        return image.getNChannels() * (isRgb() ? 3 : 1);
    }

    public int frames() {
        return image.getNFrames();
    }

    /** The voxel's size, if the image is calibrated. */
    public Optional<VoxelSize> voxel() {
        return VoxelSize.of(image.getCalibration(), image.getNSlices() > 1);
    }

    /**
     * The calibrated values of one volume, counted from 0. A single channel or time point stands for all. It may share
     * pixels with the image: do not write to it.
     */
    public Img<FloatType> volume(int channel, int frame) {
        Shape shape = shape();
        FloatArray[] planes = new FloatArray[shape.nz()];
        for (int z = 0; z < planes.length; z++) {
            planes[z] = new FloatArray(plane(channels() == 1 ? 0 : channel, z, frames() == 1 ? 0 : frame));
        }
        long[] dimensions = {shape.nx(), shape.ny(), shape.nz()};
        PlanarImg<FloatType, FloatArray> volume = new PlanarImg<>(List.of(planes), dimensions, new Fraction());
        volume.setLinkedType(new FloatType(volume));
        return volume;
    }

    /** The title without a file's ending, and with a suffix. */
    public String titleWith(String suffix) {
        return image.getTitle().replaceFirst("(?i)(\\.ome)?\\.[a-z][a-z0-9]{1,3}$", "") + "-" + suffix;
    }

    /** One volume, none of whose values may be NaN or infinite. A refusal calls the image by its role. */
    public Grid finiteVolume(int channel, int frame, String role) {
        Grid volume = Images.toGrid(volume(channel, frame));
        if (!Double.isFinite(volume.sum())) {
            throw new BadInputException("The " + role
                    + " has pixels that are NaN or infinite. Replace them first (Process > Noise > Remove NaNs).");
        }
        return volume;
    }

    /** Refuses this image, in its role beside another, unless it has one channel or as many, and likewise time points. */
    public void requireFit(int otherChannels, int otherFrames, String role) {
        if (channels() != 1 && channels() != otherChannels) {
            throw new BadInputException("The " + role + " has " + channels() + " channels and the image "
                    + otherChannels + ". Give one for all channels, or one for each.");
        }
        if (frames() != 1 && frames() != otherFrames) {
            throw new BadInputException("The " + role + " has " + frames() + " time points and the image " + otherFrames
                    + ". If they are slices, correct its axes (Image > Properties).");
        }
    }

    /** Such as "256x256x64, 2 channels". */
    public String describe() {
        return shape()
                + (channels() > 1 ? ", " + channels() + " channels" : "")
                + (frames() > 1 ? ", " + frames() + " time points" : "");
    }

    /** Whether its values are plain bytes, from 0 to 255. */
    public boolean holdsBytes() {
        return isRgb() || (image.getBitDepth() == 8 && !image.getCalibration().calibrated());
    }

    boolean isRgb() {
        return image.getBitDepth() == 24;
    }

    /** The position, from 1, of a plane in the image's stack. */
    int stackIndex(int channel, int z, int frame) {
        return image.getStackIndex((isRgb() ? channel / 3 : channel) + 1, z + 1, frame + 1);
    }

    private float[] plane(int channel, int z, int frame) {
        ImageStack stack = image.getStack();
        ImageProcessor plane = stack.getProcessor(stackIndex(channel, z, frame));
        if (plane.getPixels() instanceof float[] floats) {
            return floats;
        }
        if (plane instanceof ColorProcessor colour) {
            plane = colour.getChannel(channel % 3 + 1, null);
        }
        // ImageJ keeps the sign of 16-bit data in this table too.
        Calibration calibration = image.getCalibration();
        float[] table = calibration.calibrated() && !isRgb() ? calibration.getCTable() : null;
        float[] values = new float[plane.getPixelCount()];
        for (int i = 0; i < values.length; i++) {
            values[i] = table == null ? plane.getf(i) : table[plane.get(i)];
        }
        return values;
    }
}
