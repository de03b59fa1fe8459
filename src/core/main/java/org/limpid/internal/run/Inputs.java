package org.limpid.internal.run;

import java.util.Arrays;
import net.imglib2.Dimensions;
import net.imglib2.RandomAccessibleInterval;
import net.imglib2.type.numeric.RealType;
import org.limpid.internal.grid.Grid;
import org.limpid.internal.grid.Images;
import org.limpid.internal.grid.Shape;
import org.limpid.internal.grid.Source;
import org.limpid.restore.BadInputException;

/** Takes in the images that a caller passes. */
public final class Inputs {
    private Inputs() {}

    /** A copy of the image, which a refusal calls by {@code name}. */
    public static Grid read(RandomAccessibleInterval<? extends RealType<?>> image, String name) {
        shape(image, name);
        return Images.toGrid(image);
    }

    /** Its size, with the same refusals. */
    public static Shape shape(Dimensions image, String name) {
        if (image == null) {
            throw new BadInputException("The " + name + " is missing.");
        }
        long[] sizes = image.dimensionsAsLongArray();
        if (sizes.length == 0 || Arrays.stream(sizes).anyMatch(size -> size < 1)) {
            throw new BadInputException("The " + name + " has no pixels.");
        }
        if (Arrays.stream(sizes).skip(Shape.AXES).anyMatch(size -> size > 1)) {
            throw new BadInputException("The " + name + " has the dimensions " + Arrays.toString(sizes)
                    + ", but at most x, y and z are allowed. Pass one channel and time point at a time.");
        }
        return Images.shape(image);
    }

    /** The same, to be read a region at a time. */
    public static Source source(RandomAccessibleInterval<? extends RealType<?>> image, String name) {
        shape(image, name);
        return Images.source(image);
    }
}
