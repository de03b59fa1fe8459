package org.limpid.io.internal.tiff;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.limpid.io.internal.file.FileKinds;
import org.limpid.io.internal.file.Folders;
import org.limpid.io.internal.file.Limits;
import org.limpid.io.internal.file.ReadErrors;
import org.limpid.io.internal.imagej.AxisOrder;
import org.limpid.io.internal.imagej.OmeImage;
import org.limpid.io.internal.imagej.StoredImage;
import org.limpid.io.internal.ome.OmeXml;
import org.limpid.restore.BadInputException;

/** Finds the pages of one series of an OME-TIFF, in whichever files of its folder they lie. */
public final class OmeTiff {
    private final Path main;
    private final String ownUuid;
    private final Map<Path, TiffFile> files = new HashMap<>();
    private final Map<String, TiffFile> found = new HashMap<>();

    /** The files of the folder by their UUID, once that has been needed. */
    private Map<String, Path> renamed;

    private OmeTiff(Path main, String ownUuid) {
        this.main = main;
        this.ownUuid = ownUuid;
    }

    /** Takes a TIFF, or a companion file, and its XML. */
    public static StoredImage open(Path file, String xml, int series) throws IOException {
        OmeXml own = OmeXml.parse(xml);
        OmeTiff set = new OmeTiff(file, own.text("UUID"));
        Optional<OmeXml> link = own.child("BinaryOnly");
        OmeXml root = own;
        if (link.isPresent()) {
            Path master = set.locate(link.get().text("MetadataFile"), link.get().text("UUID"));
            root = ReadErrors.inPart(master.getFileName(), () -> metadata(master));
        }
        int count = OmeImage.count(root);
        List<OmeImage> images = new ArrayList<>();
        for (int i = 0; i < count; i++) {
            images.add(new OmeImage(root, i));
        }
        int chosen = series == 0 ? set.ownSeries(images) : StoredImage.series(series, count);
        StoredImage stored = set.read(images.get(chosen), link.isEmpty() && namesOneFile(images), count == 1);
        return stored.among(series, chosen, count);
    }

    /** With a file for each position of the stage, every file describes them all. The first that it holds is meant. */
    private int ownSeries(List<OmeImage> images) {
        return IntStream.range(0, images.size())
                .filter(i -> links(images.get(i))
                        .anyMatch(link -> ownUuid.isEmpty()
                                ? link.text("FileName")
                                        .equals(main.getFileName().toString())
                                : link.content().equals(ownUuid)))
                .findFirst()
                .orElse(0);
    }

    private static Stream<OmeXml> links(OmeImage image) {
        return image.pixels.children("TiffData").stream().flatMap(data -> data.child("UUID").stream());
    }

    private static boolean namesOneFile(List<OmeImage> images) {
        return images.stream()
                        .flatMap(OmeTiff::links)
                        .map(link -> link.text("FileName") + link.content())
                        .distinct()
                        .count()
                <= 1;
    }

    /** Takes whether the XML names just one file, and just one image. Micro-Manager gives a file no UUID by which to know it after renaming. */
    private StoredImage read(OmeImage image, boolean alone, boolean only) throws IOException {
        List<OmeXml> runs = image.pixels.children("TiffData");
        boolean here = alone && FileKinds.isTiff(main);
        TiffFile firstFile = runs.isEmpty() ? tiff(main) : fileOf(runs.get(0), here);
        int firstPage = runs.isEmpty() ? 0 : Math.min(runs.get(0).whole("IFD", 0), firstFile.pages() - 1);
        AxisOrder order = image.pages(Math.max(1, firstFile.tags(firstPage).samples()));
        TiffPlanes.Place[] places =
                new TiffPlanes.Place[Limits.shape(1, 1, order.planes()).nz()];
        if (runs.isEmpty()) {
            Arrays.setAll(places, page -> page < firstFile.pages() ? new TiffPlanes.Place(firstFile, page, 0) : null);
        }
        for (OmeXml run : runs) {
            place(run, fileOf(run, here), order, places);
        }
        long held = Arrays.stream(places).filter(Objects::nonNull).count();
        if (held < places.length) {
            throw new BadInputException("it holds " + held + " of the " + places.length + " planes that it declares. "
                    + ReadErrors.BIO_FORMATS);
        }
        TiffPlanes planes = TiffPlanes.of(main, List.of(places));
        StoredImage stored = new StoredImage(planes, order.withColours(planes.colours()));
        image.describe(stored, "");
        planes.excess().ifPresent(stored.doubts::add);
        if (planes.shape().nx() != image.pixels.whole("SizeX", planes.shape().nx())
                || planes.shape().ny()
                        != image.pixels.whole("SizeY", planes.shape().ny())) {
            throw new BadInputException("its OME-XML declares planes of " + image.pixels.text("SizeX") + "x"
                    + image.pixels.text("SizeY") + " pixels, but its pages have "
                    + planes.shape().nx() + "x" + planes.shape().ny());
        }
        if (only
                && here
                && firstFile.pages() > places.length
                && !firstFile.tags(firstFile.pages() - 1).isAuxiliary()) {
            stored.doubts.add("has " + firstFile.pages() + " pages, but its OME-XML declares only " + places.length
                    + ". The others are not read");
        }
        return stored;
    }

    /** Without a count, a run is one page if it names a page, and otherwise all of its file. */
    private static void place(OmeXml run, TiffFile file, AxisOrder order, TiffPlanes.Place[] places) {
        int page = run.whole("IFD", 0);
        int count =
                run.whole("PlaneCount", run.whole("NumPlanes", run.text("IFD").isEmpty() ? file.pages() : 1));
        int[] first = new int[3];
        for (int axis = 0; axis < first.length; axis++) {
            char letter = "CZT".charAt(axis);
            first[axis] = run.whole("First" + letter, 0);
            if (first[axis] >= order.size(letter)) {
                throw new BadInputException(
                        "its OME-XML places a plane outside the image, at " + letter + " = " + first[axis]);
            }
        }
        int plane = order.plane(first[0], first[1], first[2]);
        for (int i = 0; i < count && plane + i < places.length && page + i < file.pages(); i++) {
            places[plane + i] = new TiffPlanes.Place(file, page + i, 0);
        }
    }

    private TiffFile fileOf(OmeXml run, boolean here) throws IOException {
        Optional<OmeXml> link = run.child("UUID");
        if (link.isEmpty() || here) {
            return tiff(main);
        }
        String key = link.get().content() + link.get().text("FileName");
        if (!found.containsKey(key)) {
            found.put(key, tiff(locate(link.get().text("FileName"), link.get().content())));
        }
        return found.get(key);
    }

    private TiffFile tiff(Path file) throws IOException {
        if (!files.containsKey(file)) {
            files.put(
                    file,
                    file.equals(main)
                            ? new TiffFile(file)
                            : ReadErrors.inPart(file.getFileName(), () -> new TiffFile(file)));
        }
        return files.get(file);
    }

    /** By its name, if that has not passed to a file of another set, and otherwise by its UUID. */
    private Path locate(String name, String uuid) throws IOException {
        if (!uuid.isEmpty() && uuid.equals(ownUuid)) {
            return main;
        }
        if (name.matches("(?s).*[/\\\\].*|\\.\\.?|[A-Za-z]:.*")) {
            throw new BadInputException("it refers to \"" + name + "\", but only files in its own folder are read");
        }
        Path named = main.resolveSibling(name);
        if (!name.isEmpty() && Files.isRegularFile(named)) {
            String actual = uuid.isEmpty() ? "" : uuidOf(named);
            if (actual.isEmpty() || actual.equals(uuid)) {
                return named;
            }
        }
        if (renamed == null) {
            renamed = new HashMap<>();
            for (Path sibling : Folders.list(main.toAbsolutePath().getParent())) {
                if (sibling.toString().matches("(?is).*\\.(tiff?|tf[28]|btf|ome)") && Files.isRegularFile(sibling)) {
                    renamed.putIfAbsent(uuidOf(sibling), main.resolveSibling(sibling.getFileName()));
                }
            }
        }
        if (uuid.isEmpty() || !renamed.containsKey(uuid)) {
            throw new BadInputException("it is one of several files, and " + (name.isEmpty() ? uuid : name)
                    + (Files.isRegularFile(named) ? " belongs to another set" : " is missing from its folder"));
        }
        return renamed.get(uuid);
    }

    /** Empty if it has none. Damage comes to light when the file is needed. */
    private static String uuidOf(Path file) {
        try {
            // Parsing would take long for a set of which every file describes all the others.
            Matcher uuid = Pattern.compile("<(?:\\w+:)?OME\\s(?:[^>]*\\s)?UUID=[\"']([^\"']*)")
                    .matcher(xml(file));
            return uuid.find() ? uuid.group(1).strip() : "";
        } catch (IOException | RuntimeException e) {
            return "";
        }
    }

    private static OmeXml metadata(Path file) throws IOException {
        return OmeXml.parse(xml(file));
    }

    private static String xml(Path file) throws IOException {
        return FileKinds.isTiff(file) ? xmlIn(new TiffFile(file).tags(0)).orElse("") : Limits.text(file);
    }

    public static Optional<String> xmlIn(TiffTags tags) {
        return tags.descriptions().stream().filter(OmeXml::isIn).findFirst();
    }
}
