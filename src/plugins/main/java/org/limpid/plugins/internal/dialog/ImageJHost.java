package org.limpid.plugins.internal.dialog;

import ij.IJ;
import ij.Macro;
import ij.WindowManager;
import ij.macro.Interpreter;
import ij.measure.ResultsTable;
import java.awt.GraphicsEnvironment;
import java.awt.Rectangle;
import java.util.List;
import java.util.Optional;
import java.util.function.Supplier;
import org.limpid.plugins.internal.host.Host;
import org.limpid.plugins.internal.host.TimeLeft;
import org.limpid.plugins.internal.option.Help;
import org.limpid.plugins.internal.option.Labels;
import org.limpid.plugins.internal.option.Tool;
import org.limpid.plugins.internal.page.MarkedPicture;

/** Reports to ImageJ's progress bar and Log window, and is cancelled by Esc. */
final class ImageJHost implements Host {

    static final String MEMORY_REMEDY = "Raise that under Edit > Options > Memory & Threads";

    private static final int STEPS = 1000;
    private static final int LOG_COLUMNS = 42;

    private final Tool tool;
    private final boolean fromDialog;
    private final TimeLeft left = new TimeLeft();
    private int tables;

    /** A run from a dialog has its options called by their labels. */
    ImageJHost(Tool tool, boolean fromDialog) {
        this.tool = tool;
        this.fromDialog = fromDialog;
    }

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
        IJ.showStatus(tool.label() + ": " + left.words(fraction) + ". Esc cancels.");
        // Unlike a fraction, a count is shown in batch mode too.
        IJ.showProgress((int) (fraction * (STEPS - 1)), STEPS);
    }

    @Override
    public boolean isCancelled() {
        return IJ.escapePressed();
    }

    @Override
    public void note(String message) {
        IJ.log(tool.label() + ": " + fitted(message));
    }

    @Override
    public void warn(String message) {
        IJ.log(tool.label() + " warning: " + fitted(message));
    }

    /** A macro would find other images open than it expects. */
    @Override
    public boolean offersUnfinished() {
        return fromDialog && !isInMacro();
    }

    @Override
    public void picture(String title, Supplier<List<MarkedPicture>> pictures) {
        if (offersUnfinished()) {
            PictureWindow.show(title, pictures.get());
        }
    }

    @Override
    public void display(String title, Supplier<ResultsTable> table) {
        if (offersUnfinished()) {
            table.get().show(title);
            // ImageJ puts every table in one place, over the images.
            Optional.ofNullable(WindowManager.getWindow(title)).ifPresent(window -> {
                Rectangle screen = window.getGraphicsConfiguration().getBounds();
                int right = Math.max(0, screen.width - window.getWidth());
                window.setLocation(
                        screen.x + (tables++ % 2) * right,
                        screen.y + Math.max(0, screen.height * 9 / 10 - window.getHeight()));
            });
        }
    }

    /** The Log window cuts long lines off. */
    private String fitted(String message) {
        String words = fromDialog ? Labels.in(message, tool) : message;
        return isUnattended() ? words : ("\n" + Help.wrap(words, LOG_COLUMNS)).replace("\n", "\n    ");
    }
}
