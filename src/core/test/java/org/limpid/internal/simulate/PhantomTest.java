package org.limpid.internal.simulate;

import static org.assertj.core.api.Assertions.assertThat;
import static org.limpid.testing.Grids.assertIdentical;

import java.util.List;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;
import org.limpid.internal.grid.Grid;
import org.limpid.internal.grid.Shape;
import org.limpid.testing.Grids;

class PhantomTest {
    @ParameterizedTest
    @EnumSource(Phantom.class)
    void aSeedRepeatsAndAnotherDiffers(Phantom phantom) {
        Shape shape = new Shape(60, 50, 4);
        Grid first = phantom.draw(shape, 2, 1);
        assertIdentical(phantom.draw(shape, 2, 1), first);
        assertThat(Grids.relativeError(phantom.draw(shape, 2, 2), first)).isGreaterThan(0.5);
    }

    @ParameterizedTest
    @EnumSource(Phantom.class)
    void everySizeHoldsLightAndNothingNegative(Phantom phantom) {
        for (String size : List.of("1", "40", "1x40", "8x8", "50x40", "20x20x12")) {
            for (double aspect : new double[] {0.5, 1, 20}) {
                Grid specimen = phantom.draw(Grids.shape(size), aspect, 3);
                assertThat(specimen.min()).isNotNegative();
                assertThat(specimen.sum())
                        .as("%s at aspect %s", size, aspect)
                        .isFinite()
                        .isPositive();
            }
        }
    }
}
