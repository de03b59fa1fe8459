package org.limpid.internal.imaging.faults;

import java.util.List;
import java.util.Optional;
import org.limpid.internal.grid.Grid;
import org.limpid.internal.grid.Region;
import org.limpid.internal.grid.Source;
import org.limpid.internal.run.Words;

/**
 * The camera's measured offset and sensitivity for each pixel. Both are evened out to their means, so the image keeps its units.
 *
 * @param flat null if there is none, like the dark map
 * @param level the mean of the dark map, or else the raw level without light
 */
record FlatField(Grid flat, double meanFlat, Grid dark, double level) implements Fault {
    /** A pixel with less than this share of the mean sensitivity is dead. */
    private static final double DEAD = 0.02;

    /** Takes the level without light, in case there is no dark map. */
    static Optional<FlatField> of(RepairSettings given, double darkness) {
        return given.flat() == null && given.dark() == null
                ? Optional.empty()
                : Optional.of(
                        new FlatField(given.flat(), mean(given.flat(), 1), given.dark(), mean(given.dark(), darkness)));
    }

    private static double mean(Grid map, double absent) {
        return map == null ? absent : Slices.values(List.of(map)).average().orElseThrow();
    }

    /** NaN for a dead pixel. */
    double sensitivity(int x, int y) {
        double own = flat == null ? 1 : flat.get(x, y, 0) / meanFlat;
        return own > DEAD ? own : Double.NaN;
    }

    @Override
    public Grid repaired(Source volume, Region region) {
        Grid raw = volume.read(region);
        return Grid.of(region.size(), (x, y, z) -> {
            double offset = dark == null ? level : dark.get(region.x() + x, region.y() + y, 0);
            return level + (raw.get(x, y, z) - offset) / sensitivity(region.x() + x, region.y() + y);
        });
    }

    @Override
    public String note() {
        return dark == null
                ? "The flat is applied to the light above " + Words.roughly(level)
                        + ". Give dark if that is not the level of darkness."
                : "The dark map is evened out to its mean of " + Words.roughly(level)
                        + (flat == null ? "." : ", and the flat is applied.");
    }
}
