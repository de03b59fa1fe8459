package org.limpid.plugins.internal.dialog;

import ij.IJ;
import ij.ImagePlus;
import ij.Macro;
import ij.WindowManager;
import ij.gui.YesNoCancelDialog;
import ij.measure.ResultsTable;
import ij.plugin.frame.Recorder;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.CancellationException;
import java.util.function.BiConsumer;
import java.util.function.Supplier;
import java.util.regex.Pattern;
import org.limpid.io.internal.imagej.FloatImage;
import org.limpid.plugins.internal.host.Failures;
import org.limpid.plugins.internal.host.GrowingResult;
import org.limpid.plugins.internal.host.Host;
import org.limpid.plugins.internal.option.Help;
import org.limpid.plugins.internal.option.Invocation;
import org.limpid.plugins.internal.option.MacroOptions;
import org.limpid.plugins.internal.option.OpenImages;
import org.limpid.plugins.internal.option.Option;
import org.limpid.plugins.internal.option.Tool;
import org.limpid.restore.BadInputException;

/**
 * Runs any command from ImageJ's menu or a macro. SciJava's own route would ignore unknown keys, reuse old values for
 * omitted ones, and let a macro go on after a failure.
 */
public final class Bridge {
    private static final String TITLE = "Limpid";
    private static final Pattern ACCENT = Pattern.compile("[\\xa0-\\xff]");

    private Bridge() {}

    /** Takes the class name of a command. */
    public static void run(String command) {
        String options = Macro.getOptions();
        guarded(IJ::error, () -> {
            Tool tool = Tool.named(command);
            ImagePlus active = WindowManager.getCurrentImage();
            if (options != null || ImageJHost.isUnattended()) {
                return execute(tool, MacroOptions.parse(options == null ? "" : options, tool.options()), active);
            }
            return converse(tool, active);
        });
    }

    /** Asks for the options, and again if the run refuses them. */
    private static String converse(Tool tool, ImagePlus active) {
        // Other commands may be recorded while the dialog is open.
        Recorder.setCommand(null);
        OptionDialog dialog = OptionDialog.of(tool, active);
        try {
            for (String failure = ""; ; ) {
                Map<Option, String> chosen = dialog.ask(failure).orElseThrow(CancellationException::new);
                Invocation done;
                try {
                    done = run(tool, chosen, null, new ImageJHost(tool, true));
                } catch (BadInputException e) {
                    IJ.showProgress(1, 1);
                    IJ.showStatus("");
                    failure = e.getMessage();
                    continue;
                } catch (GrowingResult.Unfinished e) {
                    offer(e, tool);
                    throw e;
                }
                record(tool, chosen);
                return show(tool, done);
            }
        } finally {
            dialog.close();
        }
    }

    private static void offer(GrowingResult.Unfinished result, Tool tool) {
        String question = "The run was cancelled. This is finished: " + result.getMessage()
                + ". Keep it? The rest of the image stays black.";
        YesNoCancelDialog answer = new YesNoCancelDialog(
                IJ.getInstance(), tool.label() + " Cancelled", Help.wrap(question), "Keep", "Discard");
        if (answer.yesPressed()) {
            OpenImages.add(result.image());
        } else {
            FloatImage.release(result.image());
        }
    }

    /** Runs a command without a dialog. Returns the title of its image, or else its figures. */
    public static String call(String command, String options) {
        Supplier<String> work = () -> {
            Tool tool = Tool.named(command);
            return execute(tool, MacroOptions.parse(options, tool.options()), WindowManager.getCurrentImage());
        };
        // IJ.error would throw, and the macro function call prints an exception and goes on.
        return ImageJHost.isInMacro() ? guarded(IJ::showMessage, work) : work.get();
    }

    private static String execute(Tool tool, Map<Option, String> given, ImagePlus active) {
        return show(tool, run(tool, given, active, new ImageJHost(tool, false)));
    }

    private static Invocation run(Tool tool, Map<Option, String> given, ImagePlus active, Host host) {
        Invocation invocation = tool.invocation(given);
        OpenImages.supply(tool, invocation, active, host);
        IJ.resetEscape();
        invocation.run(host);
        return invocation;
    }

    private static String show(Tool tool, Invocation invocation) {

        Optional<String> title = showImages(tool, invocation);
        showFigures(tool, invocation);
        invocation.writeFiles();
        IJ.showStatus(tool.label() + ": done.");
        return title.orElseGet(() -> String.join("\n", invocation.figureLines()));
    }

    /** Shows the main image last, so that it is the active one, and returns its title. */
    private static Optional<String> showImages(Tool tool, Invocation invocation) {
        List<Option> outputs = new ArrayList<>(tool.outputs());
        Collections.reverse(outputs);
        String title = null;
        for (Option output : outputs) {
            ImagePlus image = invocation.image(output);
            if (image != null) {
                OpenImages.add(image);
                title = image.getTitle();
            }
        }
        return Optional.ofNullable(title);
    }

    private static void showFigures(Tool tool, Invocation invocation) {
        Map<Option, Double> figures = invocation.figures();
        if (figures.isEmpty()) {
            return;
        }
        ResultsTable table = ResultsTable.getResultsTable();
        table.incrementCounter();
        tool.subject()
                .ifPresent(subject -> table.addLabel(invocation.image(subject).getTitle()));
        figures.forEach((figure, value) -> table.addValue(figure.label(), value));
        if (!ImageJHost.isUnattended()) {
            table.show("Results");
        }
    }

    /** Writes the line at once. ImageJ would write it last, after a selectImage for each window activated meanwhile. */
    private static void record(Tool tool, Map<Option, String> chosen) {
        if (!IJ.recording()) {
            return;
        }
        Recorder.setCommand(tool.label());
        ImagePlus active = WindowManager.getCurrentImage();
        chosen.forEach((option, text) -> {
            if (option.isSubject() && active != null && active.getTitle().equals(text)) {
                // The active image goes without saying.
                return;
            }
            if (option.kind() == Option.Kind.SWITCH) {
                Recorder.recordOption(option.key());
            } else {
                // The recorder adds brackets if, and only if, there is a space.
                Recorder.recordOption(option.key(), escaped(text.contains(" ") ? text : MacroOptions.quote(text)));
            }
        });
        Recorder.saveCommand();
    }

    /** After a line with an accent, the recorder writes a warning that is not a comment. Octal escapes avoid that. */
    private static String escaped(String text) {
        return ACCENT.matcher(Recorder.fixString(text))
                .replaceAll(
                        accent -> "\\\\" + Integer.toOctalString(accent.group().charAt(0)));
    }

    /** Tells the user of a failure, and sees to it that no macro goes on as if there were a result. */
    private static String guarded(BiConsumer<String, String> alert, Supplier<String> work) {
        try {
            return work.get();
        } catch (CancellationException e) {
            Recorder.setCommand(null);
            IJ.showStatus("Limpid: cancelled.");
        } catch (RuntimeException | OutOfMemoryError e) {
            Recorder.setCommand(null);
            IJ.showStatus("");
            String message = Failures.message(e, ImageJHost.MEMORY_REMEDY);
            if (!Failures.isForeseen(e)) {
                IJ.handleException(e);
            }
            if (ImageJHost.isUnattended()) {
                System.err.println(TITLE + ": " + message);
            } else {
                alert.accept(TITLE, Help.wrap(message));
            }
        } finally {
            IJ.showProgress(1, 1);
        }
        ImageJHost.abortCaller();
        return "";
    }
}
