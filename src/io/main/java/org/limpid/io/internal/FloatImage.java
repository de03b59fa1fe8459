package org.limpid.io.internal;

import ij.CompositeImage;
import ij.ImagePlus;
import ij.ImageStack;
import ij.measure.Calibration;
import ij.process.LUT;
import java.awt.Color;
import java.util.List;
import java.util.Objects;
import net.imglib2.Cursor;
import net.imglib2.img.Img;
import net.imglib2.type.numeric.real.FloatType;
import net.imglib2.view.Views;
import org.limpid.internal.grid.Shape;

/** A 32-bit ImageJ image in the making, filled one volume at a time. */
public final class FloatImage {
    private static final List<Color> PRIMARIES = List.of(Color.RED, Color.GREEN, Color.BLUE);

    private final Shape shape;
    private final int channels;
    private final int frames;
    private final ImageStack stack;
    private final float[] least;
    private final float[] most;

    public FloatImage(Shape shape, int channels, int frames) {
        this.shape = shape;
        this.channels = channels;
        this.frames = frames;
        stack = new ImageStack(shape.nx(), shape.ny(), shape.nz() * channels * frames);
        least = new float[channels];
        most = new float[channels];
    }

    public void set(int channel, int frame, Img<FloatType> volume) {
        Cursor<FloatType> cursor = Views.flatIterable(volume).cursor();
        for (int z = 0; z < shape.nz(); z++) {
            float[] plane = new float[shape.nx() * shape.ny()];
            for (int i = 0; i < plane.length; i++) {
                plane[i] = cursor.next().get();
            }
            setPlane(channel, z, frame, plane);
        }
    }

    /** Takes over the pixels. */
    void setPlane(int channel, int z, int frame, float[] plane) {
        for (float value : plane) {
            least[channel] = Math.min(least[channel], value);
            most[channel] = Math.max(most[channel], value);
        }
        stack.setPixels(plane, index(channel, z, frame));
    }

    /** The finished image. Each channel is displayed from zero to its largest value. */
    public ImagePlus finish(String title, Calibration calibration) {
        ImagePlus image = assemble(title, CompositeImage.COMPOSITE);
        image.setCalibration(calibration);
        setDisplayRanges(image);
        return image;
    }

    /** The finished image, with the calibration, LUTs, labels, position, properties and info of one of the same dimensions. */
    public ImagePlus finishLike(String title, Hyperstack original, String addedInfo) {
        ImagePlus source = original.image();
        for (int i = 0; i < stack.size(); i++) {
            int c = i % channels;
            int z = i / channels % shape.nz();
            int t = i / channels / shape.nz();
            stack.setSliceLabel(source.getStack().getSliceLabel(original.stackIndex(c, z, t)), index(c, z, t));
        }
        ImagePlus image = assemble(
                title, source instanceof CompositeImage composite ? composite.getMode() : CompositeImage.COMPOSITE);
        Calibration calibration = source.getCalibration().copy();
        String valueUnit = calibration.getValueUnit();
        calibration.disableDensityCalibration();
        calibration.setValueUnit(valueUnit);
        image.setCalibration(calibration);
        copyLuts(original, image);
        setDisplayRanges(image);
        image.setPositionWithoutUpdate(source.getC(), source.getZ(), source.getT());
        image.setProperties(source.getPropertiesAsArray());
        // Of two lines with one key, ImageJ would find the earlier.
        String info = Objects.toString(source.getInfoProperty(), "")
                .stripTrailing()
                .replaceAll("(?m)^Limpid_", "Earlier Limpid ");
        image.setProperty("Info", info.isEmpty() ? addedInfo : info + "\n" + addedInfo);
        return image;
    }

    private ImagePlus assemble(String title, int mode) {
        return Stacks.assemble(title, stack, new Stacks.Axes(channels, shape.nz(), frames), mode);
    }

    private void copyLuts(Hyperstack original, ImagePlus image) {
        LUT[] luts = original.image().getLuts();
        for (int c = 0; c < channels && (original.isRgb() || c < luts.length); c++) {
            LUT lut = original.isRgb() ? LUT.createLutFromColor(PRIMARIES.get(c % 3)) : (LUT) luts[c].clone();
            if (image instanceof CompositeImage composite) {
                composite.setChannelLut(lut, c + 1);
            } else {
                image.setLut(lut);
            }
        }
    }

    private void setDisplayRanges(ImagePlus image) {
        for (int c = channels - 1; c >= 0; c--) {
            image.setPositionWithoutUpdate(c + 1, 1, 1);
            image.setDisplayRange(least[c], most[c] > least[c] ? most[c] : least[c] + 1);
        }
    }

    private int index(int channel, int z, int frame) {
        return 1 + channel + channels * (z + shape.nz() * frame);
    }
}
