package org.limpid.restore;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.withinPercentage;
import static org.limpid.testing.Grids.assertIdentical;
import static org.limpid.testing.Runs.PSF;
import static org.limpid.testing.Runs.cells;
import static org.limpid.testing.Runs.defaults;
import static org.limpid.testing.Runs.restore;
import static org.limpid.testing.Runs.result;

import java.util.List;
import net.imglib2.Cursor;
import net.imglib2.RandomAccessibleInterval;
import net.imglib2.img.Img;
import net.imglib2.img.array.ArrayImgs;
import net.imglib2.img.cell.CellImgFactory;
import net.imglib2.type.NativeType;
import net.imglib2.type.numeric.RealType;
import net.imglib2.type.numeric.integer.LongType;
import net.imglib2.type.numeric.integer.ShortType;
import net.imglib2.type.numeric.integer.Unsigned12BitType;
import net.imglib2.type.numeric.integer.UnsignedByteType;
import net.imglib2.type.numeric.integer.UnsignedIntType;
import net.imglib2.type.numeric.integer.UnsignedShortType;
import net.imglib2.type.numeric.real.DoubleType;
import net.imglib2.type.numeric.real.FloatType;
import net.imglib2.view.Views;
import org.junit.jupiter.api.Test;
import org.limpid.internal.grid.Grid;
import org.limpid.internal.grid.Images;
import org.limpid.internal.grid.Shape;
import org.limpid.testing.Grids;

/** The images that a caller may pass: any real type, storage, position and number of axes. */
class ImageKindsTest {
    private final Grid counts = cells().image();
    private final Deconvolution deconvolution = defaults().iterations(20).build();
    private final Img<FloatType> psf = Images.toImage(PSF);

    @Test
    void everyPixelTypeGivesTheSameFloats() {
        Grid expected = result(deconvolution.restore(Images.toImage(counts), psf));
        List<RandomAccessibleInterval<? extends RealType<?>>> images = List.of(
                as(new UnsignedByteType(), counts),
                as(new Unsigned12BitType(), counts),
                as(new UnsignedShortType(), counts),
                as(new ShortType(), counts),
                as(new UnsignedIntType(), counts),
                as(new LongType(), counts),
                as(new DoubleType(), counts));
        assertThat(counts.max()).isBetween(128f, 254f);
        assertThat(expected.max()).isGreaterThan(255);
        for (RandomAccessibleInterval<? extends RealType<?>> image : images) {
            assertIdentical(result(deconvolution.restore(image, psf)), expected);
        }
    }

    @Test
    void aSixteenBitImageMayRestoreToMoreThanItsTypeHolds() {
        Shape shape = new Shape(31, 31, 1);
        Grid spot = Grids.map(Grids.bell(shape, 2.5, 15, 15, 0), value -> Math.rint(60_000 * value));
        Grid restored = result(defaults().build().restore(as(new UnsignedShortType(), spot), psf));
        // Variances subtract, and the light is kept.
        assertThat((double) restored.max())
                .isCloseTo(60_000 * 2.5 * 2.5 / (2.5 * 2.5 - 1.5 * 1.5), withinPercentage(3));
    }

    @Test
    void thePositionsOfImagePsfAndMaskDoNotMatter() {
        Img<FloatType> image = Images.toImage(counts);
        Img<FloatType> mask = Images.toImage(Grid.of(counts.shape(), (x, y, z) -> x == 7 || y == 9 ? 0 : 1));
        Restoration moved = defaults()
                .iterations(20)
                .mask(Views.translate(mask, 3, 3, 3))
                .build()
                .restore(Views.translate(image, -20, 1000, 5), Views.translate(psf, -6, -6, -1));
        assertThat(moved.image().minAsLongArray()).containsOnly(0);
        assertIdentical(result(moved), restore(defaults().iterations(20).mask(mask), counts, PSF));
    }

    @Test
    void theResultHasTheAxesOfTheImage() {
        Img<FloatType> image = Images.toImage(counts);
        RandomAccessibleInterval<FloatType> plane = Views.hyperSlice(image, 2, 0);
        Grid expected = result(deconvolution.restore(image, psf));
        for (RandomAccessibleInterval<FloatType> view : List.of(plane, Views.addDimension(image, 4, 4))) {
            Restoration restoration = deconvolution.restore(view, psf);
            assertThat(restoration.image().dimensionsAsLongArray()).isEqualTo(view.dimensionsAsLongArray());
            assertIdentical(result(restoration), expected);
        }
        Restoration line =
                deconvolution.restore(Views.hyperSlice(plane, 1, 5), ArrayImgs.floats(new float[] {1, 2, 1}, 3));
        assertThat(line.image().dimensionsAsLongArray()).containsExactly(48);
        assertIdentical(
                result(line),
                restore(
                        defaults().iterations(20),
                        counts.crop(new int[] {0, 5, 0}, new Shape(48, 1, 1)),
                        Grids.of(new Shape(3, 1, 1), 1, 2, 1)));
    }

    @Test
    void inputsAreNotChangedEvenWhereTheyNeedCleaning() {
        counts.set(3, 4, 0, Double.POSITIVE_INFINITY);
        Grid dirty = Grids.map(PSF, tap -> 50 * tap - 1e-3);
        Grid keep = Grid.of(counts.shape(), (x, y, z) -> x % 9);
        List<Grid> before = List.of(counts, dirty, keep);
        List<Img<FloatType>> inputs = before.stream().map(Images::toImage).toList();
        defaults()
                .iterations(3)
                .offset(2)
                .gain(3)
                .recenter(true)
                .mask(inputs.get(2))
                .build()
                .restore(inputs.get(0), inputs.get(1));
        for (int i = 0; i < inputs.size(); i++) {
            assertIdentical(Images.toGrid(inputs.get(i)), before.get(i));
        }
    }

    /** A 2D image in cells that do not divide it. */
    private static <T extends RealType<T> & NativeType<T>> Img<T> as(T type, Grid grid) {
        Img<T> image = new CellImgFactory<>(type, 7)
                .create(grid.shape().nx(), grid.shape().ny());
        Cursor<T> cursor = image.localizingCursor();
        while (cursor.hasNext()) {
            cursor.next().setReal(grid.get(cursor.getIntPosition(0), cursor.getIntPosition(1), 0));
        }
        return image;
    }
}
