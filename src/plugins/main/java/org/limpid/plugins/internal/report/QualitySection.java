package org.limpid.plugins.internal.report;

import com.google.gson.JsonObject;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Stream;
import org.limpid.internal.grid.Region;
import org.limpid.internal.imaging.halves.FourierCorrelation;
import org.limpid.internal.imaging.halves.Halves;
import org.limpid.internal.imaging.psf.OpticalParameter;
import org.limpid.internal.run.Words;
import org.limpid.io.internal.imagej.VoxelSize;
import org.limpid.plugins.internal.page.Chart;
import org.limpid.plugins.internal.page.Html;

/** The part of a report's page that gives the resolution and the signal-to-noise ratio of one channel. */
record QualitySection(Inspection inspection) {
    /** Also records the figures in the channel's JSON. */
    void write(Html page, JsonObject entry) {
        page.add("h3", "Resolution and signal-to-noise");
        Optional<Inspection.Quality> found = inspection.quality().get();
        if (found.isEmpty()) {
            page.add("p", "They were not measured: the image is too small, or its noise is not that of a raw image.");
            return;
        }
        Inspection.Quality quality = found.get();
        List<Halves> both = List.of(quality.before(), quality.after());
        List<FourierCorrelation> rings = both.stream().map(Halves::lateral).toList();
        List<FourierCorrelation> planes =
                both.stream().flatMap(halves -> halves.axial().stream()).toList();
        List<Double> ratios = both.stream().map(Halves::signalToNoise).toList();
        JsonObject figures = new JsonObject();
        List<List<String>> rows = new ArrayList<>(List.of(List.of("", "Before", "After")));
        rows.add(resolution("Resolution in XY", "lateral-resolution", rings, 0, figures));
        if (!planes.isEmpty()) {
            rows.add(resolution("Resolution along z", "axial-resolution", planes, 2, figures));
        }
        rows.add(List.of(
                "Signal-to-noise ratio",
                OpticalParameter.text(ratios.get(0), 3),
                OpticalParameter.text(ratios.get(1), 3)));
        figures.add("signal-to-noise", pair(ratios));
        entry.add("quality", figures);
        page.begin("div.grid").begin("div").table(rows).end();
        page.figure(chart(rings, 0), "Fourier ring correlation, over all slices. The dashed line is the threshold.");
        if (!planes.isEmpty()) {
            page.figure(chart(planes, 2), "Fourier plane correlation, along z.");
        }
        Region region = quality.region();
        page.end()
                .add(
                        "p.small",
                        "The " + region.size() + " voxels from x = " + region.x() + ", y = " + region.y()
                                + (region.size().nz() > 1 ? " and slice " + (region.z() + 1) : "")
                                + " were split into two halves with independent noise, and each was restored by itself. The resolution is the period at which their "
                                + "correlation falls to 0.5. Grain differs between the halves, so it cannot pass for detail; an artefact that both share can. "
                                + "The ratio is the standard deviation of what they share over that of the noise in their mean. Haze counts as signal, so the ratio may fall as it is removed.");
    }

    private List<String> resolution(
            String label, String key, List<FourierCorrelation> both, int axis, JsonObject figures) {
        List<Double> periods = both.stream().map(FourierCorrelation::resolution).toList();
        figures.add(
                key,
                pair(periods.stream()
                        .map(period -> period * side(inspection, axis).orElse(1.0))
                        .toList()));
        return Stream.concat(
                        Stream.of(label),
                        periods.stream()
                                .map(period -> Double.isInfinite(period)
                                        ? "no signal"
                                        : length(inspection, period, axis)
                                                + (period == 2 ? " (the sampling's limit)" : "")))
                .toList();
    }

    private static JsonObject pair(List<Double> values) {
        JsonObject pair = new JsonObject();
        for (int i = 0; i < values.size(); i++) {
            if (Double.isFinite(values.get(i))) {
                pair.addProperty(i == 0 ? "before" : "after", Words.rounded(values.get(i)));
            }
        }
        return pair;
    }

    private Chart chart(List<FourierCorrelation> both, int axis) {
        Map<String, List<Double>> curves = new LinkedHashMap<>();
        curves.put("before", both.get(0).values());
        curves.put("after", both.get(1).values());
        Optional<Double> side = side(inspection, axis);
        return new Chart(
                side.isPresent() ? "cycles per \u00b5m" : "cycles per voxel",
                side.map(nanometres -> 500 / nanometres).orElse(0.5),
                FourierCorrelation.THRESHOLD,
                curves);
    }

    /** So many samples along x (axis 0) or z, in nanometres if they can be. */
    static String length(Inspection inspection, double samples, int axis) {
        Optional<Double> side = side(inspection, axis);
        return OpticalParameter.text(samples * side.orElse(1.0), 3)
                + (side.isPresent() ? " nm" : axis == 0 ? " pixels" : " slices");
    }

    private static Optional<Double> side(Inspection inspection, int axis) {
        return inspection
                .voxel()
                .filter(VoxelSize::metric)
                .map(voxel -> axis == 0 ? voxel.x() : voxel.z())
                .filter(Double::isFinite);
    }
}
