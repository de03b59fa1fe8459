package org.limpid.plugins.internal.dialog;

import java.awt.Color;

/** What an empty field shows: the value that will be used and where it comes from, or that one is needed. */
record Hint(String text, boolean needed) {
    static final Hint NONE = new Hint("", false);
    static final Hint NEEDED = new Hint("needed", true);

    static final Color ALARM = new Color(0xb3261e);
    static final Color FOUND = new Color(0x4a5a70);
}
