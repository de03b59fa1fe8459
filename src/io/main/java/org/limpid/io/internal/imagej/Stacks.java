package org.limpid.io.internal.imagej;

import ij.CompositeImage;
import ij.ImagePlus;
import ij.ImageStack;
import ij.process.LUT;
import java.awt.Color;
import java.awt.Rectangle;
import java.awt.image.Raster;
import java.io.IOException;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.stream.Collectors;
import java.util.stream.IntStream;

/** Builds ImageJ images from planes. */
public final class Stacks {
    /** The size of a LUT: 256 reds, then the greens, then the blues. */
    public static final int LUT_BYTES = 768;

    private Stacks() {}

    /** Reads some planes of one of several equal groups. */
    @FunctionalInterface
    public interface Group {
        float[][] read(int group, int[] planes) throws IOException;
    }

    /** Takes a stack in ImageJ's order. The mode is one of {@link CompositeImage}'s, and matters if there are several channels. */
    public static ImagePlus assemble(String title, ImageStack stack, AxisOrder sizes, int mode) {
        int channels = sizes.size('C');
        ImagePlus image = new ImagePlus(title, stack);
        image.setDimensions(channels, sizes.size('Z'), sizes.size('T'));
        image.setOpenAsHyperStack(channels > 1 || sizes.size('T') > 1);
        return channels > 1 ? new CompositeImage(image, mode) : image;
    }

    /** Reads planes with one call for each group of so many that they touch. */
    public static float[][] inGroups(int[] planes, int size, Group reader) throws IOException {
        Map<Integer, List<Integer>> groups = IntStream.range(0, planes.length)
                .boxed()
                .collect(Collectors.groupingBy(i -> planes[i] / size, TreeMap::new, Collectors.toList()));
        float[][] all = new float[planes.length][];
        for (Map.Entry<Integer, List<Integer>> group : groups.entrySet()) {
            List<Integer> places = group.getValue();
            float[][] read = reader.read(
                    group.getKey(),
                    places.stream().mapToInt(i -> planes[i] % size).toArray());
            IntStream.range(0, read.length).forEach(i -> all[places.get(i)] = read[i]);
        }
        return all;
    }

    /** An area of some bands of a raster of unsigned samples. */
    public static float[][] bands(Raster raster, int[] bands, Rectangle area) {
        return Arrays.stream(bands)
                .mapToObj(band -> raster.getSamples(area.x, area.y, area.width, area.height, band, (float[]) null))
                .toArray(float[][]::new);
    }

    public static LUT lut(byte[] table) {
        int levels = LUT_BYTES / 3;
        return new LUT(
                Arrays.copyOf(table, levels),
                Arrays.copyOfRange(table, levels, 2 * levels),
                Arrays.copyOfRange(table, 2 * levels, LUT_BYTES));
    }

    /** Gives a channel a ramp to one colour. Black is taken for none. */
    public static void setColour(ImagePlus image, int channel, Color colour) {
        if (!colour.equals(Color.BLACK)) {
            setLut(image, channel, LUT.createLutFromColor(colour));
        }
    }

    /** Colours a channel, counted from 0, if the image has it. Its display range stays. */
    public static void setLut(ImagePlus image, int channel, LUT colours) {
        LUT lut = (LUT) colours.clone();
        if (image instanceof CompositeImage composite && channel < image.getNChannels()) {
            lut.min = composite.getChannelLut(channel + 1).min;
            lut.max = composite.getChannelLut(channel + 1).max;
            composite.setChannelLut(lut, channel + 1);
        } else if (channel == 0) {
            lut.min = image.getDisplayRangeMin();
            lut.max = image.getDisplayRangeMax();
            // ImagePlus.setLut would ask for pixels.
            image.getProcessor().setLut(lut);
            image.getStack().setColorModel(lut);
        }
    }
}
