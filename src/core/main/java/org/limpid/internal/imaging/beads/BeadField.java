package org.limpid.internal.imaging.beads;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.EnumMap;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Predicate;
import java.util.function.ToDoubleFunction;
import org.limpid.internal.grid.Grid;
import org.limpid.internal.grid.Quantiles;
import org.limpid.internal.grid.Shape;
import org.limpid.internal.imaging.noise.Saturation;

/** The bright objects of an image, sorted into single beads and the rest. */
public final class BeadField {
    /** The least smoothing, as a standard deviation in samples. */
    private static final double FINEST = 0.8;

    /** The least distance to another object, in widths. */
    private static final double ISOLATION = 2.5;

    /** Why an object is left out. */
    public enum Flaw {
        SATURATED("saturated"),
        CUT("cut off by an edge or by the first or last slice"),
        /** Long, or on bright ground. */
        SHAPELESS("not shaped like a bead"),
        CROWDED("too near another"),
        CLUMP("wider than the rest, like a clump"),
        FAINT("too faint");

        private final String words;

        Flaw(String words) {
            this.words = words;
        }

        /** What such an object is. */
        public String words() {
            return words;
        }
    }

    final Grid image;
    final List<Spot> spots;
    final List<Spot> beads;

    /** The width of a typical bead along each axis, in samples and with the smoothing. */
    final double[] widths = new double[Shape.AXES];

    private final Map<Spot, Flaw> flaws = new HashMap<>();

    /** The image is finite, and is not changed. */
    public BeadField(Grid raw) {
        image = SpotSearch.levelled(raw);
        spots = search(image, SpotSearch.quantum(raw));
        beads = new ArrayList<>(spots);
        float ceiling = Saturation.level(raw, () -> true);
        reject(Flaw.SATURATED, spot -> reaches(raw, spot, ceiling));
        reject(Flaw.CUT, Spot::isCut);
        reject(Flaw.SHAPELESS, spot -> !spot.isCompact());
        reject(
                Flaw.CROWDED,
                spot -> spots.stream()
                        .anyMatch(other -> !other.equals(spot)
                                && other.height > 0.15 * spot.height
                                && spot.distance(other.centre, spot.widths) < ISOLATION));
        if (!beads.isEmpty()) {
            double usual = median(beads, spot -> spot.height);
            reject(Flaw.FAINT, spot -> spot.height < 0.25 * usual);
            rejectClumps();
            Arrays.setAll(widths, axis -> median(beads, spot -> spot.widths[axis]));
            LocalBackground.levelSlices(image, spots, widths);
        }
    }

    public int count() {
        return beads.size();
    }

    /** How many objects were left out for each reason that applied. */
    public Map<Flaw, Integer> rejected() {
        Map<Flaw, Integer> counts = new EnumMap<>(Flaw.class);
        flaws.values().forEach(flaw -> counts.merge(flaw, 1, Integer::sum));
        return counts;
    }

    /** All objects, the brightest first. Takes the widths of each that was averaged. */
    List<Bead> objects(Map<Spot, List<Double>> measured) {
        return spots.stream()
                .map(spot -> new Bead(
                        Arrays.stream(spot.centre).boxed().toList(),
                        spot.height,
                        measured.getOrDefault(spot, List.of()),
                        Optional.ofNullable(flaws.get(spot))))
                .toList();
    }

    /** A second search smooths more, if the brightest spots turn out to span many samples. */
    private static List<Spot> search(Grid image, double quantum) {
        double[] sigmas = {FINEST, FINEST, FINEST};
        List<Spot> spots = SpotSearch.find(image, sigmas, quantum);
        List<Spot> bright = spots.stream()
                .filter(spot -> !spot.isCut() && spot.isCompact())
                .limit(5)
                .toList();
        if (!bright.isEmpty()) {
            Arrays.setAll(sigmas, axis -> Math.max(FINEST, median(bright, spot -> spot.widths[axis]) / 6));
        }
        return Arrays.stream(sigmas).anyMatch(sigma -> sigma > 1.25 * FINEST)
                ? SpotSearch.find(image, sigmas, quantum)
                : spots;
    }

    /**
     * Nothing is smaller than a single bead, so the smaller objects set the standard. Beads too close to be told apart
     * are only a little wider than one, but also about twice as bright.
     */
    private void rejectClumps() {
        double area = median(beads, Spot::area);
        List<Spot> small = beads.stream().filter(spot -> spot.area() <= area).toList();
        double[] usual = new double[small.get(0).widths.length];
        Arrays.setAll(usual, i -> median(small, spot -> spot.widths[i]));
        double height = median(small, spot -> spot.height);
        ToDoubleFunction<Spot> excess = spot -> {
            double most = 0;
            for (int i = 0; i < usual.length; i++) {
                most = Math.max(most, spot.widths[i] / usual[i] - 1);
            }
            return most;
        };
        double scatter = 2 * median(small, excess);
        reject(Flaw.CLUMP, spot -> excess.applyAsDouble(spot) > scatter + (spot.height > 1.5 * height ? 0.05 : 0.12));
    }

    private void reject(Flaw flaw, Predicate<Spot> test) {
        beads.stream().filter(test).forEach(spot -> flaws.put(spot, flaw));
        beads.removeIf(flaws::containsKey);
    }

    /** A clipped top is flat, so its middle is clipped too. */
    private static boolean reaches(Grid raw, Spot spot, float ceiling) {
        boolean clipped = false;
        for (int corner = 0; corner < 8; corner++) {
            int[] at = new int[Shape.AXES];
            for (int axis = 0; axis < Shape.AXES; axis++) {
                at[axis] = Math.min(raw.shape().size(axis) - 1, (int) spot.centre[axis] + ((corner >> axis) & 1));
            }
            clipped |= raw.get(at[0], at[1], at[2]) >= ceiling;
        }
        return clipped;
    }

    private static double median(List<Spot> spots, ToDoubleFunction<Spot> figure) {
        // The lower of two middle ones: a clump is larger and brighter than a bead.
        return -Quantiles.median(spots.stream().mapToDouble(spot -> -figure.applyAsDouble(spot)));
    }
}
