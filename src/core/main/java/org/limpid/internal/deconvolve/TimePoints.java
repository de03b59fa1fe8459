package org.limpid.internal.deconvolve;

import java.util.Arrays;
import java.util.List;
import java.util.OptionalDouble;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.limpid.internal.grid.Grid;
import org.limpid.internal.grid.Partition;
import org.limpid.internal.grid.Quantiles;
import org.limpid.internal.grid.Region;
import org.limpid.internal.grid.Shape;
import org.limpid.internal.imaging.Camera;
import org.limpid.internal.imaging.Volume;
import org.limpid.internal.imaging.faults.FaultSurvey;
import org.limpid.internal.imaging.sample.PatchSample;
import org.limpid.internal.imaging.sample.PatchStatistics;
import org.limpid.internal.plan.Settings;
import org.limpid.internal.run.Remarks;
import org.limpid.internal.run.Words;

/** What differs between the time points of a series: whether they have signal, and how dark they are. */
final class TimePoints {
    /** A time point with less than this share of the greatest contrast, squared, does not speak for the series. */
    private static final double FAINT = 0.04;

    /** The side of the squares in which contrast and darkness are measured. */
    private static final int SIDE = 16;

    /** The share of the squares that stand for the darkest parts. */
    private static final double DARKEST = 0.05;

    /** In standard deviations: how far noise reaches below its level. */
    private static final double TAIL = 3;

    private TimePoints() {}

    /** Up to three, spread over those that have signal. */
    static List<Integer> withSignal(List<Volume> series, Remarks remarks) {
        if (series.size() == 1) {
            return List.of(0);
        }
        double[] contrasts = series.stream()
                .mapToDouble(volume -> {
                    remarks.checkCancelled();
                    return squares(volume)
                            .mapToDouble(square -> PatchStatistics.energy(square, Region.whole(square.shape())))
                            .sum();
                })
                .toArray();
        double most = Arrays.stream(contrasts).max().orElseThrow();
        int[] lit = IntStream.range(0, contrasts.length)
                .filter(frame -> !(contrasts[frame] < FAINT * most))
                .toArray();
        return PatchSample.ofSeries(lit.length).mapToObj(i -> lit[i]).toList();
    }

    /**
     * The camera for a time point that may be darker than the background of its series, as under a closed shutter. A result cannot
     * fall below the background, so an estimated one is lowered to the darkest parts.
     */
    static Camera levelled(Camera shared, Volume volume, Settings settings) {
        double darkness = shared.offset() + shared.gain() * shared.background();
        double drop = darkness - darkest(volume).orElse(darkness);
        double deviation = shared.gain() / Math.sqrt(shared.stiffness(Math.max(1, shared.background())));
        if (settings.background().isPresent() || !(drop > 4 * deviation / SIDE)) {
            return shared;
        }
        // Half of the pixels of a dark frame lie below its level, and must still count.
        double level = darkness - drop;
        double offset = settings.offset().orElse(Words.rounded(Math.min(shared.offset(), level - TAIL * deviation)));
        double background = Words.rounded(Math.max(0, (level - offset) / shared.gain()));
        return new Camera(
                shared.noise(),
                shared.gain(),
                offset,
                shared.readNoise(),
                shared.cauchyScale(),
                background,
                settings.baseline().orElse(shared.baseline() + offset + shared.gain() * background - darkness),
                shared.signal(),
                shared.deviation());
    }

    /** The raw level of a volume's darkest parts; empty if it is too small to tell. */
    static OptionalDouble darkest(Volume volume) {
        double[] means = squares(volume)
                .mapToDouble(square -> square.sum() / (double) square.shape().count())
                .filter(Double::isFinite)
                .toArray();
        return means.length == 0 ? OptionalDouble.empty() : OptionalDouble.of(Quantiles.of(means, DARKEST));
    }

    private static Stream<Grid> squares(Volume volume) {
        return FaultSurvey.glimpse(volume).stream().flatMap(plane -> {
            Partition squares = new Partition(plane.shape(), new Shape(SIDE, SIDE, 1));
            return IntStream.range(0, squares.count())
                    .mapToObj(squares::get)
                    .filter(square -> square.size().equals(squares.piece()))
                    .map(square -> plane.crop(square.corner(), square.size()));
        });
    }
}
