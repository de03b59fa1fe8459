package org.limpid.io.internal.imglib;

import java.awt.Rectangle;
import java.util.Arrays;
import java.util.stream.IntStream;
import net.imglib2.RandomAccess;
import net.imglib2.RandomAccessibleInterval;
import net.imglib2.type.numeric.ARGBType;
import net.imglib2.type.numeric.RealType;
import net.imglib2.type.numeric.integer.UnsignedByteType;
import net.imglib2.type.numeric.integer.UnsignedShortType;
import org.limpid.internal.grid.Shape;
import org.limpid.io.internal.file.Limits;
import org.limpid.io.internal.imagej.Planes;
import org.limpid.restore.BadInputException;

/** An ImgLib2 image as planes, which are read when they are asked for. The colours of ARGB are three planes. */
final class ImgPlanes implements Planes {
    /** The dimensions that run over the planes, the fastest first. */
    final int[] others;

    final int colours;

    private final RandomAccessibleInterval<?> image;
    private final int x;
    private final int y;
    private final Shape shape;
    private final int bitDepth;

    /** Takes which dimensions are x and y, with -1 for one that it lacks. */
    ImgPlanes(RandomAccessibleInterval<?> image, int x, int y) {
        this.image = image;
        this.x = x;
        this.y = y;
        others = IntStream.range(0, image.numDimensions())
                .filter(d -> d != x && d != y)
                .toArray();
        double planes = Arrays.stream(others)
                .mapToDouble(d -> (double) image.dimension(d))
                .reduce(1, (a, b) -> a * b);
        Shape grey =
                Limits.shape(x < 0 ? 1 : (double) image.dimension(x), y < 0 ? 1 : (double) image.dimension(y), planes);
        Object sample = atCorner().get();
        if (!(sample instanceof RealType || sample instanceof ARGBType)) {
            throw new BadInputException(
                    "its pixels are of " + sample.getClass().getSimpleName() + ", and no real numbers");
        }
        colours = sample instanceof ARGBType ? 3 : 1;
        shape = new Shape(grey.nx(), grey.ny(), colours * grey.nz());
        bitDepth = colours > 1 || sample instanceof UnsignedByteType
                ? Byte.SIZE
                : sample instanceof UnsignedShortType ? Short.SIZE : Float.SIZE;
    }

    private RandomAccess<?> atCorner() {
        RandomAccess<?> at = image.randomAccess();
        at.setPosition(image.minAsLongArray());
        return at;
    }

    @Override
    public Shape shape() {
        return shape;
    }

    @Override
    public int bitDepth() {
        return bitDepth;
    }

    @Override
    public float[][] read(int[] planes, Rectangle area) {
        float[][] values = new float[planes.length][area.width * area.height];
        RandomAccess<?> at = atCorner();
        for (int p = 0; p < planes.length; p++) {
            long left = planes[p] / colours;
            for (int d : others) {
                place(at, d, left % image.dimension(d));
                left /= image.dimension(d);
            }
            int shift = Byte.SIZE * (colours - 1 - planes[p] % colours);
            for (int row = 0, i = 0; row < area.height; row++) {
                place(at, y, (long) area.y + row);
                for (int column = 0; column < area.width; column++) {
                    place(at, x, (long) area.x + column);
                    values[p][i++] = at.get() instanceof RealType<?> real
                            ? real.getRealFloat()
                            : (float) ((((ARGBType) at.get()).get() >> shift) & 0xff);
                }
            }
        }
        return values;
    }

    private void place(RandomAccess<?> at, int dimension, long index) {
        if (dimension >= 0) {
            at.setPosition(image.min(dimension) + index, dimension);
        }
    }
}
