package org.limpid.internal.simulate;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.limpid.internal.grid.Grid;
import org.limpid.internal.grid.Shape;
import org.limpid.testing.Grids;

class ComparisonTest {
    private static final Shape SHAPE = new Shape(37, 29, 2);

    private final Grid reference = Grid.of(SHAPE, (x, y, z) -> 100 + 60 * Math.sin(0.4 * x + z) * Math.cos(0.3 * y));
    private final Grid image =
            Grid.of(SHAPE, (x, y, z) -> 0.9 * reference.get(x, y, z) + (7 * x + 13 * y + 5 * z) % 17 * 3);

    /** SSIM is that of scikit-image 0.19.3 with gaussian_weights=True, sigma=1.5 and use_sample_covariance=False. */
    @Test
    void figuresMatchScikitImage() {
        assertThat(compare(Grids.slice(image, 0), Grids.slice(reference, 0), 255)
                        .ssim())
                .isCloseTo(0.7538906070, within(1e-8));
        Comparison whole = compare(image, reference, 255);
        assertThat(whole.ssim()).isCloseTo((0.7538906070 + 0.7565556584) / 2, within(1e-8));
        assertThat(whole.psnr()).isCloseTo(21.902567687, within(1e-7));
        assertThat(whole.relativeError()).isCloseTo(0.1951041884, within(1e-8));
    }

    @ParameterizedTest
    @ValueSource(strings = {"1", "2x2", "30", "1x30", "4x12x3", "20x20"})
    void flatImagesMatchClosedForms(String size) {
        Shape shape = Grids.shape(size);
        Comparison comparison = compare(Grid.filled(shape, 60), Grid.filled(shape, 50), 100);
        assertThat(comparison.relativeError()).isCloseTo(0.2, within(1e-12));
        assertThat(comparison.psnr()).isCloseTo(20, within(1e-12));
        assertThat(comparison.isnr(1000.0 * shape.count())).isCloseTo(10, within(1e-12));
        assertThat(comparison.ssim()).isCloseTo((2 * 60 * 50 + 1.0) / (60 * 60 + 50 * 50 + 1), within(1e-10));
    }

    @Test
    void volumesAddUpLikeOneStack() {
        Comparison parts = compare(Grids.slice(image, 0), Grids.slice(reference, 0), 255);
        parts.add(Grids.slice(image, 1), Grids.slice(reference, 1));
        Comparison whole = compare(image, reference, 255);
        assertThat(figures(parts)).containsExactly(figures(whole), within(1e-12));
    }

    @Test
    void equalImagesArePerfect() {
        Comparison comparison = compare(reference, reference, 255);
        assertThat(comparison.relativeError()).isZero();
        assertThat(comparison.psnr()).isEqualTo(Double.POSITIVE_INFINITY);
        assertThat(comparison.isnr(0)).isZero();
        assertThat(comparison.ssim()).isCloseTo(1, within(1e-12));
    }

    /** The range of a flat reference is 0. */
    @ParameterizedTest
    @ValueSource(doubles = {0, 7})
    void equalFlatImagesArePerfectWithoutARange(double level) {
        Comparison comparison = compare(Grid.filled(SHAPE, level), Grid.filled(SHAPE, level), 0);
        assertThat(comparison.psnr()).isEqualTo(Double.POSITIVE_INFINITY);
        assertThat(comparison.ssim()).isCloseTo(1, within(1e-12));
    }

    private static double[] figures(Comparison comparison) {
        return new double[] {comparison.relativeError(), comparison.psnr(), comparison.isnr(1e6), comparison.ssim()};
    }

    private static Comparison compare(Grid image, Grid reference, double peak) {
        Comparison comparison = new Comparison(peak);
        comparison.add(image, reference);
        return comparison;
    }
}
