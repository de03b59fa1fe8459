package org.limpid.internal.run;

import java.math.BigDecimal;
import java.math.MathContext;
import java.util.Locale;
import org.limpid.internal.grid.Shape;

/** How constants and figures are spelled for users. */
public final class Words {
    private Words() {}

    /** An estimate, to four digits. */
    public static String roughly(double value) {
        return number(new BigDecimal(value).round(new MathContext(4)).doubleValue());
    }

    public static String of(Enum<?> constant) {
        return constant.name().toLowerCase(Locale.ROOT).replace('_', '-');
    }

    /** The shortest text that reads back as the same value. */
    public static String number(double value) {
        return Double.toString(value).replaceFirst("\\.0$", "");
    }
    /** Rounds an estimate to six digits, so that it is short to report and is reported exactly. */
    public static double rounded(double estimate) {
        return new BigDecimal(estimate).round(new MathContext(6)).doubleValue();
    }

    /** Such as "12 pixels (0.3%) are". */
    public static String pixels(long pixels, Shape shape) {
        double percent = 100.0 * (double) pixels / (double) shape.count();
        String share = percent < 0.1 ? "" : String.format(Locale.ROOT, " (%.1f%%)", percent);
        return pixels == 1 ? "1 pixel is" : pixels + " pixels" + share + " are";
    }
}
