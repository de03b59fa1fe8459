package org.limpid.io.internal.imagej;

import java.util.Arrays;
import java.util.Locale;
import java.util.Optional;

/** The units of time in ImageJ, OME-XML and OME-Zarr. */
public enum TimeUnits {
    NANOSECOND("ns"),
    MICROSECOND("\u00b5s", "us", "\u03bcs"),
    MILLISECOND("ms", "msec"),
    SECOND("s", "sec", ""),
    MINUTE("min"),
    HOUR("h", "hr"),
    DAY("d");

    private final String symbol;
    private final String others;

    TimeUnits(String symbol, String... others) {
        this.symbol = symbol;
        this.others = String.join("|", others);
    }

    static Optional<TimeUnits> of(String text) {
        String word = text.strip().toLowerCase(Locale.ROOT);
        return Arrays.stream(values())
                .filter(unit -> word.matches(
                        unit.symbol + "|" + unit.word() + "s?" + (unit.others.isEmpty() ? "" : "|" + unit.others)))
                .findFirst();
    }

    /** One that is not known stays as it is. */
    public static String forImageJ(String text) {
        return of(text).map(unit -> unit == SECOND ? "sec" : unit.symbol).orElse(text);
    }

    /** As in OME-XML. */
    public String symbol() {
        return symbol;
    }

    /** As in OME-Zarr. */
    public String word() {
        return name().toLowerCase(Locale.ROOT);
    }
}
