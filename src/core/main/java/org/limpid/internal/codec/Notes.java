package org.limpid.internal.codec;

import java.nio.ByteBuffer;
import java.nio.charset.StandardCharsets;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.stream.Stream;
import java.util.zip.DataFormatException;
import java.util.zip.Deflater;
import java.util.zip.Inflater;

/** Names and texts as one block of an .lpd file: their length, and then they themselves in zlib's format. */
final class Notes {
    private static final int MOST_BYTES = 1 << 26;

    /** Deflate cannot do better than this. */
    private static final int BEST_RATIO = 1032;

    private Notes() {}

    static ByteBuffer encode(Map<String, String> notes) {
        List<byte[]> texts = new TreeMap<>(notes)
                .entrySet().stream()
                        .flatMap(note -> Stream.of(note.getKey(), note.getValue()))
                        .map(text -> text.getBytes(StandardCharsets.UTF_8))
                        .toList();
        long length =
                texts.stream().mapToLong(text -> Integer.BYTES + text.length).sum();
        if (length > MOST_BYTES) {
            throw new UnreadableException(
                    "it would have " + length + " bytes of metadata, and the limit is " + MOST_BYTES);
        }
        ByteBuffer plain = ByteBuffer.allocate((int) length);
        texts.forEach(text -> plain.putInt(text.length).put(text));
        ByteBuffer out = ByteBuffer.allocate(plain.capacity() + plain.capacity() / 100 + 64)
                .putInt(plain.capacity());
        Deflater deflater = new Deflater(Deflater.BEST_COMPRESSION);
        try {
            deflater.setInput(plain.flip());
            deflater.finish();
            while (!deflater.finished()) {
                deflater.deflate(out);
            }
        } finally {
            deflater.end();
        }
        return out.flip();
    }

    static Map<String, String> decode(ByteBuffer block) {
        long length = block.remaining() < Integer.BYTES ? Long.MAX_VALUE : Lpd.unsigned(block);
        if (length > Math.min(MOST_BYTES, (long) BEST_RATIO * block.remaining())) {
            throw UnreadableException.damaged("its metadata claim more bytes than they can have");
        }
        ByteBuffer plain = inflated(block, (int) length);
        Map<String, String> notes = new TreeMap<>();
        while (plain.hasRemaining()) {
            notes.put(text(plain), text(plain));
        }
        return notes;
    }

    private static ByteBuffer inflated(ByteBuffer packed, int length) {
        ByteBuffer plain = ByteBuffer.allocate(length + 1);
        Inflater inflater = new Inflater();
        try {
            inflater.setInput(packed);
            if (inflater.inflate(plain) != length || !inflater.finished()) {
                throw UnreadableException.damaged("its metadata are not of the length that they claim");
            }
        } catch (DataFormatException e) {
            throw UnreadableException.damaged("its metadata cannot be unpacked (" + e.getMessage() + ")");
        } finally {
            inflater.end();
        }
        return plain.flip();
    }

    private static String text(ByteBuffer in) {
        return StandardCharsets.UTF_8.decode(Lpd.block(in)).toString();
    }
}
