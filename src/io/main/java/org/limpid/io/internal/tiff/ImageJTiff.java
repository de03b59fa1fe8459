package org.limpid.io.internal.tiff;

import com.twelvemonkeys.imageio.metadata.tiff.TIFF;
import ij.CompositeImage;
import ij.ImagePlus;
import ij.io.FileInfo;
import ij.io.FileOpener;
import ij.measure.Calibration;
import ij.util.Tools;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.charset.StandardCharsets;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import java.util.PrimitiveIterator;
import java.util.Properties;
import java.util.function.Supplier;
import org.limpid.io.internal.file.Limits;
import org.limpid.io.internal.imagej.AxisOrder;
import org.limpid.io.internal.imagej.Stacks;
import org.limpid.io.internal.imagej.StoredImage;
import org.limpid.restore.BadInputException;

/** ImageJ's dialect of TIFF: axes and calibration in the description, and LUTs, labels and info in a private tag. */
public final class ImageJTiff {

    private static final int PIECE_LENGTHS = 50838;
    private static final int PIECES = 50839;

    private final TiffFile file;
    private final TiffTags tags;
    private final FileInfo info = new FileInfo();
    private final Map<Integer, List<ByteBuffer>> pieces = new HashMap<>();
    private final Properties description;

    public ImageJTiff(TiffFile file, TiffTags tags) {
        this.file = file;
        this.tags = tags;
        info.description = tags.description();
        info.pixelWidth = 1 / tags.number(TIFF.TAG_X_RESOLUTION, 1);
        info.pixelHeight = 1 / tags.number(TIFF.TAG_Y_RESOLUTION, 1 / info.pixelWidth);
        info.unit = tags.resolutionUnit().orElse(null);
        description = new FileOpener(info).decodeDescriptionString(info);
        readPrivateTag();
    }

    /**
     * It holds pieces, whose lengths another tag lists. The first names the kinds of the others and counts them. ImageJ's
     * own decoder knows neither tiles nor BigTIFF, and can hang on a damaged file.
     */
    private void readPrivateTag() {
        PrimitiveIterator.OfDouble lengths =
                Arrays.stream(tags.numbers(PIECE_LENGTHS)).iterator();
        ByteBuffer data = ByteBuffer.wrap(tags.bytes(PIECES));
        Supplier<ByteBuffer> next = () -> {
            ByteBuffer piece =
                    data.slice(data.position(), (int) lengths.nextDouble()).order(file.order);
            data.position(data.position() + piece.limit());
            return piece;
        };
        ByteBuffer kinds = lengths.hasNext() && data.hasRemaining() ? next.get() : ByteBuffer.allocate(Integer.BYTES);
        for (boolean own = kinds.getInt() == code("IJIJ"); own && kinds.remaining() >= 2 * Integer.BYTES; ) {
            List<ByteBuffer> same = pieces.computeIfAbsent(kinds.getInt(), kind -> new ArrayList<>());
            for (int count = kinds.getInt(); count > 0 && lengths.hasNext(); count--) {
                same.add(next.get());
            }
        }
    }

    private static int code(String kind) {
        return ByteBuffer.wrap(kind.getBytes(StandardCharsets.US_ASCII)).getInt();
    }

    /** With null for those that are empty. */
    private String[] texts(String kind) {
        return pieces.getOrDefault(code(kind), List.of()).stream()
                .map(piece -> piece.hasRemaining() ? piece.asCharBuffer().toString() : null)
                .toArray(String[]::new);
    }

    public StoredImage open() throws IOException {
        int frames = (int) number("frames", 1);
        int declared = (int) number("channels", 1);
        // ImageJ holds 48-bit RGB as three channels, and counts them as such.
        boolean split = tags.samples() > 1
                && declared == tags.samples()
                && tags.number(TIFF.TAG_BITS_PER_SAMPLE, 1) > Byte.SIZE
                && file.pages() != declared * frames * number("slices", 1);
        int channels = split ? 1 : declared;
        double listed = split ? frames * number("slices", 1) : number("images", 1);
        TiffPlanes planes = TiffPlanes.of(file, listed);
        int colours = planes.colours();
        int slices = (int) number("slices", Math.max(1, Math.max(listed, planes.pages()) / channels / frames));
        Limits.shape(channels, frames, slices);
        StoredImage stored = new StoredImage(
                planes, order(Map.of('C', channels, 'Z', slices, 'T', frames)).withColours(colours));
        planes.excess().ifPresent(stored.doubts::add);
        if (listed > 1 && planes.spareRoom() > 0) {
            stored.doubts.add("is long enough for " + (planes.pages() + planes.spareRoom())
                    + " planes, but declares only " + planes.pages() + ". The others are not read");
        }
        if (!Double.isFinite(number("spacing", description.containsKey("spacing") ? Double.NaN : 1))) {
            stored.doubtVoxel('z', description.getProperty("spacing"));
        }
        stored.guessed = slices > 1 && !description.containsKey("slices");
        stored.mode = switch (description.getProperty("mode", colours > 1 ? "composite" : "color")) {
            case "composite" -> CompositeImage.COMPOSITE;
            case "grayscale" -> CompositeImage.GRAYSCALE;
            default -> CompositeImage.COLOR;
        };
        String[] labels = texts("labl");
        stored.labels = plane -> plane / colours < labels.length ? labels[plane / colours] : null;
        stored.details = image -> {
            calibrate(image);
            tags.colour(image);
            List<ByteBuffer> luts = pieces.getOrDefault(code("luts"), List.of());
            for (int c = 0; image.isComposite() && c < luts.size(); c++) {
                byte[] table = new byte[Stacks.LUT_BYTES];
                luts.get(c).get(0, table);
                Stacks.setLut(image, c, Stacks.lut(table));
            }
            String[] properties = texts("prop");
            for (int i = 0; i + 1 < properties.length; i += 2) {
                image.setProp(Objects.toString(properties[i], ""), properties[i + 1]);
            }
            image.setProperty("Info", texts("info").length > 0 ? texts("info")[0] : null);
        };
        return stored;
    }

    /** The description may name another order than ImageJ's own, with the fastest axis first. */
    private AxisOrder order(Map<Character, Integer> sizes) {
        String letters =
                description.getProperty("order", "czt").toUpperCase(Locale.ROOT).replaceAll("^XY|\\(DEFAULT\\)$", "");
        if (!letters.matches("CZT|CTZ|ZCT|ZTC|TCZ|TZC")) {
            throw new BadInputException(
                    "it gives the order of its planes as \"" + description.getProperty("order") + "\"");
        }
        return AxisOrder.fastestFirst(letters, sizes::get);
    }

    private void calibrate(ImagePlus image) {
        Calibration calibration = image.getCalibration();
        if (info.pixelWidth > 0) {
            calibration.pixelWidth = info.pixelWidth;
            calibration.pixelHeight = info.pixelHeight;
            calibration.pixelDepth = number("spacing", 1) == 0 ? 0 : info.pixelDepth;
            calibration.setUnit(info.unit);
            calibration.setYUnit(description.getProperty("yunit"));
            calibration.setZUnit(description.getProperty("zunit"));
        }
        calibration.xOrigin = number("xorigin", 0);
        calibration.yOrigin = number("yorigin", 0);
        calibration.zOrigin = number("zorigin", 0);
        calibration.frameInterval = number("finterval", 0);
        calibration.fps = number("fps", 0);
        calibration.setTimeUnit(description.getProperty("tunit", "sec"));
        calibration.setInvertY(Boolean.parseBoolean(description.getProperty("inverty")));
        if (info.valueUnit != null && image.getBitDepth() != 32 && description.containsKey("cf")) {
            boolean clip = Boolean.parseBoolean(description.getProperty("zeroclip"));
            calibration.setFunction(info.calibrationFunction, info.coefficients, info.valueUnit, clip);
        } else if (info.valueUnit != null) {
            calibration.setValueUnit(info.valueUnit);
        }
    }

    private double number(String key, double absent) {
        return Tools.parseDouble(description.getProperty(key), absent);
    }
}
