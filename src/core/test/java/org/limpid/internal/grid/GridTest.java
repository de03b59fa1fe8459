package org.limpid.internal.grid;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.limpid.testing.Grids.assertIdentical;

import net.imglib2.img.Img;
import net.imglib2.type.numeric.real.FloatType;
import net.imglib2.view.Views;
import org.junit.jupiter.api.Test;
import org.limpid.testing.Grids;

class GridTest {
    private static final Shape SHAPE = new Shape(5, 4, 3);

    private final Grid digits = Grid.of(SHAPE, (x, y, z) -> x + 10 * y + 100 * z);

    @Test
    void cropCopiesABox() {
        Grid part = digits.crop(new int[] {3, 1, 2}, new Shape(2, 2, 1));
        assertThat(Grids.values(part)).containsExactly(213, 214, 223, 224);
        part.fill(0);
        assertThat(digits.get(3, 1, 2)).isEqualTo(213);
    }

    @Test
    void statisticsMatchClosedForms() {
        digits.rescale(2, -1);
        assertThat(digits.mean()).isEqualTo(2 * (2 + 15 + 100) - 1);
        assertThat(digits.sum()).isEqualTo(60 * 233);
    }

    @Test
    void extremesIgnoreNaN() {
        Grid grid = Grids.of(new Shape(4, 1, 1), Double.NaN, -3, -2, Double.NaN);
        assertThat(grid.min()).isEqualTo(-3);
        assertThat(grid.max()).isEqualTo(-2);
    }

    @Test
    void imagesKeepEverySampleInPlace() {
        Img<FloatType> image = Images.toImage(digits);
        assertThat(image.dimensionsAsLongArray()).containsExactly(5, 4, 3);
        assertThat(image.getAt(4, 1, 2).get()).isEqualTo(214);
        assertIdentical(Images.toGrid(Views.translate(image, -7, 3, 11)), digits);
    }

    @Test
    void anEmptyShapeIsRefused() {
        assertThatThrownBy(() -> new Shape(3, 0, 1))
                .isInstanceOf(IllegalArgumentException.class)
                .hasMessageContaining("3x0x1");
    }
}
