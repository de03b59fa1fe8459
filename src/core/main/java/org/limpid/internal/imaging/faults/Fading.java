package org.limpid.internal.imaging.faults;

import java.util.ArrayList;
import java.util.List;
import java.util.stream.IntStream;
import org.limpid.internal.grid.Grid;
import org.limpid.internal.grid.Rows;
import org.limpid.internal.grid.Shape;
import org.limpid.internal.grid.Source;
import org.limpid.internal.grid.Workers;
import org.limpid.internal.operator.Blur;
import org.limpid.internal.operator.Extension;

/**
 * Finds bleaching in a widefield stack. The slices' sums do not tell it: in a small field they change by as much with the light
 * that leaves it. So a coarsely binned stack is restored under three rates of fading. At the wrong rate, no specimen without
 * negative values explains the data, and the misfit rises.
 */
final class Fading {
    /** The bins along each axis of the image, and the most along the PSF. */
    private static final Shape BINS = new Shape(16, 16, 20);

    private static final int PSF_BINS = 24;
    private static final int FEWEST_BINS = 8;

    /** A short run favours the rate that makes the stack flattest, so it only tells whether a long one is worth its time. */
    private static final int SHORT = 100;

    private static final int LONG = 600;

    /** How many times larger the misfit must be without fading. Sound simulated stacks reach 1.05, even under a wrong PSF. */
    private static final double EVIDENCE = 1.25;

    /** Between the rates that are tried, as the logarithm of the last slice's exposure over the first's. */
    private static final double STEP = -0.3;

    private static final int MOST_STEPS = 8;

    /** A smaller misfit, of about 0.2% of the light, comes as easily from an error in the level of darkness. */
    private static final double LEAST_GAIN = 5e-6;

    private final Grid data;
    private final Grid mask;
    private final Grid psf;

    private Fading(Source volume, Grid psf, double dark, Shape bin) {
        Shape bins = Shape.of(axis -> volume.shape().size(axis) / bin.size(axis));
        data = new Grid(bins);
        mask = new Grid(bins);
        for (int z = 0; z < bins.nz() * bin.nz(); z++) {
            int slice = z / bin.nz();
            Slices.eachRow(volume, z, (row, y) -> {
                for (int x = 0; x < bins.nx() * bin.nx() && y < bins.ny() * bin.ny(); x++) {
                    if (!Float.isNaN(row[x])) {
                        data.row(y / bin.ny(), slice)[x / bin.nx()] += (float) (row[x] - dark);
                        mask.row(y / bin.ny(), slice)[x / bin.nx()]++;
                    }
                }
            });
        }
        for (int r = 0; r < bins.rows(); r++) {
            for (int x = 0; x < bins.nx(); x++) {
                boolean full = mask.row(r)[x] > 0.8 * (double) bin.count();
                data.row(r)[x] = full ? Math.max(0, data.row(r)[x] / mask.row(r)[x]) : 0;
                mask.row(r)[x] = full ? 1 : 0;
            }
        }
        data.rescale(1 / data.mean(), 0);
        this.psf = binned(psf, bin);
    }

    /** The logarithm of the last slice's exposure over the first's; 0 without clear evidence. A suspect stack gets the long runs at once. */
    static double rate(Source volume, Grid psf, double dark, boolean suspect, Workers workers) {
        Shape shape = volume.shape();
        Shape bin = Shape.of(axis -> Math.max(
                axis == 2 ? 1 : (psf.shape().size(axis) - 1) / PSF_BINS + 1,
                (shape.size(axis) + BINS.size(axis) / 2) / BINS.size(axis)));
        if (IntStream.range(0, Shape.AXES).anyMatch(axis -> shape.size(axis) < FEWEST_BINS * bin.size(axis))) {
            return 0;
        }
        Fading fading = new Fading(volume, psf, dark, bin);
        if (!suspect) {
            List<Double> first = workers.map(List.of(0.0, STEP), rate -> fading.misfit(rate, SHORT));
            if (first.get(0) < first.get(1) + LEAST_GAIN) {
                return 0;
            }
        }
        List<Double> misfits = new ArrayList<>();
        int best = -1;
        do {
            best++;
            if (misfits.size() < best + 2) {
                misfits.addAll(workers.map(
                        List.of(misfits.size(), misfits.size() + 1), steps -> fading.misfit(steps * STEP, LONG)));
            }
        } while (misfits.get(best + 1) < misfits.get(best) && best < MOST_STEPS);
        if (best == 0
                || best == MOST_STEPS
                || misfits.get(0) < Math.max(EVIDENCE * misfits.get(best), misfits.get(best) + LEAST_GAIN)) {
            return 0;
        }
        double before = misfits.get(best - 1);
        double after = misfits.get(best + 1);
        return STEP * (best + (before - after) / (2 * (before - 2 * misfits.get(best) + after)));
    }

    /** From a bin of the specimen to a bin of the image, which shares each voxel of the PSF between two bins along each axis. */
    private static Grid binned(Grid psf, Shape bin) {
        Shape shape = psf.shape();
        Shape size = Shape.of(axis -> 2 * ((shape.size(axis) / 2 + bin.size(axis) - 1) / bin.size(axis)) + 1);
        Grid rows = new Grid(new Shape(shape.nx(), size.ny(), size.nz()));
        for (int r = 0; r < shape.rows(); r++) {
            for (int z = 0; z < size.nz(); z++) {
                float deep = share(r / shape.ny() - shape.nz() / 2, z - size.nz() / 2, bin.nz());
                for (int y = 0; y < size.ny() && deep > 0; y++) {
                    float both = deep * share(r % shape.ny() - shape.ny() / 2, y - size.ny() / 2, bin.ny());
                    if (both > 0) {
                        Rows.combine(rows.row(y, z), rows.row(y, z), both, psf.row(r));
                    }
                }
            }
        }
        Grid result = Grid.of(
                size,
                (x, y, z) -> IntStream.range(0, shape.nx())
                        .mapToDouble(i -> share(i - shape.nx() / 2, x - size.nx() / 2, bin.nx()) * rows.get(i, y, z))
                        .sum());
        result.rescale(1 / result.sum(), 0);
        return result;
    }

    /** Both places are counted from the centre. */
    private static float share(int voxel, int bin, int width) {
        return Math.max(0, width - Math.abs(voxel - bin * width));
    }

    /** Pearson's chi-squared after Richardson-Lucy iterations with Nesterov's extrapolation, relative to the light. */
    private double misfit(double rate, int iterations) {
        try (Workers one = new Workers(1)) {
            return misfit(new Blur(data.shape(), psf, Extension.UNKNOWN, one), rate, iterations);
        }
    }

    private double misfit(Blur blur, double rate, int iterations) {
        Grid reach = new Grid(blur.domain());
        blur.applyAdjoint(mask, reach);
        float seen = 1e-4f * reach.max();
        reach.replace(light -> light > seen ? 1 / light : 0);
        int slices = data.shape().nz();
        Grid steady = Grid.of(
                data.shape(), (x, y, z) -> data.get(x, y, z) * StrictMath.exp(-rate * ((z + 0.5) / slices - 0.5)));
        Grid last = Grid.filled(blur.domain(), 1);
        Grid ahead = last.copy();
        Grid ratios = new Grid(data.shape());
        Grid update = new Grid(blur.domain());
        double misfit = 0;
        for (int i = 1; i <= iterations; i++) {
            blur.apply(ahead, ratios);
            misfit = compare(steady, ratios);
            blur.applyAdjoint(ratios, update);
            float momentum = i / (i + 3f);
            for (int r = 0; r < update.shape().rows(); r++) {
                step(ahead.row(r), last.row(r), update.row(r), reach.row(r), momentum);
            }
        }
        return misfit / steady.sum();
    }

    /** Replaces a prediction by the data's ratio to it, and returns its misfit. */
    private double compare(Grid steady, Grid predicted) {
        double misfit = 0;
        for (int r = 0; r < steady.shape().rows(); r++) {
            for (int x = 0; x < steady.shape().nx(); x++) {
                float mean = Math.max(predicted.row(r)[x], 1e-4f);
                misfit += mask.row(r)[x] * Math.pow(steady.row(r)[x] - mean, 2) / mean;
                predicted.row(r)[x] = steady.row(r)[x] / mean;
            }
        }
        return misfit;
    }

    /** The extrapolation is by a factor, so that nothing turns negative. */
    private static void step(float[] ahead, float[] last, float[] update, float[] perReach, float momentum) {
        for (int x = 0; x < ahead.length; x++) {
            float next = Math.max(1e-12f, ahead[x] * update[x] * perReach[x]);
            ahead[x] = next * (1 + momentum * (Math.min(2, next / last[x]) - 1));
            last[x] = next;
        }
    }
}
