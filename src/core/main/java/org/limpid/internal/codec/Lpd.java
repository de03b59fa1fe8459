package org.limpid.internal.codec;

import java.nio.ByteBuffer;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.function.Consumer;
import java.util.stream.LongStream;
import java.util.zip.CRC32;
import org.limpid.internal.grid.Shape;
import org.limpid.internal.grid.Vectors;
import org.limpid.internal.grid.Workers;
import org.limpid.internal.operator.Differences;
import org.limpid.internal.operator.Harmonic;

/**
 * The contents of an .lpd file.
 *
 * @param notes text about the image, by name
 * @param planes each an encoded {@link Sketch}, with slices running fastest, then channels, then time points
 */
public record Lpd(Layout layout, Map<String, String> notes, List<ByteBuffer> planes) {
    /** The signature, the version, the length and the layout. */
    public static final int HEADER_BYTES = 34;

    public static final int MOST_BYTES = 2_000_000_000;

    private static final int VERSION = 1;

    /** Its first byte and its line ends show if the file was passed on as text. */
    private static final byte[] SIGNATURE = {(byte) 0x89, 'L', 'P', 'D', '\r', '\n', 0x1A, '\n'};

    /** The sizes of an image. */
    public record Layout(long width, long height, long slices, long channels, long frames) {
        public static final String LIMITS = "2^26 pixels in a plane (8192x8192), 2^20 planes and 2^30 pixels in all";

        public boolean isAllowed() {
            double plane = (double) width * (double) height;
            double planes = (double) slices * (double) channels * (double) frames;
            return plane * planes >= 1 && plane <= 0x1p26 && planes <= 0x1p20 && plane * planes <= 0x1p30;
        }

        public Shape volume() {
            return new Shape((int) width, (int) height, (int) slices);
        }

        public int volumes() {
            return (int) (channels * frames);
        }

        @Override
        public String toString() {
            return width + "x" + height + "x" + slices + " pixels in " + channels + " channels and " + frames
                    + " time points";
        }
    }

    /**
     * Decodes each plane in turn, and hands over its pixels row by row.
     *
     * @param checkCancelled is called often, and may throw
     */
    public void rebuild(Workers workers, Runnable checkCancelled, Consumer<float[]> taker) {
        Shape plane = new Shape((int) layout.width, (int) layout.height, 1);
        Harmonic harmonic = new Harmonic(plane, Differences.cube(), workers, checkCancelled);
        for (ByteBuffer block : planes) {
            checkCancelled.run();
            Sketch sketch = Sketch.decode(block, plane);
            harmonic.fill(sketch.levels());
            sketch.levels().replace(sketch::value);
            taker.accept(Vectors.toArray(sketch.levels()));
        }
    }

    /** Throws {@link UnreadableException} if the result would be beyond what {@link #read} takes. */
    public byte[] bytes() {
        List<ByteBuffer> blocks = new ArrayList<>(planes);
        blocks.add(0, Notes.encode(notes));
        long length = HEADER_BYTES
                + blocks.stream()
                        .mapToLong(block -> Integer.BYTES + block.remaining())
                        .sum()
                + Integer.BYTES;
        if (length > MOST_BYTES) {
            throw new UnreadableException("it would have " + length + " bytes, and the limit is " + MOST_BYTES);
        }
        ByteBuffer out = ByteBuffer.allocate((int) length);
        out.put(SIGNATURE).putShort((short) VERSION).putInt((int) length);
        LongStream.of(layout.width, layout.height, layout.slices, layout.channels, layout.frames)
                .forEach(size -> out.putInt((int) size));
        blocks.forEach(block -> out.putInt(block.remaining()).put(block.duplicate()));
        return out.putInt(checksum(out.array())).array();
    }

    /**
     * Refuses what the first {@link #HEADER_BYTES} of a file and its length can tell, so that a caller need read no more
     * of a file that is not whole.
     */
    public static Layout readHeader(byte[] start, long length) {
        int known = Math.min(start.length, SIGNATURE.length);
        if (!Arrays.equals(start, 0, known, SIGNATURE, 0, known)) {
            throw new UnreadableException("it is not an .lpd file, or its first bytes were altered");
        }
        if (start.length < HEADER_BYTES) {
            throw new UnreadableException("it is truncated, with only " + start.length + " bytes");
        }
        ByteBuffer in = ByteBuffer.wrap(start).position(SIGNATURE.length);
        int version = Short.toUnsignedInt(in.getShort());
        if (version != VERSION) {
            throw version == 0
                    ? UnreadableException.damaged("its version is 0")
                    : new UnreadableException("it has version " + version + " of the format, and this Limpid reads "
                            + VERSION + ". Install a newer Limpid");
        }
        long declared = unsigned(in);
        Layout layout = new Layout(unsigned(in), unsigned(in), unsigned(in), unsigned(in), unsigned(in));
        if (!layout.isAllowed() || declared > MOST_BYTES) {
            throw UnreadableException.damaged("it claims " + layout + " in " + declared + " bytes. The limits are "
                    + Layout.LIMITS + ", in " + MOST_BYTES + " bytes");
        }
        if (length != declared) {
            throw new UnreadableException("it is " + (length < declared ? "truncated" : "too long") + ", with " + length
                    + " bytes where its header says " + declared);
        }
        return layout;
    }

    /** Checks all but the code inside the planes, which stay views of the array. */
    public static Lpd read(byte[] bytes) {
        Layout layout = readHeader(bytes, bytes.length);
        ByteBuffer in = ByteBuffer.wrap(bytes);
        int end = bytes.length - Integer.BYTES;
        if (end < HEADER_BYTES || in.getInt(end) != checksum(bytes)) {
            throw UnreadableException.damaged("its checksum does not match");
        }
        in.position(HEADER_BYTES).limit(end);
        Map<String, String> notes = Notes.decode(block(in));
        List<ByteBuffer> planes = new ArrayList<>();
        while (planes.size() < layout.slices * layout.volumes()) {
            planes.add(block(in));
        }
        if (in.hasRemaining()) {
            throw UnreadableException.damaged("it goes on after its last plane");
        }
        return new Lpd(layout, notes, planes);
    }

    /** Takes a length, and as many bytes. */
    static ByteBuffer block(ByteBuffer in) {
        long length = in.remaining() < Integer.BYTES ? Long.MAX_VALUE : unsigned(in);
        if (length > in.remaining()) {
            throw UnreadableException.damaged("a block is missing, or longer than what holds it");
        }
        ByteBuffer block = in.slice(in.position(), (int) length);
        in.position(in.position() + (int) length);
        return block;
    }

    static long unsigned(ByteBuffer in) {
        return Integer.toUnsignedLong(in.getInt());
    }

    /** Of all but the last four bytes, which hold it. */
    private static int checksum(byte[] bytes) {
        CRC32 crc = new CRC32();
        crc.update(bytes, 0, bytes.length - Integer.BYTES);
        return (int) crc.getValue();
    }
}
