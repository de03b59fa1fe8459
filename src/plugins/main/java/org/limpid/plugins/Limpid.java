package org.limpid.plugins;

import org.limpid.plugins.internal.dialog.Bridge;

/**
 * The entry for the macro function {@code call}, which works where {@code run} does not: in plain ImageJ without a
 * display.
 *
 * <pre>{@code
 * title = call("org.limpid.plugins.Limpid.run", "deconvolve", "psf=[psf.tif] prior=tv");
 * }</pre>
 */
public final class Limpid {
    private Limpid() {}

    /**
     * Runs a command as a macro's {@code run} would, and never opens its dialog. A failure stops a macro; any other
     * caller gets the exception.
     *
     * @param command its word in the shell, or its menu label
     * @param options as in a macro
     * @return the title of the new image; for a command that measures, a line of name, tab and value for each figure
     */
    public static String run(String command, String options) {
        return Bridge.call(command, options);
    }
}
