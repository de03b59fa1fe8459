package org.limpid.plugins.internal.dialog;

import ij.IJ;
import ij.ImagePlus;
import java.awt.BorderLayout;
import java.awt.Dimension;
import java.awt.EventQueue;
import java.awt.GridBagConstraints;
import java.awt.GridBagLayout;
import java.awt.Insets;
import java.awt.Rectangle;
import java.awt.event.KeyEvent;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import javax.swing.BorderFactory;
import javax.swing.Box;
import javax.swing.JButton;
import javax.swing.JCheckBox;
import javax.swing.JComponent;
import javax.swing.JDialog;
import javax.swing.JEditorPane;
import javax.swing.JLabel;
import javax.swing.JOptionPane;
import javax.swing.JPanel;
import javax.swing.JScrollPane;
import javax.swing.KeyStroke;
import javax.swing.WindowConstants;
import org.limpid.plugins.internal.batch.BatchJob;
import org.limpid.plugins.internal.option.Help;
import org.limpid.plugins.internal.option.Invocation;
import org.limpid.plugins.internal.option.MacroOptions;
import org.limpid.plugins.internal.option.OpenImages;
import org.limpid.plugins.internal.option.Option;
import org.limpid.plugins.internal.option.Tool;
import org.limpid.restore.BadInputException;

/** The dialog of any command. ImageJ's GenericDialog has neither tooltips nor a section that folds away. */
final class OptionDialog {
    private static final int GAP = 12;

    /** Of the advanced section, so that the dialog fits a laptop's screen. */
    private static final int MOST_ROWS = 9;

    /** What was last chosen, until ImageJ quits. Macros never see it. */
    private static final Map<Option, String> LAST = new HashMap<>();

    private final Tool tool;
    private final ImagePlus active;
    private final boolean inBatch;
    private final List<Option> options;
    private final Invocation defaults;
    private final List<String> titles =
            OpenImages.all().stream().map(ImagePlus::getTitle).distinct().toList();
    private final Map<Option, Widget> widgets = new LinkedHashMap<>();
    private final Map<Option, JLabel> labels = new HashMap<>();
    private final JDialog dialog;
    private final Optional<PreviewWindow> preview;
    private Optional<Map<Option, String>> answer = Optional.empty();

    /** With the dialog of a batch as its owner, it asks only for what serves every file. */
    private OptionDialog(Tool tool, ImagePlus active, Optional<JDialog> batch) {
        this.tool = tool;
        this.active = active;
        inBatch = batch.isPresent();
        options = inBatch ? BatchJob.passedOn(tool) : tool.options();
        defaults = tool.invocation();
        dialog = batch.map(owner -> new JDialog(owner, tool.label(), true))
                .orElseGet(() -> new JDialog(IJ.getInstance(), tool.label(), true));
        preview = defaults.hasPreview() && !inBatch
                ? Optional.of(new PreviewWindow(tool, active, dialog))
                : Optional.empty();
        for (Option option : options) {
            Widget widget = Widget.of(option, titles, dialog, () -> changed(option));
            widgets.put(
                    option,
                    option.isPassedOn()
                            ? widget.withButton(
                                    option,
                                    "Choose...",
                                    "Set them in the command's own dialog.",
                                    () -> askForBatch(widget.text()))
                            : widget);
        }
    }

    private Optional<String> askForBatch(String before) {
        Tool other = Tool.named(widgets.get(tool.option("command")).text());
        Map<Option, String> start;
        try {
            start = MacroOptions.parse(before, BatchJob.passedOn(other));
        } catch (BadInputException ofAnotherCommand) {
            start = Map.of();
        }
        Invocation usual = other.invocation();
        return new OptionDialog(other, null, Optional.of(dialog)).show(start).map(chosen -> {
            chosen.entrySet().removeIf(entry -> entry.getValue().equals(usual.text(entry.getKey())));
            return MacroOptions.text(chosen);
        });
    }

    /** The options to run and record, which have passed the command's check; empty if the user cancelled. */
    static Optional<Map<Option, String>> ask(Tool tool, ImagePlus active) {
        return CompletableFuture.supplyAsync(
                        () -> new OptionDialog(tool, active, Optional.empty()).show(Map.of()),
                        EventQueue.isDispatchThread() ? Runnable::run : EventQueue::invokeLater)
                .join();
    }

    /** Takes values to show instead of the last ones. */
    private Optional<Map<Option, String>> show(Map<Option, String> start) {
        JPanel plain = form(false);
        JPanel advanced = form(true);
        fill(start.isEmpty() ? LAST : start);
        start.forEach((option, text) -> widgets.get(option).set(text));
        JCheckBox unfold = new JCheckBox("Advanced options");
        unfold.setName("advanced");
        unfold.setToolTipText("Shows the remaining options. Their values count whether they are shown or not.");
        unfold.setVisible(advanced.getComponentCount() > 0);
        unfold.setSelected(chosen().keySet().stream().anyMatch(Option::isAdvanced));
        advanced.setVisible(unfold.isSelected());
        unfold.addActionListener(event -> {
            advanced.setVisible(unfold.isSelected());
            fitScreen();
        });
        JPanel content = new JPanel(new GridBagLayout());
        content.setBorder(BorderFactory.createEmptyBorder(GAP / 2, GAP / 2, GAP / 2, GAP / 2));
        int row = 0;
        for (JComponent part : List.of(new JLabel(tool.description()), plain, unfold, advanced, buttons())) {
            content.add(part, cell(0, row++, 1, GAP / 2));
        }
        dialog.add(content, BorderLayout.NORTH);
        dialog.getRootPane()
                .registerKeyboardAction(
                        event -> dialog.dispose(),
                        KeyStroke.getKeyStroke(KeyEvent.VK_ESCAPE, 0),
                        JComponent.WHEN_IN_FOCUSED_WINDOW);
        dialog.setDefaultCloseOperation(WindowConstants.DISPOSE_ON_CLOSE);
        dialog.pack();
        // High enough on the screen for the advanced section to unfold below.
        dialog.setLocationRelativeTo(null);
        dialog.setLocation(dialog.getX(), dialog.getGraphicsConfiguration().getBounds().y + 4 * GAP);
        dialog.setVisible(true);
        preview.ifPresent(PreviewWindow::close);
        return answer;
    }

    /** Gives the dialog the size that it needs, and moves it back if that takes it over the screen's edge. */
    private void fitScreen() {
        dialog.pack();
        Rectangle screen = dialog.getGraphicsConfiguration().getBounds();
        dialog.setLocation(
                Math.max(screen.x, Math.min(dialog.getX(), screen.x + screen.width - dialog.getWidth())),
                Math.max(screen.y, Math.min(dialog.getY(), screen.y + screen.height - dialog.getHeight())));
    }

    private JPanel form(boolean advanced) {
        List<Option> options = this.options.stream()
                .filter(option -> option.isAdvanced() == advanced)
                .toList();
        int columns = advanced ? Math.max(2, (options.size() + MOST_ROWS - 1) / MOST_ROWS) : 1;
        int rows = (options.size() + columns - 1) / columns;
        JPanel form = new JPanel(new GridBagLayout());
        for (int i = 0; i < options.size(); i++) {
            Option option = options.get(i);
            if (option.kind() != Option.Kind.SWITCH) {
                JLabel label = new JLabel(option.label(), JLabel.TRAILING);
                label.setToolTipText(Help.tooltip(option));
                labels.put(option, label);
                form.add(label, cell(2 * (i / rows), i % rows, 0, 2));
            }
            form.add(widgets.get(option).view(), cell(2 * (i / rows) + 1, i % rows, 1, 2));
        }
        return form;
    }

    private static GridBagConstraints cell(int column, int row, int stretch, int margin) {
        GridBagConstraints cell = new GridBagConstraints();
        cell.gridx = column;
        cell.gridy = row;
        cell.weightx = stretch;
        cell.fill = GridBagConstraints.HORIZONTAL;
        cell.insets = new Insets(margin, GAP / 2, margin, GAP / 2);
        return cell;
    }

    private Box buttons() {
        JButton ok = button("OK", this::accept);
        dialog.getRootPane().setDefaultButton(ok);
        Box row = Box.createHorizontalBox();
        List.of(
                        button("Help", this::help),
                        Box.createHorizontalStrut(GAP / 2),
                        button("Defaults", () -> fill(Map.of())),
                        Box.createHorizontalGlue(),
                        button("Cancel", dialog::dispose),
                        Box.createHorizontalStrut(GAP / 2),
                        ok)
                .forEach(row::add);
        preview.ifPresent(window -> {
            JButton button = button("Preview", () -> checked().ifPresent(window::show));
            button.setToolTipText("Restores the selection, or else the middle, of the slice on show.");
            row.add(button, 3);
            row.add(Box.createHorizontalStrut(GAP / 2), 3);
        });
        return row;
    }

    private static JButton button(String text, Runnable action) {
        JButton button = new JButton(text);
        button.setName(text);
        button.addActionListener(event -> action.run());
        return button;
    }

    private void fill(Map<Option, String> last) {
        Map<Option, String> values = DialogDefaults.of(tool, last, titles, active);
        widgets.forEach((option, widget) -> widget.set(values.get(option)));
        options.stream().filter(option -> option.kind() == Option.Kind.IMAGE).forEach(this::changed);
    }

    /** A given PSF hides the optics that were left alone, and an open preview follows the slider. */
    private void changed(Option option) {
        if (option.key().equals("psf")) {
            boolean computed = widgets.get(option).text().isEmpty();
            labels.forEach((other, label) -> {
                if (other.isOptical() && !other.isAdvanced()) {
                    String text = widgets.get(other).text();
                    label.setVisible(computed || !(text.isEmpty() || text.equals(defaults.text(other))));
                    widgets.get(other).view().setVisible(label.isVisible());
                }
            });
            fitScreen();
        } else if (option.isSlider()) {
            preview.filter(PreviewWindow::isShowing)
                    .ifPresent(window -> checked().ifPresent(window::show));
        }
    }

    /** The options in plain view, and those others that were changed. The active image goes without saying. */
    private Map<Option, String> chosen() {
        Map<Option, String> chosen = new LinkedHashMap<>();
        widgets.forEach((option, widget) -> {
            String implied = option.isSubject() && active != null ? active.getTitle() : defaults.text(option);
            boolean always = !option.isAdvanced()
                    && widget.view().isVisible()
                    && option.kind() != Option.Kind.IMAGE
                    && option.kind() != Option.Kind.SWITCH;
            if (always || !widget.text().equals(implied)) {
                chosen.put(option, widget.text());
            }
        });
        return chosen;
    }

    /** The chosen options; or nothing, once the user has been told what is wrong with them. */
    private Optional<Map<Option, String>> checked() {
        Map<Option, String> chosen = chosen();
        try {
            if (inBatch) {
                BatchJob.check(tool, chosen);
            } else {
                Invocation invocation = tool.invocation(chosen);
                invocation.requireImages(option -> !widgets.get(option).text().isEmpty());
                OpenImages.check(tool, invocation, chosen, active);
            }
        } catch (BadInputException e) {
            JOptionPane.showMessageDialog(dialog, Help.wrap(e.getMessage()), "Limpid", JOptionPane.ERROR_MESSAGE);
            return Optional.empty();
        }
        return Optional.of(chosen);
    }

    private void accept() {
        answer = checked();
        if (answer.isPresent()) {
            widgets.forEach((option, widget) -> LAST.put(option, widget.text()));
            dialog.dispose();
        }
    }

    private void help() {
        JEditorPane page = new JEditorPane("text/html", Help.page(tool));
        page.putClientProperty(JEditorPane.HONOR_DISPLAY_PROPERTIES, true);
        page.setEditable(false);
        page.setCaretPosition(0);
        JScrollPane scroller = new JScrollPane(page);
        scroller.setPreferredSize(new Dimension(620, 480));
        JOptionPane.showMessageDialog(dialog, scroller, tool.label() + " Help", JOptionPane.PLAIN_MESSAGE);
    }
}
