package org.limpid.plugins.internal.host;

import java.util.Map;
import java.util.NavigableMap;
import java.util.OptionalDouble;
import java.util.TreeMap;
import java.util.function.DoubleSupplier;
import org.limpid.internal.run.Words;

/** Foresees the end of a run from its progress. */
public final class TimeLeft {
    /** In seconds. A shorter run needs no forecast, and would get a poor one. */
    private static final double EARLIEST = 4;

    private static final double LEAST_PROGRESS = 0.02;

    /** The share of the time so far that does not count for the pace, as a run begins with reading, and in code that is not compiled yet. */
    private static final double FORGOTTEN = 1.0 / 3;

    /** The progress between two marks. */
    private static final double MARK = 0.001;

    /** The progress by the time at which it was reached. */
    private final NavigableMap<Double, Double> marks = new TreeMap<>(Map.of(0.0, 0.0));

    private final DoubleSupplier clock;
    private final double start;
    private double reached;

    public TimeLeft() {
        this(() -> System.nanoTime() / 1e9);
    }

    /** Takes the time in seconds. */
    TimeLeft(DoubleSupplier clock) {
        this.clock = clock;
        start = clock.getAsDouble();
    }

    /** In seconds; empty while it is too early to tell, and at the end. */
    public OptionalDouble at(double fraction) {
        double spent = clock.getAsDouble() - start;
        reached = Math.max(reached, fraction);
        if (reached >= marks.lastEntry().getValue() + MARK) {
            marks.put(spent, reached);
        }
        Map.Entry<Double, Double> since = marks.floorEntry(FORGOTTEN * spent);
        double gained = reached - since.getValue();
        return spent < EARLIEST || gained < LEAST_PROGRESS || reached >= 1
                ? OptionalDouble.empty()
                : OptionalDouble.of((spent - since.getKey()) * (1 - reached) / gained);
    }

    /** Such as "40%, about 3 min left". */
    public String words(double fraction) {
        OptionalDouble left = at(fraction);
        return (int) (100 * reached) + "%"
                + (left.isEmpty() ? "" : ", about " + words(Math.round(left.getAsDouble())) + " left");
    }

    private static String words(long seconds) {
        if (seconds < 100) {
            return Math.max(1, seconds) + " s";
        }
        long minutes = Math.round(seconds / 30.0);
        return seconds < 300
                ? Words.number(minutes / 2.0) + " min"
                : seconds < 6000
                        ? Math.round(seconds / 60.0) + " min"
                        : Words.number(Math.round(seconds / 360.0) / 10.0) + " h";
    }
}
