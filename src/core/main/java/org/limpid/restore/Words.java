package org.limpid.restore;

import java.util.Locale;

/** How the constants of this package are spelled for users. */
final class Words {
    private Words() {}

    static String of(Enum<?> constant) {
        return constant.name().toLowerCase(Locale.ROOT).replace('_', '-');
    }
}
