package org.limpid.restore;

import java.math.BigDecimal;
import java.math.MathContext;
import java.util.Locale;

/** How constants and figures are spelled for users. */
final class Words {
    private Words() {}

    /** An estimate, to four digits. */
    static String roughly(double value) {
        return Plan.number(new BigDecimal(value).round(new MathContext(4)).doubleValue());
    }

    static String of(Enum<?> constant) {
        return constant.name().toLowerCase(Locale.ROOT).replace('_', '-');
    }
}
