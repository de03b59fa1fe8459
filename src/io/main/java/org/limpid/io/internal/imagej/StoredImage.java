package org.limpid.io.internal.imagej;

import ij.CompositeImage;
import ij.ImagePlus;
import ij.measure.Calibration;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.Consumer;
import java.util.function.IntFunction;
import org.limpid.restore.BadInputException;
import org.limpid.restore.Monitor;

/** An image as a reader finds it, before any pixel is read. The reader fills in what its file has. */
public final class StoredImage {
    /** The remedy for a wrong guess at the axes of a command's first image. */
    public static final String GIVE_AXES = "give the option axes";

    public final Planes planes;
    public final AxisOrder order;

    /** Whether the file leaves open which axis is which. */
    public boolean guessed;

    /** One of {@link CompositeImage}'s. */
    public int mode = CompositeImage.COMPOSITE;

    /** For each stored plane; null for none. */
    public IntFunction<String> labels = plane -> null;

    /** Sets the calibration, the colours and the info. The image may have been given other axes. */
    public Consumer<ImagePlus> details = image -> {};

    /** How many series its file holds, and which of them this is, counted from 0. */
    public int seriesCount = 1;

    public int seriesIndex;

    /** Clauses on what may be missing from the image. */
    public final List<String> doubts = new ArrayList<>();

    public StoredImage(Planes planes, AxisOrder order) {
        this.planes = planes;
        this.order = order;
        if (order.planes() != planes.shape().nz()) {
            throw new BadInputException("it declares " + (order.axes().isEmpty() ? "one plane" : order.inWords())
                    + ", but holds " + planes.shape().nz() + " planes");
        }
    }

    /** Labels each plane with the name of its channel, if that has one. */
    public void nameChannels(List<String> names) {
        labels = plane -> {
            int channel = order.position(plane, 'C');
            return channel < names.size() && !names.get(channel).isEmpty() ? names.get(channel) : null;
        };
    }

    /** Takes the series that the user chose, counted from 1, or 0 for none. Returns its index. */
    public static int series(int chosen, int count) {
        if (chosen > count) {
            throw new BadInputException("it holds " + count + " series, so there is no series " + chosen);
        }
        return Math.max(0, chosen - 1);
    }

    /** Adds a doubt if there are other series than the one, counted from 0, that was taken unasked. */
    public StoredImage among(int chosen, int taken, int count) {
        seriesCount = count;
        seriesIndex = taken;
        if (chosen == 0 && count > 1) {
            doubts.add("holds " + count + " series, and only number " + (taken + 1)
                    + " is read. The option series chooses among them");
        }
        return this;
    }

    /** Gives a calibration its sides in micrometres, if the first two are known. A depth that is not known becomes 0. */
    public static void calibrate(Calibration calibration, double x, double y, double z) {
        if (x > 0 && y > 0 && Double.isFinite(x * y)) {
            calibration.pixelWidth = x;
            calibration.pixelHeight = y;
            calibration.pixelDepth = z > 0 && Double.isFinite(z) ? z : 0;
            calibration.setUnit("um");
        }
    }

    /** Puts the first voxel of a calibrated image at a place, in its unit. What is NaN stays as it is. */
    public static void place(Calibration calibration, double[] first) {
        double[] sides = {calibration.pixelWidth, calibration.pixelHeight, calibration.pixelDepth};
        double[] origin = {calibration.xOrigin, calibration.yOrigin, calibration.zOrigin};
        Arrays.setAll(
                origin,
                axis -> Double.isFinite(first[axis] / sides[axis]) ? 0 - first[axis] / sides[axis] : origin[axis]);
        calibration.xOrigin = origin[0];
        calibration.yOrigin = origin[1];
        calibration.zOrigin = origin[2];
    }

    /** Adds the doubt that the side of a voxel is given as something that is no length. */
    public void doubtVoxel(char axis, String text) {
        doubts.add("gives the size of a voxel along " + Character.toLowerCase(axis) + " as " + text
                + ", which is passed over. The options pixel and step set it");
    }

    /** Tells what was assumed of the axes, unless the user has named them, and what is in doubt. Takes how else they could be named. */
    public void tell(String title, ReadOptions reading, String remedy, Monitor monitor) {
        if (guessed && reading.axes().isEmpty()) {
            monitor.note(title + " does not name its axes, so it is taken as " + order.inWords() + " (" + order
                    + "). If that is wrong, " + remedy + ".");
        }
        doubts.forEach(doubt -> monitor.warn(title + " " + doubt + "."));
    }

    /** Its pixels are to be read through {@link Hyperstack} alone. */
    public ImagePlus image(String title, Object source, AxisOrder axes) {
        LazyStack stack = new LazyStack(planes, axes, source, false);
        stack.labels = labels;
        ImagePlus image = Stacks.assemble(title, stack, axes, mode);
        details.accept(image);
        return image;
    }
}
