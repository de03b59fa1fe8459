package org.limpid.plugins.internal.dialog;

import java.awt.BorderLayout;
import java.awt.Component;
import java.awt.Dialog;
import java.awt.Dimension;
import java.awt.GridBagLayout;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.BiFunction;
import java.util.function.Predicate;
import java.util.stream.Stream;
import javax.swing.JComboBox;
import javax.swing.JComponent;
import javax.swing.JLabel;
import javax.swing.JPanel;
import javax.swing.JTabbedPane;
import javax.swing.UIManager;
import org.limpid.io.internal.imagej.Hyperstack;
import org.limpid.plugins.internal.option.Help;
import org.limpid.plugins.internal.option.Invocation;
import org.limpid.plugins.internal.option.Option;
import org.limpid.plugins.internal.option.Tool;
import org.limpid.plugins.internal.report.Numbers;

/** The fields of a dialog: those in plain view, the table of the channels, and the advanced ones in their groups. */
final class OptionForm {
    private static final List<String> GROUPS =
            List.of("Specimen", "Microscope", "Geometry", "Camera", "Model", "Solver");
    private static final String OTHERS = "Files";

    /** The answers to the question of what the planes are, with the axes that each stands for. */
    private static final List<String> PLANES = List.of("(please choose)", "slices of a stack", "time points");

    private static final List<String> AXES = List.of(Numbers.AUTO, "ZYX", "TYX");

    private final Tool tool;
    private final Dialog owner;
    private final Runnable changed;
    private final Invocation defaults;
    private final Map<Option, Widget> widgets = new LinkedHashMap<>();
    private final Map<Option, JLabel> labels = new HashMap<>();
    private final JComboBox<String> planes = new JComboBox<>(PLANES.toArray(String[]::new));
    private final JLabel question = new JLabel("Its planes are", JLabel.TRAILING);
    private final JPanel plain = new JPanel(new GridBagLayout());
    private final JPanel tableHolder = new JPanel(new BorderLayout());
    private final Map<String, JPanel> groups = new LinkedHashMap<>();
    private final JTabbedPane tabs = new JTabbedPane();
    private final JComponent advanced;
    private Optional<ChannelTable> table = Optional.empty();
    private List<String> titles = List.of();

    /** What is laid out: the options, and whether the question is. */
    private List<Option> shown = List.of();

    private boolean asking;

    /** Takes what may add to a widget, and what to do when a value changes. */
    OptionForm(
            Tool tool,
            List<Option> options,
            Dialog owner,
            BiFunction<Option, Widget, Widget> adapter,
            Runnable changed) {
        this.tool = tool;
        this.owner = owner;
        this.changed = changed;
        defaults = tool.invocation();
        for (Option option : options) {
            widgets.put(option, adapter.apply(option, Widget.of(option, defaults.text(option), owner, changed)));
            labels.put(option, new JLabel(option.kind() == Option.Kind.SWITCH ? "" : option.label(), JLabel.TRAILING));
            labels.get(option).setToolTipText(Help.tooltip(option));
        }
        Stream.concat(GROUPS.stream(), Stream.of(OTHERS))
                .filter(group -> options.stream()
                        .anyMatch(option -> option.isAdvanced() && group(option).equals(group)))
                .forEach(group -> groups.put(group, new JPanel(new GridBagLayout())));
        advanced = tool.restores() ? tabs : groups.getOrDefault(OTHERS, new JPanel());
        planes.setName("planes");
        planes.setToolTipText("The image does not say. Slices are restored together, and time points one by one.");
        planes.addActionListener(event -> {
            if (planes.getSelectedIndex() >= 0) {
                widgets.get(tool.option("axes")).set(AXES.get(planes.getSelectedIndex()));
            }
        });
    }

    /** From the top down. */
    List<JComponent> plainParts() {
        return List.of(plain, tableHolder);
    }

    Optional<JComponent> advanced() {
        return Optional.of(advanced).filter(any -> !groups.isEmpty());
    }

    /** Its default if it has no field. */
    String text(Option option) {
        return widgets.containsKey(option) ? widgets.get(option).text() : defaults.text(option);
    }

    Map<Option, String> values() {
        Map<Option, String> values = new LinkedHashMap<>();
        widgets.forEach((option, widget) -> values.put(option, widget.text()));
        return values;
    }

    /** Those that differ from their defaults. */
    Map<Option, String> changedValues() {
        Map<Option, String> values = values();
        values.entrySet().removeIf(entry -> entry.getValue().equals(defaults.text(entry.getKey())));
        return values;
    }

    /** The same, and those in plain view, so that a recorded macro shows their keys. */
    Map<Option, String> recordedValues() {
        Map<Option, String> values = values();
        Set<Option> others = changedValues().keySet();
        values.keySet()
                .removeIf(option -> !others.contains(option)
                        && (option.isAdvanced()
                                || !shown.contains(option)
                                || option.kind() == Option.Kind.IMAGE
                                || option.kind() == Option.Kind.SWITCH));
        return values;
    }

    void set(Map<Option, String> values) {
        values.forEach((option, text) -> {
            if (widgets.containsKey(option)) {
                widgets.get(option).set(text);
            }
        });
    }

    /** Takes the titles of the images that are open. */
    void list(List<String> open) {
        if (open.equals(titles)) {
            return;
        }
        titles = open;
        widgets.values().forEach(widget -> widget.lister().accept(open));
        table.ifPresent(own -> own.list(open));
    }

    /** Shows what applies, or was changed, with its hints. Returns whether the layout has changed. */
    boolean show(Advice advice, Relevance relevance, List<Option> faulty) {
        Dimension before = tableHolder.getPreferredSize();
        Optional<Hyperstack> image = advice.image().filter(stack -> tool.restores() && stack.channels() > 1);
        if (image.isEmpty() || table.filter(own -> own.isFor(image.get())).isEmpty()) {
            table = image.map(stack -> new ChannelTable(tool, widgets, stack, owner, changed));
            tableHolder.removeAll();
            table.ifPresent(own -> {
                own.list(titles);
                tableHolder.add(own.view());
            });
        }
        Predicate<Option> matters =
                option -> relevance.applies(option) || !text(option).equals(defaults.text(option));
        table.ifPresent(own -> own.show(advice, matters));
        widgets.forEach((option, widget) -> {
            boolean empty = option.isRequired() && widget.text().isEmpty();
            Hint hint = empty ? Hint.NEEDED : advice.hint(option);
            boolean marked = hint.needed() || faulty.contains(option);
            widget.hinter().accept(new Hint(hint.text(), marked));
            labels.get(option).setForeground(marked ? Hint.ALARM : UIManager.getColor("Label.foreground"));
        });
        if (advice.asksForAxes()) {
            planes.setSelectedIndex(AXES.indexOf(
                    text(tool.option("axes")).toUpperCase(Locale.ROOT).replace("AUTO", Numbers.AUTO)));
            question.setForeground(
                    planes.getSelectedIndex() == 0 ? Hint.ALARM : UIManager.getColor("Label.foreground"));
        }
        List<Option> wanted = widgets.keySet().stream()
                .filter(option -> faulty.contains(option)
                        || (matters.test(option)
                                && table.filter(own -> own.replaces(option)
                                                || option.key().equals("channels"))
                                        .isEmpty()))
                .toList();
        if (wanted.equals(shown) && asking == advice.asksForAxes()) {
            tableHolder.revalidate();
            return !tableHolder.getPreferredSize().equals(before);
        }
        shown = wanted;
        asking = advice.asksForAxes();
        layOut();
        return true;
    }

    /** Brings a field into view. Returns whether it is an advanced one. */
    boolean reveal(Option option) {
        if (option.isAdvanced() && tabs.indexOfTab(group(option)) >= 0) {
            tabs.setSelectedIndex(tabs.indexOfTab(group(option)));
        }
        return option.isAdvanced();
    }

    private String group(Option option) {
        return option.group().filter(any -> tool.restores()).orElse(OTHERS);
    }

    private void layOut() {
        Component focused = owner.getFocusOwner();
        fill(plain, shown.stream().filter(option -> !option.isAdvanced()).toList());
        String selected = tabs.getSelectedIndex() < 0 ? "" : tabs.getTitleAt(tabs.getSelectedIndex());
        tabs.removeAll();
        if (advanced.equals(tabs)) {
            groups.forEach((group, panel) -> {
                fill(
                        panel,
                        shown.stream()
                                .filter(option ->
                                        option.isAdvanced() && group(option).equals(group))
                                .toList());
                JPanel top = new JPanel(new BorderLayout());
                top.add(panel, BorderLayout.NORTH);
                if (panel.getComponentCount() > 0) {
                    tabs.addTab(group, top);
                }
            });
            tabs.setSelectedIndex(Math.max(0, tabs.indexOfTab(selected)));
        } else if (advanced instanceof JPanel all) {
            fill(all, shown.stream().filter(Option::isAdvanced).toList());
        }
        if (focused != null) {
            focused.requestFocusInWindow();
        }
    }

    /** Two fields to a row, but for those that need the width. */
    private void fill(JPanel panel, List<Option> options) {
        panel.removeAll();
        boolean paired = options.size() > 4 || tool.restores();
        int place = 0;
        for (Option option : options) {
            boolean wide = !paired
                    || (!option.isAdvanced()
                            && (option.isSlider()
                                    || option.isPassedOn()
                                    || !List.of(Option.Kind.CHOICE, Option.Kind.NUMBER, Option.Kind.TEXT)
                                            .contains(option.kind())));
            place = add(panel, labels.get(option), widgets.get(option).view(), place, wide);
            if (asking && option.isSubject()) {
                place = add(panel, question, planes, place, true);
            }
        }
    }

    /** Takes and returns the next free half of a row. */
    private static int add(JPanel panel, JLabel label, JComponent view, int free, boolean wide) {
        int place = wide ? free + free % 2 : free;
        panel.add(label, Grids.cell(2 * (place % 2), place / 2, 1, 0));
        panel.add(view, Grids.cell(2 * (place % 2) + 1, place / 2, wide ? 3 : 1, 1));
        return place + (wide ? 2 : 1);
    }
}
