package org.limpid.io.internal.ome;

import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import org.limpid.io.internal.imagej.RecordedOptics;

/** The optics in OME-XML as lines for an image's info, under the schema's names. {@link RecordedOptics} reads them. */
final class OmeOptics {
    private final List<String> lines = new ArrayList<>();

    private OmeOptics() {}

    static List<String> lines(OmeXml root, OmeXml image, List<OmeXml> channels) {
        OmeOptics optics = new OmeOptics();
        optics.addObjective(root, image);
        for (int i = 0; i < channels.size(); i++) {
            String number = " #" + (i + 1);
            optics.add(channels.get(i), "AcquisitionMode", number);
            optics.addLength(channels.get(i), "EmissionWavelength", number, "nm");
            optics.addLength(channels.get(i), "ExcitationWavelength", number, "nm");
            optics.addLength(channels.get(i), "PinholeSize", number, "um");
        }
        return optics.lines;
    }

    /** The objective that the image refers to, or else the only one. */
    private void addObjective(OmeXml root, OmeXml image) {
        List<OmeXml> objectives = root.children("Instrument").stream()
                .flatMap(instrument -> instrument.children("Objective").stream())
                .toList();
        Optional<OmeXml> settings = image.child("ObjectiveSettings");
        settings.ifPresent(given -> add(given, "RefractiveIndex", ""));
        for (OmeXml objective : objectives) {
            if (objectives.size() == 1
                    || settings.filter(given -> given.text("ID").equals(objective.text("ID")))
                            .isPresent()) {
                add(objective, "LensNA", "");
                add(objective, "Immersion", "");
                add(objective, "NominalMagnification", "");
            }
        }
    }

    private void add(OmeXml element, String name, String number) {
        if (!element.text(name).isEmpty()) {
            lines.add("OME " + name + number + " = " + element.text(name));
        }
    }

    private void addLength(OmeXml element, String name, String number, String unit) {
        if (element.length(name, unit) > 0) {
            lines.add("OME " + name + number + " = " + (float) element.length(name, unit));
        }
    }
}
