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
import org.limpid.internal.grid.Shape;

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

    /** The calibrated values of one volume, counted from 0. It may share pixels with the image: do not write to it. */
    public Img<FloatType> volume(int channel, int frame) {
        Shape shape = shape();
        FloatArray[] planes = new FloatArray[shape.nz()];
        for (int z = 0; z < planes.length; z++) {
            planes[z] = new FloatArray(plane(channel, z, frame));
        }
        long[] dimensions = {shape.nx(), shape.ny(), shape.nz()};
        PlanarImg<FloatType, FloatArray> volume = new PlanarImg<>(List.of(planes), dimensions, new Fraction());
        volume.setLinkedType(new FloatType(volume));
        return volume;
    }

    /** Such as "256x256x64, 2 channels". */
    public String describe() {
        return shape()
                + (channels() > 1 ? ", " + channels() + " channels" : "")
                + (frames() > 1 ? ", " + frames() + " time points" : "");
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
