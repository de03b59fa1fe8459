package org.limpid.internal.operator;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.util.Random;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.limpid.internal.grid.Grid;
import org.limpid.internal.grid.Shape;
import org.limpid.internal.grid.Workers;

class BinningTest {
    private static final Workers WORKERS = new Workers(1);
    private static final Binning BINNING = new Binning(WORKERS);

    @Test
    void aBinHoldsTheMeanOfItsPixelsThatCount() {
        Grid fine = Grid.of(new Shape(5, 3, 2), (x, y, z) -> x + 10 * y + 100 * z);
        fine.set(0, 0, 0, Double.NaN);
        fine.set(4, 2, 0, Double.NaN);
        Grid means = BINNING.means(fine);
        assertThat(means.shape()).isEqualTo(new Shape(3, 2, 2));
        assertThat(means.row(0, 0)).containsExactly(22f / 3, 7.5f, 9);
        assertThat(means.row(1, 0)).containsExactly(20.5f, 22.5f, Float.NaN);
        assertThat(means.row(1, 1)).containsExactly(120.5f, 122.5f, 124);
    }

    @ParameterizedTest
    @CsvSource({"1, 1", "2, 3", "8, 7", "9, 6"})
    void aPsfKeepsItsLight(int width, int height) {
        Grid psf = Grid.of(new Shape(width, height, 3), (x, y, z) -> 1 + x * y + z);
        assertThat(Binning.psf(psf).sum()).isCloseTo(psf.sum(), within(1e-6 * psf.sum()));
    }

    /** The PSF is lopsided, and has an empty rim, so that nothing of it is folded in. */
    @ParameterizedTest
    @CsvSource({"UNKNOWN, 13, 12", "UNKNOWN, 14, 15", "PERIODIC, 13, 12"})
    void theCoarseBlurIsEnlargingBlurringAndBinning(Extension extension, int width, int height) {
        Random random = new Random(1);
        Grid psf = Grid.of(
                new Shape(width, height, 3),
                (x, y, z) -> Math.abs(x - width / 2) < 4 && Math.abs(y - height / 2 - 1) < 3 ? random.nextDouble() : 0);
        Blur fine = new Blur(new Shape(40, 32, 4), psf, extension, WORKERS);
        Blur coarse = new Blur(new Shape(20, 16, 4), Binning.psf(psf), extension, WORKERS);
        Grid unknowns = Grid.of(coarse.domain(), (x, y, z) -> random.nextDouble());
        Grid direct = new Grid(coarse.range());
        coarse.apply(unknowns, direct);
        Grid blurred = new Grid(fine.range());
        fine.apply(coarse.nodes().unbinned().carry(unknowns, fine.nodes(), BINNING.workers()), blurred);
        // Interpolation does not wrap round a periodic edge.
        int rim = extension == Extension.UNKNOWN ? 0 : 3;
        Grid gap = BINNING.means(blurred)
                .plus(-1, direct)
                .crop(new int[] {rim, rim, 0}, new Shape(20 - 2 * rim, 16 - 2 * rim, 4));
        assertThat(Math.max(gap.max(), -gap.min())).isLessThan(1e-5f * direct.max());
    }
}
