package org.limpid.io.internal.tiff;

import com.twelvemonkeys.imageio.metadata.tiff.TIFF;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.charset.StandardCharsets;
import java.util.Arrays;
import java.util.Map;
import java.util.TreeMap;

/** The tags of a page that is to be written, little-endian. The library writes neither floats nor pages one by one. */
public final class TiffDirectory {
    private final boolean big;
    private final Map<Integer, Field> fields = new TreeMap<>();

    private record Field(short type, int count, ByteBuffer values) {}

    private TiffDirectory(boolean big) {
        this.big = big;
    }

    /** A page of one sample a pixel. */
    public static TiffDirectory grey(boolean big, int width, int height, int bits) {
        return new TiffDirectory(big)
                .with(TIFF.TAG_IMAGE_WIDTH, width)
                .with(TIFF.TAG_IMAGE_HEIGHT, height)
                .with(TIFF.TAG_BITS_PER_SAMPLE, bits)
                .with(TIFF.TAG_COMPRESSION, 1)
                .with(TIFF.TAG_PHOTOMETRIC_INTERPRETATION, 1)
                .with(TIFF.TAG_SAMPLES_PER_PIXEL, 1);
    }

    public static byte[] header(boolean big, long firstPage) {
        ByteBuffer header = buffer(big ? 16 : 8).put((byte) 'I').put((byte) 'I');
        return (big
                        ? header.putShort((short) TiffFile.BIG)
                                .putInt(Long.BYTES)
                                .putLong(firstPage)
                        : header.putShort((short) 42).putInt((int) firstPage))
                .array();
    }

    TiffDirectory with(int tag, int value) {
        fields.put(
                tag,
                new Field(
                        value > 0xffff ? TIFF.TYPE_LONG : TIFF.TYPE_SHORT,
                        1,
                        buffer(4).putInt(value)));
        return this;
    }

    public TiffDirectory withOffsets(int tag, long... values) {
        ByteBuffer bytes = buffer(values.length * width());
        Arrays.stream(values).forEach(value -> putOffset(bytes, value));
        fields.put(tag, new Field(big ? TIFF.TYPE_LONG8 : TIFF.TYPE_LONG, values.length, bytes));
        return this;
    }

    public TiffDirectory withText(int tag, String text) {
        byte[] bytes = (text + "\0").getBytes(StandardCharsets.UTF_8);
        fields.put(
                tag,
                new Field(
                        TIFF.TYPE_ASCII,
                        bytes.length,
                        buffer(bytes.length + bytes.length % 2).put(bytes)));
        return this;
    }

    /** The tags and their long values, for a place in the file. Unless it is the last, the next page follows at once. */
    public byte[] bytes(long at, boolean last) {
        int table = (big ? 8 : 2) + fields.size() * (4 + 2 * width()) + width();
        int size = table
                + fields.values().stream()
                        .mapToInt(field -> field.values.capacity())
                        .filter(n -> n > width())
                        .sum();
        ByteBuffer out = buffer(size);
        if (big) {
            out.putLong(fields.size());
        } else {
            out.putShort((short) fields.size());
        }
        int spare = table;
        for (Map.Entry<Integer, Field> tag : fields.entrySet()) {
            byte[] values = new byte[tag.getValue().values.capacity()];
            tag.getValue().values.get(0, values);
            putOffset(out.putShort(tag.getKey().shortValue()).putShort(tag.getValue().type), tag.getValue().count);
            if (values.length > width()) {
                putOffset(out.put(spare, values), at + spare);
                spare += values.length;
            } else {
                out.put(Arrays.copyOf(values, width()));
            }
        }
        return putOffset(out, last ? 0 : at + size).array();
    }

    private int width() {
        return big ? Long.BYTES : Integer.BYTES;
    }

    private ByteBuffer putOffset(ByteBuffer out, long value) {
        return big ? out.putLong(value) : out.putInt((int) value);
    }

    private static ByteBuffer buffer(int size) {
        return ByteBuffer.allocate(size).order(ByteOrder.LITTLE_ENDIAN);
    }
}
