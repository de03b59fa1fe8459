package org.limpid.internal.imaging.faults;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.stream.IntStream;
import org.apache.commons.math3.stat.StatUtils;
import org.apache.commons.math3.util.MathArrays;
import org.limpid.internal.grid.Grid;
import org.limpid.internal.grid.Region;
import org.limpid.internal.grid.Shape;
import org.limpid.internal.grid.Source;
import org.limpid.internal.grid.Whittaker;

/**
 * Offsets of columns (axis 0) or rows, which a sensor's amplifiers add: the same in every slice, or new in each. A single line that
 * is too sharp for the PSF is left out instead.
 *
 * @param offsets for each slice, or one for all; NaN for a line that is left out
 */
record Stripes(int axis, Grid offsets, String note) implements Fault {
    private static final int SHORTEST = 24;

    /** The slices that tell whether there are fixed offsets, and whether there are changing ones. */
    private static final int FOR_FIXED = 32;

    private static final int FOR_CHANGING = 6;

    static Optional<Stripes> find(Source volume, int axis, Resolution resolution, NoiseCurve noise) {
        Shape shape = volume.shape();
        if (Math.min(shape.nx(), shape.ny()) < SHORTEST) {
            return Optional.empty();
        }
        LineProfile all = new LineProfile(volume, axis, Slices.spread(shape.nz(), FOR_FIXED));
        boolean striped = LineProfile.haveOffsets(List.of(all), noise);
        double[] fixed = striped ? all.offsets() : new double[shape.size(axis)];
        if (resolution.psf().isPresent()) {
            double[] means = all.means();
            Grid line = Grid.of(new Shape(means.length, 1, 1), (x, y, z) -> means[x]);
            new SpikeTest(line, noise, resolution.shoulder(axis), all.length())
                    .find(new Region(1, 0, 0, new Shape(means.length - 2, 1, 1)), SpikeTest.threshold(shape.count()))
                    .forEach(spike -> fixed[spike.x()] = Double.NaN);
        }
        Stripes steady = of(axis, List.of(fixed));
        Source rest = steady.appliedTo(volume);
        if (shape.nz() > 1
                && LineProfile.haveOffsets(
                        Arrays.stream(Slices.spread(shape.nz(), FOR_CHANGING))
                                .mapToObj(z -> new LineProfile(rest, axis, z))
                                .toList(),
                        noise)) {
            List<double[]> changing = IntStream.range(0, shape.nz())
                    .mapToObj(z -> changing(rest, axis, z, noise))
                    .toList();
            changing.forEach(own -> Arrays.setAll(own, i -> own[i] + fixed[i]));
            return Optional.of(of(axis, changing));
        }
        return Arrays.stream(fixed).allMatch(offset -> offset == 0) ? Optional.empty() : Optional.of(steady);
    }

    /**
     * The offsets of one slice. Their slow part is lost in the specimen's own profile. So once the rest is gone, it is sought among
     * the pixels that lie in the dark.
     */
    private static double[] changing(Source volume, int axis, int z, NoiseCurve noise) {
        double[] offsets = new LineProfile(volume, axis, z).offsets();
        double[] sums = new double[offsets.length];
        double[] weights = new double[offsets.length];
        Slices.eachRow(of(axis, List.of(offsets)).appliedTo(volume), z, (row, y) -> {
            for (int x = 2; x + 2 < row.length; x++) {
                double around = ((double) row[x - 2] + row[x - 1] + row[x + 1] + row[x + 2]) / 4;
                double weight = Math.pow(noise.typical() / noise.deviation(around), 4);
                if (!Double.isNaN(weight * row[x])) {
                    sums[axis == 0 ? x : y] += weight * row[x];
                    weights[axis == 0 ? x : y] += weight;
                }
            }
        });
        double most = StatUtils.max(weights);
        double[] means = MathArrays.ebeDivide(sums, weights);
        Arrays.setAll(means, i -> means[i] + offsets[i]);
        double[] white = Whittaker.whitePart(means, MathArrays.scale(1 / most, weights));
        Arrays.setAll(white, i -> Double.isNaN(means[i]) ? offsets[i] : white[i]);
        return white;
    }

    private static Stripes of(int axis, List<double[]> offsets) {
        String line = axis == 0 ? "column" : "row";
        double size = Math.sqrt(
                offsets.stream().mapToDouble(Series::meanSquare).average().orElseThrow());
        long lost = Arrays.stream(offsets.get(0)).filter(Double::isNaN).count();
        List<String> sentences = new ArrayList<>();
        if (size > 0) {
            sentences.add(String.format(
                    Locale.ROOT,
                    "The %ss have offsets of about %.2g grey levels%s, which are subtracted.",
                    line,
                    size,
                    offsets.size() > 1 ? " that change from slice to slice" : ""));
        }
        if (lost > 0) {
            sentences.add(
                    "Left out as too sharp to be real: " + lost + " hot or dead " + line + (lost == 1 ? "." : "s."));
        }
        return new Stripes(
                axis,
                Grid.of(new Shape(offsets.get(0).length, offsets.size(), 1), (i, z, none) -> offsets.get(z)[i]),
                String.join(" ", sentences));
    }

    @Override
    public Grid repaired(Source volume, Region region) {
        Grid pixels = volume.read(region);
        Shape size = region.size();
        for (int r = 0; r < size.rows(); r++) {
            float[] own = offsets.row(offsets.shape().ny() == 1 ? 0 : region.z() + r / size.ny());
            float[] row = pixels.row(r);
            for (int x = 0; x < row.length; x++) {
                row[x] -= own[axis == 0 ? region.x() + x : region.y() + r % size.ny()];
            }
        }
        return pixels;
    }
}
