package org.limpid.internal.imaging.psf;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class BesselTest {
    @ParameterizedTest
    @ValueSource(doubles = {0, 1e-9, 1e-5, 0.3, 2.4, 11, 24.99, 25, 80, 12_345})
    void itIsBesselsIntegral(double x) {
        int steps = 20_000;
        for (int order = 0; order < 3; order++) {
            double sum = 0;
            for (int i = 0; i < steps; i++) {
                double t = Math.PI * (i + 0.5) / steps;
                sum += Math.cos(order * t - x * Math.sin(t));
            }
            assertThat(Bessel.firstFour(x)[order]).isCloseTo(sum / steps, within(1e-8));
        }
    }
}
