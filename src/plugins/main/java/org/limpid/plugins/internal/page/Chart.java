package org.limpid.plugins.internal.page;

import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.limpid.internal.imaging.psf.OpticalParameter;

/**
 * Curves of values from 0 to 1, with a level marked, drawn as SVG.
 *
 * @param last the place along x of each curve's last value; the first lies at 0
 */
public record Chart(String xLabel, double last, double level, Map<String, List<Double>> curves) {
    private static final List<String> COLOURS = List.of("#777777", "#0072b2", "#d55e00");
    private static final int LEFT = 36;
    private static final int TOP = 10;
    private static final int WIDTH = 310;
    private static final int HEIGHT = 180;

    String svg() {
        StringBuilder svg = new StringBuilder("<svg viewBox=\"0 0 360 230\" font-size=\"12\" role=\"img\">");
        svg.append(line(List.of(level, level), "#999999\" stroke-dasharray=\"4"));
        svg.append("<path fill=\"none\" stroke=\"#333333\" d=\"M" + LEFT + " " + TOP + "v" + HEIGHT + "h" + WIDTH
                + "\"/>");
        for (double share : new double[] {0, 0.5, 1}) {
            svg.append(label(LEFT - 6, TOP + HEIGHT * (1 - share) + 4, "end", "#333333", OpticalParameter.text(share)));
            svg.append(label(
                    LEFT + WIDTH * share,
                    TOP + HEIGHT + 16,
                    "middle",
                    "#333333",
                    OpticalParameter.text(share * last, 2)));
        }
        svg.append(label(LEFT + WIDTH / 2.0, TOP + HEIGHT + 34, "middle", "#333333", xLabel));
        int index = 0;
        for (Map.Entry<String, List<Double>> curve : curves.entrySet()) {
            String colour = COLOURS.get(index++ % COLOURS.size());
            svg.append(line(curve.getValue(), colour))
                    .append(label(LEFT + WIDTH, TOP + 16.0 * index, "end", colour, curve.getKey()));
        }
        return svg + "</svg>";
    }

    private static String line(List<Double> values, String colour) {
        return IntStream.range(0, values.size())
                .mapToObj(i -> String.format(
                        Locale.ROOT,
                        "%.1f,%.1f",
                        LEFT + (double) WIDTH * i / (values.size() - 1),
                        TOP + HEIGHT * (1 - Math.max(0, values.get(i)))))
                .collect(Collectors.joining(
                        " ", "<polyline fill=\"none\" stroke-width=\"2\" stroke=\"" + colour + "\" points=\"", "\"/>"));
    }

    private static String label(double x, double y, String anchor, String colour, String words) {
        return String.format(
                Locale.ROOT,
                "<text x=\"%.1f\" y=\"%.1f\" text-anchor=\"%s\" fill=\"%s\">%s</text>",
                x,
                y,
                anchor,
                colour,
                Html.escaped(words));
    }
}
