package org.limpid.io.internal.zarr;

import ij.measure.Calibration;
import ij.util.Tools;
import java.awt.Color;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.stream.Collectors;
import org.limpid.internal.grid.Shape;
import org.limpid.io.internal.file.FileKinds;
import org.limpid.io.internal.file.Limits;
import org.limpid.io.internal.imagej.AxisOrder;
import org.limpid.io.internal.imagej.Stacks;
import org.limpid.io.internal.imagej.StoredImage;
import org.limpid.io.internal.imagej.TimeUnits;
import org.limpid.io.internal.imagej.VoxelSize;
import org.limpid.io.internal.ome.OmeImage;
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
            return root.image(folder);
        }
        if (Files.exists(folder.resolve(ZarrArray.ARRAY))
                || Json.read(folder.resolve(ZarrArray.NODE)).get("shape").exists()) {
            StoredImage.series(series, 1);
            ZarrArray array = new ZarrArray(folder);
            return stored(array, "Q".repeat(Math.max(0, array.shape.length - 2)) + "YX");
        }
        List<Path> images = root.members(folder);
        if (images.isEmpty()) {
            throw new BadInputException(
                    "it is a Zarr group, but no OME-Zarr image. Name the folder of an image or an array in it");
        }
        int index = StoredImage.series(series, images.size());
        StoredImage stored =
                new OmeZarr(images.get(index)).image(images.get(index)).among(series, index, images.size());
        Path xml = folder.resolve("OME").resolve("METADATA.ome.xml");
        if (Files.isRegularFile(xml)) {
            OmeXml optics = OmeXml.parse(Limits.text(xml));
            if (index < OmeImage.count(optics)) {
                stored.details = stored.details.andThen(new OmeImage(optics, index)::addInfo);
            }
        }
        return stored;
    }

    /** The images of a plate or a well, or the numbered ones that bioformats2raw writes. */
    private List<Path> members(Path folder) throws IOException {
        List<Path> images = new ArrayList<>();
        for (Json well : ome.get("plate").get("wells").list()) {
            Path own = inside(folder, well.get("path"));
            images.addAll(new OmeZarr(own).fields(own));
        }
        images.addAll(fields(folder));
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
        String letters =
                axes.isEmpty() ? "TCZYX" : axes.stream().map(OmeZarr::letter).collect(Collectors.joining());
        if (!letters.contains("X") && !letters.contains("Y") && letters.length() >= 2) {
            letters = letters.substring(0, letters.length() - 2) + "YX";
        }
        StoredImage stored = stored(array, letters);
        List<Json> channels = ome.get("omero").get("channels").list();
        stored.nameChannels(
                channels.stream().map(channel -> channel.get("label").text("")).toList());
        double[] steps = new double[axes.size()];
        Arrays.setAll(steps, d -> scale(level, d) * scale(scales, d));
        String named = letters;
        stored.details = image -> {
            calibrate(image.getCalibration(), named, axes, steps);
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
            // Only a note, as many writers leave out the chunks that hold nothing else.
            array.missingChunk()
                    .ifPresent(
                            key -> stored.notes.add("lacks at least one chunk (" + key + "), whose pixels are taken as "
                                    + array.fill + ". That is right for an empty region; otherwise copy it again"));
        }
        return stored;
    }

    /** Q for one that is not known. */
    private static String letter(Json axis) {
        String name = axis.get("name").text(axis.text("")).toUpperCase(Locale.ROOT);
        return switch (axis.get("type").text("")) {
            case "time" -> "T";
            case "channel" -> "C";
            default -> name.matches("[TCZYX]") ? name : "Q";
        };
    }

    private static double scale(Json owner, int axis) {
        return owner.get("coordinateTransformations").list().stream()
                .map(step -> step.get("scale").list())
                .filter(factors -> axis < factors.size())
                .mapToDouble(factors -> Tools.parseDouble(factors.get(axis).text("")))
                .reduce(1, (a, b) -> a * b);
    }

    private static void calibrate(Calibration calibration, String letters, List<Json> axes, double[] steps) {
        double[] sides = new double[Shape.AXES];
        for (int d = 0; d < axes.size(); d++) {
            String unit = axes.get(d).get("unit").text("");
            int side = "XYZ".indexOf(letters.charAt(d));
            if (side >= 0) {
                sides[side] = steps[d] * (VoxelSize.nanometres(unit) / 1e3);
            } else if (letters.charAt(d) == 'T' && !unit.isEmpty() && steps[d] > 0) {
                calibration.frameInterval = steps[d];
                calibration.setTimeUnit(TimeUnits.forImageJ(unit));
            }
        }
        StoredImage.calibrate(calibration, sides[0], sides[1], sides[2]);
    }
}
