package org.limpid.internal.operator;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.util.Arrays;
import java.util.List;
import org.apache.commons.math3.linear.SingularValueDecomposition;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.EnumSource;
import org.limpid.internal.grid.Grid;
import org.limpid.internal.grid.Shape;
import org.limpid.testing.Dense;
import org.limpid.testing.Grids;
import org.limpid.testing.Serial;

class StructureTest {
    @Test
    void theClassesOfExample14AreThePapersSixMatrices() {
        // The printed values are those of a width of 4, though the text says 2.
        List<Grid> modes = modes(Grids.gaussian(Grids.shape("5x5"), 4));
        assertThat(modes.stream().mapToDouble(Grid::max).toArray())
                .containsExactly(new double[] {0.0452, 0.0438, 0.0425, 0.0399, 0.0387, 0.0352}, within(1e-4));
        assertThat(modes.stream().map(mode -> mode.countFrom(1e-6f))).containsExactly(1L, 4L, 4L, 4L, 8L, 4L);
    }

    @Test
    void onlyTheSymmetriesThatThePsfHasJoinItsEntries() {
        Shape shape = Grids.shape("3x3");
        assertThat(modes(Grids.of(shape, 1, 2, 1, 4, 8, 4, 1, 2, 1))).hasSize(4);
        assertThat(modes(Grids.of(shape, 3, 0, 0, 0, 8, 0, 0, 0, 3))).hasSize(2);
        assertThat(modes(Grids.of(shape, 9, 1, 6, 4, 8, 2, 3, 7, 5))).hasSize(9);
        assertThat(modes(Grids.gaussian(Grids.shape("3x3x3"), 1))).hasSize(6);
    }

    @ParameterizedTest
    @CsvSource({"1, 1", "7, 4", "6x6, 10", "41x41, 231", "33x33x21, 1683"})
    void theModesAreFewAndAddUpToThePsf(String size, int count) {
        Grid psf = Grids.gaussian(Grids.shape(size), 4);
        SymmetryClasses classes = new SymmetryClasses(psf);
        Structure structure = classes.structure();
        assertThat(classes.count()).isEqualTo(count);
        assertThat(structure.size()).isEqualTo(Math.min(count, SymmetryClasses.MOST_MODES));
        double[] ones = new double[structure.size()];
        Arrays.fill(ones, 1);
        Grids.assertIdentical(structure.with(ones), Grids.map(psf, value -> 2 * value));
    }

    @ParameterizedTest
    @EnumSource(Extension.class)
    void theNormIsNeverTooSmallAndIsExactWhereItSaysSo(Extension extension) {
        Shape image = Grids.shape("7x6");
        Grid even = Grids.gaussian(Grids.shape("3x3"), 1);
        for (Grid psf : List.of(even, Grids.of(even.shape(), .9, 0, 0, 0, .1, 0, 0, 0, 0))) {
            Structure structure = new SymmetryClasses(psf).structure();
            StructuredBlur blurs = new StructuredBlur(image, structure, extension, Serial.workers());
            for (double error : new double[] {0.4, -3}) {
                double[] y = {0, error};
                double norm = new SingularValueDecomposition(Dense.blur(image, structure.with(y), extension)).getNorm();
                boolean exact = extension == Extension.PERIODIC
                        || (extension == Extension.REFLEXIVE && psf.equals(even) && error > 0);
                assertThat(blurs.squaredNorm(y) / (norm * norm)).isBetween(1 - 1e-5, exact ? 1 + 1e-5 : 5);
            }
        }
    }

    @Test
    void theDomainStaysWhenTheRimOfThePsfGoesOut() {
        Structure structure = new SymmetryClasses(Grids.gaussian(Grids.shape("3x3"), 1)).structure();
        StructuredBlur blurs = new StructuredBlur(Grids.shape("7x6"), structure, Extension.UNKNOWN, Serial.workers());
        assertThat(blurs.at(new double[] {0, -1, -1}).domain()).isEqualTo(Grids.shape("9x8"));
        assertThat(blurs.mode(0).domain()).isEqualTo(Grids.shape("9x8"));
    }

    @Test
    void aLopsidedSupportKeepsTheFieldOfViewInPlace() {
        Grid psf = Grids.of(Grids.shape("4x3"), 0, 0, 0, 0, 2, 1, 5, 0, 0, 0, 3, 0);
        Grid image = Grids.random(Grids.shape("7x6"), 0, 1, 1);
        StructuredBlur blurs = new StructuredBlur(
                image.shape(), new SymmetryClasses(psf).structure(), Extension.UNKNOWN, Serial.workers());
        Grids.assertIdentical(blurs.mode(0).fieldOfView(blurs.extended(image)), image);
    }

    private static List<Grid> modes(Grid psf) {
        return new SymmetryClasses(psf)
                .structure().modes().stream().map(Structure.Mode::grid).toList();
    }
}
