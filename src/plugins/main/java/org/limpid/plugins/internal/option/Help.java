package org.limpid.plugins.internal.option;

import org.limpid.plugins.internal.report.Report;

/** The words of a command's declaration, laid out for dialogs. */
public final class Help {
    private static final int COLUMNS = 60;

    private Help() {}

    /** Breaks lines, since ImageJ's messages and Swing's tooltips grow as wide as their text. */
    public static String wrap(String text) {
        return wrap(text, COLUMNS);
    }

    public static String wrap(String text, int columns) {
        return text.replaceAll("(.{1," + columns + "})(?: +|$)", "$1\n").stripTrailing();
    }

    public static String tooltip(Option option) {
        return "<html>" + escape(wrap(option.description())).replace("\n", "<br>") + "</html>";
    }

    public static String page(Tool tool) {
        StringBuilder page =
                new StringBuilder("<html><h2>" + tool.label() + "</h2><p>" + escape(tool.description()) + "</p>");
        page.append(
                "<p>Esc cancels a run. To repeat it in a macro, record it (Plugins &gt; Macros &gt; Record), or use the keys in brackets.</p><br><dl>");
        for (Option option : tool.options()) {
            page.append("<dt><b>" + escape(option.label()) + "</b> [<code>" + option.key() + "</code>]</dt><dd>"
                    + escape(option.description()) + "</dd>");
        }
        page.append("</dl><h3>Results</h3><dl>");
        for (Option output : tool.outputs()) {
            page.append("<dt><b>" + escape(output.label()) + "</b></dt><dd>" + escape(output.description()) + "</dd>");
        }
        return page + "</dl><p>Limpid " + Report.version() + "</p></html>";
    }

    private static String escape(String text) {
        return text.replace("&", "&amp;").replace("<", "&lt;");
    }
}
