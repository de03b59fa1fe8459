package org.limpid.io.internal.tiff;

import com.twelvemonkeys.imageio.metadata.Directory;
import com.twelvemonkeys.imageio.metadata.Entry;
import com.twelvemonkeys.imageio.metadata.tiff.TIFF;
import ij.ImagePlus;
import ij.measure.Calibration;
import ij.process.LUT;
import java.awt.Color;
import java.io.IOException;
import java.lang.reflect.Array;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.stream.IntStream;
import org.limpid.io.internal.file.Lengths;
import org.limpid.io.internal.imagej.Stacks;
import org.limpid.io.internal.imagej.StoredImage;
import org.limpid.io.internal.imagej.VoxelSize;
import org.limpid.restore.BadInputException;

/** The tags of one page of a TIFF file. */
public record TiffTags(Directory directory) {

    private static final int ZEISS_LSM = 34412;
    private static final Set<Integer> JPEG_2000 = Set.of(33003, 33004, 33005, 34712);

    /** Micro-Manager writes two. */
    List<String> descriptions() {
        List<String> all = new ArrayList<>();
        for (Entry entry : directory) {
            if (entry.getIdentifier().equals(TIFF.TAG_IMAGE_DESCRIPTION)) {
                if (entry.getValue() instanceof IOException) {
                    throw new BadInputException("it is truncated within its description. Copy it again");
                }
                all.add(entry.getValue() instanceof String[] parts ? parts[0] : String.valueOf(entry.getValue()));
            }
        }
        return all;
    }

    public String description() {
        return descriptions().stream().findFirst().orElse("");
    }

    /** The samples of a pixel that say how opaque it is. */
    int alphas() {
        return (int) Arrays.stream(numbers(TIFF.TAG_EXTRA_SAMPLES))
                .filter(kind -> kind != 0)
                .count();
    }

    int samples() {
        return (int) number(TIFF.TAG_SAMPLES_PER_PIXEL, 1);
    }

    boolean isTiled() {
        return has(TIFF.TAG_TILE_WIDTH);
    }

    boolean has(int tag) {
        return directory.getEntryById(tag) != null;
    }

    public boolean isLsm() {
        return has(ZEISS_LSM);
    }

    public boolean isJpeg2000() {
        return JPEG_2000.contains((int) number(TIFF.TAG_COMPRESSION, 1));
    }

    /** Whether it is a preview or a mask for another page. */
    boolean isAuxiliary() {
        return ((int) number(TIFF.TAG_SUBFILE_TYPE, 0) & 0b101) != 0;
    }

    /** The first value of a tag. */
    double number(int tag, double absent) {
        double[] values = numbers(tag);
        return values.length == 0 ? absent : values[0];
    }

    Optional<String> resolutionUnit() {
        return Optional.ofNullable(Map.of(2.0, "inch", 3.0, "cm").get(number(TIFF.TAG_RESOLUTION_UNIT, 1)));
    }

    /** Empty if there is no such tag of bytes. */
    byte[] bytes(int tag) {
        Entry entry = directory.getEntryById(tag);
        if (entry != null && entry.getValue() instanceof IOException) {
            throw cutOff(tag);
        }
        return entry != null && entry.getValue() instanceof byte[] bytes ? bytes : new byte[0];
    }

    /** The decoder stores the exception in place of a value that lies beyond the end of the file. */
    private static BadInputException cutOff(int tag) {
        return new BadInputException("it is truncated or damaged: tag " + tag + " cannot be read");
    }

    /** Takes over a resolution in centimetres or inches that suits a microscope, and is no printer's default. */
    void calibrate(Calibration calibration) {
        double unit = Lengths.nanometres(resolutionUnit().orElse("")) / 1e3;
        double width = unit / number(TIFF.TAG_X_RESOLUTION, 1);
        if (1e3 * width <= VoxelSize.COARSEST_PRINT) {
            StoredImage.calibrate(calibration, width, unit / number(TIFF.TAG_Y_RESOLUTION, unit / width), 0);
        }
    }

    /** Gives an image of one channel the palette, or the inverted greys, that the file asks for. */
    void colour(ImagePlus image) {
        double[] palette = numbers(TIFF.TAG_COLOR_MAP);
        if (image.isComposite()) {
            return;
        }
        if (palette.length == Stacks.LUT_BYTES) {
            byte[] table = new byte[palette.length];
            for (int i = 0; i < table.length; i++) {
                table[i] = (byte) ((int) palette[i] >> Byte.SIZE);
            }
            Stacks.setLut(image, 0, Stacks.lut(table));
        } else if (number(TIFF.TAG_PHOTOMETRIC_INTERPRETATION, 1) == 0) {
            Stacks.setLut(image, 0, LUT.createLutFromColor(Color.WHITE).createInvertedLut());
        }
    }

    /** Exact up to 2^53, which no offset exceeds. */
    double[] numbers(int tag) {
        Entry entry = directory.getEntryById(tag);
        if (entry == null) {
            return new double[0];
        }
        Object value = entry.getValue();
        if (value instanceof Number number) {
            return new double[] {number.doubleValue()};
        }
        if (!value.getClass().isArray()) {
            throw cutOff(tag);
        }
        return IntStream.range(0, Array.getLength(value))
                .mapToDouble(i -> ((Number) Array.get(value, i)).doubleValue())
                .toArray();
    }
}
