package org.limpid.internal.fourier;

import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.limpid.testing.Grids.assertClose;
import static org.limpid.testing.Grids.assertIdentical;

import java.util.Arrays;
import java.util.stream.IntStream;
import org.jtransforms.fft.DoubleFFT_1D;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;
import org.junit.jupiter.params.provider.ValueSource;
import org.limpid.internal.grid.Grid;
import org.limpid.internal.grid.Shape;
import org.limpid.testing.Grids;

/** The transforms across rows, and so every butterfly, against JTransforms column by column. */
class TransformsTest {
    private static final int COLUMNS = 19;

    static IntStream lengths() {
        return IntStream.concat(
                IntStream.rangeClosed(1, 50).filter(Sizes::isSmooth), IntStream.of(64, 81, 125, 360, 1024));
    }

    @ParameterizedTest
    @MethodSource("lengths")
    void complexTransformMatchesJTransforms(int length) {
        Grid re = Grids.random(new Shape(COLUMNS, length, 1), -1, 1, 1);
        Grid im = Grids.random(re.shape(), -1, 1, 2);
        ComplexLine line = new ComplexLine(new RowFft(length), rows(re.copy()), rows(im.copy()));
        line.forward(COLUMNS);
        double[][] expected = spectra(re, im);
        assertClose(interleaved(line.spectrumRe, line.spectrumIm), part(expected, length, 1), 1e-6);
    }

    @ParameterizedTest
    @MethodSource("lengths")
    void realTransformGivesTwiceTheSpectrumAndComesBack(int half) {
        int length = 2 * half;
        Grid signal = Grids.random(new Shape(COLUMNS, length, 1), -1, 1, 3);
        RealFft.Line line = new RealFft(length).new Line(COLUMNS);
        for (int y = 0; y < length; y++) {
            System.arraycopy(signal.row(y), 0, line.in[y], 0, COLUMNS);
        }
        line.forward(COLUMNS);
        double[][] expected = spectra(signal, new Grid(signal.shape()));
        assertClose(interleaved(line.spectrumRe, line.spectrumIm), part(expected, half + 1, 2), 1e-6);
        line.inverse(COLUMNS);
        assertClose(Grid.of(signal.shape(), (x, y, z) -> line.out[y][x] / (2 * length)), signal, 2e-6);
    }

    @Test
    void aLengthWithALargerPrimeIsRefused() {
        assertThatThrownBy(() -> new RowFft(14)).hasMessage("14 has a prime factor above 5");
    }

    @ParameterizedTest
    @ValueSource(ints = {1, 7, 8, 9, 27})
    void transposeTurnsRowsIntoColumns(int rows) {
        Grid source = Grids.random(new Shape(COLUMNS, 2 + rows, 1), 1, 2, 4);
        Grid target = new Grid(new Shape(rows + 1, 3 + COLUMNS, 1));
        Transpose.copy(rows(source), 2, rows(target), 3, rows, COLUMNS);
        assertIdentical(
                target, Grid.of(target.shape(), (x, y, z) -> x < rows && y >= 3 ? source.get(y - 3, x + 2, 0) : 0));
    }

    private static float[][] rows(Grid grid) {
        return IntStream.range(0, grid.shape().rows()).mapToObj(grid::row).toArray(float[][]::new);
    }

    /** For each column, its frequencies as pairs of a real and an imaginary part. */
    private static double[][] spectra(Grid re, Grid im) {
        int length = re.shape().ny();
        DoubleFFT_1D fft = new DoubleFFT_1D(length);
        double[][] spectra = new double[COLUMNS][2 * length];
        for (int column = 0; column < COLUMNS; column++) {
            int x = column;
            Arrays.setAll(spectra[x], i -> (i % 2 == 0 ? re : im).get(x, i / 2, 0));
            fft.complexForward(spectra[x]);
        }
        return spectra;
    }

    private static Grid part(double[][] spectra, int frequencies, double factor) {
        return Grid.of(new Shape(COLUMNS, 2 * frequencies, 1), (x, y, z) -> factor * spectra[x][y]);
    }

    private static Grid interleaved(float[][] re, float[][] im) {
        return Grid.of(new Shape(COLUMNS, 2 * re.length, 1), (x, y, z) -> (y % 2 == 0 ? re : im)[y / 2][x]);
    }
}
