package org.limpid.internal.denoise;

import java.util.ArrayList;
import java.util.List;
import java.util.function.DoubleConsumer;
import java.util.stream.Stream;
import org.limpid.internal.grid.Grid;
import org.limpid.internal.grid.Shape;
import org.limpid.internal.grid.Workers;
import org.limpid.internal.imaging.noise.NoiseSpectrum;
import org.limpid.internal.learned.LocalMean;
import org.limpid.internal.learned.Network;

/**
 * A mean of a time point and its neighbours that shows that time point alone, with less noise. Each neighbour is moved onto it, and
 * counts only where their difference looks like noise. A smooth difference, such as bleaching, is known well enough to be taken out.
 *
 * @param deviations of each pixel of the mean, in units of the noise's size
 */
record TimeMerge(Grid pixels, Grid deviations) {
    /** The grids of the image's size that it holds, besides the neighbours. */
    static final int COPIES = 9;

    /** The sizes, in pixels, of the changes that are looked for. */
    private static final List<Double> SIZES = List.of(1.0, 2.0);

    /** The square of a change, over its variance, that noise seldom reaches: at one place, and as the mean of a region. */
    private static final double AT_ONE_PLACE = 5;

    private static final double IN_A_REGION = 1.8;

    /** That region, over the size of the change. */
    private static final double REGION = 4;

    /** Takes raw volumes. The neighbours are NaN where they show nothing. */
    static TimeMerge of(Grid own, List<Grid> neighbours, NoiseLevel grain, Workers workers, DoubleConsumer progress) {
        Shape shape = own.shape();
        Grid deviations = grain.deviations(own, workers);
        if (neighbours.isEmpty()) {
            return new TimeMerge(own, deviations);
        }
        Grid weights = Grid.filled(shape, 1);
        Grid sum = new Grid(shape);
        for (int i = 0; i < neighbours.size(); i++) {
            int index = i;
            Grid moved = moved(
                    neighbours.get(i),
                    own,
                    deviations,
                    grain,
                    workers,
                    done -> progress.accept((index + done) / neighbours.size()));
            Grid seen = Grid.of(shape, (x, y, z) -> (Float.isNaN(moved.get(x, y, z)) ? own : moved).get(x, y, z));
            Grid other = grain.deviations(seen, workers);
            Grid difference = seen.plus(-1, own);
            Grid scaled = Grid.of(
                    shape,
                    (x, y, z) ->
                            difference.get(x, y, z) / grain.size() / both(deviations.get(x, y, z), other.get(x, y, z)));
            Grid trust =
                    trust(scaled.plus(-1, LocalMean.of(scaled, Network.GROUND, workers)), grain.spectrum(), workers);
            Grid smooth = LocalMean.of(trust.times(difference), Network.GROUND, workers);
            Grid trusted = LocalMean.of(trust, Network.GROUND, workers);
            for (int r = 0; r < shape.rows(); r++) {
                for (int x = 0; x < shape.nx(); x++) {
                    float weight = Float.isNaN(moved.row(r)[x]) ? 0 : trust.row(r)[x];
                    weights.row(r)[x] += weight;
                    sum.row(r)[x] += weight * (difference.row(r)[x] - smooth.row(r)[x] / trusted.row(r)[x]);
                }
            }
        }
        Grid mean = Grid.of(shape, (x, y, z) -> own.get(x, y, z) + sum.get(x, y, z) / weights.get(x, y, z));
        Grid single = grain.deviations(mean, workers);
        return new TimeMerge(mean, Grid.of(shape, (x, y, z) -> single.get(x, y, z) / Math.sqrt(weights.get(x, y, z))));
    }

    private static double both(double one, double other) {
        return Math.sqrt(one * one + other * other);
    }

    /** From 1 down to nearly 0. Takes a difference whose noise has the variance 1. */
    private static Grid trust(Grid difference, NoiseSpectrum spectrum, Workers workers) {
        Grid evidence = new Grid(difference.shape());
        for (double size : SIZES) {
            double variance = spectrum.varianceOfMean(size);
            Grid squares = LocalMean.of(difference, size, workers);
            squares.replace(mean -> mean * mean / variance);
            Grid regional = LocalMean.of(squares, REGION * size, workers);
            regional.replace(square -> Math.max(0, square - IN_A_REGION));
            squares.replace(square -> Math.max(0, square - AT_ONE_PLACE));
            evidence = evidence.plus(1, LocalMean.of(squares, size, workers)).plus(2, regional);
        }
        evidence.replace(value -> 1 / Math.pow(1 + Math.min(value, 1000) / 4, 4));
        return evidence;
    }

    /** Slice by slice. */
    private static Grid moved(
            Grid neighbour, Grid own, Grid deviations, NoiseLevel grain, Workers workers, DoubleConsumer progress) {
        List<Grid> planes = new ArrayList<>();
        double mean = own.mean();
        for (int z = 0; z < own.shape().nz(); z++) {
            progress.accept((double) z / own.shape().nz());
            Grid fixed = own.slices(z, 1).copy();
            Grid moving = neighbour.slices(z, 1).copy();
            Grid variance = deviations.slices(z, 1).copy();
            Stream.of(fixed, moving).forEach(plane -> plane.replace(value -> (value - mean) / grain.size()));
            variance.replace(value -> value * value * grain.spectrum().widening());
            Grid plane = new Motion(workers).aligned(moving, fixed, variance);
            plane.rescale(grain.size(), mean);
            planes.add(plane);
        }
        return Grid.stacked(planes);
    }
}
