package org.limpid.plugins.internal.dialog;

import java.awt.Component;
import java.awt.Dimension;
import java.awt.GridBagConstraints;
import java.awt.Insets;
import java.util.Arrays;
import javax.swing.JButton;
import javax.swing.JComponent;
import javax.swing.JPanel;
import javax.swing.JScrollPane;

/** Small means of layout. */
final class Grids {
    static final int GAP = 6;

    private Grids() {}

    /** Takes how many columns it spans, and its share of the spare width. */
    static GridBagConstraints cell(int column, int row, int span, int stretch) {
        GridBagConstraints cell = new GridBagConstraints();
        cell.gridx = column;
        cell.gridy = row;
        cell.gridwidth = span;
        cell.weightx = stretch;
        cell.fill = GridBagConstraints.HORIZONTAL;
        cell.insets = new Insets(2, GAP / 2, 2, GAP / 2);
        return cell;
    }

    /** With a share of its height on show. */
    static JComponent scrolled(JComponent content, double share) {
        JScrollPane scroller = new JScrollPane(
                content, JScrollPane.VERTICAL_SCROLLBAR_ALWAYS, JScrollPane.HORIZONTAL_SCROLLBAR_AS_NEEDED);
        scroller.setPreferredSize(new Dimension(1, (int) (share * content.getPreferredSize().height)));
        scroller.setMinimumSize(scroller.getPreferredSize());
        return scroller;
    }

    /** With all that is in it. */
    static void enable(Component part, boolean enabled) {
        part.setEnabled(enabled);
        if (part instanceof JPanel panel) {
            Arrays.stream(panel.getComponents()).forEach(child -> enable(child, enabled));
        }
    }

    static JButton button(String text, String hint, Runnable action) {
        JButton button = new JButton(text);
        button.setName(text);
        button.setToolTipText(hint.isEmpty() ? null : hint);
        button.setMargin(new Insets(2, 8, 2, 8));
        button.addActionListener(event -> action.run());
        return button;
    }
}
