package org.limpid.io.internal.file;

import com.twelvemonkeys.io.enc.DecoderStream;
import com.twelvemonkeys.io.enc.PackBitsDecoder;
import io.airlift.compress.Decompressor;
import io.airlift.compress.lz4.Lz4Decompressor;
import io.airlift.compress.snappy.SnappyDecompressor;
import io.airlift.compress.zstd.ZstdDecompressor;
import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.util.Arrays;
import java.util.zip.GZIPInputStream;
import java.util.zip.InflaterInputStream;

/** The compressions of TIFF strips and Zarr chunks. None yields more bytes than its caller expects. */
public enum Decompressors {
    ZLIB,
    GZIP,
    ZSTD,
    LZ4,
    SNAPPY,
    PACKBITS,
    BLOSC;

    /** Where a Zstandard frame names the size of its window, and the code for the largest that the decoder takes. */
    private static final int ZSTD_WINDOW = 5;

    private static final byte EIGHT_MB = 13 << 3;

    /** Unpacks at most so many bytes. It may change the packed ones. */
    public byte[] apply(byte[] packed, int most) throws IOException {
        InputStream in = new ByteArrayInputStream(packed);
        return switch (this) {
            case ZLIB -> drained(new InflaterInputStream(in), most);
            case GZIP -> drained(new GZIPInputStream(in, 1 << 14), most);
            case PACKBITS -> drained(new DecoderStream(in, new PackBitsDecoder()), most);
            case ZSTD -> atOnce(new ZstdDecompressor(), withSmallWindow(packed), most);
            case LZ4 -> atOnce(new Lz4Decompressor(), packed, most);
            case SNAPPY -> atOnce(new SnappyDecompressor(), packed, most);
            case BLOSC -> Blosc.unpack(packed, most);
        };
    }

    private byte[] drained(InputStream unpacking, int most) throws IOException {
        try (InputStream in = unpacking) {
            byte[] bytes = new byte[most];
            int length = in.readNBytes(bytes, 0, most);
            if (this != PACKBITS) {
                // The checksum is compared at the end of the stream.
                in.read();
            }
            return length == most ? bytes : Arrays.copyOf(bytes, length);
        }
    }

    /** The decoder refuses a frame that asks it to keep more than 8 MB, although here it has the whole output at hand. */
    private static byte[] withSmallWindow(byte[] frame) {
        boolean hasWindow = frame.length > ZSTD_WINDOW && (frame[ZSTD_WINDOW - 1] & 0x20) == 0;
        if (hasWindow && (frame[ZSTD_WINDOW] & 0xff) > EIGHT_MB) {
            frame[ZSTD_WINDOW] = EIGHT_MB;
        }
        return frame;
    }

    private static byte[] atOnce(Decompressor decompressor, byte[] packed, int most) {
        byte[] bytes = new byte[most];
        int length = decompressor.decompress(packed, 0, packed.length, bytes, 0, most);
        return length == most ? bytes : Arrays.copyOf(bytes, length);
    }
}
