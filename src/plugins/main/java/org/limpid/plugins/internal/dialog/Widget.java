package org.limpid.plugins.internal.dialog;

import ij.io.OpenDialog;
import java.awt.BorderLayout;
import java.awt.Color;
import java.awt.Dialog;
import java.awt.FileDialog;
import java.awt.FlowLayout;
import java.awt.Insets;
import java.io.File;
import java.math.BigDecimal;
import java.math.MathContext;
import java.util.Hashtable;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.concurrent.atomic.AtomicReference;
import java.util.function.Consumer;
import java.util.function.Supplier;
import java.util.function.UnaryOperator;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import javax.swing.BorderFactory;
import javax.swing.DefaultComboBoxModel;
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
import javax.swing.plaf.basic.BasicComboBoxEditor;
import org.limpid.plugins.internal.option.Help;
import org.limpid.plugins.internal.option.Option;
import org.limpid.plugins.internal.option.ValueLists;
import org.limpid.plugins.internal.report.Numbers;

/**
 * The control for one option, which holds its value as a macro would write it.
 *
 * @param lister takes the titles of the images that are now open
 */
record Widget(
        JComponent view,
        Supplier<String> reader,
        Consumer<String> writer,
        Consumer<Hint> hinter,
        Consumer<List<String>> lister) {
    static final int COLUMNS = 13;

    private static final String NO_IMAGE = "(none)";
    private static final String NO_PSF = "(compute it from the optics)";
    private static final int NOTCHES = 10;

    private Widget(JComponent view, Supplier<String> reader, Consumer<String> writer, Consumer<Hint> hinter) {
        this(view, reader, writer, hinter, titles -> {});
    }

    /** Takes the option's default, and what to do when the value changes. */
    static Widget of(Option option, String usual, Dialog owner, Runnable changed) {
        if (option.isSlider()) {
            return slider(option, usual, changed);
        }
        return switch (option.kind()) {
            case SWITCH -> {
                JCheckBox box = described(new JCheckBox(option.label()), option);
                box.addActionListener(event -> changed.run());
                yield new Widget(
                        box,
                        () -> Boolean.toString(box.isSelected()),
                        text -> box.setSelected(Boolean.parseBoolean(text)),
                        hint -> {});
            }
            case CHOICE -> choice(option, changed);
            case NUMBER, TEXT ->
                option.offers().isEmpty()
                        ? field(option, usual, COLUMNS, changed)
                        : editableList(option, usual, changed);
            case FILE ->
                field(option, usual, COLUMNS - 3, changed)
                        .withBrowser(option, owner, FileDialog.SAVE, option.isAdvanced());
            case FOLDER -> field(option, usual, 2 * COLUMNS, changed).withFolderChooser(option, owner);
            case IMAGE ->
                (option.isFileToRead() ? field(option, usual, 2 * COLUMNS, changed) : images(option, NO_PSF, changed))
                        .withBrowser(option, owner, FileDialog.LOAD, option.isAdvanced());
        };
    }

    /** A narrow one for a table, named after its channel, which is counted from 1. */
    static Widget cell(Option option, String usual, int channel, Dialog owner, Runnable changed) {
        Widget plain = option.kind() == Option.Kind.IMAGE
                ? images(option, "(computed)", changed)
                : field(option, usual, option.isSlider() ? 4 : COLUMNS - 4, changed);
        plain.view.setName(option.key() + "-" + channel);
        return option.kind() == Option.Kind.IMAGE ? plain.withBrowser(option, owner, FileDialog.LOAD, true) : plain;
    }

    String text() {
        return reader.get();
    }

    void set(String text) {
        if (!text().equals(text)) {
            writer.accept(text);
        }
    }

    /** Empty, it stands for the default. auto is shown by its hint alone. */
    private static Widget field(Option option, String usual, int columns, Runnable changed) {
        HintField field = described(new HintField(columns, changed), option);
        return over(field, field, usual);
    }

    private static Widget over(JComponent view, HintField field, String usual) {
        return new Widget(
                view,
                () -> field.getText().isBlank() ? usual : field.getText().strip(),
                text -> field.replace(text.equals(Numbers.AUTO) ? "" : text),
                hint -> field.show(hint.text().isEmpty() ? new Hint(usual, hint.needed()) : hint));
    }

    private static JComboBox<String> list(Option option, UnaryOperator<String> closed) {
        JComboBox<String> list = described(new JComboBox<>(option.offers().toArray(String[]::new)), option);
        list.setMaximumRowCount(list.getItemCount());
        ListCellRenderer<? super String> plain = list.getRenderer();
        list.setRenderer((words, word, index, selected, focused) -> plain.getListCellRendererComponent(
                words, index < 0 ? closed.apply(word) : option.explained(word), index, selected, focused));
        return list;
    }

    /** A list of values for the channels becomes one more choice. */
    private static Widget choice(Option option, Runnable changed) {
        AtomicReference<Hint> found = new AtomicReference<>(Hint.NONE);
        JComboBox<String> list = list(
                option,
                word -> Numbers.AUTO.equals(word) && !found.get().text().isEmpty()
                        ? found.get().text()
                        : option.explained(word));
        list.setPrototypeDisplayValue("n".repeat(COLUMNS + 3));
        list.addActionListener(event -> changed.run());
        return new Widget(list, () -> (String) list.getSelectedItem(), text -> select(list, text), hint -> {
            found.set(hint);
            list.repaint();
        });
    }

    private static void select(JComboBox<String> list, String text) {
        if (IntStream.range(0, list.getItemCount()).mapToObj(list::getItemAt).noneMatch(text::equals)) {
            list.addItem(text);
        }
        list.setSelectedItem(text);
    }

    /** What is typed counts at once. The list itself would take it only when the focus leaves. */
    private static Widget editableList(Option option, String usual, Runnable changed) {
        JComboBox<String> list = list(option, word -> word);
        HintField field = new HintField(COLUMNS - 2, changed);
        field.setBorder(BorderFactory.createCompoundBorder(
                BorderFactory.createLineBorder(Color.GRAY), BorderFactory.createEmptyBorder(0, 1, 0, 1)));
        list.setEditor(new BasicComboBoxEditor() {
            @Override
            protected JTextField createEditorComponent() {
                return field;
            }

            @Override
            public void setItem(Object item) {
                field.replace(Numbers.AUTO.equals(item) ? "" : Objects.toString(item, ""));
            }
        });
        list.setEditable(true);
        return over(list, field, usual);
    }

    /** A factor from a tenth to ten, beside its number, which may also be typed. */
    @SuppressWarnings("JdkObsolete") // JSlider takes its labels as a Dictionary.
    private static Widget slider(Option option, String usual, Runnable changed) {
        JSlider slider = described(new JSlider(-NOTCHES, NOTCHES, 0), option);
        slider.setLabelTable(new Hashtable<>(Map.of(
                -NOTCHES, new JLabel("More detail"), 0, new JLabel("Automatic"), NOTCHES, new JLabel("Smoother"))));
        slider.setPaintLabels(true);
        AtomicBoolean typing = new AtomicBoolean();
        HintField number = new HintField(6, changed);
        described(number, option).setName(option.key() + "-number");
        number.addCaretListener(event -> {
            String text = number.getText().strip().replace(',', '.');
            if (text.matches("\\d{1,4}(\\.\\d*)?")
                    && Double.parseDouble(text) > 0
                    && !slider.getValueIsAdjusting()
                    && !typing.getAndSet(true)) {
                slider.setValue((int) Math.round(NOTCHES * Math.log10(Double.parseDouble(text))));
                typing.set(false);
            }
        });
        slider.addChangeListener(event -> {
            if (!typing.getAndSet(true)) {
                number.replace(Numbers.text(
                        new BigDecimal(Math.pow(10, (double) slider.getValue() / NOTCHES), new MathContext(2))));
                typing.set(false);
            }
        });
        number.setText(usual);
        JPanel both = new JPanel(new BorderLayout(8, 0));
        JPanel beside = new JPanel(new FlowLayout(FlowLayout.RIGHT, 0, 0));
        beside.add(number);
        both.add(slider);
        both.add(beside, BorderLayout.EAST);
        return over(both, number, usual);
    }

    private static Widget images(Option option, String computed, Runnable changed) {
        JComboBox<String> list = described(new JComboBox<>(), option);
        String none = option.key().equals("psf") && !option.isAdvanced() ? computed : NO_IMAGE;
        list.addItem(none);
        list.addActionListener(event -> changed.run());
        list.setPrototypeDisplayValue("n".repeat(COLUMNS - 2));
        Color plain = list.getForeground();
        Supplier<String> reader = () -> list.getSelectedIndex() == 0 ? "" : (String) list.getSelectedItem();
        return new Widget(
                list,
                reader,
                text -> select(list, text.isEmpty() ? none : text),
                hint -> list.setForeground(hint.needed() ? Hint.ALARM : plain),
                titles -> {
                    String before = reader.get();
                    boolean stays = ValueLists.split(option, before).stream()
                            .allMatch(name -> name.isEmpty() || titles.contains(name) || new File(name).exists());
                    list.setModel(new DefaultComboBoxModel<>(
                            Stream.concat(Stream.of(none), titles.stream()).toArray(String[]::new)));
                    select(list, stays && !before.isEmpty() ? before : none);
                });
    }

    private Widget withBrowser(Option option, Dialog owner, int mode, boolean narrow) {
        return withButton(
                narrow ? "..." : "File...",
                mode == FileDialog.SAVE ? "Choose where to save it." : loadingHint(option),
                () -> askForFile(owner, option.label(), mode, "").ifPresent(this::set));
    }

    /** Takes one of {@link FileDialog}'s modes, and a name to suggest. */
    static Optional<String> askForFile(Dialog owner, String title, int mode, String name) {
        FileDialog chooser = new FileDialog(owner, title, mode);
        chooser.setDirectory(OpenDialog.getDefaultDirectory());
        chooser.setFile(name.isEmpty() ? null : name);
        chooser.setVisible(true);
        return Optional.ofNullable(chooser.getFile()).map(chosen -> text(new File(chooser.getDirectory(), chosen)));
    }

    /** AWT's chooser cannot choose folders. */
    private Widget withFolderChooser(Option option, Dialog owner) {
        return withButton("Folder...", "Choose the folder.", () -> {
            JFileChooser chooser = new JFileChooser(text().isEmpty() ? OpenDialog.getDefaultDirectory() : text());
            chooser.setDialogTitle(option.label());
            chooser.setFileSelectionMode(JFileChooser.DIRECTORIES_ONLY);
            if (chooser.showDialog(owner, "Choose") == JFileChooser.APPROVE_OPTION) {
                set(text(chooser.getSelectedFile()));
            }
        });
    }

    /** With a button beside it that asks for its text. */
    Widget withButton(String label, String hint, Runnable question) {
        JButton button = new JButton(label);
        button.setMargin(new Insets(0, 4, 0, 4));
        button.setName(label.startsWith("Choose") ? label : null);
        button.setToolTipText(hint);
        button.addActionListener(event -> question.run());
        JPanel both = new JPanel(new BorderLayout(4, 0));
        both.add(view);
        both.add(button, BorderLayout.EAST);
        return new Widget(both, reader, writer, hinter, lister);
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
