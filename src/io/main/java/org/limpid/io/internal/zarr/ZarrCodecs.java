package org.limpid.io.internal.zarr;

import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import java.util.zip.CRC32C;
import org.limpid.io.internal.file.Decompressors;
import org.limpid.restore.BadInputException;

/** How the bytes of a Zarr chunk become its samples. */
final class ZarrCodecs {
    private static final Map<String, Decompressors> UNPACKINGS = Map.of(
            "gzip",
            Decompressors.GZIP,
            "zlib",
            Decompressors.ZLIB,
            "zstd",
            Decompressors.ZSTD,
            "blosc",
            Decompressors.BLOSC,
            "lz4",
            Decompressors.LZ4);
    private static final String CHECKSUM = "crc32c";

    /** Those that work on bytes, in the order in which they were applied. */
    private final List<String> steps = new ArrayList<>();

    /** The axes of the array as a chunk stores them, the slowest first. */
    final int[] nesting;

    ByteOrder order = ByteOrder.LITTLE_ENDIAN;

    private ZarrCodecs(int rank) {
        nesting = IntStream.range(0, rank).toArray();
    }

    /** Takes the contents of .zarray. */
    static ZarrCodecs ofVersion2(Json array, int rank) {
        ZarrCodecs codecs = new ZarrCodecs(rank);
        for (Json filter : array.get("filters").list()) {
            throw new BadInputException("its filter " + filter.get("id").text("") + " is not supported");
        }
        switch (array.get("order").text("C")) {
            case "C" -> {}
            case "F" -> Arrays.setAll(codecs.nesting, i -> rank - 1 - i);
            default -> throw array.get("order").refusal();
        }
        if (array.get("compressor").exists()) {
            codecs.add(array.get("compressor").get("id").text(""));
        }
        codecs.order = array.get("dtype").text("").startsWith(">") ? ByteOrder.BIG_ENDIAN : ByteOrder.LITTLE_ENDIAN;
        return codecs;
    }

    /** Takes the codecs in their order. */
    static ZarrCodecs ofVersion3(List<Json> list, int rank) {
        ZarrCodecs codecs = new ZarrCodecs(rank);
        for (Json codec : list) {
            Json settings = codec.get("configuration");
            String name = codec.get("name").text(codec.text(""));
            if (name.equals("transpose")) {
                int[] order = settings.get("order").counts();
                int[] before = codecs.nesting.clone();
                if (!Arrays.equals(
                        Arrays.stream(order).sorted().toArray(),
                        IntStream.range(0, rank).toArray())) {
                    throw settings.get("order").refusal();
                }
                Arrays.setAll(codecs.nesting, i -> before[order[i]]);
            } else if (name.equals("bytes")) {
                codecs.order =
                        settings.get("endian").text("").equals("big") ? ByteOrder.BIG_ENDIAN : ByteOrder.LITTLE_ENDIAN;
            } else {
                codecs.add(name.replaceFirst("^numcodecs\\.", ""));
            }
        }
        return codecs;
    }

    private void add(String name) {
        if (!UNPACKINGS.containsKey(name) && !name.equals(CHECKSUM)) {
            throw new BadInputException(
                    "its codec \"" + name + "\" is not supported. Those that are: gzip, zlib, zstd, lz4 and blosc");
        }
        steps.add(name);
    }

    /** What checksums add to the length. */
    int overhead() {
        return Integer.BYTES * Collections.frequency(steps, CHECKSUM);
    }

    byte[] decode(byte[] stored, int length) throws IOException {
        byte[] bytes = stored;
        for (int i = steps.size() - 1; i >= 0; i--) {
            // Before an LZ4 block stands its length. One byte more than is due shows a chunk that is too long.
            int skipped = steps.get(i).equals("lz4") ? Math.min(Integer.BYTES, bytes.length) : 0;
            bytes = steps.get(i).equals(CHECKSUM)
                    ? checked(bytes)
                    : UNPACKINGS
                            .get(steps.get(i))
                            .apply(
                                    skipped == 0 ? bytes : Arrays.copyOfRange(bytes, skipped, bytes.length),
                                    length + overhead() + 1);
        }
        if (bytes.length != length) {
            throw new BadInputException(
                    bytes.length > length
                            ? "it is damaged: a chunk holds more than the " + length
                                    + " bytes that its size and type take"
                            : "it is truncated or damaged: a chunk has " + bytes.length + " bytes instead of "
                                    + length);
        }
        return bytes;
    }

    private static byte[] checked(byte[] bytes) {
        int length = bytes.length - Integer.BYTES;
        CRC32C sum = new CRC32C();
        sum.update(bytes, 0, Math.max(0, length));
        if (length < 0
                || ByteBuffer.wrap(bytes).order(ByteOrder.LITTLE_ENDIAN).getInt(length) != (int) sum.getValue()) {
            throw new BadInputException("it is truncated or damaged: a checksum is wrong");
        }
        return Arrays.copyOf(bytes, length);
    }
}
