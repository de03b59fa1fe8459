package org.limpid.io.internal.ome;

import ij.ImagePlus;
import ij.io.FileInfo;
import java.io.IOException;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.WeakHashMap;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/**
 * What OME-XML and the vendor's own metadata say of one image, as the lines of its info. It is the same whether they come from
 * Bio-Formats, from its Importer, or from a file that it exported.
 *
 * @param doubts clauses on what may be missing from the image
 */
public record OmeInfo(String text, List<String> doubts) {
    /** The keys by which vendors state the size of an axis, by its letter. */
    private static final Map<String, String> SIZES = Map.of(
            "Z", "Z Stack Loop|Information\\|Image\\|SizeZ|Number of focal planes",
            "T", "Time Loop|Information\\|Image\\|SizeT|Number of timepoints",
            "C", "Information\\|Image\\|SizeC|Number of wavelengths");

    /** The Importer's XML may have megabytes, and a dialog asks at every keystroke. */
    private static final Map<ImagePlus, Known> IMPORTED = Collections.synchronizedMap(new WeakHashMap<>());

    private record Known(List<Object> sources, OmeInfo info) {}

    /** Takes which image of the XML, counted from 0, and the lines that came with it, or none. */
    public static OmeInfo of(OmeXml root, int index, String given) {
        OmeXml image = root.children("Image").get(index);
        String name = image.text("Name").isEmpty() ? "Series " + index : image.text("Name");
        List<String> vendor =
                new ArrayList<>(OriginalMetadata.ofSeries(given.lines().toList(), name));
        Set<String> known = vendor.stream().map(OriginalMetadata::subject).collect(Collectors.toSet());
        OriginalMetadata.ofSeries(OriginalMetadata.lines(root), name).stream()
                .filter(line -> !known.contains(OriginalMetadata.subject(line)))
                .forEach(vendor::add);
        String description = image.child("Description")
                .map(OmeXml::content)
                .filter(own -> !given.contains(own))
                .orElse("");
        OmeOptics optics = new OmeOptics(root, image);
        List<String> kept = Stream.concat(description.lines(), vendor.stream())
                .filter(line -> !optics.outdates(line))
                .toList();
        Set<String> said = kept.stream().map(OmeOptics::plain).collect(Collectors.toSet());
        String text = Stream.concat(kept.stream(), optics.lines.stream().filter(line -> !said.contains(line)))
                .collect(Collectors.joining("\n"));
        return new OmeInfo(
                text,
                image.child("Pixels").flatMap(pixels -> missingPlanes(pixels, vendor)).stream()
                        .toList());
    }

    /** An image's info, with what the OME-XML adds that the Bio-Formats Importer or ImageJ has left with it. */
    public static OmeInfo of(ImagePlus image) {
        String own = Objects.toString(image.getInfoProperty(), "");
        FileInfo file = image.getOriginalFileInfo();
        if (file == null || file.description == null || !OmeXml.isIn(file.description)) {
            return new OmeInfo(own, List.of());
        }
        int series = image.getProperty("Series") instanceof Integer number ? number : 0;
        List<Object> sources = List.of(own, file.description, series);
        return IMPORTED.compute(
                        image,
                        (key, known) -> known != null && known.sources.equals(sources)
                                ? known
                                : new Known(sources, imported(file.description, series, own)))
                .info;
    }

    private static OmeInfo imported(String xml, int series, String own) {
        try {
            return of(OmeXml.parse(xml), series, own);
        } catch (IOException | RuntimeException damaged) {
            return new OmeInfo(own, List.of("has OME-XML that cannot be read, so the optics in it are not used"));
        }
    }

    private static Optional<String> missingPlanes(OmeXml pixels, List<String> vendor) {
        long named = 1;
        long given = 1;
        for (Map.Entry<String, String> axis : SIZES.entrySet()) {
            Pattern line = Pattern.compile("(?:.* )?(?:" + axis.getValue() + ")(?: #1)? = (\\d{1,6})\\s*");
            int size = pixels.whole("Size" + axis.getKey(), 1);
            given *= size;
            named *= vendor.stream()
                    .map(line::matcher)
                    .filter(Matcher::matches)
                    .mapToInt(found -> Integer.parseInt(found.group(1)))
                    .findFirst()
                    .orElse(size);
        }
        return named <= given
                ? Optional.empty()
                : Optional.of(
                        "has " + named + " planes by the microscope's own metadata, but Bio-Formats gave only " + given
                                + ". Unless the acquisition was stopped early or a part was exported, planes are missing: try a later Bio-Formats");
    }
}
