package org.limpid.io.internal.bioformats;

import ij.ImagePlus;
import java.awt.Rectangle;
import java.io.IOException;
import java.nio.ByteOrder;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.Set;
import java.util.function.Consumer;
import java.util.function.Predicate;
import java.util.stream.Collectors;
import org.limpid.internal.grid.Shape;
import org.limpid.io.internal.file.Foreign;
import org.limpid.io.internal.file.Limits;
import org.limpid.io.internal.file.SampleType;
import org.limpid.io.internal.imagej.AxisOrder;
import org.limpid.io.internal.imagej.OmeImage;
import org.limpid.io.internal.imagej.Planes;
import org.limpid.io.internal.imagej.Stacks;
import org.limpid.io.internal.imagej.StoredImage;
import org.limpid.io.internal.ome.OmeXml;
import org.limpid.restore.BadInputException;

/** One series of a file that Bio-Formats reads. Each colour of its planes is a plane here. */
public final class VendorPlanes implements Planes {
    /** By Bio-Formats' numbers for the types of pixels. It gives a bit as a byte. */
    private static final List<String> TYPES = List.of("i1", "u1", "i2", "u2", "i4", "u4", "f4", "f8", "u1");

    private final VendorReader source;
    private final int series;
    private final Shape shape;
    private final int colours;
    private final boolean interleaved;
    private final SampleType type;
    private final Set<Path> files;

    private VendorPlanes(VendorReader source, int series, Foreign reader) {
        this.source = source;
        this.series = series;
        colours = reader.call("getRGBChannelCount").whole();
        interleaved = reader.call("isInterleaved").isTrue();
        shape = Limits.shape(
                reader.call("getSizeX").whole(),
                reader.call("getSizeY").whole(),
                (double) reader.call("getImageCount").whole() * colours);
        String code = TYPES.get(reader.call("getPixelType").whole());
        type = new SampleType(
                code.charAt(0),
                code.charAt(1) - '0',
                reader.call("isLittleEndian").isTrue() ? ByteOrder.LITTLE_ENDIAN : ByteOrder.BIG_ENDIAN);
        files = Arrays.stream(reader.call("getUsedFiles").as(String[].class))
                .map(Path::of)
                .collect(Collectors.toSet());
    }

    /** Takes the series that the user chose, counted from 1, or 0; and what to say of the file if there is no Bio-Formats. */
    public static StoredImage open(Path file, int chosen, String kind) throws IOException {
        if (!BioFormats.isOffered()) {
            throw new BadInputException(kind + ", so it takes Bio-Formats. " + BioFormats.HOW_TO_GET);
        }
        VendorReader source = VendorReader.of(file);
        int count =
                source.with(0, (reader, xml) -> reader.call("getSeriesCount").whole());
        int series = StoredImage.series(chosen, count);
        return source.with(series, (reader, xml) -> new VendorPlanes(source, series, reader).described(reader, xml))
                .among(chosen, series, count);
    }

    private StoredImage described(Foreign reader, OmeXml xml) throws IOException {
        AxisOrder order = AxisOrder.fastestFirst(
                reader.call("getDimensionOrder").text().substring(2),
                letter -> reader.call(letter == 'C' ? "getEffectiveSizeC" : "getSize" + letter)
                        .whole());
        StoredImage stored = new StoredImage(this, order.withColours(colours));
        stored.guessed = !reader.call("isOrderCertain").isTrue() && order.planes() > 1;
        new OmeImage(xml, series).describe(stored, VendorReader.lines(reader));
        // The XML is shared, and not made for several threads.
        Consumer<ImagePlus> details = stored.details;
        stored.details = image -> {
            synchronized (source) {
                details.accept(image);
            }
        };
        for (String axis : List.of("Z", "C", "T")) {
            Foreign folded = reader.call("getModulo" + axis);
            if (folded.call("length").whole() > 1) {
                stored.doubts.add("has a further axis of "
                        + folded.call("length").whole() + ", such as phases, angles or lifetimes, which is folded into "
                        + axis + ". Reconstruct or split it first");
            }
        }
        if (seemsCutOff()) {
            stored.doubts.add("is shorter than its pixels, and ends in black, so it may be truncated");
        }
        return stored;
    }

    private boolean seemsCutOff() throws IOException {
        if (files.stream().mapToLong(file -> file.toFile().length()).sum() >= shape.count() * type.bytes()) {
            return false;
        }
        Rectangle end = new Rectangle(0, shape.ny() - 1, Math.min(shape.nx(), 1 << 12), 1);
        Predicate<float[]> black = row -> Arrays.equals(row, new float[row.length]);
        // A mosaic or a registered image may be black along the edge of every plane.
        return black.test(read(new int[] {shape.nz() - 1}, end)[0]) && !black.test(read(new int[] {0}, end)[0]);
    }

    /** All that belong to its set. */
    public Set<Path> files() {
        return files;
    }

    @Override
    public Shape shape() {
        return shape;
    }

    @Override
    public int bitDepth() {
        return type.bitDepth();
    }

    @Override
    public float[][] read(int[] planes, Rectangle area) throws IOException {
        int count = area.width * area.height;
        Limits.piece((double) count * colours * type.bytes(), "a plane of it");
        return Stacks.inGroups(planes, colours, (plane, own) -> {
            byte[] data = source.with(
                    series,
                    (reader, xml) -> reader.call("openBytes", plane, area.x, area.y, area.width, area.height)
                            .as(byte[].class));
            float[][] values = new float[own.length][count];
            for (int i = 0; i < own.length; i++) {
                type.copy(data, own[i] * (interleaved ? 1 : count), interleaved ? colours : 1, values[i], 0, count);
            }
            return values;
        });
    }
}
