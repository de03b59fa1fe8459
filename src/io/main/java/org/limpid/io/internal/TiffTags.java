package org.limpid.io.internal;

import com.twelvemonkeys.imageio.metadata.CompoundDirectory;
import com.twelvemonkeys.imageio.metadata.Directory;
import com.twelvemonkeys.imageio.metadata.Entry;
import com.twelvemonkeys.imageio.metadata.tiff.TIFF;
import com.twelvemonkeys.imageio.metadata.tiff.TIFFReader;
import ij.ImagePlus;
import ij.measure.Calibration;
import java.io.EOFException;
import java.io.IOException;
import java.lang.reflect.Array;
import java.nio.ByteOrder;
import java.util.Arrays;
import java.util.HashSet;
import java.util.Set;
import java.util.stream.IntStream;
import javax.imageio.stream.ImageInputStream;
import org.limpid.restore.BadInputException;

/** The tags of the first page of a TIFF file that is known to be whole. */
record TiffTags(Directory first, int pages, boolean big) {
    private static final int BIG_TIFF = 43;
    private static final int SIGNED = 2;
    private static final int COMPLEX = 5;
    private static final int IMAGE_DEPTH = 32997;
    private static final int CENTIMETRE = 3;

    static TiffTags read(ImageInputStream in) throws IOException {
        boolean big = checkChain(in);
        in.seek(0);
        CompoundDirectory pages = (CompoundDirectory) new TIFFReader().read(in);
        for (int page = 0; page < pages.directoryCount(); page++) {
            checkData(pages.getDirectory(page), TIFF.TAG_STRIP_OFFSETS, TIFF.TAG_STRIP_BYTE_COUNTS, in.length());
            checkData(pages.getDirectory(page), TIFF.TAG_TILE_OFFSETS, TIFF.TAG_TILE_BYTE_COUNTS, in.length());
        }
        TiffTags tags = new TiffTags(pages.getDirectory(0), pages.directoryCount(), big);
        if (tags.number(IMAGE_DEPTH, 1) > 1) {
            throw new BadInputException("its pages are volumes. Save it with a page for each plane");
        }
        if (tags.number(TIFF.TAG_SAMPLE_FORMAT, 1) >= COMPLEX) {
            throw new BadInputException("its pixels are complex numbers. Save their magnitude");
        }
        return tags;
    }

    String description() {
        Entry entry = first.getEntryById(TIFF.TAG_IMAGE_DESCRIPTION);
        return entry == null
                ? ""
                : entry.getValue() instanceof String[] parts
                        ? parts[0]
                        : entry.getValue().toString();
    }

    /** The samples in a pixel, without alpha. */
    int colours() {
        long alphas = Arrays.stream(numbers(first, TIFF.TAG_EXTRA_SAMPLES))
                .filter(kind -> kind != 0)
                .count();
        return samples() - (int) alphas;
    }

    int samples() {
        return (int) number(TIFF.TAG_SAMPLES_PER_PIXEL, 1);
    }

    /** Whether it is in strips, and not BigTIFF. */
    boolean isClassic() {
        return !big && first.getEntryById(TIFF.TAG_TILE_WIDTH) == null;
    }

    boolean isSigned() {
        return number(TIFF.TAG_SAMPLE_FORMAT, 1) == SIGNED;
    }

    /** The first value of a tag. */
    double number(int tag, double absent) {
        double[] values = numbers(first, tag);
        return values.length == 0 ? absent : values[0];
    }

    /** Takes over a resolution in centimetres that suits a microscope. One in inches is a printer's default. */
    void calibrate(Calibration calibration) {
        double width = 1e4 / number(TIFF.TAG_X_RESOLUTION, 1);
        if (number(TIFF.TAG_RESOLUTION_UNIT, 0) == CENTIMETRE && width <= 10) {
            calibration.pixelWidth = width;
            calibration.pixelHeight = 1e4 / number(TIFF.TAG_Y_RESOLUTION, 1e4 / width);
            calibration.setUnit("um");
        }
    }

    /** Gives an image of one channel the palette, or the inverted greys, that the file asks for. */
    void colour(ImagePlus image) {
        double[] palette = numbers(first, TIFF.TAG_COLOR_MAP);
        if (palette.length == Stacks.LUT_BYTES) {
            byte[] table = new byte[palette.length];
            for (int i = 0; i < table.length; i++) {
                table[i] = (byte) ((int) palette[i] >> Byte.SIZE);
            }
            image.setLut(Stacks.lut(table));
        } else if (number(TIFF.TAG_PHOTOMETRIC_INTERPRETATION, 1) == 0) {
            image.setLut(image.getProcessor().getLut().createInvertedLut());
        }
    }

    /**
     * Follows the list of pages to its end, and tells whether it is BigTIFF. The decoder would stop at a break without a
     * word, and lose the rest.
     */
    private static boolean checkChain(ImageInputStream in) throws IOException {
        in.setByteOrder(in.readShort() == 0x4949 ? ByteOrder.LITTLE_ENDIAN : ByteOrder.BIG_ENDIAN);
        boolean big = in.readShort() == BIG_TIFF;
        in.skipBytes(big ? 4 : 0);
        Set<Long> seen = new HashSet<>();
        for (long at = offset(in, big); at != 0; at = offset(in, big)) {
            if (!seen.add(at)) {
                throw new BadInputException("it is damaged: its list of pages runs in a circle");
            }
            in.seek(at);
            in.skipBytes(big ? 20 * in.readLong() : 12L * in.readUnsignedShort());
        }
        return big;
    }

    private static long offset(ImageInputStream in, boolean big) throws IOException {
        return big ? in.readLong() : in.readUnsignedInt();
    }

    private static void checkData(Directory page, int offsetTag, int countTag, long length) throws EOFException {
        double[] offsets = numbers(page, offsetTag);
        double[] counts = numbers(page, countTag);
        for (int i = 0; i < Math.min(offsets.length, counts.length); i++) {
            if (offsets[i] + counts[i] > (double) length) {
                throw new EOFException();
            }
        }
    }

    private static double[] numbers(Directory page, int tag) {
        Entry entry = page.getEntryById(tag);
        if (entry == null) {
            return new double[0];
        }
        Object value = entry.getValue();
        if (value instanceof Number number) {
            return new double[] {number.doubleValue()};
        }
        if (!value.getClass().isArray()) {
            // The decoder stores the exception in place of a value that lies beyond the end of the file.
            throw new BadInputException("it is truncated or damaged: tag " + tag + " cannot be read");
        }
        return IntStream.range(0, Array.getLength(value))
                .mapToDouble(i -> ((Number) Array.get(value, i)).doubleValue())
                .toArray();
    }
}
