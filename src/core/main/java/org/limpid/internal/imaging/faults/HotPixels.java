package org.limpid.internal.imaging.faults;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.IntStream;
import org.limpid.internal.grid.Grid;
import org.limpid.internal.grid.PixelSet;
import org.limpid.internal.grid.Region;
import org.limpid.internal.grid.Shape;
import org.limpid.internal.grid.Source;
import org.limpid.internal.grid.Workers;

/**
 * Pixels of the sensor that are hot or dead in every slice, and outliers in single slices, such as cosmic rays. A fixed one is
 * sought in the mean of each third of the stack, where far fainter ones show, and must be in all three.
 */
record HotPixels(PixelSet fixed, PixelSet single) implements Fault {
    private static final int PARTS = 3;

    /** So many bands of slices are in memory at once, to be searched side by side. */
    private static final int MOST_HELD = 8;

    /** Spikes that have this shoulder as a rule are real spots, in an image that is sharper than its PSF says. */
    private static final double REAL_SHOULDER = 0.03;

    static Optional<HotPixels> find(Source volume, Resolution resolution, NoiseCurve noise, Workers workers) {
        Shape shape = volume.shape();
        double shoulder = shape.ny() == 1
                ? resolution.shoulder(0)
                : shape.nx() == 1 ? resolution.shoulder(1) : Math.min(resolution.shoulder(0), resolution.shoulder(1));
        HotPixels found = new HotPixels(new PixelSet(new Shape(shape.nx(), shape.ny(), 1)), new PixelSet(shape));
        for (Region band : Slices.bands(shape)) {
            found.search(volume, band, shoulder, noise, workers);
        }
        return found.fixed.size() + found.single.size() == 0 ? Optional.empty() : Optional.of(found);
    }

    private void search(Source volume, Region band, double shoulder, NoiseCurve noise, Workers workers) {
        Shape shape = volume.shape();
        Region wide = Slices.widened(band, 0, SpikeTest.REACH, shape);
        Region inner = band.within(wide);
        double threshold = SpikeTest.threshold(shape.count());
        List<List<SpikeTest.Spike>> slices = new ArrayList<>();
        List<List<SpikeTest.Spike>> parts = new ArrayList<>();
        for (int part = 0; part < PARTS; part++) {
            int to = (part + 1) * shape.nz() / PARTS;
            Grid sum = new Grid(wide.size());
            Grid count = new Grid(wide.size());
            while (slices.size() < to) {
                List<Grid> planes = IntStream.range(
                                slices.size(), Math.min(to, slices.size() + Math.min(workers.threads(), MOST_HELD)))
                        .mapToObj(z -> volume.read(Slices.at(wide, z)))
                        .toList();
                slices.addAll(
                        workers.map(planes, plane -> new SpikeTest(plane, noise, shoulder, 1).find(inner, threshold)));
                planes.forEach(plane -> accumulate(plane, sum, count));
            }
            float most = count.max();
            if (shape.nz() >= PARTS && most > 0) {
                // Means over different slices differ, even without any fault.
                Grid mean = Grid.of(
                        sum.shape(), (x, y, z) -> count.get(x, y, 0) == most ? sum.get(x, y, 0) / most : Double.NaN);
                parts.add(new SpikeTest(mean, noise, shoulder, most)
                        .find(inner, parts.isEmpty() ? threshold : threshold / 2));
            }
        }
        BitSet always = inAtLeast(parts, Math.max(2, parts.size()), shape.nx());
        always.or(inAtLeast(slices, Math.max(2, shape.nz() / 2), shape.nx()));
        put(always, fixed, band, wide, 0);
        double limit = largestShoulder(slices);
        for (int z = 0; z < shape.nz(); z++) {
            BitSet own = new BitSet();
            slices.get(z).stream()
                    .filter(spike -> !(spike.shoulder() > limit))
                    .forEach(spike -> own.set(spike.x() + shape.nx() * spike.y()));
            own.andNot(always);
            put(own, single, band, wide, z);
        }
    }

    private static void accumulate(Grid plane, Grid sum, Grid count) {
        for (int y = 0; y < plane.shape().ny(); y++) {
            float[] row = plane.row(y);
            for (int x = 0; x < row.length; x++) {
                if (!Float.isNaN(row[x])) {
                    sum.row(y)[x] += row[x];
                    count.row(y)[x]++;
                }
            }
        }
    }

    /** The places, as x + width y, that are in so many of the lists. */
    private static BitSet inAtLeast(List<List<SpikeTest.Spike>> lists, int least, int width) {
        double limit = largestShoulder(lists);
        Map<Integer, Integer> counts = new HashMap<>();
        BitSet places = new BitSet();
        lists.stream()
                .flatMap(List::stream)
                .filter(spike -> !(spike.shoulder() > limit))
                .forEach(spike -> {
                    int place = spike.x() + width * spike.y();
                    places.set(place, counts.merge(place, 1, Integer::sum) >= least);
                });
        return places;
    }

    /** Faulty pixels have no shoulder at all. If most spikes have one, only those without are faults. */
    private static double largestShoulder(List<List<SpikeTest.Spike>> lists) {
        double[] shoulders = lists.stream()
                .flatMap(List::stream)
                .mapToDouble(SpikeTest.Spike::shoulder)
                .filter(Double::isFinite)
                .toArray();
        double median = Series.quantile(Arrays.stream(shoulders), 0.5);
        double scatter = Series.spread(
                Arrays.stream(shoulders).map(share -> share - median).toArray());
        return shoulders.length >= 3 && median > REAL_SHOULDER && median > 4 * scatter / Math.sqrt(shoulders.length)
                ? median / 8
                : Double.POSITIVE_INFINITY;
    }

    private static void put(BitSet places, PixelSet set, Region band, Region wide, int z) {
        int width = band.size().nx();
        for (int y = band.y(); y < band.y() + band.size().ny() && !places.isEmpty(); y++) {
            set.put(y, z, places.get((y - wide.y()) * width, (y - wide.y() + 1) * width));
        }
    }

    @Override
    public Grid repaired(Source volume, Region region) {
        return single.dropFrom(fixed.dropFrom(volume.read(region), region), region);
    }

    @Override
    public String note() {
        List<String> kinds = new ArrayList<>();
        if (fixed.size() > 0) {
            kinds.add(fixed.size() + " hot or dead " + (fixed.size() == 1 ? "pixel" : "pixels") + " in every slice");
        }
        if (single.size() > 0) {
            kinds.add(single.size() + (single.size() == 1 ? " hot pixel or outlier" : " hot pixels or outliers"));
        }
        return "Left out as too sharp to be real: " + String.join(", and ", kinds) + ".";
    }
}
