package org.limpid.internal.imaging.faults;

import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.function.DoubleUnaryOperator;
import java.util.stream.IntStream;
import org.apache.commons.math3.stat.StatUtils;
import org.apache.commons.math3.transform.DftNormalization;
import org.apache.commons.math3.transform.FastFourierTransformer;
import org.apache.commons.math3.transform.TransformType;
import org.limpid.internal.grid.Grid;
import org.limpid.internal.grid.Region;
import org.limpid.internal.grid.Shape;
import org.limpid.internal.grid.Source;

/**
 * Electrical interference: a wave along the rows, with an amplitude and a phase for each row. These are a steady wave along y, and
 * the Wiener estimate of what jitters about it. The frequencies next to the ripple's show what the specimen and the noise add.
 *
 * @param amplitudes the real parts of each slice in one row, and then the imaginary parts in the next
 */
record Ripple(double kx, double ky, Grid amplitudes) implements Fault {
    /** The frequencies that stand for the specimen, in cycles for each row away from the ripple's. */
    private static final int[] BESIDE = {-5, -3, 3, 5};

    /** Takes the frequency along x, and the one along y to within {@code slack}. */
    static Ripple fit(Source volume, double kx, double ky, double slack, boolean jitter) {
        Shape shape = volume.shape();
        Grid amplitudes = new Grid(new Shape(shape.ny(), 2, shape.nz()));
        for (int z = 0; z < shape.nz(); z++) {
            RowWaves waves = new RowWaves(shape, kx);
            double cycle = 2 * Math.PI / shape.nx();
            List<RowWaves> beside = Arrays.stream(BESIDE)
                    .mapToDouble(cycles -> kx + cycles * cycle)
                    .filter(k -> jitter && kx > 0 && kx < Math.PI && k > cycle && k < Math.PI)
                    .mapToObj(k -> new RowWaves(shape, k))
                    .toList();
            Slices.eachRow(volume, z, (row, y) -> {
                waves.measure(row, y);
                beside.forEach(other -> other.measure(row, y));
            });
            takeSteadyWave(waves, ky, slack, amplitudes.row(0, z), amplitudes.row(1, z));
            if (!beside.isEmpty()) {
                addJitter(waves, beside, amplitudes.row(0, z), amplitudes.row(1, z));
            }
        }
        return new Ripple(kx, ky, amplitudes);
    }

    /** The place of a function's maximum near a guess, on a grid of the given step, and then on finer ones. */
    static double peak(DoubleUnaryOperator function, double guess, double slack, double step) {
        double best = guess;
        double most = function.applyAsDouble(guess);
        int reach = (int) Math.ceil(slack / step);
        for (double spacing = step; spacing > step / 100; spacing /= 3) {
            double centre = best;
            for (int i = -reach; i <= reach; i++) {
                double value = i == 0 ? most : function.applyAsDouble(centre + i * spacing);
                if (value > most) {
                    most = value;
                    best = centre + i * spacing;
                }
            }
            reach = 1;
        }
        return best;
    }

    /** Moves it from the waves to the amplitudes. */
    private static void takeSteadyWave(RowWaves waves, double guess, double slack, float[] real, float[] imaginary) {
        double ky = waves.isReal() && (guess == 0 || Math.abs(guess) == Math.PI)
                ? guess
                : peak(k -> StatUtils.sumSq(waves.amplitude(k)), guess, slack, Math.PI / real.length);
        double[] amplitude = waves.amplitude(ky);
        for (int y = 0; y < real.length; y++) {
            real[y] = (float) (amplitude[0] * StrictMath.cos(ky * y) - amplitude[1] * StrictMath.sin(ky * y));
            imaginary[y] = (float) (amplitude[0] * StrictMath.sin(ky * y) + amplitude[1] * StrictMath.cos(ky * y));
            waves.real[y] -= real[y];
            waves.imaginary[y] -= imaginary[y];
        }
    }

    private static void addJitter(RowWaves waves, List<RowWaves> beside, float[] real, float[] imaginary) {
        double[] power = waves.power();
        double[] other = new double[power.length];
        for (RowWaves near : beside) {
            double[] own = near.power();
            Arrays.setAll(other, k -> other[k] + own[k] / beside.size());
        }
        double median = StatUtils.percentile(other, 50);
        double white = IntStream.range(0, power.length)
                .filter(k -> other[k] <= median)
                .mapToDouble(k -> power[k] - other[k])
                .average()
                .orElseThrow();
        double[][] parts = waves.spectrum();
        for (int k = 0; k < power.length; k++) {
            // A phase that drifts slowly gives a broad peak, and no white floor.
            double jitter = Math.max(white, power[k] > 4 * other[k] ? power[k] - other[k] : 0);
            double gain = jitter > 0 ? jitter / (jitter + other[k]) : 0;
            parts[0][k] *= gain;
            parts[1][k] *= gain;
        }
        FastFourierTransformer.transformInPlace(parts, DftNormalization.STANDARD, TransformType.INVERSE);
        for (int y = 0; y < real.length; y++) {
            real[y] += (float) parts[0][y];
            imaginary[y] += (float) parts[1][y];
        }
    }

    /** The ripple alone. */
    Grid wave(Region region) {
        double[] cosines = new double[region.size().nx()];
        double[] sines = new double[cosines.length];
        Arrays.setAll(cosines, x -> StrictMath.cos(kx * (region.x() + x)));
        Arrays.setAll(sines, x -> StrictMath.sin(kx * (region.x() + x)));
        return Grid.of(
                region.size(),
                (x, y, z) -> amplitudes.get(region.y() + y, 0, region.z() + z) * cosines[x]
                        - amplitudes.get(region.y() + y, 1, region.z() + z) * sines[x]);
    }

    /** In grey levels. */
    double amplitude() {
        return Math.sqrt(
                2 * Series.meanSquare(Slices.values(List.of(amplitudes)).toArray()));
    }

    @Override
    public Grid repaired(Source volume, Region region) {
        return volume.read(region).plus(-1, wave(region));
    }

    @Override
    public String note() {
        return String.format(
                Locale.ROOT,
                "A ripple of %.2g grey levels, with a period of %.1f %s, is subtracted. It is usually electrical interference.",
                amplitude(),
                2 * Math.PI / Math.abs(kx > 0 ? kx : ky),
                kx > 0 ? "pixels along x" : "rows");
    }
}
