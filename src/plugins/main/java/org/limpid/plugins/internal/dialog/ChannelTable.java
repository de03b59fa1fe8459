package org.limpid.plugins.internal.dialog;

import java.awt.Dialog;
import java.awt.GridBagLayout;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Predicate;
import java.util.stream.IntStream;
import javax.swing.JCheckBox;
import javax.swing.JComponent;
import javax.swing.JLabel;
import javax.swing.JPanel;
import org.limpid.io.internal.imagej.Hyperstack;
import org.limpid.plugins.internal.option.Help;
import org.limpid.plugins.internal.option.Option;
import org.limpid.plugins.internal.option.Tool;
import org.limpid.plugins.internal.option.ValueLists;
import org.limpid.plugins.internal.run.Channels;
import org.limpid.restore.BadInputException;

/** A row for each channel: whether it is restored, and its entry in the lists of the options that commonly differ. */
final class ChannelTable {
    private static final List<String> COLUMNS =
            List.of("psf", "wavelength", "excitation", "pinhole", "noise-sigma", "smoothing");

    /** Further rows scroll. */
    private static final int MOST_ROWS = 4;

    private static final int LONGEST_NAME = 12;

    private final Map<Option, Widget> masters;
    private final Option picked;
    private final Hyperstack image;
    private final List<JCheckBox> boxes = new ArrayList<>();
    private final Map<Option, List<Widget>> cells = new LinkedHashMap<>();
    private final Map<Option, JLabel> heads = new HashMap<>();
    private final JComponent view;

    /** Whether the cells are being set from the lists, or the lists from the cells. */
    private boolean copying;

    /** Takes the widgets that hold the lists, and what to do when a cell has changed one. */
    ChannelTable(Tool tool, Map<Option, Widget> masters, Hyperstack image, Dialog owner, Runnable changed) {
        this.masters = masters;
        this.image = image;
        picked = tool.option("channels");
        JPanel grid = new JPanel(new GridBagLayout());
        JLabel corner = new JLabel("Channel");
        corner.setToolTipText(Help.tooltip(picked));
        grid.add(corner, Grids.cell(0, 0, 1, 0));
        for (int c = 0; c < image.channels(); c++) {
            String name = image.channelName(c)
                    .map(own -> ": " + own.substring(0, Math.min(LONGEST_NAME, own.length())))
                    .orElse("");
            JCheckBox box = new JCheckBox((c + 1) + name, true);
            box.setName("channel-" + (c + 1));
            box.setToolTipText(Help.tooltip(picked));
            box.addActionListener(event -> {
                masters.get(picked).set(ticked());
                changed.run();
            });
            boxes.add(box);
            grid.add(box, Grids.cell(0, c + 1, 1, 0));
        }
        for (Option option : COLUMNS.stream()
                .flatMap(name -> tool.find(name).stream())
                .filter(option -> !option.isAdvanced() || option.isOptical())
                .toList()) {
            String usual = tool.invocation().text(option);
            heads.put(option, new JLabel(option.key().equals("pinhole") ? "Pinhole (AU)" : option.label()));
            cells.put(
                    option,
                    IntStream.rangeClosed(1, image.channels())
                            .mapToObj(channel ->
                                    Widget.cell(option, usual, channel, owner, () -> edited(option, changed)))
                            .toList());
            grid.add(heads.get(option), Grids.cell(cells.size(), 0, 1, 1));
            for (int c = 0; c < image.channels(); c++) {
                grid.add(cells.get(option).get(c).view(), Grids.cell(cells.size(), c + 1, 1, 1));
            }
        }
        view = image.channels() <= MOST_ROWS ? grid : Grids.scrolled(grid, (MOST_ROWS + 1.5) / (image.channels() + 1));
    }

    /** The entries of a list, or the text itself if it cannot be read as one. */
    static List<String> entries(Option option, String text) {
        try {
            return ValueLists.split(option, text);
        } catch (BadInputException e) {
            return List.of(text);
        }
    }

    JComponent view() {
        return view;
    }

    boolean isFor(Hyperstack other) {
        return other.channels() == image.channels()
                && other.image().getTitle().equals(image.image().getTitle());
    }

    /** Whether the option needs no field besides its column. */
    boolean replaces(Option option) {
        return cells.containsKey(option) && option.kind() == Option.Kind.TEXT;
    }

    void list(List<String> titles) {
        copy(() -> cells.values()
                .forEach(column -> column.forEach(cell -> cell.lister().accept(titles))));
    }

    /** Follows the lists, and shows the columns that apply. */
    void show(Advice advice, Predicate<Option> applies) {
        Channels chosen = chosen();
        copy(() -> cells.forEach((option, column) -> {
            List<String> entries = entries(option, masters.get(option).text());
            boolean fits = !masters.get(option).text().equals(joined(option)) && chosen.suits(entries.size());
            heads.get(option).setVisible(applies.test(option));
            for (int c = 0; c < column.size(); c++) {
                if (fits && (chosen.has(c) || entries.size() == 1 || entries.size() == column.size())) {
                    column.get(c).set(entries.get(chosen.entry(c, entries.size(), option.name())));
                }
                column.get(c).hinter().accept(advice.hint(option, c));
                column.get(c).view().setVisible(applies.test(option));
                Grids.enable(column.get(c).view(), chosen.has(c));
            }
        }));
        IntStream.range(0, boxes.size()).forEach(c -> boxes.get(c).setSelected(chosen.has(c)));
        // From now on every list has an entry for every channel, so that it stays right when others are ticked.
        for (Option option : cells.keySet()) {
            int length = entries(option, masters.get(option).text()).size();
            if (length > 1 && length < chosen.count() && chosen.suits(length)) {
                masters.get(option).set(joined(option));
            }
        }
    }

    private Channels chosen() {
        try {
            return Channels.of(masters.get(picked).text(), image.channels());
        } catch (BadInputException notForThisImage) {
            masters.get(picked).set(Channels.ALL);
            return Channels.all(image.channels());
        }
    }

    /** The last tick cannot be taken away. */
    private String ticked() {
        List<String> numbers = IntStream.range(0, boxes.size())
                .filter(c -> boxes.get(c).isSelected())
                .mapToObj(c -> Integer.toString(c + 1))
                .toList();
        return numbers.isEmpty()
                ? masters.get(picked).text()
                : numbers.size() == boxes.size() ? Channels.ALL : String.join(" ", numbers);
    }

    private String joined(Option option) {
        return ValueLists.join(
                option,
                cells.get(option).stream()
                        .map(Widget::text)
                        .map(text -> option.kind() == Option.Kind.IMAGE ? text : text.replace(" ", ""))
                        .toList());
    }

    private void edited(Option option, Runnable changed) {
        if (!copying && cells.containsKey(option)) {
            copy(() -> masters.get(option).set(joined(option)));
            changed.run();
        }
    }

    private void copy(Runnable work) {
        boolean before = copying;
        copying = true;
        try {
            work.run();
        } finally {
            copying = before;
        }
    }
}
