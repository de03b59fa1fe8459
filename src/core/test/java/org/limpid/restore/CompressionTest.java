package org.limpid.restore;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.withinPercentage;

import java.util.List;
import java.util.stream.DoubleStream;
import net.imglib2.img.Img;
import net.imglib2.type.numeric.real.FloatType;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;
import org.junit.jupiter.params.provider.ValueSource;
import org.limpid.internal.grid.Grid;
import org.limpid.internal.grid.Images;
import org.limpid.internal.grid.Norms;
import org.limpid.internal.grid.Shape;
import org.limpid.testing.Grids;

class CompressionTest {
    private static final Grid SCENE = scene("48x40");

    @ParameterizedTest
    @EnumSource(names = {"VMILAN", "IPIANO"})
    void chosenPixelsBeatARegularGridOfAsManyByFar(MaskSolver solver) {
        CompressedImage result =
                compress(Compression.builder().density(1.0 / 16).solver(solver), SCENE);
        Grid back = Images.toGrid(Compression.decompress(result.bytes()));
        Grids.assertIdentical(back, Images.toGrid(result.restoration().image()));
        assertThat(result.density())
                .isBetween(0.055, 0.0625)
                .isEqualTo(Images.toGrid(result.mask()).mean());
        assertThat(result.meanSquaredError()).isCloseTo(error(back), withinPercentage(1e-6));
        Grid regular = Grid.of(SCENE.shape(), (x, y, z) -> x % 4 == 2 && y % 4 == 2 ? SCENE.get(x, y, z) : Double.NaN);
        Grid filled = Images.toGrid(
                Inpainting.builder().build().inpaint(Images.toImage(regular)).image());
        assertThat(error(back)).isLessThan(0.1 * error(filled));
    }

    @Test
    void aHigherWeightKeepsFewerPixels() {
        double[] densities = DoubleStream.of(1000, 0.1, 0.003, 1e-4, 1e-12)
                .map(weight -> compress(Compression.builder().weight(weight).iterations(200), SCENE)
                        .density())
                .toArray();
        assertThat(densities).isSorted().doesNotHaveDuplicates();
        assertThat(densities[0]).isLessThan(0.005);
    }

    @ParameterizedTest
    @ValueSource(doubles = {0x1p-100, 0x1p100})
    void theErrorScalesWithTheImage(double factor) {
        double usual = compress(Compression.builder(), SCENE).meanSquaredError();
        double scaled = compress(Compression.builder(), Grids.map(SCENE, value -> factor * value))
                .meanSquaredError();
        assertThat(scaled / factor / factor).isCloseTo(usual, withinPercentage(1e-6));
    }

    @Test
    void aPlaneIsRebuiltAlikeWhateverCameBefore() {
        Grid stack = Grids.random(Grids.shape("21x17x3"), 0, 255, 1);
        Shape plane = Grids.shape("21x17");
        int[] last = {0, 0, 2};
        Compression.Builder settings = Compression.builder().iterations(10);
        Grids.assertIdentical(
                Images.toGrid(Compression.decompress(compress(settings, stack).bytes()))
                        .crop(last, plane),
                Images.toGrid(Compression.decompress(
                        compress(settings, stack.crop(last, plane)).bytes())));
    }

    @Test
    void theBytesDoNotDependOnTheThreads() {
        Grid image = scene("150x140");
        assertThat(compress(Compression.builder().iterations(20).threads(1), image)
                        .bytes())
                .isEqualTo(compress(Compression.builder().iterations(20), image).bytes());
    }

    @Test
    void sixteenBitsComeBackExactlyAtFullDensity() {
        Grid noise = Grids.map(Grids.random(Grids.shape("21x17x2"), 0, 65535, 1), Math::rint);
        Img<FloatType> back = Compression.decompress(
                compress(Compression.builder().density(1), noise).bytes());
        assertThat(back.dimensionsAsLongArray()).containsExactly(21, 17, 2);
        Grids.assertIdentical(Images.toGrid(back), noise);
    }

    @ParameterizedTest
    @ValueSource(strings = {"1", "2", "1x5", "2x2", "3x3x3", "200"})
    void tinyAndFlatImagesStayWithinTheirValues(String size) {
        Grid flat = Grid.filled(Grids.shape(size), -3.25);
        Grid rough = Grids.random(flat.shape(), 10, 11, 1);
        for (Compression.Builder settings :
                List.of(Compression.builder(), Compression.builder().weight(0.01))) {
            assertThat(compress(settings, flat).meanSquaredError()).isZero();
            assertThat(compress(settings, rough).meanSquaredError()).isLessThan(0.25);
        }
    }

    @Test
    void whatCannotWorkIsRefused() {
        assertThatThrownBy(() -> Compression.builder().density(5)).hasMessageContaining("0.05 is 5%");
        assertThatThrownBy(() -> Compression.builder().density(0.1).weight(1).build())
                .hasMessageContaining("only one");
        assertThatThrownBy(() -> compress(Compression.builder(), Grids.point(SCENE.shape(), Double.NaN)))
                .hasMessageContaining("inpaint");
        assertThatThrownBy(() -> Compression.decompress(new byte[50]))
                .isInstanceOf(BadInputException.class)
                .hasMessageContaining("not an .lpd file");
    }

    @ParameterizedTest
    @ValueSource(strings = {"40", "40x31", "33x21x12"})
    void inpaintingRestoresAHarmonicImageAndTouchesNothingElse(String size) {
        Shape shape = Grids.shape(size);
        // Slices are twice as far apart as pixels, so the second differences of the last two terms cancel.
        int deep = shape.nz() > 1 ? 1 : 0;
        Grid truth = Grid.of(shape, (x, y, z) -> 1000 + 3 * x + x * y + deep * (x * x - 4 * z * z));
        Grid mask = Grid.of(
                shape,
                (x, y, z) -> x > 5 && x < 25 && Math.abs(y - shape.ny() / 2) < 8 && Math.abs(z - shape.nz() / 2) < 4
                        ? 0
                        : 1);
        Grid broken = Grid.of(shape, (x, y, z) -> mask.get(x, y, z) > 0 ? truth.get(x, y, z) : 1e9);
        broken.set(30, shape.ny() / 2, shape.nz() / 2, Double.NaN);
        broken.set(0, 0, 0, 1e30);
        Grid filled = Images.toGrid(Inpainting.builder()
                .mask(Images.toImage(mask))
                .voxelSize(1, 1, 2)
                .build()
                .inpaint(Images.toImage(broken))
                .image());
        assertThat(filled.get(0, 0, 0)).isEqualTo(1e30f);
        filled.set(0, 0, 0, truth.get(0, 0, 0));
        Grids.assertClose(filled, truth, 1e-5);
    }

    @Test
    void oneKnownPixelFillsAllAndNoneIsRefused() {
        Grid grid = Grid.filled(Grids.shape("70x50x3"), Double.NaN);
        Inpainting inpainting = Inpainting.builder().build();
        assertThatThrownBy(() -> inpainting.inpaint(Images.toImage(grid))).isInstanceOf(BadInputException.class);
        grid.set(3, 4, 0, 7);
        Grids.assertIdentical(
                Images.toGrid(inpainting.inpaint(Images.toImage(grid)).image()), Grid.filled(grid.shape(), 7));
    }

    private static Grid scene(String size) {
        return Grid.of(
                Grids.shape(size),
                (x, y, z) -> 20 * Math.sin(x / 9.0) + 80 / (1 + Math.exp(Math.hypot(x - 20, y - 18) - 9)));
    }

    private static CompressedImage compress(Compression.Builder settings, Grid image) {
        return settings.build().compress(Images.toImage(image));
    }

    private static double error(Grid result) {
        return Norms.squaredDistance(result, SCENE) / (double) SCENE.shape().count();
    }
}
