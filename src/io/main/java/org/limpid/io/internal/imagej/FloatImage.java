package org.limpid.io.internal.imagej;

import ij.CompositeImage;
import ij.ImagePlus;
import ij.ImageStack;
import ij.measure.Calibration;
import java.nio.file.Path;
import java.util.List;
import net.imglib2.Cursor;
import net.imglib2.img.Img;
import net.imglib2.type.numeric.real.FloatType;
import net.imglib2.view.Views;
import org.limpid.internal.grid.Grid;
import org.limpid.internal.grid.Region;
import org.limpid.internal.grid.Shape;

/** A 32-bit ImageJ image in the making, in memory or on disk. It is filled by volumes or by regions. */
public final class FloatImage {
    private final Shape shape;
    private final AxisOrder order;
    private final ImageStack stack;
    private final DisplayRanges extremes;

    public FloatImage(Shape shape, int channels, int frames) {
        this(shape, channels, frames, new ImageStack(shape.nx(), shape.ny(), shape.nz() * channels * frames));
    }

    private FloatImage(Shape shape, int channels, int frames, ImageStack stack) {
        this.shape = shape;
        this.stack = stack;
        order = AxisOrder.of(channels, shape.nz(), frames);
        extremes = new DisplayRanges(channels);
    }

    /** One of the size of another, which becomes a virtual stack on a temporary file in the folder. */
    public static FloatImage onDisk(Hyperstack like, Path folder) {
        Planes planes = new ScratchPlanes(like.planes().shape(), folder);
        return new FloatImage(
                like.shape(),
                like.channels(),
                like.frames(),
                new LazyStack(planes, like.order(), "the result", like.canBeShown()));
    }

    /** Frees the temporary file of a finished image, if it has one. */
    public static void release(ImagePlus image) {
        release(image.getStack());
    }

    /** The same for one that will not be finished. */
    public void discard() {
        release(stack);
    }

    private static void release(ImageStack stack) {
        if (stack instanceof LazyStack lazy && lazy.planes instanceof ScratchPlanes scratch) {
            scratch.release();
        }
    }

    /** Takes as many values as a volume has, in any shape. */
    public void set(int channel, int frame, Img<FloatType> volume) {
        Cursor<FloatType> cursor = Views.flatIterable(volume).cursor();
        for (int z = 0; z < shape.nz(); z++) {
            Shape slice = new Shape(shape.nx(), shape.ny(), 1);
            set(
                    channel,
                    frame,
                    new Region(0, 0, z, slice),
                    Grid.of(slice, (x, y, only) -> cursor.next().get()));
        }
    }

    public void set(int channel, int frame, Region region, Grid values) {
        for (int z = 0; z < region.size().nz(); z++) {
            int plane = order.plane(channel, region.z() + z, frame);
            for (int y = 0; y < region.size().ny(); y++) {
                extremes.add(channel, values.row(y, z));
                write(plane, region.x(), region.y() + y, values.row(y, z));
            }
        }
    }

    private void write(int plane, int x, int y, float[] row) {
        if (stack instanceof LazyStack lazy) {
            ((ScratchPlanes) lazy.planes).write(plane, x, y, row);
            return;
        }
        if (stack.getPixels(plane + 1) == null) {
            stack.setPixels(new float[shape.nx() * shape.ny()], plane + 1);
        }
        System.arraycopy(row, 0, stack.getPixels(plane + 1), y * shape.nx() + x, row.length);
    }

    /** Makes the planes that were never written black, so that an unfinished image can be shown. */
    public void fillRest() {
        for (int position = 1; !stack.isVirtual() && position <= stack.size(); position++) {
            if (stack.getPixels(position) == null) {
                stack.setPixels(new float[shape.nx() * shape.ny()], position);
            }
        }
    }

    /** Takes over the pixels. */
    public void setPlane(int channel, int z, int frame, float[] plane) {
        extremes.add(channel, plane);
        stack.setPixels(plane, order.plane(channel, z, frame) + 1);
    }

    /** The finished image. Each channel is displayed from zero to its largest value. */
    public ImagePlus finish(String title, Calibration calibration) {
        ImagePlus image = Stacks.assemble(title, stack, order, CompositeImage.COMPOSITE);
        image.setCalibration(calibration);
        return extremes.display(image);
    }

    /** The finished image, with the calibration, LUTs, labels, position, properties and info of one of the same dimensions. */
    public ImagePlus finishLike(String title, Hyperstack original, String addedInfo) {
        return extremes.display(MetadataCopy.of(title, stack, original, addedInfo));
    }

    /** What {@link #finishLike} would give, for planes that are elsewhere and have their slices fastest. It cannot be shown. */
    public static ImagePlus on(Planes planes, String title, Hyperstack original, String addedInfo) {
        AxisOrder order = new AxisOrder(List.of(
                new AxisOrder.Axis('T', original.frames()),
                new AxisOrder.Axis('C', original.channels()),
                new AxisOrder.Axis('Z', original.shape().nz())));

        return MetadataCopy.of(title, new LazyStack(planes, order, title, false), original, addedInfo);
    }

    /** An image's calibrated values as a virtual stack of floats. The middle of the image sets the display range. */
    public static ImagePlus view(Hyperstack original) {
        DisplayRanges extremes = new DisplayRanges(original.channels());
        Shape whole = original.shape();
        Shape part = new Shape(1024, 1024, 1).atMost(whole);
        Region middle = new Region((whole.nx() - part.nx()) / 2, (whole.ny() - part.ny()) / 2, whole.nz() / 2, part);
        for (int c = 0; c < original.channels(); c++) {
            extremes.add(c, original.read(c, original.frames() / 2, middle)[0]);
        }
        LazyStack stack = new LazyStack(
                new Hyperstack.Values(original, Float.SIZE),
                original.order(),
                original.image().getTitle(),
                original.canBeShown());
        return extremes.display(MetadataCopy.of(original.image().getTitle(), stack, original, ""));
    }
}
