package org.limpid.plugins.internal.option;

import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;
import java.nio.charset.StandardCharsets;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import org.limpid.plugins.internal.page.Html;
import org.limpid.plugins.internal.report.Report;

/** The words of a command's declaration, laid out for dialogs. */
public final class Help {
    private static final int COLUMNS = 60;

    private static final String REMEDIES = "If the result is not right";
    private static final Pattern CODE = Pattern.compile("`([^`=]*)([^`]*)`");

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
        page.append(tool.restores() && tool.find("psf").isPresent() ? remedies(tool) : "");
        page.append(
                "<h3>Options</h3><p>Esc cancels a run. To repeat it in a macro, record it (Plugins &gt; Macros &gt; Record), or use the keys in brackets."
                        + (tool.restores()
                                ? " A field that may differ by channel takes a list, such as 460 520 610."
                                : "")
                        + "</p><br><dl>");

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

    /** The table of the manual's section on results that are not right, with the options under their labels. */
    private static String remedies(Tool tool) {
        String manual;
        try (InputStream in = Help.class.getResourceAsStream("restoring.md")) {
            manual = new String(in.readAllBytes(), StandardCharsets.UTF_8);
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
        return manual.substring(manual.indexOf("## " + REMEDIES))
                .lines()
                .dropWhile(line -> !line.startsWith("|-"))
                .skip(1)
                .takeWhile(line -> line.startsWith("|"))
                .map(line -> escape(line.substring(1, line.length() - 1).replaceAll("\\[(.*?)]\\(.*?\\)", "$1")))
                .map(line -> CODE.matcher(line)
                        .replaceAll(code -> "<b>"
                                + tool.find(code.group(1))
                                        .map(Labels::shortLabel)
                                        .orElse(code.group(1)) + code.group(2).replace('=', ' ') + "</b>"))
                .map(line -> "<tr valign=top><td>" + line.replace("|", "</td><td>") + "</td></tr>")
                .collect(Collectors.joining(
                        "",
                        "<h3>" + REMEDIES + "</h3><p>Read the verdict at the end of the Log first.</p>"
                                + "<table><tr><th align=left>You see</th><th align=left>Try</th></tr>",
                        "</table>"));
    }

    private static String escape(String text) {
        return Html.escaped(text);
    }
}
