package org.limpid.io.internal;

import ij.CompositeImage;
import ij.ImagePlus;
import ij.ImageStack;
import ij.process.ByteProcessor;
import ij.process.FloatProcessor;
import ij.process.ImageProcessor;
import ij.process.LUT;
import ij.process.ShortProcessor;
import java.awt.image.DataBuffer;
import java.awt.image.Raster;
import java.util.Arrays;
import org.limpid.restore.BadInputException;

/** Builds ImageJ images from planes. */
final class Stacks {
    /** The size of a LUT: 256 reds, then the greens, then the blues. */
    static final int LUT_BYTES = 768;

    private Stacks() {}

    /** How a stack's planes, channel fastest and time slowest, divide among the axes. */
    record Axes(int channels, int slices, int frames) {
        long planes() {
            return (long) channels * slices * frames;
        }
    }

    /** The mode is one of {@link CompositeImage}'s, and matters if there are several channels. */
    static ImagePlus assemble(String title, ImageStack stack, Axes axes, int mode) {
        if (axes.planes() != stack.size()) {
            throw new BadInputException("it declares " + axes.channels + " channels, " + axes.slices + " slices and "
                    + axes.frames + " time points, but holds " + stack.size() + " planes");
        }
        ImagePlus image = new ImagePlus(title, stack);
        image.setDimensions(axes.channels, axes.slices, axes.frames);
        image.setOpenAsHyperStack(axes.channels > 1 || axes.frames > 1);
        return axes.channels > 1 ? new CompositeImage(image, mode) : image;
    }

    /** The pages in ImageJ's order. Takes the letters C, Z and T in the order in which they run, fastest first. */
    static ImageStack sorted(ImageStack pages, String order, Axes axes) {
        int[] sizes = {axes.channels, axes.slices, axes.frames};
        ImageStack stack = new ImageStack(pages.getWidth(), pages.getHeight());
        for (int i = 0; i < pages.size(); i++) {
            int[] position = {i % axes.channels, i / axes.channels % axes.slices, i / axes.channels / axes.slices};
            int page = 0;
            for (int k = order.length() - 1; k >= 0; k--) {
                int axis = "CZT".indexOf(order.charAt(k));
                page = page * sizes[axis] + position[axis];
            }
            stack.addSlice(null, pages.getPixels(page + 1));
        }
        return stack;
    }

    static LUT lut(byte[] table) {
        int levels = LUT_BYTES / 3;
        return new LUT(
                Arrays.copyOf(table, levels),
                Arrays.copyOfRange(table, levels, 2 * levels),
                Arrays.copyOfRange(table, 2 * levels, LUT_BYTES));
    }

    /**
     * Adds the first bands of a raster as planes: unsigned 8 and 16 bits as they are, and any other samples as floats.
     * A raster does not tell whether 8-bit and 32-bit samples are signed, so the caller does.
     */
    static void addBands(ImageStack stack, Raster raster, int bands, boolean signed) {
        int width = raster.getWidth();
        int height = raster.getHeight();
        if (width != stack.getWidth() || height != stack.getHeight()) {
            throw new BadInputException("its pages differ in size (" + stack.getWidth() + "x" + stack.getHeight()
                    + " and " + width + "x" + height + "). Open it with Bio-Formats and save one series as TIFF");
        }
        int type = raster.getTransferType();
        for (int band = 0; band < bands; band++) {
            double[] samples =
                    raster.getSamples(raster.getMinX(), raster.getMinY(), width, height, band, (double[]) null);
            ImageProcessor plane = signed || type > DataBuffer.TYPE_USHORT
                    ? new FloatProcessor(width, height)
                    : type == DataBuffer.TYPE_BYTE
                            ? new ByteProcessor(width, height)
                            : new ShortProcessor(width, height);
            for (int i = 0; i < samples.length; i++) {
                double value = samples[i];
                if (signed && type == DataBuffer.TYPE_BYTE) {
                    value = (byte) samples[i];
                } else if (signed && type == DataBuffer.TYPE_USHORT) {
                    value = (short) samples[i];
                } else if (!signed && type == DataBuffer.TYPE_INT) {
                    value = (double) Integer.toUnsignedLong((int) value);
                }
                plane.setf(i, (float) value);
            }
            if (stack.size() > 0 && stack.getBitDepth() != plane.getBitDepth()) {
                throw new BadInputException("its pages differ in pixel type");
            }
            stack.addSlice(null, plane);
        }
    }
}
