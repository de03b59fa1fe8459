package org.limpid.io.internal.zarr;

import java.awt.Color;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.Objects;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.limpid.io.internal.file.FileKinds;
import org.limpid.io.internal.file.Limits;
import org.limpid.io.internal.imagej.AxisOrder;
import org.limpid.io.internal.imagej.OmeImage;
import org.limpid.io.internal.imagej.Stacks;
import org.limpid.io.internal.imagej.StoredImage;
import org.limpid.io.internal.ome.OmeXml;
import org.limpid.restore.BadInputException;

/** The finest level of an OME-Zarr image, with its axes, voxel size and channels. A bare Zarr array will also do. */
public final class OmeZarr {
    static final String GROUP = ".zgroup";
    static final String ATTRIBUTES = ".zattrs";

    /** Where Limpid keeps an image's info, among the attributes. */
    static final String OWN = "limpid";

    private final Json attributes;
    private final Json ome;
    private final Json scales;

    private OmeZarr(Path folder) throws IOException {
        attributes =
                Json.read(folder.resolve(ZarrArray.NODE)).get("attributes").or(Json.read(folder.resolve(ATTRIBUTES)));
        ome = attributes.get("ome").or(attributes);
        scales = ome.get("multiscales").list().stream()
                .findFirst()
                .orElse(ome.get("multiscales").get(""));
    }

    public static StoredImage open(Path folder, int series) throws IOException {
        OmeZarr root = new OmeZarr(folder);
        if (root.scales.exists()) {
            StoredImage.series(series, 1);
            return withOptics(root.image(folder), folder);
        }
        if (Files.exists(folder.resolve(ZarrArray.ARRAY))
                || Json.read(folder.resolve(ZarrArray.NODE)).get("shape").exists()) {
            StoredImage.series(series, 1);
            ZarrArray array = new ZarrArray(folder);
            return stored(
                    array,
                    array.names.size() == array.shape.length
                            ? letters(array.names)
                            : "Q".repeat(Math.max(0, array.shape.length - 2)) + "YX");
        }
        List<Path> images = root.members(folder);
        if (images.isEmpty()) {
            throw new BadInputException(
                    "it is a Zarr group, but no OME-Zarr image. Name the folder of an image or an array in it");
        }
        int index = StoredImage.series(series, images.size());
        Path own = images.get(index);
        return withOptics(new OmeZarr(own).image(own).among(series, index, images.size()), own);
    }

    /** Adds what the OME-XML of the set that an image lies in says of it. */
    private static StoredImage withOptics(StoredImage stored, Path image) throws IOException {
        Path own = image.toAbsolutePath().normalize();
        // The image of a plate lies in a well, and that in a row.
        for (Path set : Stream.iterate(own.getParent(), Objects::nonNull, Path::getParent)
                .limit(3)
                .toList()) {
            Path xml = set.resolve("OME").resolve("METADATA.ome.xml");
            if (FileKinds.isZarr(set) && Files.isRegularFile(xml)) {
                List<Path> listed = listed(set);
                int index = (listed.isEmpty() ? new OmeZarr(set).members(set) : listed).indexOf(own);
                OmeXml optics = OmeXml.parse(Limits.text(xml));
                if (index >= 0 && index < OmeImage.count(optics)) {
                    new OmeImage(optics, index).addInfo(stored, "");
                }
                break;
            }
        }
        return stored;
    }

    /** The images of a set in the order of its OME-XML, if it lists them. */
    private static List<Path> listed(Path set) throws IOException {
        return new OmeZarr(set.resolve("OME"))
                .ome.get("series").list().stream()
                        .map(path -> inside(set, path))
                        .toList();
    }

    /** A letter for each axis. If none is named x or y, the last two are. */
    private static String letters(List<Json> axes) {
        String letters = axes.stream().map(OmeZarr::letter).collect(Collectors.joining());
        return letters.matches("[^XY]{2,}") ? letters.substring(0, letters.length() - 2) + "YX" : letters;
    }

    /** The images of a plate or a well, or the listed or numbered ones that bioformats2raw writes. */
    private List<Path> members(Path folder) throws IOException {
        List<Path> images = new ArrayList<>();
        for (Json well : ome.get("plate").get("wells").list()) {
            Path own = inside(folder, well.get("path"));
            images.addAll(new OmeZarr(own).fields(own));
        }
        images.addAll(fields(folder));
        List<Path> listed = images.isEmpty() ? listed(folder) : List.of();
        if (!listed.isEmpty()) {
            return listed;
        }
        for (int i = 0; images.size() == i && FileKinds.isZarr(folder.resolve(Integer.toString(i))); i++) {
            if (new OmeZarr(folder.resolve(Integer.toString(i))).scales.exists()) {
                images.add(folder.resolve(Integer.toString(i)));
            }
        }
        return images;
    }

    private List<Path> fields(Path well) {
        return ome.get("well").get("images").list().stream()
                .map(image -> inside(well, image.get("path")))
                .toList();
    }

    private static Path inside(Path folder, Json path) {
        String text = path.text("");
        if (text.isEmpty() || text.matches("(?s)(.*/)?\\.\\.?(/.*)?|/.*|.*[\\\\:].*")) {
            throw new BadInputException("it refers to \"" + text + "\", but only files in its own folder are read");
        }
        return folder.resolve(text);
    }

    private StoredImage image(Path folder) throws IOException {
        Json level = scales.get("datasets").list().stream().findFirst().orElseThrow(scales.get("datasets")::refusal);
        ZarrArray array = new ZarrArray(inside(folder, level.get("path")));
        List<Json> axes = scales.get("axes").list();
        // Before version 0.3 there were always these five.
        String letters = axes.isEmpty() ? "TCZYX" : letters(axes);
        StoredImage stored = stored(array, letters);
        List<Json> channels = ome.get("omero").get("channels").list();
        stored.nameChannels(
                channels.stream().map(channel -> channel.get("label").text("")).toList());
        ZarrSpace space = new ZarrSpace(letters, axes, List.of(level, scales));
        space.doubt(stored);
        stored.details = image -> {
            space.calibrate(image.getCalibration());
            for (int c = 0; c < channels.size(); c++) {
                String colour = channels.get(c).get("color").text("");
                if (colour.matches("#?\\p{XDigit}{6}")) {
                    Stacks.setColour(image, c, new Color(Integer.parseInt(colour.replace("#", ""), 16)));
                }
            }
            image.setProperty("Info", attributes.get(OWN).get("info").text(null));
        };
        return stored;
    }

    private static StoredImage stored(ZarrArray array, String letters) throws IOException {
        if (letters.length() != array.shape.length || !letters.matches("[^XY]*(X[^XY]*Y|Y[^XY]*X)[^XY]*")) {
            throw new BadInputException("its array has the shape " + Arrays.toString(array.shape)
                    + ", which does not suit the axes " + letters);
        }
        ZarrPlanes planes = new ZarrPlanes(array, letters.indexOf('X'), letters.indexOf('Y'));
        StoredImage stored = new StoredImage(planes, AxisOrder.guessed(planes.axes(letters)));
        stored.guessed = AxisOrder.needGuessing(planes.axes(letters));
        if (!array.hasChunks()) {
            stored.doubts.add(
                    "has no chunks, so all its pixels are " + array.fill + ". If it was copied, copy it again");
        } else {
            array.missingChunk()
                    .ifPresent(key ->
                            stored.doubts.add("lacks at least one chunk (" + key + "), whose pixels are taken as "
                                    + array.fill + ". That is right for an empty region; otherwise copy it again"));
        }
        return stored;
    }

    /** Q for one that is not known. */
    private static String letter(Json axis) {
        String name = axis.get("name").text(axis.text("")).toUpperCase(Locale.ROOT);
        return switch (axis.get("type").text(name.toLowerCase(Locale.ROOT))) {
            case "time" -> "T";
            case "channel", "channels" -> "C";
            default -> name.matches("[TCZYX]") ? name : "Q";
        };
    }
}
