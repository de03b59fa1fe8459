package org.limpid.internal.imaging.faults;

import java.util.List;
import java.util.Optional;
import org.limpid.internal.grid.Grid;
import org.limpid.internal.grid.Region;
import org.limpid.internal.grid.Source;
import org.limpid.internal.run.Words;

/**
 * The camera's measured read noise for each pixel. One that is noisier than the median is drawn towards the weighted mean of its
 * neighbours until it is no noisier than they are, and so counts for less. In bright parts, where photons make the noise, it stays.
 *
 * @param variances in grey levels squared
 * @param usual their median
 */
record NoisyPixels(Grid variances, double usual, NoiseCurve noise) implements Fault {
    static Optional<NoisyPixels> of(RepairSettings given, NoiseCurve noise) {
        return Optional.ofNullable(given.darkVariance())
                .map(map -> new NoisyPixels(map, Series.quantile(Slices.values(List.of(map)), 0.5), noise));
    }

    @Override
    public Grid repaired(Source volume, Region region) {
        Region wide = Slices.widened(region, 1, 1, volume.shape());
        Grid raw = volume.read(wide);
        Region inner = region.within(wide);
        return Grid.of(region.size(), (x, y, z) -> evened(raw, wide, inner.x() + x, inner.y() + y, z));
    }

    private double evened(Grid raw, Region place, int x, int y, int z) {
        double excess = variances.get(place.x() + x, place.y() + y, 0) - usual;
        if (!(excess > usual / 2)) {
            return raw.get(x, y, z);
        }
        double sum = 0;
        double total = 0;
        for (int j = Math.max(0, y - 1); j <= Math.min(raw.shape().ny() - 1, y + 1); j++) {
            for (int i = Math.max(0, x - 1); i <= Math.min(raw.shape().nx() - 1, x + 1); i++) {
                double weight = 1 / (noise.floor() + variances.get(place.x() + i, place.y() + j, 0));
                if ((i == x) != (j == y) && !Double.isNaN(weight * raw.get(i, j, z))) {
                    sum += weight * raw.get(i, j, z);
                    total += weight;
                }
            }
        }
        double mean = total > 0 ? sum / total : raw.get(x, y, z);
        double others = Math.pow(noise.deviation(mean), 2);
        return mean + (raw.get(x, y, z) - mean) * Math.sqrt(others / (others + excess));
    }

    @Override
    public String note() {
        return "By dark-variance, pixels whose read noise is well above the usual " + Words.roughly(Math.sqrt(usual))
                + " count for less.";
    }
}
