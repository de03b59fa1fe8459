package org.limpid.internal.fourier;

import static org.limpid.testing.Grids.assertClose;

import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.limpid.internal.grid.Grid;
import org.limpid.internal.operator.Extension;
import org.limpid.testing.Grids;
import org.limpid.testing.PlainBlur;

class ReferenceConvolutionTest {
    @ParameterizedTest
    @CsvSource({
        "1, 1",
        "13, 4",
        "1x13, 1x5",
        "1x1x9, 1x1x4",
        "11x8, 4x5",
        "1x1, 7x6",
        "7x6x5, 3x4x2",
        "6x5x4, 3x3",
        "5x1x4, 2x1x3"
    })
    void matchesDirectSums(String size, String taps) {
        PlainBlur plain =
                new PlainBlur(Grids.shape(size), Grids.random(Grids.shape(taps), -1, 1, 1), Extension.UNKNOWN);
        Grid scene = Grids.random(plain.domain(), -1, 1, 2);
        assertClose(ReferenceConvolution.valid(scene, plain.psf()), plain.apply(scene), 2e-7);
    }
}
