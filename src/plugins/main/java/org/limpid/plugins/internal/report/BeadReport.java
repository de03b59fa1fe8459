package org.limpid.plugins.internal.report;

import ij.measure.ResultsTable;
import java.awt.Color;
import java.awt.image.BufferedImage;
import java.io.IOException;
import java.io.OutputStream;
import java.nio.charset.StandardCharsets;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.apache.commons.math3.stat.descriptive.DescriptiveStatistics;
import org.limpid.internal.grid.Grid;
import org.limpid.internal.imaging.beads.Bead;
import org.limpid.internal.imaging.beads.BeadField;
import org.limpid.internal.imaging.psf.OpticalParameter;
import org.limpid.plugins.internal.host.Host;
import org.limpid.plugins.internal.page.Html;
import org.limpid.plugins.internal.page.MarkedPicture;
import org.limpid.plugins.internal.page.Pictures;

/** The beads of an image as a table, a picture and a page. */
public record BeadReport(String title, double diameter, List<BeadChannel> channels) {
    private static final Color TAKEN = new Color(0x33dd66);
    private static final Color LEFT_OUT = new Color(0xff44cc);

    /** With a head, and a row for each object of each channel. */
    private List<List<String>> rows() {
        BeadChannel first = channels.get(0);
        List<String> axes = List.of("x", "y", "z").subList(0, first.axes());
        List<String> head = new ArrayList<>(List.of("Channel", "Bead", "Taken"));
        axes.forEach(axis -> head.add(axis + (axis.equals("z") ? " (slice)" : " (pixels)")));
        head.add("Height (grey levels)");
        axes.forEach(axis -> head.add("FWHM " + axis + " (" + first.unit() + ")"));
        head.add("Why not");
        List<List<String>> rows = new ArrayList<>(List.of(head));
        for (BeadChannel channel : channels) {
            List<Bead> objects = channel.measured().objects();
            for (int i = 0; i < objects.size(); i++) {
                Bead bead = objects.get(i);
                List<String> row = new ArrayList<>(List.of(
                        Integer.toString(channel.channel()),
                        Integer.toString(i + 1),
                        bead.flaw().isEmpty() ? "yes" : "no"));
                IntStream.range(0, axes.size())
                        .forEach(axis -> row.add(
                                String.format(Locale.ROOT, "%.2f", bead.centre().get(axis) + (axis == 2 ? 1 : 0))));
                row.add(figure(bead.height()));
                IntStream.range(0, axes.size())
                        .forEach(axis -> row.add(
                                bead.widths().isEmpty()
                                        ? ""
                                        : figure(bead.widths().get(axis) * channel.side(axis))));
                row.add(bead.flaw().map(BeadField.Flaw::words).orElse(""));
                rows.add(row);
            }
        }
        return rows;
    }

    private static String figure(double value) {
        return Double.isFinite(value) ? OpticalParameter.text(value, 4) : "";
    }

    /** For each channel and axis: the PSF's width, the single beads', and theory's. */
    private List<List<String>> widths() {
        String unit = " (" + channels.get(0).unit() + ")";
        List<List<String>> rows = new ArrayList<>(List.of(List.of(
                "Channel",
                "Axis",
                "Beads",
                "PSF" + unit,
                "Single beads, mean" + unit,
                "Standard deviation" + unit,
                "Theory" + unit,
                "PSF over theory")));
        for (BeadChannel channel : channels) {
            for (int axis = 0; axis < channel.axes(); axis++) {
                DescriptiveStatistics spread = channel.spread(axis);
                double theory = channel.theory().isEmpty()
                        ? Double.NaN
                        : channel.theory().get(axis);
                rows.add(List.of(
                        Integer.toString(channel.channel()),
                        "xyz".substring(axis, axis + 1),
                        Long.toString(spread.getN()),
                        figure(channel.width(axis)),
                        figure(spread.getMean()),
                        spread.getN() > 1 ? OpticalParameter.text(spread.getStandardDeviation(), 2) : "",
                        figure(theory),
                        Double.isNaN(theory) ? "" : OpticalParameter.text(channel.width(axis) / theory, 3)));
            }
        }
        return rows;
    }

    /** Shows the marked beads and both tables. */
    public void display(Host host) {
        host.picture(
                "Green beads were taken: " + title,
                () -> channels.stream().map(BeadReport::marked).toList());
        host.display("Beads of " + title, () -> table(rows()));
        host.display("PSF widths of " + title, () -> table(widths()));
    }

    private static ResultsTable table(List<List<String>> rows) {
        ResultsTable table = new ResultsTable();
        for (List<String> row : rows.subList(1, rows.size())) {
            table.incrementCounter();
            for (int i = 0; i < row.size(); i++) {
                if (row.get(i).matches("-?[\\d.]+")) {
                    table.addValue(rows.get(0).get(i), Double.parseDouble(row.get(i)));
                } else {
                    table.addValue(rows.get(0).get(i), row.get(i));
                }
            }
        }
        table.setPrecision(2);
        return table;
    }

    /** A channel's projection, with a number at each object. */
    private static MarkedPicture marked(BeadChannel channel) {
        Grid plane = channel.projection();
        List<Bead> objects = channel.measured().objects();
        return new MarkedPicture(
                Pictures.grey(plane, new Pictures.Range(Pictures.Range.of(plane).black(), plane.max()), 1),
                IntStream.range(0, objects.size())
                        .mapToObj(i -> new Html.Mark(
                                (objects.get(i).centre().get(0) + 0.5) / channel.bin(),
                                (objects.get(i).centre().get(1) + 0.5) / channel.bin(),
                                Integer.toString(i + 1),
                                objects.get(i).flaw().isEmpty() ? TAKEN : LEFT_OUT))
                        .toList(),
                "Channel " + channel.channel());
    }

    /** In UTF-8, with the mark at its start by which spreadsheets know that. */
    public void writeTable(OutputStream out) throws IOException {
        String text = rows().stream()
                .map(row -> row.stream()
                        .map(cell -> cell.contains(",") ? '"' + cell + '"' : cell)
                        .collect(Collectors.joining(",", "", "\r\n")))
                .collect(Collectors.joining("", "\ufeff", ""));
        out.write(text.getBytes(StandardCharsets.UTF_8));
    }

    public void writePage(OutputStream out) throws IOException {
        Html page = new Html(title)
                .add("p.small", "Limpid " + Report.version() + ", beads.")
                .add("h2", "Full widths at half maximum")
                .table(widths());
        page.add(
                "p.small",
                (diameter > 0
                                ? "The PSF is corrected for beads of " + OpticalParameter.text(diameter)
                                        + " nm; the single beads are as they were imaged. "
                                : "The beads are taken for points. ")
                        + (channels.get(0).theory().isEmpty()
                                ? "For theory, give na, wavelength and immersion."
                                : "Theory is the PSF that the optics give, over the same pixels."));
        for (BeadChannel channel : channels) {
            page.add("h2", "Channel " + channel.channel())
                    .list(channel.remarks())
                    .begin("div.grid");
            MarkedPicture beads = marked(channel);
            page.figure(
                    beads.picture(),
                    beads.marks(),
                    "The maximum projection. Beads in green were taken, and those in magenta left out.");
            List<BufferedImage> sections =
                    Pictures.sections(channel.measured().psf(), channel.side(2) / channel.side(0));
            IntStream.range(0, sections.size())
                    .forEach(i -> page.figure(
                            sections.get(i), "The PSF in " + (i == 0 ? "XY" : "XZ") + ", as square roots."));
            page.end();
        }
        out.write(page.add("h2", "Each bead").table(rows()).bytes());
    }
}
