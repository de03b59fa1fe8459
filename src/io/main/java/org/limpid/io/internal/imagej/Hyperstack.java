package org.limpid.io.internal.imagej;

import ij.CompositeImage;
import ij.ImagePlus;
import ij.ImageStack;
import ij.measure.Calibration;
import ij.process.ColorProcessor;
import ij.process.ImageProcessor;
import ij.process.LUT;
import java.awt.Color;
import java.awt.Rectangle;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;
import net.imglib2.img.Img;
import net.imglib2.img.basictypeaccess.array.FloatArray;
import net.imglib2.img.planar.PlanarImg;
import net.imglib2.type.numeric.real.FloatType;
import net.imglib2.util.Fraction;
import org.limpid.internal.grid.Grid;
import org.limpid.internal.grid.Images;
import org.limpid.internal.grid.Region;
import org.limpid.internal.grid.Shape;
import org.limpid.internal.grid.Source;
import org.limpid.io.internal.file.Folders;
import org.limpid.io.internal.file.Limits;
import org.limpid.io.internal.ome.OmeInfo;
import org.limpid.restore.BadInputException;

/** An ImageJ image of any type, seen as one ImgLib2 volume for each channel and time point. RGB is three channels. */
public record Hyperstack(ImagePlus image) {
    /** The size of one volume. */
    public Shape shape() {
        return new Shape(image.getWidth(), image.getHeight(), image.getNSlices());
    }

    /** Its info, with the optics in any OME-XML that came with it. Empty if it has none. */
    public String info() {
        return OmeInfo.of(image).text();
    }

    /** Where its first voxel lies, in units of the given sides. */
    public double[] corner(double[] sides) {
        Calibration own = image.getCalibration();
        return new double[] {0 - own.xOrigin * sides[0], 0 - own.yOrigin * sides[1], 0 - own.zOrigin * sides[2]};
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
        List<FloatArray> planes = Arrays.stream(read(channel, frame, Region.whole(shape)))
                .map(FloatArray::new)
                .toList();
        long[] dimensions = {shape.nx(), shape.ny(), shape.nz()};
        PlanarImg<FloatType, FloatArray> volume = new PlanarImg<>(planes, dimensions, new Fraction());
        volume.setLinkedType(new FloatType(volume));
        return volume;
    }

    /** The same, to be read a region at a time. */
    public Source source(int channel, int frame) {
        return new Source(shape(), region -> {
            float[][] slices = read(channel, frame, region);
            return Grid.ofPlanes(region.size(), z -> slices[z]);
        });
    }

    /** The slices of a region. They may be the image's own. */
    public float[][] read(int channel, int frame, Region region) {
        AxisOrder order = order();
        int[] planes = IntStream.range(region.z(), region.z() + region.size().nz())
                .map(z -> order.plane(channels() == 1 ? 0 : channel, z, frames() == 1 ? 0 : frame))
                .toArray();
        return planes().read(planes, area(region));
    }

    public static Rectangle area(Region region) {
        return new Rectangle(
                region.x(), region.y(), region.size().nx(), region.size().ny());
    }

    /** What it takes as floats. */
    public long bytes() {
        return Float.BYTES * shape().count() * channels() * frames();
    }

    /** Whether ImageJ has the memory to hold a few of its planes. */
    public boolean canBeShown() {
        return (long) image.getWidth() * image.getHeight() <= Limits.voxelsInTransit();
    }

    /** The title without a file's ending, and with a suffix. */
    public String titleWith(String suffix) {
        return Folders.stem(image.getTitle()) + "-" + suffix;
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

    public AxisOrder order() {
        return AxisOrder.of(channels(), image.getNSlices(), frames());
    }

    public int mode() {
        return image instanceof CompositeImage composite ? composite.getMode() : CompositeImage.COMPOSITE;
    }

    /** Of a plane in ImageJ's order, counted from 0; null for none. */
    public String label(int plane) {
        return image.getStack().getSliceLabel((isRgb() ? plane / 3 : plane) + 1);
    }

    /** The label that the first and the last plane of a channel share. */
    public Optional<String> channelName(int channel) {
        String last = label(order().plane(channel, image.getNSlices() - 1, frames() - 1));
        return Optional.ofNullable(label(channel))
                .filter(name -> name.equals(last) && !name.isBlank() && !name.contains("\n"));
    }

    /** The brightest of a channel's LUT, or white if that is black. */
    public Color colour(int channel) {
        LUT[] luts = image.getLuts();
        Color colour = channel < luts.length ? new Color(luts[channel].getRGB(255)) : Color.WHITE;
        return colour.equals(Color.BLACK) ? Color.WHITE : colour;
    }

    /** Nothing if the interval or its unit is not known. */
    public Optional<TimeUnits> timeUnit() {
        double interval = image.getCalibration().frameInterval;
        return TimeUnits.of(image.getCalibration().getTimeUnit())
                .filter(unit -> interval > 0 && Double.isFinite(interval));
    }

    public Values planes() {
        return new Values(this, holdsBytes() ? Byte.SIZE : Float.SIZE);
    }

    /** The calibrated values, as planes in ImageJ's order. */
    public record Values(Hyperstack of, int bitDepth) implements Planes {
        @Override
        public Shape shape() {
            return new Shape(
                    of.image.getWidth(), of.image.getHeight(), (int) of.order().planes());
        }

        @Override
        public float[][] read(int[] planes, Rectangle area) {
            ImageStack stack = of.image.getStack();
            float[][] values = stack instanceof LazyStack lazy
                    ? lazy.read(Arrays.stream(planes).map(plane -> plane + 1).toArray(), area)
                    : Arrays.stream(planes)
                            .mapToObj(plane -> read(stack, plane, area))
                            .toArray(float[][]::new);
            // ImageJ keeps the sign of 16-bit data in this table too.
            Calibration calibration = of.image.getCalibration();
            float[] table =
                    calibration.calibrated() && of.image.getBitDepth() <= Short.SIZE ? calibration.getCTable() : null;
            for (int p = 0; table != null && p < values.length; p++) {
                for (int i = 0; i < values[p].length; i++) {
                    values[p][i] = table[(int) values[p][i]];
                }
            }
            return values;
        }

        private float[] read(ImageStack stack, int index, Rectangle area) {
            int position = (of.isRgb() ? index / 3 : index) + 1;
            ImageProcessor plane = stack.getProcessor(position);
            if (plane == null
                    || plane.getPixels() == null
                    || plane.getWidth() != stack.getWidth()
                    || plane.getHeight() != stack.getHeight()) {
                throw new BadInputException("Plane " + position + " of \"" + of.image.getTitle()
                        + "\" cannot be read. Was its file moved?");
            }
            if (plane.getPixels() instanceof float[] floats && floats.length == area.width * area.height) {
                return floats;
            }
            if (plane instanceof ColorProcessor colour) {
                plane = colour.getChannel(index % 3 + 1, null);
            }
            float[] values = new float[area.width * area.height];
            for (int y = 0, i = 0; y < area.height; y++) {
                for (int x = 0; x < area.width; x++) {
                    values[i++] = plane.getf(area.x + x, area.y + y);
                }
            }
            return values;
        }
    }
}
