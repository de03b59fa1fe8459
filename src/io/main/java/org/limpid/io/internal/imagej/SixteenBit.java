package org.limpid.io.internal.imagej;

import ij.ImagePlus;
import ij.ImageStack;
import ij.measure.Calibration;
import ij.process.LUT;
import java.awt.Rectangle;
import java.util.Arrays;
import java.util.Objects;
import org.limpid.internal.grid.Shape;
import org.limpid.internal.run.Progress;
import org.limpid.internal.run.Words;
import org.limpid.restore.Monitor;

/**
 * An image of floats as 16-bit integers. A value is the stored number times one scale, which the info records. ImageJ applies it
 * too, as the image's calibration.
 */
public record SixteenBit(ImagePlus image, double scale) {
    private static final int MOST = 65535;

    /** An image that stays below this holds shares, not grey levels, and rounding would wipe it out. */
    private static final double FAINTEST = 16;

    /** Warns of the values that 16 bits cannot hold. A virtual stack stays one, and reads the floats. */
    public static SixteenBit of(ImagePlus floats, Monitor monitor) {
        Hyperstack source = new Hyperstack(floats);
        DisplayRanges extremes = new DisplayRanges(source.channels());
        boolean whole = true;
        for (PixelSequence pieces = new PixelSequence(source, Progress.part(monitor, 1, 1)); pieces.hasNext(); ) {
            float[] values = pieces.next();
            extremes.add(0, values);
            for (int i = 0; whole && i < values.length; i++) {
                whole = values[i] == Math.rint(values[i]);
            }
        }
        double most = extremes.most[0];
        double scale = most <= MOST && (whole || most >= FAINTEST || most == 0)
                ? 1
                : Math.scalb(1.0, Math.getExponent(Math.nextDown(most / MOST)) + 1);
        Rounded planes = new Rounded(source.planes(), scale);
        if (scale != 1) {
            monitor.note("The values reach " + Words.roughly(most) + ", so each 16-bit number stands for "
                    + Words.number(scale) + " times as much. The image's info has that as Limpid_scale.");
        }
        warnOfLosses(source, scale, monitor);
        LazyStack lazy = new LazyStack(planes, source.order(), floats.getTitle(), source.canBeShown());
        ImagePlus image =
                MetadataCopy.of(floats.getTitle(), floats.getStack().isVirtual() ? lazy : loaded(lazy), source, "");
        String info = Objects.toString(floats.getInfoProperty(), "")
                .replaceAll("(?m)^Limpid_scale =", "Earlier Limpid scale =")
                .stripTrailing();
        image.setProperty("Info", (info.isEmpty() ? "" : info + "\n") + "Limpid_scale = " + Words.number(scale) + "\n");
        if (scale != 1) {
            image.getCalibration()
                    .setFunction(
                            Calibration.STRAIGHT_LINE,
                            new double[] {0, scale},
                            floats.getCalibration().getValueUnit());
        }
        LUT[] luts = floats.getLuts();
        for (int c = 0; c < source.channels(); c++) {
            extremes.least[c] = 0;
            extremes.most[c] = (float) Math.min(MOST, (c < luts.length ? luts[c].max : most) / scale);
        }

        return new SixteenBit(extremes.display(image), scale);
    }

    /** The stored numbers of a 16-bit image, without the calibration that scales them. */
    public static Hyperstack stored(ImagePlus image) {
        return new Hyperstack(MetadataCopy.of(image.getTitle(), image.getStack(), new Hyperstack(image), ""));
    }

    private static void warnOfLosses(Hyperstack source, double scale, Monitor monitor) {
        long negative = 0;
        long broken = 0;
        for (PixelSequence pieces = new PixelSequence(source, Progress.part(monitor, 1, 1)); pieces.hasNext(); ) {
            for (float value : pieces.next()) {
                broken += Float.isFinite(value) ? 0 : 1;
                negative += Float.isFinite(value) && value < -scale / 2 ? 1 : 0;
            }
        }
        Shape all = source.planes().shape();
        if (negative > 0) {
            monitor.warn(Words.pixels(negative, all) + " negative, and stored as 0 in 16 bits. type float keeps them.");
        }
        if (broken > 0) {
            monitor.warn(
                    Words.pixels(broken, all) + " NaN or infinite, and stored as 0 in 16 bits. type float keeps them.");
        }
    }

    private static ImageStack loaded(LazyStack lazy) {
        ImageStack stack = new ImageStack(lazy.getWidth(), lazy.getHeight());
        Rectangle all = new Rectangle(lazy.getWidth(), lazy.getHeight());
        for (int position = 1; position <= lazy.size(); position++) {
            stack.addSlice(lazy.filled(lazy.read(new int[] {position}, all)[0]));
        }
        return stack;
    }

    private record Rounded(Hyperstack.Values floats, double scale) implements Planes {
        @Override
        public Shape shape() {
            return floats.shape();
        }

        @Override
        public int bitDepth() {
            return Short.SIZE;
        }

        @Override
        public float[][] read(int[] planes, Rectangle area) {
            return Arrays.stream(floats.read(planes, area)).map(this::rounded).toArray(float[][]::new);
        }

        private float[] rounded(float[] values) {
            float[] stored = new float[values.length];
            for (int i = 0; i < values.length; i++) {
                stored[i] = Float.isFinite(values[i]) ? (float) Math.max(0, Math.rint(values[i] / scale)) : 0;
            }
            return stored;
        }
    }
}
