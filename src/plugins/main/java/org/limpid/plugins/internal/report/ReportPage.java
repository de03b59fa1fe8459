package org.limpid.plugins.internal.report;

import com.google.gson.JsonObject;
import java.awt.image.BufferedImage;
import java.io.IOException;
import java.io.OutputStream;
import java.nio.charset.StandardCharsets;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.stream.Stream;
import org.limpid.internal.grid.Grid;
import org.limpid.internal.imaging.psf.OpticalParameter;
import org.limpid.internal.imaging.psf.Widths;
import org.limpid.internal.run.Remark;
import org.limpid.internal.run.ResidualMap;
import org.limpid.io.internal.imagej.VoxelSize;
import org.limpid.plugins.internal.page.Html;
import org.limpid.plugins.internal.page.Pictures;
import org.limpid.restore.Verdict;

/** A report as one page of HTML, which also holds its JSON. */
public record ReportPage(Report report) {
    public static boolean isNamedAsPage(Path file) {
        return file.toString().toLowerCase(Locale.ROOT).endsWith(".html");
    }

    public void write(OutputStream out) throws IOException {
        JsonObject root = report.root();
        Html page = new Html(root.get("image").getAsString());
        page.add(
                "p.small",
                "Limpid " + Report.version() + ", " + root.get("command").getAsString() + ". " + report.imageInWords());
        List<ChannelSummary> channels = report.summaries();
        channels.forEach(channel -> page.begin("p")
                .badge(channel.verdict())
                .text(" Channel " + channel.channel() + ": " + advice(channel.verdict()))
                .end()
                .list(channel.reasons()));
        page.list(Json.texts(root, "warnings"));
        for (ChannelSummary channel : channels) {
            page.begin("h2")
                    .text("Channel " + channel.channel() + " ")
                    .badge(channel.verdict())
                    .end();
            Inspection inspection = report.inspection(channel.channel() - 1);
            views(page, inspection);
            fit(page, inspection);
            new QualitySection(inspection).write(page, report.entry(channel.channel() - 1));
            remarks(page, channel);
        }
        page.add("h2", "Methods").add("p", root.get("methods").getAsString());
        page.add("h3", "What to cite").list(Methods.of(report).references());
        page.add("h2", "Settings").add("p.small", "To repeat this run, give this page as the option settings.");
        page.table(settings()).list(Json.texts(root, "notes"));
        out.write(
                page.data(new String(Json.bytes(root), StandardCharsets.UTF_8)).bytes());
    }

    private static String advice(String verdict) {
        return switch (Verdict.valueOf(verdict.toUpperCase(Locale.ROOT))) {
            case GOOD -> "nothing speaks against the result.";
            case DOUBTFUL -> "the result may be wrong in places. Compare it with the data.";
            case BAD -> "do not use the result before the cause is mended.";
        };
    }

    private void views(Html page, Inspection inspection) {
        boolean deep = inspection.before().section().shape().ny() > 1;
        Inspection.Place place = inspection.place();
        page.begin(deep ? "div.grid" : "div.pair");
        for (Inspection.Planes planes : List.of(inspection.before(), inspection.after())) {
            String when = planes.equals(inspection.before()) ? "Before" : "After";
            view(page, planes.slice(), 1, when + (deep ? ": XY, slice " + (place.slice() + 1) : ""));
            if (deep) {
                view(page, planes.projection(), 1, when + ": maximum projection");
                view(
                        page,
                        planes.section(),
                        Inspection.aspect(inspection.viewed()) / place.bin(),
                        when + ": XZ at y = " + place.row());
            }
        }
        page.end()
                .add(
                        "p.small",
                        (report.frames() > 1
                                        ? "Time point " + (inspection.frame() + 1) + " of " + report.frames() + ". "
                                        : "")
                                + inspection
                                        .viewed()
                                        .filter(VoxelSize::metric)
                                        .map(voxel -> "The pictures are "
                                                + OpticalParameter.text(
                                                        voxel.x()
                                                                * place.bin()
                                                                * inspection
                                                                        .before()
                                                                        .slice()
                                                                        .shape()
                                                                        .nx()
                                                                / 1000,
                                                        3)
                                                + " \u00b5m wide. ")
                                        .orElse("")
                                + (place.bin() > 1
                                        ? "They are binned " + place.bin() + " by " + place.bin() + ". "
                                        : "")
                                + "Each is linear between the grey levels in its brackets.");
    }

    private static void view(Html page, Grid plane, double aspect, String caption) {
        Pictures.Range range = Pictures.Range.of(plane);
        page.figure(Pictures.grey(plane, range, aspect), caption + " (" + range + ")");
    }

    private static void fit(Html page, Inspection inspection) {
        page.add(
                        "h3",
                        inspection.psf().isPresent()
                                ? "The PSF, and how well the result explains the image"
                                : "The residual")
                .begin("div.grid");
        inspection.psf().ifPresent(psf -> {
            List<BufferedImage> sections = Pictures.sections(psf, Inspection.aspect(inspection.voxel()));
            page.figure(sections.get(0), "The PSF that was used, in XY, as square roots. " + width(inspection, psf, 0));
            if (sections.size() > 1) {
                page.figure(sections.get(1), "The same in XZ. " + width(inspection, psf, 2));
            }
        });
        if (inspection.residual().isPresent()) {
            ResidualMap map = inspection.residual().get();
            page.figure(
                    Pictures.heat(map.values()),
                    "The residual: the image less the blurred result, in units of the noise, as the root mean square over all slices. "
                            + "Blue (1) is noise alone; orange (2), yellow (3) and white (4 or more) are not explained, and grey was not fitted. Overall it is "
                            + OpticalParameter.text(map.overall(), 3) + ".");
        } else if (inspection.psf().isEmpty()) {
            view(
                    page,
                    inspection.before().slice().plus(-1, inspection.after().slice()),
                    1,
                    "What was removed from the slice. It should look like noise, with no outline of the specimen");
        }
        page.end();
    }

    private static String width(Inspection inspection, Grid psf, int axis) {
        double samples = Widths.of(psf, axis);
        return Double.isNaN(samples)
                ? ""
                : "Its full width at half maximum along " + "xyz".charAt(axis) + " is "
                        + QualitySection.length(inspection, samples, axis) + ".";
    }

    private void remarks(Html page, ChannelSummary channel) {
        List<Remark> remarks = report.remarks(channel.channel() - 1);
        List<String> faults = remarks.stream()
                .filter(remark -> remark.kind() == Remark.Kind.REPAIRED)
                .map(Remark::text)
                .distinct()
                .toList();
        page.add("h3", "Faults of the acquisition").list(faults);
        if (faults.isEmpty()) {
            page.add("p", report.root().has("repair") ? "They were not looked for." : "None was found.");
        }
        List<String> others = remarks.stream()
                .filter(remark -> remark.kind() != Remark.Kind.REPAIRED
                        && !channel.reasons().contains(remark.text()))
                .map(remark -> (remark.isWarning() ? "Warning: " : "") + remark.text())
                .distinct()
                .toList();
        if (!others.isEmpty()) {
            page.add("h3", "Notes").list(others);
        }
    }

    private List<List<String>> settings() {
        List<Map<String, String>> each = report.summaries().stream()
                .map(channel -> report.settings(channel.channel() - 1))
                .toList();
        List<List<String>> rows = new ArrayList<>();
        rows.add(Stream.concat(
                        Stream.of("Option"), report.summaries().stream().map(channel -> "Channel " + channel.channel()))
                .toList());
        each.stream()
                .flatMap(settings -> settings.keySet().stream())
                .distinct()
                .forEach(name -> rows.add(Stream.concat(
                                Stream.of(name), each.stream().map(settings -> settings.getOrDefault(name, "")))
                        .toList()));
        return rows;
    }
}
