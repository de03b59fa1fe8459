package org.limpid.io.internal.file;

import java.util.Locale;

/** The units of length, as files spell them. */
public final class Lengths {
    private Lengths() {}

    /** The length of a unit; NaN if it is not known. */
    public static double nanometres(String unit) {
        return switch (unit.strip()
                .toLowerCase(Locale.ROOT)
                .replaceFirst("s$", "")
                .replace("metre", "meter")) {
            case "fm", "femtometer" -> 1e-6;
            case "pm", "picometer" -> 1e-3;
            case "\u00e5", "angstrom", "\u00e5ngstr\u00f6m" -> 0.1;
            case "nm", "nanometer" -> 1;
            case "um", "\u00b5m", "\u03bcm", "\\u00b5m", "micron", "micrometer" -> 1e3;
            case "mm", "millimeter" -> 1e6;
            case "cm", "centimeter" -> 1e7;
            case "dm", "decimeter" -> 1e8;
            case "m", "meter" -> 1e9;
            case "km", "kilometer" -> 1e12;
            case "thou" -> 2.54e4;
            case "in", "inch", "inche" -> 2.54e7;
            case "ft", "foot", "feet" -> 3.048e8;
            default -> Double.NaN;
        };
    }
}
