package org.limpid.plugins.internal.dialog;

import ij.IJ;
import ij.ImagePlus;
import ij.WindowManager;
import java.awt.BorderLayout;
import java.awt.Dimension;
import java.awt.EventQueue;
import java.awt.GridBagLayout;
import java.awt.SecondaryLoop;
import java.awt.Toolkit;
import java.awt.event.KeyEvent;
import java.awt.event.WindowAdapter;
import java.awt.event.WindowEvent;
import java.io.UncheckedIOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CompletionException;
import java.util.function.Consumer;
import java.util.function.Supplier;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import javax.swing.BorderFactory;
import javax.swing.Box;
import javax.swing.JButton;
import javax.swing.JCheckBox;
import javax.swing.JComponent;
import javax.swing.JDialog;
import javax.swing.JLabel;
import javax.swing.JPanel;
import javax.swing.JTextArea;
import javax.swing.KeyStroke;
import javax.swing.Timer;
import javax.swing.WindowConstants;
import org.limpid.io.internal.ImageFiles;
import org.limpid.io.internal.imagej.ReadOptions;
import org.limpid.plugins.internal.batch.BatchJob;
import org.limpid.plugins.internal.batch.SharedSettings;
import org.limpid.plugins.internal.option.Labels;
import org.limpid.plugins.internal.option.MacroOptions;
import org.limpid.plugins.internal.option.OpenImages;
import org.limpid.plugins.internal.option.Option;
import org.limpid.plugins.internal.option.Tool;
import org.limpid.restore.BadInputException;

/**
 * The dialog of any command. It blocks no other window, and follows the images that are opened and closed meanwhile. ImageJ's
 * GenericDialog has neither tooltips nor a section that folds away.
 */
final class OptionDialog {
    /** In milliseconds: the pause in typing after which the dialog looks at its values. */
    private static final int PAUSE = 250;

    /** What was last chosen, until ImageJ quits. Macros never see it. */
    private static final Map<Option, String> LAST = new HashMap<>();

    private final Tool tool;
    private final boolean inBatch;
    private final JDialog window;
    private final OptionForm form;
    private final Optional<PreviewWindow> preview;
    private final JCheckBox unfold = new JCheckBox("Advanced options");
    private final JTextArea message = new JTextArea(2, 1) {
        /** A text that wraps would ask for all the width that it has ever had. */
        @Override
        public Dimension getPreferredSize() {
            return new Dimension(1, super.getPreferredSize().height);
        }
    };
    private final Timer pause = new Timer(PAUSE, event -> refresh());
    private final ImageWatch watch = new ImageWatch(this::imagesChanged);

    /** The images that the fields name and that are not open, by their files. */
    private final Map<String, ImagePlus> files = new HashMap<>();

    private Consumer<Optional<Map<Option, String>>> listener = answer -> {};
    private Advice advice = Advice.NONE;

    // The image, and the command of a batch, at the last look.
    private String subject;
    private String command = "";

    /** With the dialog of a batch as its owner, it asks only for what serves every file. Takes values to show instead of the last ones. */
    private OptionDialog(Tool tool, ImagePlus active, Optional<JDialog> batch, Map<Option, String> start) {
        this.tool = tool;
        inBatch = batch.isPresent();
        window = batch.map(owner -> new JDialog(owner, tool.label(), false))
                .orElseGet(() -> new JDialog(IJ.getInstance(), tool.label(), false));
        pause.setRepeats(false);
        form = new OptionForm(
                tool,
                inBatch ? BatchJob.passedOn(tool) : tool.options(),
                window,
                (option, widget) -> option.isPassedOn()
                        ? widget.withButton(
                                "Choose...", "Set them in the command's own dialog.", () -> askForBatch(widget))
                        : widget,
                pause::restart);
        preview = tool.invocation().isTunable() && !inBatch
                ? Optional.of(new PreviewWindow(tool, window))
                : Optional.empty();
        form.list(titles());
        form.set(DialogDefaults.of(tool, start.isEmpty() ? LAST : start, titles(), active));
        form.set(start);
        subject = subject();
        build();
        Placement.beside(window, Optional.ofNullable(active).map(ImagePlus::getWindow), inBatch ? 5 * Grids.GAP : 0);
        ImagePlus.addImageListener(watch);
    }

    static OptionDialog of(Tool tool, ImagePlus active) {
        return onEventThread(() -> new OptionDialog(tool, active, Optional.empty(), Map.of()));
    }

    /** Shows the dialog, with the failure of the last try unless that is empty, and waits. Returns options that have passed the command's check, or nothing if the user cancelled. */
    Optional<Map<Option, String>> ask(String failure) {
        CompletableFuture<Optional<Map<Option, String>>> answer = new CompletableFuture<>();
        EventQueue.invokeLater(() -> {
            listener = answer::complete;
            window.setVisible(true);
            if (!failure.isEmpty()) {
                refuse(failure);
            }
        });
        if (EventQueue.isDispatchThread()) {
            SecondaryLoop loop =
                    Toolkit.getDefaultToolkit().getSystemEventQueue().createSecondaryLoop();
            CompletableFuture<Void> exit = answer.thenRun(loop::exit);
            loop.enter();
            exit.join();
        }
        return answer.join();
    }

    void close() {
        ImagePlus.removeImageListener(watch);
        EventQueue.invokeLater(() -> {
            pause.stop();
            preview.ifPresent(PreviewWindow::close);
            window.dispose();
        });
    }

    private void askForBatch(Widget options) {
        Tool other = Tool.named(form.text(tool.option("command")));
        Map<Option, String> start;
        try {
            start = MacroOptions.parse(options.text(), BatchJob.passedOn(other));
        } catch (BadInputException ofAnotherCommand) {
            start = Map.of();
        }
        OptionDialog own = new OptionDialog(other, null, Optional.of(window), start);
        own.listener = answer -> {
            answer.ifPresent(chosen -> options.set(MacroOptions.text(own.form.changedValues())));
            own.close();
        };
        own.window.setVisible(true);
    }

    private void build() {
        unfold.setName("advanced");
        unfold.setToolTipText("Shows the remaining options. Their values count whether they are shown or not.");
        unfold.setVisible(form.advanced().isPresent());
        unfold.setSelected(form.changedValues().keySet().stream()
                .anyMatch(option -> option.isAdvanced() && !option.key().equals("axes")));
        unfold.addActionListener(event -> fitScreen());
        message.setName("message");
        message.setEditable(false);
        message.setFocusable(false);
        message.setOpaque(false);
        message.setLineWrap(true);
        message.setWrapStyleWord(true);
        message.setForeground(Hint.ALARM);
        JPanel content = new JPanel(new GridBagLayout());
        content.setBorder(BorderFactory.createEmptyBorder(Grids.GAP, Grids.GAP, Grids.GAP, Grids.GAP));
        List<JComponent> parts = new ArrayList<>(List.of(new JLabel(tool.description())));
        parts.addAll(form.plainParts());
        parts.add(unfold);
        form.advanced().ifPresent(parts::add);
        parts.addAll(List.of(message, buttons()));
        IntStream.range(0, parts.size()).forEach(row -> content.add(parts.get(row), Grids.cell(0, row, 1, 1)));
        window.add(content, BorderLayout.NORTH);
        window.getRootPane()
                .registerKeyboardAction(
                        event -> answer(Optional.empty()),
                        KeyStroke.getKeyStroke(KeyEvent.VK_ESCAPE, 0),
                        JComponent.WHEN_IN_FOCUSED_WINDOW);
        window.setDefaultCloseOperation(WindowConstants.DISPOSE_ON_CLOSE);
        window.addWindowListener(new WindowAdapter() {
            @Override
            public void windowClosed(WindowEvent event) {
                answer(Optional.empty());
            }
        });
        refresh();
        fitScreen();
    }

    private void fitScreen() {
        form.advanced().ifPresent(part -> part.setVisible(unfold.isSelected()));
        Placement.fit(window);
    }

    private Box buttons() {
        List<JButton> left = new ArrayList<>(List.of(
                Grids.button("Help", "", () -> HelpWindow.show(tool, window)),
                Grids.button("Defaults", "", this::reset)));
        if (tool.restores()) {
            left.add(Grids.button(
                    "Load...",
                    "Takes the settings from a file that was saved here, or from a report.",
                    () -> attempt(this::load)));
            left.add(Grids.button(
                    "Save...",
                    "Saves the settings that differ from the defaults, for Load or the option settings.",
                    () -> attempt(() -> SettingsDialogs.save(tool, form.changedValues(), window))));
        }
        preview.ifPresent(shown -> left.add(Grids.button(
                "Preview",
                "Restores the selection, or else the middle of the image.",
                () -> checked()
                        .ifPresent(chosen -> shown.show(chosen, advice.image().orElseThrow())))));
        JButton ok = Grids.button(
                "OK",
                "",
                () -> checked().ifPresent(chosen -> {
                    LAST.putAll(form.values());
                    answer(Optional.of(form.recordedValues()));
                }));
        window.getRootPane().setDefaultButton(ok);
        Box row = Box.createHorizontalBox();
        left.forEach(button ->
                Stream.of(button, Box.createHorizontalStrut(Grids.GAP)).forEach(row::add));
        Stream.of(
                        Box.createHorizontalGlue(),
                        Box.createHorizontalStrut(Grids.GAP),
                        Grids.button("Cancel", "", () -> answer(Optional.empty())),
                        Box.createHorizontalStrut(Grids.GAP),
                        ok)
                .forEach(row::add);
        return row;
    }

    private void answer(Optional<Map<Option, String>> chosen) {
        preview.ifPresent(PreviewWindow::hide);
        window.setVisible(false);
        Consumer<Optional<Map<Option, String>>> once = listener;
        listener = later -> {};
        once.accept(chosen);
    }

    /** Looks at the values: marks what is missing or wrong, shows what applies, and has an open preview follow. */
    private void refresh() {
        if (!subject().equals(subject)) {
            subject = subject();
            form.set(DialogDefaults.forImage(tool, form.values(), titles()));
        }
        tool.find("tuning")
                .filter(tuning -> !command.equals(form.text(tool.option("command"))))
                .ifPresent(tuning -> {
                    // Only a deconvolution can share its settings.
                    boolean can = Tool.named(form.text(tool.option("command")))
                            .invocation()
                            .isTunable();
                    if (!can || !command.isEmpty()) {
                        form.set(Map.of(
                                tuning,
                                can ? SharedSettings.SHARED : tool.invocation().text(tuning)));
                    }
                    command = form.text(tool.option("command"));
                });
        advice = Advice.of(tool, form.changedValues(), inBatch, this::open).after(advice);
        List<Option> missing = advice.missing(tool);
        List<Option> named = advice.refusal()
                .filter(any -> missing.isEmpty())
                .map(text -> Labels.named(text, tool))
                .orElse(List.of());
        List<Option> faulty = named.stream()
                .limit(1)
                .filter(option -> !form.text(option).isEmpty())
                .toList();
        boolean moved = form.show(advice, new Relevance(tool, form::text, advice, inBatch), faulty);
        say(
                advice.refusal()
                        .map(text -> advice.inLabels(text, tool, form.values()))
                        .orElse(""),
                moved);
        // What the form has just set itself calls for no second look.
        pause.stop();
        if (advice.refusal().isEmpty()) {
            preview.filter(PreviewWindow::isShowing)
                    .ifPresent(shown ->
                            shown.show(form.changedValues(), advice.image().orElseThrow()));
        }
    }

    private void say(String text, boolean moved) {
        int before = message.getPreferredSize().height;
        message.setText(text);
        if (moved || message.getPreferredSize().height != before) {
            fitScreen();
        }
    }

    /** Shows why the command has not run, and the field that is to blame. */
    private void refuse(String failure) {
        refresh();
        List<Option> blamed = Stream.concat(advice.missing(tool).stream(), Labels.named(failure, tool).stream())
                .toList();
        blamed.stream().findFirst().filter(form::reveal).ifPresent(option -> unfold.setSelected(true));
        say(advice.inLabels(failure, tool, form.values()), true);
        Toolkit.getDefaultToolkit().beep();
    }

    /** The options that differ from their defaults; or nothing, once the user has been told what is wrong with them. */
    private Optional<Map<Option, String>> checked() {
        files.clear();
        refresh();
        advice.refusal().ifPresent(this::refuse);
        return Optional.of(form.changedValues())
                .filter(chosen -> advice.refusal().isEmpty());
    }

    private ImagePlus open(String name) {
        List<ImagePlus> titled = OpenImages.titled(name);
        return titled.isEmpty()
                ? files.computeIfAbsent(name, file -> ImageFiles.open(Path.of(file), ReadOptions.AS_STORED, done -> {}))
                : titled.get(titled.size() - 1);
    }

    private String subject() {
        return tool.subject().map(form::text).orElse("");
    }

    private void reset() {
        ImagePlus image = OpenImages.titled(subject()).stream().findFirst().orElse(WindowManager.getCurrentImage());
        form.set(DialogDefaults.of(tool, Map.of(), titles(), image));
        refresh();
    }

    private void load() {
        SettingsDialogs.load(tool, advice.image(), window).ifPresent(values -> {
            form.set(values);
            unfold.setSelected(unfold.isSelected()
                    || form.changedValues().keySet().stream().anyMatch(Option::isAdvanced));
            refresh();
            fitScreen();
        });
    }

    private void attempt(Runnable work) {
        try {
            work.run();
        } catch (BadInputException | UncheckedIOException e) {
            pause.stop();
            say(e.getMessage(), false);
        }
    }

    private void imagesChanged() {
        form.list(titles());
        Optional<Option> empty =
                tool.subject().filter(own -> !inBatch && subject().isEmpty());
        empty.ifPresent(own -> form.set(Map.of(
                own,
                DialogDefaults.of(tool, Map.of(), titles(), WindowManager.getCurrentImage())
                        .get(own))));
        if (window.isVisible()) {
            pause.restart();
        }
    }

    private static List<String> titles() {
        return OpenImages.all().stream().map(ImagePlus::getTitle).distinct().toList();
    }

    private static <T> T onEventThread(Supplier<T> work) {
        try {
            return CompletableFuture.supplyAsync(
                            work, EventQueue.isDispatchThread() ? Runnable::run : EventQueue::invokeLater)
                    .join();
        } catch (CompletionException e) {
            throw e.getCause() instanceof RuntimeException cause ? cause : e;
        }
    }
}
