package org.limpid.internal.imaging.faults;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.function.ToDoubleFunction;
import java.util.stream.IntStream;
import org.apache.commons.math3.stat.StatUtils;
import org.apache.commons.math3.stat.descriptive.SummaryStatistics;
import org.apache.commons.math3.stat.regression.SimpleRegression;
import org.apache.commons.math3.transform.DftNormalization;
import org.apache.commons.math3.transform.FastFourierTransformer;
import org.apache.commons.math3.transform.TransformType;
import org.limpid.internal.grid.Grid;
import org.limpid.internal.grid.Partition;
import org.limpid.internal.grid.Region;
import org.limpid.internal.grid.Shape;
import org.limpid.internal.grid.Source;

/**
 * Looks for a {@link Ripple} in the power spectrum of a few planes: a sharp peak, or a line along y if each row has a phase of its
 * own. A periodic specimen gives a peak too. But its contrast grows with the brightness, and that of a ripple does not.
 */
final class RippleSearch {
    /** Ripples that are removed from one volume, harmonics included. */
    static final int MOST = 4;

    /** More lines than this are those of a field that repeats, such as a lattice or a tiled test image. */
    private static final int COMB = 3 * MOST;

    private static final int SMALLEST = 32;
    private static final int MOST_PLANES = 4;

    /** A frequency is compared with those so far away to either side, which the window's main lobe does not reach. */
    private static final int NEAR = 3;

    private static final int FAR = 8;

    /** Noise exceeds its surroundings so many times with a chance of about 1e-8 for each frequency. */
    private static final double PEAK = 50;

    /** The same for the mean along a line, in which no one frequency counts for more than {@link #CAP}. */
    private static final double LINE = 4;

    private static final double CAP = 12;

    /** An amplitude below this share of the noise does no harm. */
    private static final double HARMLESS = 0.15;

    /** Of a real pattern, the optics would leave too little below this contrast. */
    private static final double BLURRED_AWAY = 0.002;

    private final int nx;
    private final int ny;
    private final double[][] power;

    private record Candidate(int i, int j, double strength, boolean line) {}

    private RippleSearch(List<Grid> planes) {
        nx = Integer.highestOneBit(planes.get(0).shape().nx());
        ny = Integer.highestOneBit(planes.get(0).shape().ny());
        power = new double[nx / 2 + 1][ny];
        planes.forEach(this::addPower);
    }

    static Optional<Ripple> find(Source volume, List<Grid> sample, Resolution resolution, NoiseCurve noise) {
        if (sample.isEmpty() || Math.min(volume.shape().nx(), volume.shape().ny()) < SMALLEST) {
            return Optional.empty();
        }
        List<Grid> planes = Arrays.stream(Slices.spread(sample.size(), MOST_PLANES))
                .mapToObj(sample::get)
                .toList();
        RippleSearch search = new RippleSearch(planes);
        Shape plane = planes.get(0).shape();
        Shape shape = new Shape(plane.nx(), plane.ny(), planes.size());
        Grid stack = Grid.of(shape, (x, y, z) -> planes.get(z).get(x, y, 0));
        Source crops = Source.of(stack);
        double slack = 2 * Math.PI / search.ny;
        for (Candidate candidate : search.candidates()) {
            double ky = slack * (2 * candidate.j > search.ny ? candidate.j - search.ny : candidate.j);
            double kx = search.frequency(planes, candidate, ky);
            Ripple trial = Ripple.fit(crops, kx, ky, slack, candidate.line);
            if (trial.amplitude() > HARMLESS * noise.typical()
                    && (candidate.line
                            || resolution.contrast(kx, ky) < BLURRED_AWAY
                            || isAdditive(stack, trial, noise))) {
                return Optional.of(Ripple.fit(volume, kx, ky, slack, true));
            }
        }
        return Optional.empty();
    }

    private void addPower(Grid plane) {
        double mean = Slices.values(List.of(plane)).average().orElse(0);
        double[] across = Slices.taper(nx);
        double[] down = Slices.taper(ny);
        double[][][] columns = new double[power.length][2][ny];
        for (int y = 0; y < ny; y++) {
            double[][] row = new double[2][nx];
            for (int x = 0; x < nx; x++) {
                double weight = across[x] * down[y];
                row[0][x] = Float.isNaN(plane.get(x, y, 0)) ? 0 : weight * weight * (plane.get(x, y, 0) - mean);
            }
            FastFourierTransformer.transformInPlace(row, DftNormalization.STANDARD, TransformType.FORWARD);
            for (int i = 0; i < power.length; i++) {
                columns[i][0][y] = row[0][i];
                columns[i][1][y] = row[1][i];
            }
        }
        for (int i = 0; i < power.length; i++) {
            FastFourierTransformer.transformInPlace(columns[i], DftNormalization.STANDARD, TransformType.FORWARD);
            for (int j = 0; j < ny; j++) {
                power[i][j] += columns[i][0][j] * columns[i][0][j] + columns[i][1][j] * columns[i][1][j];
            }
        }
    }

    private double at(int i, int j) {
        int wrapped = Math.floorMod(i, nx);
        return wrapped < power.length
                ? power[wrapped][Math.floorMod(j, ny)]
                : power[nx - wrapped][Math.floorMod(-j, ny)];
    }

    private double around(int i, int j, int di, int dj) {
        double sum = 0;
        for (int step = NEAR; step <= FAR; step++) {
            sum += at(i + step * di, j + step * dj) + at(i - step * di, j - step * dj);
        }
        return sum / (2 * (FAR - NEAR + 1));
    }

    /** The strongest first. */
    private List<Candidate> candidates() {
        List<Candidate> found = new ArrayList<>();
        double[] lines = new double[power.length + 1];
        int[] strongest = new int[power.length];
        for (int i = 0; i < power.length; i++) {
            double most = 0;
            for (int j = 0; j < ny; j++) {
                double ratio = power[i][j] / around(i, j, 1, 0);
                // The specimen's own lines lie at low frequencies.
                lines[i] += 4 * j >= ny && 4 * j < 3 * ny ? Math.min(ratio, CAP) * 2 / ny : 0;
                strongest[i] = ratio > most ? j : strongest[i];
                most = Math.max(most, ratio);
                boolean apart = i >= NEAR || (i == 0 && j > NEAR && 2 * j <= ny);
                if (apart && ratio > PEAK && power[i][j] > PEAK * around(i, j, 0, 1) && isSummit(i, j)) {
                    found.add(new Candidate(i, j, ratio, false));
                }
            }
        }
        double least = LINE + 64.0 / ny;
        int[] teeth = IntStream.range(NEAR, power.length - 1)
                .filter(i -> lines[i] > least / 2 && lines[i] >= Math.max(lines[i - 1], lines[i + 1]))
                .toArray();
        if (teeth.length > COMB) {
            return List.of();
        }
        Arrays.stream(teeth)
                .filter(i -> lines[i] > least)
                .forEach(i -> found.add(new Candidate(i, strongest[i], lines[i], true)));
        return found.stream()
                .sorted(Comparator.comparingDouble(Candidate::strength).reversed())
                .limit(MOST)
                .toList();
    }

    private boolean isSummit(int i, int j) {
        return power[i][j] >= Math.max(Math.max(at(i - 1, j), at(i + 1, j)), Math.max(at(i, j - 1), at(i, j + 1)));
    }

    /** Along x, to a small part of a cycle for each row. */
    private double frequency(List<Grid> planes, Candidate candidate, double ky) {
        double cycle = 2 * Math.PI / nx;
        if (candidate.i == 0 || 2 * candidate.i == nx) {
            return candidate.i == 0 ? 0 : Math.PI;
        }
        ToDoubleFunction<RowWaves> strength = waves -> candidate.line
                ? Series.meanSquare(Series.differences(waves.real, 2))
                        + Series.meanSquare(Series.differences(waves.imaginary, 2))
                : StatUtils.sumSq(waves.amplitude(ky));
        return Ripple.peak(
                kx -> planes.stream()
                        .map(plane -> RowWaves.of(plane, kx))
                        .mapToDouble(strength)
                        .sum(),
                candidate.i * cycle,
                cycle / 2,
                cycle / 4);
    }

    /** Whether the wave's strength in small squares grows with their brightness by clearly less than a real pattern's would. */
    private static boolean isAdditive(Grid stack, Ripple ripple, NoiseCurve noise) {
        Grid wave = ripple.wave(Region.whole(stack.shape()));
        int side = (int) Math.max(12, 4 * Math.PI / Math.hypot(ripple.kx(), ripple.ky()));
        Partition squares = new Partition(stack.shape(), new Shape(side, side, 1));
        SimpleRegression growth = new SimpleRegression();
        SummaryStatistics strengths = new SummaryStatistics();
        SummaryStatistics light = new SummaryStatistics();
        for (int i = 0; i < squares.count(); i++) {
            Region square = squares.get(i);
            double[] own = Slices.values(List.of(stack.crop(square.corner(), square.size())))
                    .toArray();
            if (own.length == squares.piece().count()) {
                double[] pattern = Slices.values(List.of(wave.crop(square.corner(), square.size())))
                        .toArray();
                SimpleRegression strength = new SimpleRegression();
                IntStream.range(0, own.length).forEach(k -> strength.addData(pattern[k], own[k]));
                growth.addData(strength.getIntercept(), strength.getSlope());
                light.addValue(strength.getIntercept() - noise.zero());
                strengths.addValue(strength.getSlope());
            }
        }
        return growth.getN() >= 8
                && (Math.abs(growth.getSlope()) + 2 * growth.getSlopeStdErr()) * light.getMean()
                        < 0.6 * strengths.getMean();
    }
}
