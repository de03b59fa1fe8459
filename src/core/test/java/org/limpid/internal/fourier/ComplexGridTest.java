package org.limpid.internal.fourier;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.util.Random;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.limpid.internal.grid.Grid;
import org.limpid.internal.grid.Shape;
import org.limpid.testing.Serial;

class ComplexGridTest {
    @ParameterizedTest
    @CsvSource({"12,10,9", "15,16,1", "5,3,4"})
    void agreesWithAnotherTransformAndInvertsItself(int nx, int ny, int nz) {
        Random random = new Random(1);
        Shape circle = new Shape(nx, ny, nz);
        Grid samples = Grid.of(circle, (x, y, z) -> random.nextGaussian());
        Spectrum expected = new Spectrum(samples, circle);
        ComplexGrid actual = ComplexGrid.spectrum(samples, new int[Shape.AXES], circle, Serial.workers());
        for (int r = 0; r < circle.rows(); r++) {
            for (int x = 0; x < nx; x++) {
                assertThat((double) actual.re().row(r)[x]).isCloseTo(expected.real(x, r), within(1e-4));
                assertThat((double) actual.im().row(r)[x]).isCloseTo(expected.imaginary(x, r), within(1e-4));
            }
        }
        actual.inverse(Serial.workers());
        actual.re().rescale(1.0 / (double) circle.count(), 0);
        for (int r = 0; r < circle.rows(); r++) {
            assertThat(actual.re().row(r)).containsExactly(samples.row(r), within(1e-5f));
        }
    }
}
