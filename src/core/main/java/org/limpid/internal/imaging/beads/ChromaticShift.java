package org.limpid.internal.imaging.beads;

import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;
import org.apache.commons.math3.stat.descriptive.DescriptiveStatistics;
import org.limpid.internal.grid.Shape;
import org.limpid.internal.imaging.psf.Widths;

/**
 * How far the beads of one channel lie from the same beads in another, in samples along x, y and z.
 *
 * @param deviation the standard one among the beads
 */
public record ChromaticShift(List<Double> mean, List<Double> deviation, int beads) {
    // In widths of the PSF: how far apart the images of one bead may lie, and how far two beads may disagree.
    private static final double FURTHEST = 5;
    private static final double AGREEING = 0.5;

    /** Empty unless at least half of the beads of either channel agree on a shift. */
    public static Optional<ChromaticShift> between(BeadAverage.Measured reference, BeadAverage.Measured other) {
        double[] widths = IntStream.range(0, Shape.AXES)
                .mapToDouble(axis -> Widths.of(reference.psf(), axis))
                .map(width -> width > 1 ? width : 1)
                .toArray();
        List<double[]> from = centres(reference);
        List<double[]> to = centres(other);
        List<double[]> pairs = from.stream()
                .flatMap(one -> to.stream().map(two -> difference(two, one)))
                .filter(shift -> length(shift, widths) < FURTHEST)
                .sorted(Comparator.comparingDouble(shift -> length(shift, widths)))
                .toList();
        return pairs.stream()
                .map(shift -> pairs.stream()
                        .filter(pair -> length(difference(pair, shift), widths) < AGREEING)
                        .toList())
                .max(Comparator.comparingInt(List::size))
                .filter(agreeing -> 2 * agreeing.size() >= Math.min(from.size(), to.size()))
                .map(ChromaticShift::of);
    }

    private static ChromaticShift of(List<double[]> shifts) {
        List<DescriptiveStatistics> axes = IntStream.range(0, Shape.AXES)
                .mapToObj(axis -> new DescriptiveStatistics(
                        shifts.stream().mapToDouble(shift -> shift[axis]).toArray()))
                .toList();
        return new ChromaticShift(
                axes.stream().map(DescriptiveStatistics::getMean).toList(),
                axes.stream().map(DescriptiveStatistics::getStandardDeviation).toList(),
                shifts.size());
    }

    private static List<double[]> centres(BeadAverage.Measured measured) {
        return measured.objects().stream()
                .filter(bead -> bead.flaw().isEmpty())
                .map(bead -> bead.centre().stream().mapToDouble(at -> at).toArray())
                .toList();
    }

    private static double[] difference(double[] a, double[] b) {
        return IntStream.range(0, Shape.AXES)
                .mapToDouble(axis -> a[axis] - b[axis])
                .toArray();
    }

    private static double length(double[] shift, double[] widths) {
        return Math.sqrt(IntStream.range(0, Shape.AXES)
                .mapToDouble(axis -> Math.pow(shift[axis] / widths[axis], 2))
                .sum());
    }
}
