package org.limpid.internal.grid;

import java.util.Arrays;
import net.imglib2.Dimensions;
import net.imglib2.FinalDimensions;
import net.imglib2.RandomAccess;
import net.imglib2.RandomAccessibleInterval;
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
        Shape shape = shape(image);
        if (image instanceof PlanarImg<?, ?> planar
                && planar.firstElement().getClass() == FloatType.class
                && planar.getPlane(0) instanceof FloatArray) {
            return Grid.ofPlanes(shape, z -> ((FloatArray) planar.getPlane(z)).getCurrentStorageArray());
        }
        Grid grid = new Grid(shape);
        RandomAccess<? extends RealType<?>> access = image.randomAccess();
        for (int r = 0; r < shape.rows(); r++) {
            access.setPosition(image.minAsLongArray());
            for (int axis = 1; axis < Math.min(Shape.AXES, image.numDimensions()); axis++) {
                access.move(axis == 1 ? r % shape.ny() : r / shape.ny(), axis);
            }
            float[] row = grid.row(r);
            for (int x = 0; x < row.length; x++) {
                if (x > 0) {
                    access.fwd(0);
                }
                row[x] = access.get().getRealFloat();
            }
        }
        return grid;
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
