package org.limpid.plugins.internal;

import ij.io.OpenDialog;
import java.awt.BorderLayout;
import java.awt.Dialog;
import java.awt.FileDialog;
import java.io.File;
import java.util.List;
import java.util.function.Consumer;
import java.util.function.Supplier;
import javax.swing.JButton;
import javax.swing.JCheckBox;
import javax.swing.JComboBox;
import javax.swing.JComponent;
import javax.swing.JPanel;
import javax.swing.JTextField;

/** The control for one option, which holds its value as a macro would write it. */
record Widget(JComponent view, Supplier<String> reader, Consumer<String> writer) {
    private static final String NO_IMAGE = "(none)";
    private static final int COLUMNS = 10;

    /** Takes the titles of the open images. */
    static Widget of(Option option, List<String> titles, Dialog owner) {
        return switch (option.kind()) {
            case SWITCH -> {
                JCheckBox box = described(new JCheckBox(option.label()), option);
                yield new Widget(
                        box,
                        () -> Boolean.toString(box.isSelected()),
                        text -> box.setSelected(Boolean.parseBoolean(text)));
            }
            case CHOICE -> {
                JComboBox<String> list =
                        described(new JComboBox<>(option.choices().toArray(String[]::new)), option);
                list.setMaximumRowCount(option.choices().size());
                yield new Widget(list, () -> (String) list.getSelectedItem(), list::setSelectedItem);
            }
            case NUMBER, TEXT, FILE -> {
                JTextField field = described(new JTextField(COLUMNS), option);
                Widget widget = new Widget(field, () -> field.getText().strip(), field::setText);
                yield option.kind() == Option.Kind.FILE ? widget.withBrowser(option, owner, FileDialog.SAVE) : widget;
            }
            case IMAGE -> images(option, titles).withBrowser(option, owner, FileDialog.LOAD);
        };
    }

    String text() {
        return reader.get();
    }

    void set(String text) {
        writer.accept(text);
    }

    private static Widget images(Option option, List<String> titles) {
        JComboBox<String> list = described(new JComboBox<>(), option);
        list.addItem(NO_IMAGE);
        titles.forEach(list::addItem);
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
        JButton browse = new JButton("File...");
        browse.setToolTipText(
                mode == FileDialog.LOAD ? "Choose a TIFF or PNG file that is not open." : "Choose where to save it.");
        browse.addActionListener(event -> {
            FileDialog chooser = new FileDialog(owner, option.label(), mode);
            chooser.setDirectory(OpenDialog.getDefaultDirectory());
            chooser.setVisible(true);
            if (chooser.getFile() != null) {
                set(new File(chooser.getDirectory(), chooser.getFile())
                        .getPath()
                        .replace(File.separatorChar, '/'));
            }
        });
        JPanel both = new JPanel(new BorderLayout(4, 0));
        both.add(view);
        both.add(browse, BorderLayout.EAST);
        return new Widget(both, reader, writer);
    }

    private static <C extends JComponent> C described(C control, Option option) {
        control.setName(option.key());
        control.setToolTipText(Help.tooltip(option));
        control.getAccessibleContext().setAccessibleName(option.label());
        return control;
    }
}
