package org.limpid.io.internal.tiff;

import ij.measure.Calibration;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.charset.StandardCharsets;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.limpid.io.internal.file.Lengths;
import org.limpid.io.internal.file.ReadErrors;
import org.limpid.io.internal.imagej.AxisOrder;
import org.limpid.io.internal.imagej.StoredImage;
import org.limpid.restore.BadInputException;

/** MetaMorph's stack, or .stk: one page, whose plane the others follow, and private tags that count and calibrate them. */
public final class MetaMorphTiff {
    /** Pairs of a setting's number and its value, or where that lies. */
    private static final int SETTINGS = 33628;

    /** Six numbers for each plane, of which the first two are the fraction of its distance along z. */
    private static final int PLANES = 33629;

    private static final int IS_CALIBRATED = 3;
    private static final int WIDTH = 4;
    private static final int HEIGHT = 5;
    private static final int UNIT = 6;
    private static final int MOST_SETTINGS = 1 << 12;
    private static final int LONGEST_UNIT = 32;

    private MetaMorphTiff() {}

    public static boolean isStack(TiffTags tags) {
        return tags.has(PLANES);
    }

    public static StoredImage open(TiffFile file, TiffTags tags) throws IOException {
        long[] entry = file.entry(PLANES);
        TiffPlanes planes = TiffPlanes.of(file, (double) entry[0]);
        if (planes.pages() < entry[0]) {
            throw new BadInputException(
                    "it is a MetaMorph stack whose planes are compressed. " + ReadErrors.BIO_FORMATS);
        }
        double step = Math.abs(fraction(file, entry[1]));
        // A stack that does not move along z is mostly a time-lapse.
        boolean still = !(step > 0) && planes.pages() > 1;
        StoredImage stored = new StoredImage(
                planes,
                new AxisOrder(List.of(new AxisOrder.Axis(still && file.pages() == 1 ? 'T' : 'Z', planes.pages())))
                        .withColours(planes.colours()));
        stored.guessed = still;
        double[] sides = sides(file);
        stored.details = image -> {
            Calibration calibration = image.getCalibration();
            tags.calibrate(calibration);
            StoredImage.calibrate(calibration, sides[0], sides[1], step);
            tags.colour(image);
        };
        return stored;
    }

    /** In micrometres; NaN if they are not known. */
    private static double[] sides(TiffFile file) throws IOException {
        long[] entry = file.entry(SETTINGS);
        ByteBuffer pairs = file.numbers(entry[1], Long.BYTES * (int) Math.min(MOST_SETTINGS, entry[0]));
        Map<Integer, Long> settings = new HashMap<>();
        while (pairs.hasRemaining()) {
            settings.put(pairs.getInt(), Integer.toUnsignedLong(pairs.getInt()));
        }
        if (settings.getOrDefault(IS_CALIBRATED, 1L) == 0 || !settings.containsKey(WIDTH)) {
            return new double[] {Double.NaN, Double.NaN};
        }
        String unit = "";
        if (settings.containsKey(UNIT)) {
            int length = Math.max(
                    0,
                    Math.min(
                            LONGEST_UNIT,
                            file.numbers(settings.get(UNIT), Integer.BYTES).getInt()));
            unit = new String(file.bytes(settings.get(UNIT) + Integer.BYTES, length), StandardCharsets.ISO_8859_1)
                    .trim();
        }
        double micrometres = unit.isEmpty() ? 1 : Lengths.nanometres(unit) / 1e3;
        return new double[] {
            micrometres * fraction(file, settings.get(WIDTH)),
            micrometres * fraction(file, settings.getOrDefault(HEIGHT, settings.get(WIDTH)))
        };
    }

    private static double fraction(TiffFile file, long at) throws IOException {
        ByteBuffer parts = file.numbers(at, Long.BYTES);
        return (double) parts.getInt() / parts.getInt();
    }
}
