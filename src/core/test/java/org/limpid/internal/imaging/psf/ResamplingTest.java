package org.limpid.internal.imaging.psf;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;

import org.apache.commons.math3.special.Erf;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.limpid.internal.grid.Grid;
import org.limpid.internal.grid.Shape;

class ResamplingTest {
    /** A Gaussian that lies off the centre, gathered by pixels and sampled by slices of the given side. */
    private static Grid gaussian(Shape shape, double side) {
        Grid grid = Grid.of(shape, (x, y, z) -> {
            int i = x - shape.nx() / 2;
            int j = y - shape.ny() / 2;
            int k = z - shape.nz() / 2;
            return Erf.erf(((i - 0.5) * side - 0.7) / 3, ((i + 0.5) * side - 0.7) / 3)
                    * Erf.erf((j - 0.5) * side / 3, (j + 0.5) * side / 3)
                    * Math.exp(-Math.pow((k * side + 0.4) / 3.5, 2));
        });
        grid.rescale(7 / grid.sum(), 0);
        return grid;
    }

    @ParameterizedTest
    @CsvSource({"25, 2", "24, 2", "25, 0.5", "24, 0.5", "24, 1.3", "25, 0.77", "26, 3"})
    void itGivesWhatTheOtherVoxelsWouldHaveRecorded(int size, double ratio) {
        Grid result = Resampling.resampled(gaussian(new Shape(size, size + 1, size), 1), ratio, ratio, ratio);
        Grid expected = gaussian(result.shape(), ratio);
        assertThat(result.sum()).isCloseTo(7, withinPercentage(1e-3));
        assertThat(result.min()).isGreaterThan(-1e-12f);
        double worst = Grid.of(result.shape(), (x, y, z) -> Math.abs(result.get(x, y, z) - expected.get(x, y, z)))
                .max();
        assertThat(worst).isLessThan(0.01 * expected.max());
    }

    @Test
    void aSingleVoxelStaysAtTheCentre() {
        Grid point = new Grid(new Shape(4, 5, 6));
        point.set(2, 2, 3, 1);
        Grid coarse = Resampling.resampled(point, 2.5, 2.5, 2.5);
        Shape shape = coarse.shape();
        assertThat(coarse.get(shape.nx() / 2, shape.ny() / 2, shape.nz() / 2)).isCloseTo(1, within(1e-6f));
    }
}
