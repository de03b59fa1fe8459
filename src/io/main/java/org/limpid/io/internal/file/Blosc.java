package org.limpid.io.internal.file;

import java.io.EOFException;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.util.Arrays;

/** Unpacks the container of Blosc 1: blocks that were shuffled, split by the byte of a sample, and compressed. */
final class Blosc {
    private static final int HEADER = 16;
    private static final int SHUFFLED = 1;
    private static final int COPIED = 2;
    private static final int BIT_SHUFFLED = 4;
    private static final int UNSPLIT = 16;

    /** A block is split if its samples are at most so wide, and at least so many. */
    private static final int WIDEST_SPLIT = 16;

    private static final int FEWEST_SPLIT = 128;

    /** In BloscLZ, the distance from which two more bytes give it. */
    private static final int FAR = 8191;

    private Blosc() {}

    static byte[] unpack(byte[] packed, int most) throws IOException {
        ByteBuffer in = ByteBuffer.wrap(packed).order(ByteOrder.LITTLE_ENDIAN);
        if (packed.length < HEADER || in.getInt(12) > packed.length) {
            throw new EOFException();
        }
        int flags = packed[2] & 0xff;
        int width = packed[3] & 0xff;
        int length = in.getInt(4);
        int block = in.getInt(8);
        if (packed[0] != 2 || length < 0 || length > most || block < 1 || width < 1) {
            throw new IOException("a header that is not that of Blosc 1, or of another size");
        }
        byte[] out = new byte[length];
        if ((flags & COPIED) != 0) {
            in.get(HEADER, out);
            return out;
        }
        for (int index = 0, done = 0; done < length; index++) {
            int size = Math.min(block, length - done);
            boolean split =
                    (flags & UNSPLIT) == 0 && size == block && width <= WIDEST_SPLIT && size / width >= FEWEST_SPLIT;
            byte[] shuffled = streams(in.position(in.getInt(HEADER + 4 * index)), flags >> 5, size, split ? width : 1);
            unshuffle(shuffled, flags, width, out, done);
            done += size;
        }
        return out;
    }

    private static byte[] streams(ByteBuffer in, int method, int size, int count) throws IOException {
        ByteBuffer block = ByteBuffer.allocate(size);
        for (int i = 0; i < count; i++) {
            int length = in.getInt();
            if (length < 0 || length > in.remaining()) {
                throw new EOFException();
            }
            byte[] stream = new byte[length];
            in.get(stream);
            block.put(length == size / count ? stream : unpacked(stream, method, size / count));
        }
        if (block.hasRemaining()) {
            throw new IOException("a Blosc block that is too short");
        }
        return block.array();
    }

    private static byte[] unpacked(byte[] stream, int method, int size) throws IOException {
        return switch (method) {
            case 0 -> bloscLz(ByteBuffer.wrap(stream), size);
            case 1 -> Decompressors.LZ4.apply(stream, size);
            case 2 -> Decompressors.SNAPPY.apply(stream, size);
            case 3 -> Decompressors.ZLIB.apply(stream, size);
            case 4 -> Decompressors.ZSTD.apply(stream, size);
            default -> throw new IOException("Blosc's compression " + method);
        };
    }

    /** Each code begins with three bits that are 0 before literal bytes, and otherwise the length of a repeat. */
    private static byte[] bloscLz(ByteBuffer in, int size) {
        ByteBuffer out = ByteBuffer.allocate(size);
        while (in.hasRemaining()) {
            int code = in.get() & (out.position() == 0 ? 0x1f : 0xff);
            if (code >> 5 == 0) {
                out.put(in.slice(in.position(), code + 1));
                in.position(in.position() + code + 1);
                continue;
            }
            int length = (code >> 5) + 2;
            for (int more = code >> 5 == 7 ? 0xff : 0; more == 0xff; length += more) {
                more = in.get() & 0xff;
            }
            int distance = ((code & 0x1f) << 8) + (in.get() & 0xff);
            distance += distance == FAR ? in.getChar() : 0;
            for (int i = 0; i < length; i++) {
                out.put(out.get(out.position() - distance - 1));
            }
        }
        return Arrays.copyOf(out.array(), out.position());
    }

    /** Bytes behind the last whole sample are never shuffled, nor are the bits of samples that are no multiple of 8. */
    private static void unshuffle(byte[] block, int flags, int width, byte[] out, int at) {
        int samples = block.length / width;
        System.arraycopy(block, 0, out, at, block.length);
        if ((flags & SHUFFLED) != 0 && width > 1) {
            for (int b = 0; b < width; b++) {
                for (int i = 0; i < samples; i++) {
                    out[at + i * width + b] = block[b * samples + i];
                }
            }
        } else if ((flags & BIT_SHUFFLED) != 0 && samples % Byte.SIZE == 0) {
            for (int b = 0; b < width; b++) {
                for (int i = 0; i < samples; i++) {
                    int value = 0;
                    for (int bit = 0; bit < Byte.SIZE; bit++) {
                        value |= ((block[b * samples + bit * (samples / 8) + i / 8] >> (i % 8)) & 1) << bit;
                    }
                    out[at + i * width + b] = (byte) value;
                }
            }
        }
    }
}
