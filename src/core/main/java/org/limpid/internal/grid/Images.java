package org.limpid.internal.grid;

import java.util.Arrays;
import net.imglib2.Dimensions;
import net.imglib2.FinalDimensions;
import net.imglib2.RandomAccessibleInterval;
import net.imglib2.blocks.PrimitiveBlocks;
import net.imglib2.converter.Converters;
import net.imglib2.img.Img;
import net.imglib2.img.basictypeaccess.array.FloatArray;
import net.imglib2.img.planar.PlanarImg;
import net.imglib2.img.planar.PlanarImgs;
import net.imglib2.type.numeric.RealType;
import net.imglib2.type.numeric.real.FloatType;

/** Copies between grids and ImgLib2 images whose axes beyond the third, if any, have size 1. */
public final class Images {
    private Images() {}

    public static Shape shape(Dimensions image) {
        int[] sizes = new int[Shape.AXES];
        Arrays.setAll(sizes, axis -> axis < image.numDimensions() ? Math.toIntExact(image.dimension(axis)) : 1);
        return Shape.of(sizes);
    }

    public static Dimensions dimensions(Shape shape) {
        return new FinalDimensions(shape.nx(), shape.ny(), shape.nz());
    }

    public static Grid toGrid(RandomAccessibleInterval<? extends RealType<?>> image) {
        return source(image).read(Region.whole(shape(image)));
    }

    /** Reads the image only when it is asked to. */
    public static Source source(RandomAccessibleInterval<? extends RealType<?>> image) {
        return new Source(shape(image), region -> read(image, region));
    }

    private static Grid read(RandomAccessibleInterval<? extends RealType<?>> image, Region region) {
        Shape size = region.size();
        int axes = image.numDimensions();
        PrimitiveBlocks<FloatType> blocks = PrimitiveBlocks.of(floats(image), PrimitiveBlocks.OnFallback.ACCEPT);
        int[] extent = new int[axes];
        Arrays.setAll(extent, axis -> axis < 2 ? size.size(axis) : 1);
        float[] plane = new float[size.nx() * size.ny()];
        return Grid.ofPlanes(size, z -> {
            int[] first = {region.x(), region.y(), region.z() + z};
            long[] corner = new long[axes];
            Arrays.setAll(corner, axis -> image.min(axis) + (axis < Shape.AXES ? first[axis] : 0));
            blocks.copy(corner, plane, extent);
            return plane;
        });
    }

    private static RandomAccessibleInterval<FloatType> floats(RandomAccessibleInterval<? extends RealType<?>> image) {
        return Converters.convert(image, (from, to) -> to.set(from.getRealFloat()), new FloatType());
    }

    /** A 3D image. */
    public static Img<FloatType> toImage(Grid grid) {
        Shape shape = grid.shape();
        return toImage(grid, shape.nx(), shape.ny(), shape.nz());
    }

    /** An image of the given dimensions, which are the grid's but for axes of size 1 at the end. */
    public static Img<FloatType> toImage(Grid grid, long... dimensions) {
        Shape shape = grid.shape();
        PlanarImg<FloatType, FloatArray> image = PlanarImgs.floats(dimensions);
        for (int z = 0; z < shape.nz(); z++) {
            float[] plane = image.getPlane(z).getCurrentStorageArray();
            for (int y = 0; y < shape.ny(); y++) {
                System.arraycopy(grid.row(y, z), 0, plane, y * shape.nx(), shape.nx());
            }
        }
        return image;
    }
}
