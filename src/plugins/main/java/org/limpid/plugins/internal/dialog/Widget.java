package org.limpid.plugins.internal.dialog;

import ij.io.OpenDialog;
import java.awt.BorderLayout;
import java.awt.Dialog;
import java.awt.FileDialog;
import java.awt.Insets;
import java.io.File;
import java.math.BigDecimal;
import java.math.MathContext;
import java.util.Hashtable;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Consumer;
import java.util.function.Supplier;
import javax.swing.JButton;
import javax.swing.JCheckBox;
import javax.swing.JComboBox;
import javax.swing.JComponent;
import javax.swing.JFileChooser;
import javax.swing.JLabel;
import javax.swing.JPanel;
import javax.swing.JSlider;
import javax.swing.JTextField;
import javax.swing.ListCellRenderer;
import org.limpid.plugins.internal.option.Help;
import org.limpid.plugins.internal.option.Option;
import org.limpid.plugins.internal.report.Numbers;

/** The control for one option, which holds its value as a macro would write it. */
record Widget(JComponent view, Supplier<String> reader, Consumer<String> writer) {
    private static final String NO_IMAGE = "(none)";
    private static final int COLUMNS = 8;
    private static final String NO_PSF = "(compute it from the optics)";
    private static final int NOTCHES = 10;

    /** Takes the titles of the open images, and what to do when an image is chosen or a slider comes to rest. */
    static Widget of(Option option, List<String> titles, Dialog owner, Runnable changed) {
        if (option.isSlider()) {
            return slider(option, changed);
        }
        return switch (option.kind()) {
            case SWITCH -> {
                JCheckBox box = described(new JCheckBox(option.label()), option);
                yield new Widget(
                        box,
                        () -> Boolean.toString(box.isSelected()),
                        text -> box.setSelected(Boolean.parseBoolean(text)));
            }
            case CHOICE -> {
                JComboBox<String> list = list(option);
                yield new Widget(list, () -> (String) list.getSelectedItem(), list::setSelectedItem);
            }
            case NUMBER, TEXT ->
                option.offers().isEmpty()
                        ? field(option, option.isPassedOn() ? 3 * COLUMNS : COLUMNS)
                        : editableList(option);
            case FILE ->
                field(option, option.isResult() ? 3 * COLUMNS : COLUMNS).withBrowser(option, owner, FileDialog.SAVE);
            case FOLDER -> field(option, 3 * COLUMNS).withFolderChooser(option, owner);
            case IMAGE ->
                (option.isFileToRead() ? field(option, 3 * COLUMNS) : images(option, titles, changed))
                        .withBrowser(option, owner, FileDialog.LOAD);
        };
    }

    String text() {
        return reader.get();
    }

    void set(String text) {
        writer.accept(text);
    }

    private static Widget field(Option option, int columns) {
        JTextField field = described(new JTextField(columns), option);
        return new Widget(field, () -> field.getText().strip(), field::setText);
    }

    private static JComboBox<String> list(Option option) {
        JComboBox<String> list = described(new JComboBox<>(option.offers().toArray(String[]::new)), option);
        list.setMaximumRowCount(list.getItemCount());
        ListCellRenderer<? super String> plain = list.getRenderer();
        list.setRenderer((words, word, index, selected, focused) ->
                plain.getListCellRendererComponent(words, option.explained(word), index, selected, focused));
        return list;
    }

    /** What is typed counts at once. The list itself would take it only when the focus leaves. */
    private static Widget editableList(Option option) {
        JComboBox<String> list = list(option);
        list.setEditable(true);
        return new Widget(list, () -> list.getEditor().getItem().toString().strip(), text -> {
            list.setSelectedItem(text);
            list.getEditor().setItem(text);
        });
    }

    /** A factor from a tenth to ten. */
    @SuppressWarnings("JdkObsolete") // JSlider takes its labels as a Dictionary.
    private static Widget slider(Option option, Runnable changed) {
        JSlider slider = described(new JSlider(-NOTCHES, NOTCHES, 0), option);
        slider.setLabelTable(new Hashtable<>(Map.of(
                -NOTCHES, new JLabel("More detail"), 0, new JLabel("Automatic"), NOTCHES, new JLabel("Smoother"))));
        slider.setPaintLabels(true);
        slider.addChangeListener(event -> {
            if (!slider.getValueIsAdjusting()) {
                changed.run();
            }
        });
        return new Widget(
                slider,
                () -> Numbers.text(
                        new BigDecimal(Math.pow(10, (double) slider.getValue() / NOTCHES), new MathContext(2))),
                text -> slider.setValue((int) Math.round(NOTCHES * Math.log10(Double.parseDouble(text)))));
    }

    private static Widget images(Option option, List<String> titles, Runnable changed) {
        JComboBox<String> list = described(new JComboBox<>(), option);
        list.addItem(option.key().equals("psf") && !option.isAdvanced() ? NO_PSF : NO_IMAGE);
        titles.forEach(list::addItem);
        list.addActionListener(event -> changed.run());
        list.setPrototypeDisplayValue("n".repeat(option.isAdvanced() ? COLUMNS : 3 * COLUMNS));
        return new Widget(list, () -> list.getSelectedIndex() == 0 ? "" : (String) list.getSelectedItem(), text -> {
            list.setSelectedIndex(0);
            list.setSelectedItem(text);
            if (!text.isEmpty() && list.getSelectedIndex() == 0) {
                list.addItem(text);
                list.setSelectedItem(text);
            }
        });
    }

    private Widget withBrowser(Option option, Dialog owner, int mode) {
        return withButton(
                option, "File...", mode == FileDialog.SAVE ? "Choose where to save it." : loadingHint(option), () -> {
                    FileDialog chooser = new FileDialog(owner, option.label(), mode);
                    chooser.setDirectory(OpenDialog.getDefaultDirectory());
                    chooser.setVisible(true);
                    return Optional.ofNullable(chooser.getFile())
                            .map(name -> text(new File(chooser.getDirectory(), name)));
                });
    }

    /** AWT's chooser cannot choose folders. */
    private Widget withFolderChooser(Option option, Dialog owner) {
        return withButton(option, "Folder...", "Choose the folder.", () -> {
            JFileChooser chooser = new JFileChooser(text().isEmpty() ? OpenDialog.getDefaultDirectory() : text());
            chooser.setDialogTitle(option.label());
            chooser.setFileSelectionMode(JFileChooser.DIRECTORIES_ONLY);
            return chooser.showDialog(owner, "Choose") == JFileChooser.APPROVE_OPTION
                    ? Optional.of(text(chooser.getSelectedFile()))
                    : Optional.empty();
        });
    }

    /** With a button beside it that asks for its text. */
    Widget withButton(Option option, String label, String hint, Supplier<Optional<String>> question) {
        // The advanced section has several columns, and little room.
        JButton button = new JButton(option.isAdvanced() ? "..." : label);
        if (option.isAdvanced()) {
            button.setMargin(new Insets(0, 2, 0, 2));
        }
        button.setName(option.isPassedOn() ? label : null);
        button.setToolTipText(hint);
        button.addActionListener(event -> question.get().ifPresent(this::set));
        JPanel both = new JPanel(new BorderLayout(4, 0));
        both.add(view);
        both.add(button, BorderLayout.EAST);
        return new Widget(both, reader, writer);
    }

    private static String text(File file) {
        return file.getPath().replace(File.separatorChar, '/');
    }

    private static <C extends JComponent> C described(C control, Option option) {
        control.setName(option.key());
        control.setToolTipText(Help.tooltip(option));
        control.getAccessibleContext().setAccessibleName(option.label());
        return control;
    }

    private static String loadingHint(Option option) {
        if (option.isFileToRead()) {
            return "Choose the file.";
        }
        String other = option.isColumn() ? "text, " : option.readsItsOwnFile() ? "Matrix Market, " : "";
        return "Choose a " + other + "TIFF or PNG file that is not open.";
    }
}
