package org.limpid.io.internal.bioformats;

import java.io.EOFException;
import java.io.IOException;
import java.io.RandomAccessFile;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.charset.StandardCharsets;
import java.nio.file.Path;
import org.limpid.restore.BadInputException;

/** Bio-Formats reads a file that was cut off with black or missing planes, and says nothing. The commonest formats tell their own length. */
final class Truncation {
    private static final String ND2_END = "ND2 CHUNK MAP SIGNATURE";
    private static final int ND2_BLOCK = 0x0abeceda;
    private static final int LIF_BLOCK = 0x70;
    private static final byte LIF_MARK = 0x2a;
    private static final short DELTAVISION = (short) 0xc0a0;
    private static final int HEAD = 128;

    private final RandomAccessFile file;
    private final long length;

    private Truncation(RandomAccessFile file) throws IOException {
        this.file = file;
        length = file.length();
    }

    /** Throws {@link EOFException} if the file ends too early. */
    static void check(Path path) throws IOException {
        try (RandomAccessFile file = new RandomAccessFile(path.toFile(), "r")) {
            new Truncation(file).check();
        }
    }

    private void check() throws IOException {
        ByteBuffer head = at(0, (int) Math.min(HEAD, length));
        if (text(head).startsWith("ZISRAWFILE")) {
            checkCzi();
        } else if (length >= Integer.BYTES && head.getInt(0) == ND2_BLOCK) {
            if (length < HEAD || !text(at(length - HEAD, HEAD)).contains(ND2_END)) {
                throw new BadInputException(
                        "it is truncated, or its acquisition was broken off. Copy it again, or repair it with NIS-Elements");
            }
        } else if (length >= HEAD && head.getInt(0) == LIF_BLOCK && head.get(8) == LIF_MARK) {
            checkLif();
        } else if (length >= HEAD
                && (head.getShort(96) == DELTAVISION
                        || head.order(ByteOrder.BIG_ENDIAN).getShort(96) == DELTAVISION)) {
            checkDeltaVision(head);
        }
    }

    /** A chain of segments, each with 32 bytes that name it and give its room and its use. The first points to the directory and the metadata. */
    private void checkCzi() throws IOException {
        ByteBuffer pointers = at(84, 2 * Long.BYTES);
        require(Math.max(pointers.getLong(0), pointers.getLong(Long.BYTES)) + 32);
        for (long start = 0; start < length; ) {
            ByteBuffer segment = at(start, 32);
            if (!text(segment).matches("(?s)(ZISRAW|DELETED).*") || segment.getLong(16) <= 0) {
                return;
            }
            require(start + 32 + Math.min(segment.getLong(16), segment.getLong(24)));
            start += 32 + Math.min(length, segment.getLong(16));
        }
    }

    /** A chain of blocks. Each but the first is followed by pixels, whose length it gives in 4 bytes or, since version 2, in 8. */
    private void checkLif() throws IOException {
        long start = 8 + Integer.toUnsignedLong(at(4, Integer.BYTES).getInt());
        // There is at least one block of pixels.
        do {
            ByteBuffer block = at(start, 18);
            if (block.getInt(0) != LIF_BLOCK || block.get(8) != LIF_MARK) {
                return;
            }
            long pixels = block.get(13) == LIF_MARK ? Integer.toUnsignedLong(block.getInt(9)) : block.getLong(9);
            start += 8 + Integer.toUnsignedLong(block.getInt(4)) + Math.min(length, Math.max(0, pixels));
            require(start);
        } while (start < length);
    }

    /** A header of 1024 bytes, an extension, and the planes. */
    private void checkDeltaVision(ByteBuffer head) throws IOException {
        int bytes = switch (head.getInt(12)) {
            case 0 -> 1;
            case 1, 5, 6 -> 2;
            case 2, 7 -> 4;
            default -> 0;
        };
        require(1024L + head.getInt(92) + (long) bytes * head.getInt(0) * head.getInt(4) * head.getInt(8));
    }

    private void require(long end) throws EOFException {
        if (end > length) {
            throw new EOFException();
        }
    }

    private ByteBuffer at(long start, int count) throws IOException {
        byte[] bytes = new byte[count];
        file.seek(start);
        file.readFully(bytes);
        return ByteBuffer.wrap(bytes).order(ByteOrder.LITTLE_ENDIAN);
    }

    private static String text(ByteBuffer bytes) {
        return StandardCharsets.ISO_8859_1.decode(bytes.duplicate()).toString();
    }
}
