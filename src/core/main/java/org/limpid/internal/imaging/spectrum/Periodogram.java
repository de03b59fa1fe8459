package org.limpid.internal.imaging.spectrum;

import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.IntToDoubleFunction;
import java.util.stream.IntStream;
import org.limpid.internal.fourier.Spectrum;
import org.limpid.internal.grid.Grid;
import org.limpid.internal.grid.Shape;

/**
 * The power of an image in cells of neighbouring frequencies, over the half of them that a real image determines. Each
 * frequency is weighted by its own square, which makes the spectrum of a specimen about level within a cell.
 */
public final class Periodogram {
    /** About this many cells span an axis of a plane, or of a volume. */
    private static final int ACROSS_PLANE = 48;

    private static final int ACROSS_VOLUME = 16;

    /** The share of an axis over which the window rises, at either end. */
    private static final double TAPER = 0.25;

    /** Frequencies within this many samples of zero hold what the window spills of the mean. */
    private static final int SPILL = 3;

    private final Shape shape;

    /** For each frequency that is used: its place in storage order, its cell, and its weight in the cell's mean. */
    private final int[] places;

    private final int[] cellOf;
    private final double[] weights;

    /** For each cell: its mean frequency along each axis, in radians for a sample, and its mean power. */
    private final double[][] centres;

    private final double[] power;
    private final int[] sizes;

    /** Takes crops of one size, with no NaN. */
    public Periodogram(List<Grid> crops) {
        shape = crops.get(0).shape();
        places = IntStream.range(0, (int) shape.count()).filter(this::isUsed).toArray();
        Map<List<Integer>, Integer> numbers = new HashMap<>();
        cellOf = Arrays.stream(places)
                .map(place -> numbers.computeIfAbsent(cell(place), key -> numbers.size()))
                .toArray();
        sizes = new int[numbers.size()];
        Arrays.stream(cellOf).forEach(cell -> sizes[cell]++);
        centres = new double[sizes.length][Shape.AXES];
        weights = new double[places.length];
        for (int i = 0; i < places.length; i++) {
            for (int axis = 0; axis < Shape.AXES; axis++) {
                double frequency = 2 * Math.PI * index(places[i], axis) / shape.size(axis);
                centres[cellOf[i]][axis] += frequency / sizes[cellOf[i]];
                weights[i] += frequency * frequency / sizes[cellOf[i]];
            }
        }
        double[] sum = new double[places.length];
        for (Grid crop : crops) {
            Spectrum spectrum = new Spectrum(windowed(crop), shape);
            Arrays.setAll(sum, i -> sum[i] + spectrum.power(places[i] % shape.nx(), places[i] / shape.nx()));
        }
        power = means(i -> sum[i] / crops.size());
    }

    int cells() {
        return power.length;
    }

    /** For white noise of variance 1, it is the mean weight of the cell. */
    double power(int cell) {
        return power[cell];
    }

    double[] centre(int cell) {
        return centres[cell].clone();
    }

    int size(int cell) {
        return sizes[cell];
    }

    /** A kernel's transform at each frequency: the real parts, and the imaginary ones. */
    float[][] transfer(Grid kernel) {
        Spectrum spectrum = new Spectrum(kernel, shape);
        float[][] parts = new float[2][places.length];
        for (int i = 0; i < places.length; i++) {
            parts[0][i] = (float) spectrum.real(places[i] % shape.nx(), places[i] / shape.nx());
            parts[1][i] = (float) spectrum.imaginary(places[i] % shape.nx(), places[i] / shape.nx());
        }
        return parts;
    }

    /** The weighted mean in each cell of a value for each frequency. */
    double[] means(IntToDoubleFunction values) {
        double[] means = new double[sizes.length];
        for (int i = 0; i < places.length; i++) {
            means[cellOf[i]] += weights[i] * values.applyAsDouble(i);
        }
        return means;
    }

    /** The same for the real part of a times the conjugate of b, which are transforms. */
    double[] meanProducts(float[][] a, float[][] b) {
        double[] means = new double[sizes.length];
        for (int i = 0; i < places.length; i++) {
            means[cellOf[i]] += weights[i] * (a[0][i] * b[0][i] + a[1][i] * b[1][i]);
        }
        return means;
    }

    private boolean isUsed(int place) {
        int distance = IntStream.range(0, Shape.AXES)
                .map(axis -> Math.abs(index(place, axis)))
                .max()
                .orElseThrow();
        return index(place, 0) >= 0 && distance > SPILL;
    }

    private List<Integer> cell(int place) {
        int across = shape.nz() > 1 ? ACROSS_VOLUME : ACROSS_PLANE;
        return IntStream.range(0, Shape.AXES)
                .mapToObj(axis -> {
                    int side = Math.max(3, (shape.size(axis) + across - 1) / across);
                    return Math.floorDiv(index(place, axis) + side / 2, side);
                })
                .toList();
    }

    /** The signed number of cycles along an axis. */
    private int index(int place, int axis) {
        int n = shape.size(axis);
        int position = (axis == 0 ? place : axis == 1 ? place / shape.nx() : place / shape.nx() / shape.ny()) % n;
        return position > n / 2 ? position - n : position;
    }

    /** Without its mean, and faded out towards the edges, which would otherwise add power at every frequency. */
    private Grid windowed(Grid crop) {
        double mean = crop.mean();
        double[][] windows = {window(shape.nx(), TAPER), window(shape.ny(), TAPER), window(shape.nz(), TAPER)};
        return Grid.of(shape, (x, y, z) -> (crop.get(x, y, z) - mean) * windows[0][x] * windows[1][y] * windows[2][z]);
    }

    /** Tukey's window, of norm 1, which rises over a share of its length at either end. */
    public static double[] window(int n, double taper) {
        double[] window = new double[n];
        Arrays.setAll(window, i -> {
            double inward = Math.min(i + 0.5, n - i - 0.5) / (taper * n);
            return 1 - StrictMath.cos(Math.PI * Math.min(1, inward));
        });
        double norm = Math.sqrt(Arrays.stream(window).map(v -> v * v).sum());
        return Arrays.stream(window).map(v -> v / norm).toArray();
    }
}
