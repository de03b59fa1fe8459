package org.limpid.io.internal.tiff;

import com.twelvemonkeys.imageio.metadata.tiff.TIFF;
import java.io.IOException;
import java.io.OutputStream;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.limpid.internal.grid.Partition;
import org.limpid.internal.grid.Region;
import org.limpid.internal.grid.Shape;
import org.limpid.internal.imaging.psf.OpticalParameter;
import org.limpid.io.internal.imagej.Hyperstack;
import org.limpid.io.internal.imagej.OmeImage;
import org.limpid.io.internal.imagej.PixelSequence;
import org.limpid.io.internal.imagej.RecordedOptics;
import org.limpid.io.internal.imagej.StoredType;
import org.limpid.io.internal.imagej.VoxelSize;
import org.limpid.restore.Monitor;

/** Writes an OME-TIFF: the pixels, plain and in one piece, and then the pages. */
public final class OmeTiffWriter {
    private static final String SCHEMA = "http://www.openmicroscopy.org/Schemas/OME/2016-06";
    private static final int STRIP_PIXELS = 1 << 20;
    private static final int BUFFERED = 1 << 14;
    private static final int UNSIGNED = 1;
    private static final int FLOATS = 3;

    private OmeTiffWriter() {}

    public static void write(Hyperstack source, boolean big, OutputStream out, Monitor monitor) throws IOException {
        Shape all = source.planes().shape();
        long start = TiffDirectory.header(big, 0).length;
        StoredType type = StoredType.of(source);
        long at = start + type.bytes() * all.count();
        out.write(TiffDirectory.header(big, at));
        ByteBuffer buffer = ByteBuffer.allocate(type.bytes() * BUFFERED).order(ByteOrder.LITTLE_ENDIAN);
        for (PixelSequence pieces = new PixelSequence(source, monitor); pieces.hasNext(); ) {
            float[] values = pieces.next();
            for (int done = 0; done < values.length; done += BUFFERED) {
                int count = Math.min(BUFFERED, values.length - done);
                type.put(buffer, 0, values, done, count);
                out.write(buffer.array(), 0, type.bytes() * count);
            }
        }
        Partition strips = new Partition(all, new Shape(all.nx(), Math.max(1, STRIP_PIXELS / all.nx()), 1));
        for (int plane = 0; plane < all.nz(); plane++) {
            List<Region> own = IntStream.range(plane * strips.along(1), (plane + 1) * strips.along(1))
                    .mapToObj(strips::get)
                    .toList();
            TiffDirectory page = TiffDirectory.grey(big, all.nx(), all.ny(), Byte.SIZE * type.bytes())
                    .with(TIFF.TAG_SAMPLE_FORMAT, type == StoredType.UINT16 ? UNSIGNED : FLOATS)
                    .with(TIFF.TAG_ROWS_PER_STRIP, strips.piece().ny())
                    .withOffsets(
                            TIFF.TAG_STRIP_OFFSETS,
                            own.stream()
                                    .mapToLong(strip ->
                                            start + ((long) strip.z() * all.ny() + strip.y()) * all.nx() * type.bytes())
                                    .toArray())
                    .withOffsets(
                            TIFF.TAG_STRIP_BYTE_COUNTS,
                            own.stream()
                                    .mapToLong(
                                            strip -> type.bytes() * strip.size().count())
                                    .toArray());
            if (plane == 0) {
                page.withText(TIFF.TAG_IMAGE_DESCRIPTION, xml(source));
            }
            byte[] bytes = page.bytes(at, plane == all.nz() - 1);
            out.write(bytes);
            at += bytes.length;
        }
    }

    private static String xml(Hyperstack source) {
        Map<OpticalParameter, Double> optics = new RecordedOptics(source, 0).figures();
        boolean lens = optics.containsKey(OpticalParameter.NA) || optics.containsKey(OpticalParameter.IMMERSION);
        StringBuilder xml = new StringBuilder("<?xml version=\"1.0\" encoding=\"UTF-8\"?>");
        xml.append("<OME xmlns=\"" + SCHEMA + "\" xmlns:xsi=\"http://www.w3.org/2001/XMLSchema-instance\"")
                .append(attribute("xsi:schemaLocation", SCHEMA + " " + SCHEMA + "/ome.xsd") + " Creator=\"Limpid\">");
        if (lens) {
            xml.append("<Instrument ID=\"Instrument:0\"><Objective ID=\"Objective:0\""
                    + attribute("LensNA", optics.get(OpticalParameter.NA)) + "/></Instrument>");
        }
        xml.append("<Image ID=\"Image:0\"" + attribute("Name", source.image().getTitle()) + ">");
        if (source.image().getInfoProperty() != null) {
            xml.append("<Description>" + escaped(source.image().getInfoProperty()) + "</Description>");
        }
        if (lens) {
            xml.append("<InstrumentRef ID=\"Instrument:0\"/><ObjectiveSettings ID=\"Objective:0\""
                    + attribute("RefractiveIndex", optics.get(OpticalParameter.IMMERSION)) + "/>");
        }
        source.voxel()
                .filter(VoxelSize::metric)
                .map(voxel -> source.corner(voxel.micrometres()))
                .filter(corner -> Arrays.stream(corner).anyMatch(place -> place != 0))
                .ifPresent(corner -> xml.append("<StageLabel" + attribute("Name", OmeImage.ORIGIN)
                        + IntStream.range(0, Shape.AXES)
                                .mapToObj(axis -> attribute("XYZ".substring(axis, axis + 1), corner[axis])
                                        + attribute("XYZ".charAt(axis) + "Unit", "\u00b5m"))
                                .collect(Collectors.joining())
                        + "/>"));
        xml.append(pixels(source));
        for (int c = 0; c < source.channels(); c++) {
            Map<OpticalParameter, Double> own = new RecordedOptics(source, c).figures();
            xml.append("<Channel ID=\"Channel:0:" + c + "\" SamplesPerPixel=\"1\"")
                    .append(attribute("Name", source.channelName(c).orElse(null)))
                    .append(attribute("Color", source.colour(c).getRGB() << Byte.SIZE | 0xff))
                    .append(attribute("EmissionWavelength", own.get(OpticalParameter.WAVELENGTH)))
                    .append(attribute("ExcitationWavelength", own.get(OpticalParameter.EXCITATION)))
                    .append("/>");
        }
        return xml + "<TiffData IFD=\"0\""
                + attribute("PlaneCount", source.planes().shape().nz()) + "/></Pixels></Image></OME>";
    }

    private static String pixels(Hyperstack source) {
        Shape shape = source.shape();
        StringBuilder xml = new StringBuilder("<Pixels ID=\"Pixels:0\" DimensionOrder=\"XYCZT\" Type=\""
                        + (StoredType.of(source) == StoredType.UINT16 ? "uint16" : "float") + "\" BigEndian=\"false\"")
                .append(attribute("SizeX", shape.nx())
                        + attribute("SizeY", shape.ny())
                        + attribute("SizeZ", shape.nz()))
                .append(attribute("SizeC", source.channels()) + attribute("SizeT", source.frames()));
        source.voxel().filter(VoxelSize::metric).ifPresent(voxel -> {
            double[] sides = voxel.micrometres();
            for (int axis = 0; axis < (voxel.hasDepth() ? 3 : 2); axis++) {
                xml.append(attribute("PhysicalSize" + "XYZ".charAt(axis), sides[axis]));
            }
        });
        source.timeUnit()
                .ifPresent(unit -> xml.append(
                                attribute("TimeIncrement", source.image().getCalibration().frameInterval))
                        .append(attribute("TimeIncrementUnit", unit.symbol())));
        return xml + ">";
    }

    /** Nothing for null. */
    private static String attribute(String name, Object value) {
        return value == null ? "" : " " + name + "=\"" + escaped(value.toString()) + "\"";
    }

    /** Without the characters that XML cannot hold. The rest stays UTF-8, as Bio-Formats blanks every reference to a character's number. */
    private static String escaped(String text) {
        return text.codePoints()
                .filter(c -> c == '\n'
                        || c == '\t'
                        || (c >= ' ' && c < 0x7f)
                        || (c >= 0xa0 && c < 0xd800)
                        || (c >= 0xe000 && c < 0xfffe)
                        || c > 0xffff)
                .mapToObj(Character::toString)
                .collect(Collectors.joining())
                .replace("&", "&amp;")
                .replace("<", "&lt;")
                .replace(">", "&gt;")
                .replace("\"", "&quot;");
    }
}
