package org.limpid.internal.learned;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.io.InputStream;
import java.nio.charset.StandardCharsets;
import java.util.Arrays;
import java.util.List;
import java.util.function.UnaryOperator;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.limpid.internal.grid.Grid;
import org.limpid.internal.grid.Shape;
import org.limpid.internal.grid.Workers;
import org.limpid.testing.Grids;

class NetworkTest {
    private static final Workers TWO = new Workers(2);

    /** The file holds what PyTorch made of the same planes, with the same weights. */
    @ParameterizedTest
    @CsvSource({"DENOISER, 2, denoiser.txt", "PRIOR, 6, prior.txt"})
    void itComputesWhatWasTrained(Network network, int inputs, String file) throws IOException {
        try (InputStream stream = NetworkTest.class.getResourceAsStream(file)) {
            double[] expected = Arrays.stream(new String(stream.readAllBytes(), StandardCharsets.UTF_8)
                            .strip()
                            .split("\\s+"))
                    .mapToDouble(Double::parseDouble)
                    .toArray();
            Grids.assertClose(network.apply(planes(inputs, new Shape(24, 16, 1)), 1, TWO, done -> {}), expected, 1e-3);
        }
    }

    @Test
    void bothTakeLessThanHalfAMegabyte() throws IOException {
        int bytes = 0;
        for (String file : List.of("denoiser.weights", "prior.weights")) {
            try (InputStream stream = Network.class.getResourceAsStream(file)) {
                bytes += stream.readAllBytes().length;
            }
        }
        assertThat(bytes).isLessThan(500_000);
    }

    @Test
    void inAllOrientationsItPrefersNone() {
        List<Grid> planes = planes(2, new Shape(40, 24, 1));
        UnaryOperator<Grid> turned = plane -> Grid.of(new Shape(24, 40, 1), (x, y, z) -> plane.get(y, 23 - x, 0));
        Grids.assertClose(
                Network.DENOISER.apply(planes.stream().map(turned).toList(), 8, TWO, done -> {}),
                turned.apply(Network.DENOISER.apply(planes, 8, TWO, done -> {})),
                1e-4);
    }

    @Test
    void itsTilesLeaveNoSeam() {
        Shape wide = new Shape(701, 21, 1);
        List<Grid> planes = List.of(Grids.random(wide, -2, 2, 1), Grid.filled(wide, 1));
        Shape part = new Shape(256, 21, 1);
        Grid whole = Network.DENOISER.apply(planes, 1, TWO, done -> {});
        Grid seamless = Network.DENOISER.apply(
                planes.stream()
                        .map(plane -> plane.crop(new int[] {384, 0, 0}, part))
                        .toList(),
                1,
                new Workers(1),
                done -> {});
        Shape middle = new Shape(128, 21, 1);
        Grids.assertClose(whole.crop(new int[] {448, 0, 0}, middle), seamless.centred(middle), 0.01);
    }

    @ParameterizedTest
    @CsvSource({"23x17x2, 1.5", "5x1, 8"})
    void aLocalMeanIsThatUnderAGaussianWithinTheSlice(String size, double sigma) {
        Grid values = Grids.random(Grids.shape(size), 0, 1, 2);
        Grid expected = Grid.of(values.shape(), (x, y, z) -> {
            Grid bell = Grid.of(
                    values.shape(),
                    (u, v, w) -> w == z ? Math.exp(-Math.pow(Math.hypot(u - x, v - y) / sigma, 2) / 2) : 0);
            return Grids.dot(bell, values) / bell.sum();
        });
        Grids.assertClose(LocalMean.of(values, sigma, TWO), expected, 1e-3);
    }

    private static List<Grid> planes(int count, Shape shape) {
        return IntStream.range(0, count)
                .mapToObj(plane -> Grid.of(shape, (x, y, z) -> Math.sin(x * x / 7.0 + y * (plane + 1) + x * y / 5.0)))
                .toList();
    }
}
