package org.limpid.internal.grid;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.stream.DoubleStream;
import org.junit.jupiter.api.Test;

class QuantilesTest {
    @Test
    void aQuantileIsOneOfTheValues() {
        assertThat(Quantiles.median(DoubleStream.of(9, 1, 5))).isEqualTo(5);
        assertThat(Quantiles.median(DoubleStream.of(9, 1, 5, 2))).isEqualTo(5);
        assertThat(DoubleStream.of(0, 0.25, 0.74, 1).map(share -> Quantiles.of(new double[] {4, 3, 2, 1}, share)))
                .containsExactly(1.0, 2.0, 3.0, 4.0);
        assertThat(Quantiles.median(new double[0])).isZero();
    }
}
