package org.limpid.io.internal;

import ij.util.Tools;
import java.util.ArrayList;
import java.util.List;
import org.w3c.dom.Element;
import org.w3c.dom.NodeList;

/** The optics in OME-XML as lines for an image's info, under the schema's names. {@link RecordedOptics} reads them. */
final class OmeOptics {
    private final List<String> lines = new ArrayList<>();

    private OmeOptics() {}

    /** Empty if the XML around the given Pixels element names no optics. */
    static String info(Element pixels) {
        OmeOptics optics = new OmeOptics();
        optics.addObjective(pixels);
        NodeList channels = pixels.getElementsByTagNameNS("*", "Channel");
        for (int i = 0; i < channels.getLength(); i++) {
            Element channel = (Element) channels.item(i);
            String number = " #" + (i + 1);
            optics.add(channel, "AcquisitionMode", number);
            optics.addLength(channel, "EmissionWavelength", number, "nm");
            optics.addLength(channel, "ExcitationWavelength", number, "nm");
            optics.addLength(channel, "PinholeSize", number, "um");
        }
        return String.join("\n", optics.lines);
    }

    /** The objective that the image refers to, or else the only one. */
    private void addObjective(Element pixels) {
        NodeList objectives = pixels.getOwnerDocument().getElementsByTagNameNS("*", "Objective");
        String id = "";
        if (pixels.getOwnerDocument()
                        .getElementsByTagNameNS("*", "ObjectiveSettings")
                        .item(0)
                instanceof Element settings) {
            id = settings.getAttribute("ID");
            add(settings, "RefractiveIndex", "");
        }
        for (int i = 0; i < objectives.getLength(); i++) {
            Element objective = (Element) objectives.item(i);
            if (objectives.getLength() == 1 || objective.getAttribute("ID").equals(id)) {
                add(objective, "LensNA", "");
                add(objective, "Immersion", "");
                add(objective, "NominalMagnification", "");
            }
        }
    }

    private void add(Element element, String name, String number) {
        if (!element.getAttribute(name).isBlank()) {
            lines.add(
                    "OME " + name + number + " = " + element.getAttribute(name).strip());
        }
    }

    /** In the unit that the schema takes by default. */
    private void addLength(Element element, String name, String number, String unit) {
        String own = element.getAttribute(name + "Unit");
        double length = Tools.parseDouble(element.getAttribute(name))
                * (own.isEmpty() ? 1 : VoxelSize.nanometres(own) / VoxelSize.nanometres(unit));
        if (length > 0) {
            lines.add("OME " + name + number + " = " + (float) length);
        }
    }
}
