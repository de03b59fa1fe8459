package org.limpid.io.internal.ome;

import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** The optics in OME-XML as lines for an image's info, under the schema's names. RecordedOptics reads them. */
final class OmeOptics {
    private static final Pattern LINE = Pattern.compile("OME (?:Other )?(\\w+)(?: #\\d+)? = .*");

    /** In nanometres. The middle of a wider band says little of where a dye emits. */
    private static final double WIDEST_BAND = 130;

    final List<String> lines = new ArrayList<>();

    private final Set<String> subjects = new HashSet<>();
    private final OmeXml root;

    OmeOptics(OmeXml root, OmeXml image) {
        this.root = root;
        addObjective(image);
        List<OmeXml> channels = image.child("Pixels").map(OmeXml::channels).orElse(List.of());
        for (int i = 0; i < channels.size(); i++) {
            OmeXml channel = channels.get(i);
            String number = " #" + (i + 1);
            add("AcquisitionMode" + number, channel.text("AcquisitionMode"));
            addLength("EmissionWavelength" + number, channel.length("EmissionWavelength", "nm"));
            addLength("EmissionBand" + number, middleOfBand(channel));
            addLength("ExcitationWavelength" + number, channel.length("ExcitationWavelength", "nm"));
            addLength("PinholeSize" + number, channel.length("PinholeSize", "um"));
        }
        lines.forEach(line -> subjects.add(subject(line)));
        subjects.remove("");
    }

    /** Whether a line of an earlier info speaks of what the XML now says otherwise. */
    boolean outdates(String line) {
        return subjects.contains(subject(line)) && !lines.contains(plain(line));
    }

    /** The same for 520 and 520.0. */
    static String plain(String line) {
        return line.endsWith(".0") ? line.substring(0, line.length() - 2) : line;
    }

    private static String subject(String line) {
        Matcher parts = LINE.matcher(line);
        return parts.matches() ? parts.group(1).replace("Immersion", "RefractiveIndex") : "";
    }

    /** The objective that the image refers to, or else the only one. A light sheet's image may refer to the lens that lights it. */
    private void addObjective(OmeXml image) {
        Optional<OmeXml> settings = image.child("ObjectiveSettings");
        settings.ifPresent(given -> add("RefractiveIndex", given.text("RefractiveIndex")));
        List<OmeXml> all = parts("Objective");
        for (OmeXml instrument : root.children("Instrument")) {
            for (OmeXml objective : instrument.children("Objective")) {
                if (all.size() == 1
                        || settings.filter(given -> given.text("ID").equals(objective.text("ID")))
                                .isPresent()) {
                    List.of("LensNA", "Immersion", "NominalMagnification", "Model")
                            .forEach(name -> add(name, objective.text(name)));
                    instrument.children("Objective").stream()
                            .filter(other -> !other.equals(objective))
                            .forEach(other -> add("Other LensNA", other.text("LensNA")));
                }
            }
        }
    }

    /** Of the one band that a channel without an emission wavelength detects, as on most confocals; otherwise NaN. */
    private double middleOfBand(OmeXml channel) {
        List<OmeXml> ranges = channel.children("LightPath").stream()
                .flatMap(light -> light.children("EmissionFilterRef").stream())
                .flatMap(link -> parts("Filter").stream()
                        .filter(filter -> filter.text("ID").equals(link.text("ID"))))
                .flatMap(filter -> filter.children("TransmittanceRange").stream())
                .toList();
        if (ranges.size() != 1 || channel.length("EmissionWavelength", "nm") > 0) {
            return Double.NaN;
        }
        double from = ranges.get(0).length("CutIn", "nm");
        double to = ranges.get(0).length("CutOut", "nm");
        return to > from && to - from <= WIDEST_BAND ? (from + to) / 2 : Double.NaN;
    }

    private List<OmeXml> parts(String kind) {
        return root.children("Instrument").stream()
                .flatMap(instrument -> instrument.children(kind).stream())
                .toList();
    }

    private void add(String key, String value) {
        if (!value.isEmpty() && !value.equals("Other")) {
            lines.add(plain(OriginalMetadata.line("OME " + key, value)));
        }
    }

    private void addLength(String key, double length) {
        add(key, length > 0 ? Float.toString((float) length) : "");
    }
}
