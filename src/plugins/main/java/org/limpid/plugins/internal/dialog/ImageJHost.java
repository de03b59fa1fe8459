package org.limpid.plugins.internal.dialog;

import ij.IJ;
import ij.Macro;
import ij.macro.Interpreter;
import java.awt.GraphicsEnvironment;
import org.limpid.plugins.internal.host.Host;
import org.limpid.plugins.internal.option.Help;

/** Reports to ImageJ's progress bar and Log window, and is cancelled by Esc. */
record ImageJHost(String label) implements Host {
    static final String MEMORY_REMEDY = "Raise that under Edit > Options > Memory & Threads";

    private static final int STEPS = 1000;
    private static final int LOG_COLUMNS = 42;

    /** Whether nobody could answer a dialog: there is no display, or ImageJ was started with -batch. */
    static boolean isUnattended() {
        return GraphicsEnvironment.isHeadless() || IJ.getInstance() == null;
    }

    /** Whether a macro is waiting for this thread. One may also be running beside it. */
    static boolean isInMacro() {
        return StackWalker.getInstance()
                .walk(frames -> frames.anyMatch(frame -> frame.getClassName().equals(Interpreter.class.getName())));
    }

    /** Ends the macro or script that is waiting for this thread, if any, without a dialog. */
    static void abortCaller() {
        Interpreter macro = Interpreter.getInstance();
        if (!isInMacro()) {
            Macro.abort();
        } else if (macro != null) {
            // Headless Fiji ignores both exceptions and Macro.abort.
            macro.abort((String) null);
        }
    }

    @Override
    public void progress(double fraction) {
        IJ.showStatus(label + ": " + (int) (100 * fraction) + "%. Esc cancels.");
        // Unlike a fraction, a count is shown in batch mode too.
        IJ.showProgress((int) (fraction * (STEPS - 1)), STEPS);
    }

    @Override
    public boolean isCancelled() {
        return IJ.escapePressed();
    }

    @Override
    public void note(String message) {
        IJ.log(label + ": " + fitted(message));
    }

    @Override
    public void warn(String message) {
        IJ.log(label + " warning: " + fitted(message));
    }

    /** The Log window cuts long lines off. */
    private static String fitted(String message) {
        return isUnattended() ? message : ("\n" + Help.wrap(message, LOG_COLUMNS)).replace("\n", "\n    ");
    }
}
