package org.limpid.plugins.internal.page;

import java.awt.Color;
import java.awt.image.BufferedImage;
import java.net.URLEncoder;
import java.nio.charset.StandardCharsets;
import java.util.ArrayDeque;
import java.util.Arrays;
import java.util.Base64;
import java.util.Deque;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.stream.Collectors;

/** A page that needs no other file. Whatever is passed as text stays text. */
public final class Html {
    private static final String STYLE = """
            body { font: 15px/1.45 system-ui, sans-serif; color: #1c1c1c; background: #fff; max-width: 1180px; margin: 1.5em auto; padding: 0 1em; }
            h1 { font-size: 1.5em; margin-bottom: .2em; overflow-wrap: anywhere; }
            h2 { font-size: 1.25em; border-top: 1px solid #ccc; padding-top: .8em; margin-top: 1.2em; }
            h3 { font-size: 1.05em; margin: 1em 0 .4em; overflow-wrap: anywhere; }
            p, li { max-width: 62em; overflow-wrap: anywhere; }
            table { border-collapse: collapse; margin: .4em 0; }
            th, td { text-align: left; padding: .2em 1.2em .2em 0; border-bottom: 1px solid #e3e3e3; vertical-align: top; }
            figure { margin: 0 0 .6em; min-width: 0; }
            figure img, figure svg { display: block; width: 100%; }
            img { image-rendering: pixelated; object-position: left; object-fit: contain; max-height: 480px; }
            figcaption, .small { font-size: .86em; color: #555; }
            .grid { display: grid; gap: .2em 1em; grid-template-columns: repeat(3, 1fr); }
            .pair { display: grid; gap: .4em; grid-template-columns: 1fr 1fr; }
            .cards { display: grid; gap: 1em; grid-template-columns: repeat(auto-fill, minmax(340px, 1fr)); }
            .card { border: 1px solid #ccc; border-radius: 6px; padding: 0 .8em .4em; min-width: 0; }
            .card ul { padding-left: 1.1em; margin: .4em 0; font-size: .9em; }
            .badge { color: #fff; background: #666; border-radius: 4px; padding: .1em .5em; font-weight: 600; white-space: nowrap; }
            .good { background: #1b7a43; } .doubtful { background: #a85b00; } .bad, .failed { background: #b3261e; }
            @media print { .card, figure { break-inside: avoid; } .badge { print-color-adjust: exact; } }
            """;

    /** How every page of Limpid's begins. */
    public static final String START =
            "<!DOCTYPE html>\n<html lang=\"en\"><head><meta charset=\"utf-8\"><meta name=\"generator\" content=\"Limpid\">";

    private static final String DATA = "<script type=\"application/json\" id=\"limpid-data\">";

    private final StringBuilder text = new StringBuilder(START);
    private final Deque<String> open = new ArrayDeque<>();

    public Html(String title) {
        text.append("<meta name=\"viewport\" content=\"width=device-width\"><title>" + escaped(title)
                + "</title>\n<style>" + STYLE + "</style></head><body>\n");
        add("h1", title);
    }

    /** Begins an element, whose tag may have a class, as in div.grid. */
    public Html begin(String tag) {
        String[] parts = tag.split("\\.", 2);
        text.append("<" + parts[0] + (parts.length > 1 ? " class=\"" + parts[1].replace('.', ' ') + "\"" : "") + ">");
        open.push(parts[0]);
        return this;
    }

    public Html end() {
        text.append("</" + open.pop() + ">\n");
        return this;
    }

    public Html text(String words) {
        text.append(escaped(words));
        return this;
    }

    public Html add(String tag, String words) {
        return begin(tag).text(words).end();
    }

    /** Takes a verdict or a status. */
    public Html badge(String word) {
        return add("span.badge." + word.replaceAll("[^a-z]", ""), word);
    }

    /** To a file, by its path from the page's folder. */
    public Html link(String path, String words) {
        String address = Arrays.stream(path.split("/", -1))
                .map(name -> URLEncoder.encode(name, StandardCharsets.UTF_8).replace("+", "%20"))
                .collect(Collectors.joining("/"));
        text.append("<a href=\"" + address + "\">" + escaped(words) + "</a>");
        return this;
    }

    /** Nothing for an empty list. */
    public Html list(List<String> items) {
        if (items.isEmpty()) {
            return this;
        }
        begin("ul");
        items.forEach(item -> add("li", item));
        return end();
    }

    /** The first row is the head. */
    public Html table(List<List<String>> rows) {
        begin("table");
        for (int i = 0; i < rows.size(); i++) {
            String cell = i == 0 ? "th" : "td";
            begin("tr");
            rows.get(i).forEach(words -> add(cell, words));
            end();
        }
        return end();
    }

    public Html figure(BufferedImage picture, String caption) {
        return figure(Pictures.png(picture), caption);
    }

    public Html figure(byte[] png, String caption) {
        begin("figure");
        text.append("<img alt=\"" + escaped(caption) + "\" src=\"" + source(png) + "\">");
        return add("figcaption", caption).end();
    }

    /** A named ring about a place in a picture. */
    public record Mark(double x, double y, String name, Color colour) {}

    public Html figure(BufferedImage picture, List<Mark> marks, String caption) {
        double radius = Math.max(picture.getWidth(), picture.getHeight()) / 45.0;
        begin("figure");
        text.append(String.format(
                Locale.ROOT,
                "<svg viewBox=\"0 0 %1$d %2$d\" font-size=\"%3$.2f\" role=\"img\"><image width=\"%1$d\" height=\"%2$d\" href=\"%4$s\"/>",
                picture.getWidth(),
                picture.getHeight(),
                1.4 * radius,
                source(Pictures.png(picture))));
        for (Mark mark : marks) {
            text.append(String.format(
                    Locale.ROOT,
                    "<circle cx=\"%1$.2f\" cy=\"%2$.2f\" r=\"%3$.2f\" fill=\"none\" stroke=\"#%4$06x\" vector-effect=\"non-scaling-stroke\"/><text x=\"%5$.2f\" y=\"%2$.2f\" fill=\"#%4$06x\">%6$s</text>",
                    mark.x,
                    mark.y,
                    radius,
                    mark.colour.getRGB() & 0xffffff,
                    mark.x + 1.2 * radius,
                    escaped(mark.name)));
        }
        text.append("</svg>");
        return add("figcaption", caption).end();
    }

    private static String source(byte[] png) {
        return "data:image/png;base64," + Base64.getEncoder().encodeToString(png);
    }

    public Html figure(Chart chart, String caption) {
        begin("figure");
        text.append(chart.svg());
        return add("figcaption", caption).end();
    }

    /** JSON for programs, which is not shown. */
    public Html data(String json) {
        text.append(DATA + json.replace("<", "\\u003c") + "</script>\n");
        return this;
    }

    /** The reverse of {@link #data}. */
    public static Optional<String> dataIn(String page) {
        int start = page.indexOf(DATA);
        int end = page.indexOf("</script>", start);
        return start < 0 || end < 0 ? Optional.empty() : Optional.of(page.substring(start + DATA.length(), end));
    }

    public byte[] bytes() {
        return (text + "</body></html>\n").getBytes(StandardCharsets.UTF_8);
    }

    public static String escaped(String words) {
        return words.replace("&", "&amp;")
                .replace("<", "&lt;")
                .replace(">", "&gt;")
                .replace("\"", "&quot;");
    }
}
