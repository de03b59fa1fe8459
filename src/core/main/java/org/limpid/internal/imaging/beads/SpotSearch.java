package org.limpid.internal.imaging.beads;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import org.apache.commons.math3.stat.StatUtils;
import org.limpid.internal.grid.Grid;
import org.limpid.internal.grid.Quantiles;
import org.limpid.internal.grid.Shape;
import org.limpid.internal.imaging.psf.LineFilters;

/** Finds the bright objects in an image that is mostly background. */
final class SpotSearch {
    /** The least height of a spot in the smoothed image, in standard deviations of its noise. */
    private static final double CLEAR = 8;

    /** The least height of a spot beside the brightest. */
    private static final double FAINTEST = 0.02;

    private static final int MOST_PEAKS = 20_000;
    private static final int SAMPLES = 200_000;

    private SpotSearch() {}

    /** A copy without each slice's level of background, and without pixels that tower over their neighbours as no light can. */
    static Grid levelled(Grid given) {
        Grid raw = steadied(given);
        double[] level = levelAndSpread(raw);
        Shape shape = raw.shape();
        return Grid.of(shape, (x, y, z) -> {
            double value = raw.get(x, y, z) - level[0];
            if (value <= 6 * level[1]) {
                return value;
            }
            double around = 0;
            for (int side = -1; side <= 1; side += 2) {
                around += raw.get(neighbour(x, side, shape.nx()), y, z) + raw.get(x, neighbour(y, side, shape.ny()), z);
            }
            around = around / 4 - level[0];
            return around < 0.1 * value ? around : value;
        });
    }

    /** Less the mean of each slice's middle half, which unlike a median does not jump by whole photons. */
    private static Grid steadied(Grid raw) {
        Shape plane = new Shape(raw.shape().nx(), raw.shape().ny(), 1);
        double[] levels = new double[raw.shape().nz()];
        Arrays.setAll(levels, z -> {
            double[] values = sample(raw.crop(new int[] {0, 0, z}, plane));
            Arrays.sort(values);
            return StatUtils.mean(values, values.length / 4, (values.length + 1) / 2);
        });
        return Grid.of(raw.shape(), (x, y, z) -> raw.get(x, y, z) - levels[z]);
    }

    /** The spots, brightest first, after smoothing by the given standard deviations. They are at least two quanta high. */
    static List<Spot> find(Grid levelled, double[] sigmas, double quantum) {
        Grid smooth = LineFilters.smoothed(levelled, sigmas);
        double[] level = levelAndSpread(smooth);
        smooth.rescale(1, -level[0]);
        double floor = Math.max(Math.max(CLEAR * level[1], 2 * quantum), FAINTEST * smooth.max());
        Shape shape = smooth.shape();
        List<int[]> peaks = new ArrayList<>();
        for (int r = 0; r < shape.rows(); r++) {
            for (int x = 0; x < shape.nx(); x++) {
                if (smooth.row(r)[x] > floor && isPeak(smooth, x, r % shape.ny(), r / shape.ny())) {
                    peaks.add(new int[] {x, r % shape.ny(), r / shape.ny()});
                }
            }
        }
        peaks.sort(Comparator.comparingDouble(peak -> -smooth.get(peak[0], peak[1], peak[2])));
        List<Spot> spots = new ArrayList<>();
        for (int[] peak : peaks.subList(0, Math.min(MOST_PEAKS, peaks.size()))) {
            double value = smooth.get(peak[0], peak[1], peak[2]);
            if (spots.stream().noneMatch(spot -> spot.includes(peak, value))) {
                spots.add(new Spot(smooth, peak));
            }
        }
        return spots;
    }

    private static int neighbour(int i, int side, int size) {
        int next = i + side;
        return next >= 0 && next < size ? next : Math.max(0, Math.min(size - 1, i - side));
    }

    private static boolean isPeak(Grid grid, int x, int y, int z) {
        Shape shape = grid.shape();
        for (int k = Math.max(0, z - 1); k <= Math.min(shape.nz() - 1, z + 1); k++) {
            for (int j = Math.max(0, y - 1); j <= Math.min(shape.ny() - 1, y + 1); j++) {
                for (int i = Math.max(0, x - 1); i <= Math.min(shape.nx() - 1, x + 1); i++) {
                    if (grid.get(i, j, k) > grid.get(x, y, z)) {
                        return false;
                    }
                }
            }
        }
        return true;
    }

    /** The least step between values. Where photons are rare, the quartiles see no noise, but a photon is this high. */
    static double quantum(Grid raw) {
        double[] values = sample(raw);
        Arrays.sort(values);
        double least = values[values.length - 1] - values[0];
        for (int i = 1; i < values.length; i++) {
            least = values[i] > values[i - 1] ? Math.min(least, values[i] - values[i - 1]) : least;
        }
        return least;
    }

    /** The median, and a standard deviation from the quartiles. */
    private static double[] levelAndSpread(Grid grid) {
        double[] values = sample(grid);
        return new double[] {
            Quantiles.median(values), (float) (Quantiles.of(values, 0.75) - Quantiles.of(values, 0.25)) / 1.349
        };
    }

    private static double[] sample(Grid grid) {
        Shape shape = grid.shape();
        // An odd stride does not keep to a few columns of an image whose width is a power of two.
        long stride = (shape.count() / SAMPLES) | 1;
        double[] values = new double[(int) (shape.count() / stride)];
        for (int i = 0; i < values.length; i++) {
            values[i] = grid.row((int) (i * stride / shape.nx()))[(int) (i * stride % shape.nx())];
        }

        return values;
    }
}
