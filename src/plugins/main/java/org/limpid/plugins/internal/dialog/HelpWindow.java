package org.limpid.plugins.internal.dialog;

import java.awt.Dimension;
import javax.swing.JDialog;
import javax.swing.JEditorPane;
import javax.swing.JScrollPane;
import javax.swing.WindowConstants;
import org.limpid.plugins.internal.option.Help;
import org.limpid.plugins.internal.option.Tool;

/** Shows a command's help beside its dialog. */
final class HelpWindow {
    private HelpWindow() {}

    static void show(Tool tool, JDialog owner) {
        JEditorPane page = new JEditorPane("text/html", Help.page(tool));
        page.putClientProperty(JEditorPane.HONOR_DISPLAY_PROPERTIES, true);
        page.setEditable(false);
        page.setCaretPosition(0);
        JScrollPane scroller = new JScrollPane(page);
        scroller.setPreferredSize(new Dimension(620, 560));
        JDialog help = new JDialog(owner, tool.label() + " Help", false);
        help.setDefaultCloseOperation(WindowConstants.DISPOSE_ON_CLOSE);
        help.add(scroller);
        help.pack();
        help.setLocationRelativeTo(null);
        help.setVisible(true);
    }
}
