package org.limpid.io.internal.zarr;

import com.google.gson.GsonBuilder;
import java.math.BigDecimal;
import java.nio.charset.StandardCharsets;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HexFormat;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import org.limpid.internal.grid.Partition;
import org.limpid.internal.grid.Shape;
import org.limpid.io.internal.imagej.DisplayRanges;
import org.limpid.io.internal.imagej.Hyperstack;
import org.limpid.io.internal.imagej.StoredType;
import org.limpid.io.internal.imagej.TimeUnits;
import org.limpid.io.internal.imagej.VoxelSize;

/** The JSON files of an OME-Zarr image of version 0.4 or 0.5. */
record ZarrMetadata(Path folder, ZarrLayout layout) {
    /** The fastest. Floats gain little from more. */
    static final int GZIP_LEVEL = 1;

    void writeArray(int level) {
        Partition chunks = layout.levels().get(level).chunks();
        List<Integer> shape = sizes(layout.frames(), layout.channels(), chunks.volume());
        List<Integer> chunk = sizes(1, 1, chunks.piece());
        Path own = folder.resolve(Integer.toString(level));
        boolean floats = layout.type() == StoredType.FLOAT32;
        BigDecimal zero = BigDecimal.ZERO.setScale(floats ? 1 : 0);
        if (layout.isOld()) {
            write(
                    own.resolve(ZarrArray.ARRAY),
                    object(
                            "zarr_format",
                            2,
                            "shape",
                            shape,
                            "chunks",
                            chunk,
                            "dtype",
                            floats ? "<f4" : "<u2",
                            "compressor",
                            object("id", "gzip", "level", GZIP_LEVEL),
                            "fill_value",
                            zero,
                            "order",
                            "C",
                            "filters",
                            null,
                            "dimension_separator",
                            "/"));
        } else {
            write(
                    own.resolve(ZarrArray.NODE),
                    object(
                            "zarr_format",
                            3,
                            "node_type",
                            "array",
                            "shape",
                            shape,
                            "data_type",
                            floats ? "float32" : "uint16",
                            "chunk_grid",
                            named("regular", "chunk_shape", chunk),
                            "chunk_key_encoding",
                            named("default", "separator", "/"),
                            "fill_value",
                            zero,
                            "codecs",
                            List.of(named("bytes", "endian", "little"), named("gzip", "level", GZIP_LEVEL)),
                            "dimension_names",
                            layout.present("t", "c", "z", "y", "x")));
        }
    }

    void writeGroup(Hyperstack image, DisplayRanges extremes) {
        Map<String, Object> scales = multiscales(image);
        Map<String, Object> ome =
                object("multiscales", List.of(scales), "omero", object("channels", channels(image, extremes)));
        (layout.isOld() ? scales : ome).put("version", layout.version());
        Map<String, Object> attributes = layout.isOld() ? ome : object("ome", ome);
        if (image.image().getInfoProperty() != null) {
            attributes.put(OmeZarr.OWN, object("info", image.image().getInfoProperty()));
        }
        if (layout.isOld()) {
            write(folder.resolve(OmeZarr.ATTRIBUTES), attributes);
            write(folder.resolve(OmeZarr.GROUP), object("zarr_format", 2));
        } else {
            write(
                    folder.resolve(ZarrArray.NODE),
                    object("zarr_format", 3, "node_type", "group", "attributes", attributes));
        }
    }

    private Map<String, Object> multiscales(Hyperstack image) {
        Optional<VoxelSize> voxel = image.voxel().filter(VoxelSize::metric);
        double[] sides = image.voxel()
                .map(own -> own.metric() ? own.micrometres() : new double[] {own.x(), own.y(), own.depthOrWidth()})
                .orElse(new double[] {1, 1, 1});
        double[] corner = image.corner(sides);
        Optional<String> length = voxel.map(known -> "micrometer");
        double interval = image.timeUnit()
                .map(unit -> image.image().getCalibration().frameInterval)
                .orElse(1.0);
        List<Object> datasets = new ArrayList<>();
        for (ZarrLayout.Level level : layout.levels()) {
            double[] scale = new double[Shape.AXES];
            double[] shift = new double[Shape.AXES];
            Arrays.setAll(scale, axis -> sides[axis] * level.factor().size(axis));
            // A mean lies between the voxels that it is made of.
            Arrays.setAll(shift, axis -> corner[axis] + (scale[axis] - sides[axis]) / 2);
            datasets.add(object(
                    "path",
                    Integer.toString(datasets.size()),
                    "coordinateTransformations",
                    List.of(
                            object(
                                    "type",
                                    "scale",
                                    "scale",
                                    layout.present(interval, 1.0, scale[2], scale[1], scale[0])),
                            object(
                                    "type",
                                    "translation",
                                    "translation",
                                    layout.present(0.0, 0.0, shift[2], shift[1], shift[0])))));
        }
        return object(
                "name",
                image.image().getTitle(),
                "axes",
                layout.present(
                        axis("t", "time", image.timeUnit().map(TimeUnits::word)),
                        axis("c", "channel", Optional.empty()),
                        axis(
                                "z",
                                "space",
                                length.filter(unit -> voxel.orElseThrow().hasDepth())),
                        axis("y", "space", length),
                        axis("x", "space", length)),
                "datasets",
                datasets,
                "type",
                "mean");
    }

    private static Map<String, Object> axis(String name, String type, Optional<String> unit) {
        Map<String, Object> axis = object("name", name, "type", type);
        unit.ifPresent(word -> axis.put("unit", word));
        return axis;
    }

    private static List<Object> channels(Hyperstack image, DisplayRanges extremes) {
        List<Object> channels = new ArrayList<>();
        for (int c = 0; c < image.channels(); c++) {
            float least = extremes.least[c];
            float most = extremes.most[c];
            Map<String, Object> channel = object(
                    "active", true,
                    "color",
                            HexFormat.of()
                                    .withUpperCase()
                                    .toHexDigits(image.colour(c).getRGB(), 6),
                    "window", object("min", least, "max", most, "start", least, "end", most));
            image.channelName(c).ifPresent(name -> channel.put("label", name));
            channels.add(channel);
        }
        return channels;
    }

    private List<Integer> sizes(int frames, int channels, Shape volume) {
        return layout.present(frames, channels, volume.nz(), volume.ny(), volume.nx());
    }

    private static Map<String, Object> named(String name, String key, Object value) {
        return object("name", name, "configuration", object(key, value));
    }

    /** Takes keys and values in turn. */
    private static Map<String, Object> object(Object... pairs) {
        Map<String, Object> object = new LinkedHashMap<>();
        for (int i = 0; i < pairs.length; i += 2) {
            object.put(pairs[i].toString(), pairs[i + 1]);
        }
        return object;
    }

    /** In ASCII, which is all that Python's zarr 2 reads. */
    private void write(Path file, Map<String, Object> json) {
        String text = new GsonBuilder()
                .serializeNulls()
                .disableHtmlEscaping()
                .setPrettyPrinting()
                .create()
                .toJson(json);
        String ascii = Pattern.compile("[^\\x00-\\x7e]")
                .matcher(text)
                .replaceAll(other -> other.group()
                        .chars()
                        .mapToObj(unit -> "\\\\u" + HexFormat.of().toHexDigits((char) unit))
                        .collect(Collectors.joining()));
        ZarrWriter.put(folder, file, out -> out.write((ascii + "\n").getBytes(StandardCharsets.US_ASCII)));
    }
}
