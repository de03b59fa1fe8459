package org.limpid.io.internal.tiff;

import com.twelvemonkeys.imageio.metadata.tiff.TIFF;
import com.twelvemonkeys.imageio.plugins.tiff.TIFFImageReaderSpi;
import java.awt.image.DataBufferByte;
import java.io.ByteArrayInputStream;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.util.Arrays;
import javax.imageio.ImageReader;
import javax.imageio.stream.ImageInputStream;
import javax.imageio.stream.MemoryCacheImageInputStream;
import org.limpid.io.internal.file.SampleType;
import org.limpid.restore.BadInputException;

/** The codings that only TIFF has. */
final class TiffCodes {
    private static final int DIFFERENCES = 2;
    private static final int FLOAT_DIFFERENCES = 3;

    private TiffCodes() {}

    /** The library's decoder can be reached only through a file, so the block becomes one, with a pixel for each byte. */
    static byte[] lzw(byte[] packed, int rowBytes, int rows) throws IOException {
        TiffDirectory page = TiffDirectory.grey(false, rowBytes, rows, Byte.SIZE)
                .with(TIFF.TAG_COMPRESSION, 5)
                .withOffsets(TIFF.TAG_STRIP_OFFSETS, TiffDirectory.header(false, 0).length)
                .withOffsets(TIFF.TAG_STRIP_BYTE_COUNTS, packed.length);
        int start = TiffDirectory.header(false, 0).length + packed.length;
        ByteArrayOutputStream file = new ByteArrayOutputStream();
        file.writeBytes(TiffDirectory.header(false, start));
        file.writeBytes(packed);
        file.writeBytes(page.bytes(start, true));
        ImageReader reader = new TIFFImageReaderSpi().createReaderInstance(null);
        // Of a stream whose length it is not told, it also takes what has shrunk more than 512 times.
        try (ImageInputStream in = new MemoryCacheImageInputStream(new ByteArrayInputStream(file.toByteArray()))) {
            reader.setInput(in);
            return ((DataBufferByte) reader.read(0).getRaster().getDataBuffer()).getData();
        } finally {
            reader.dispose();
        }
    }

    /** Makes 16 bits of each sample of fewer. Every row begins with a byte, and the highest bit comes first. */
    static byte[] widened(byte[] data, int rowBytes, int samples, int bits, ByteOrder order) {
        ByteBuffer wide = ByteBuffer.allocate(data.length / rowBytes * samples * Short.BYTES)
                .order(order);
        for (int row = 0; row + rowBytes <= data.length; row += rowBytes) {
            int held = 0;
            int count = 0;
            for (int i = 0, next = row; i < samples; i++) {
                for (; count < bits; count += Byte.SIZE) {
                    held = held << Byte.SIZE | (data[next++] & 0xff);
                }
                count -= bits;
                wide.putShort((short) ((held >>> count) & ((1 << bits) - 1)));
            }
        }
        return wide.array();
    }

    /** Turns differences along each row back into samples. */
    static void unpredict(int predictor, byte[] data, int rowBytes, int interleaved, SampleType type) {
        if (predictor > FLOAT_DIFFERENCES) {
            throw new BadInputException("its predictor, number " + predictor + ", is not supported");
        }
        for (int row = 0; row + rowBytes <= data.length; row += rowBytes) {
            if (predictor == DIFFERENCES) {
                addUp(ByteBuffer.wrap(data, row, rowBytes).slice().order(type.order()), interleaved, type);
            } else if (predictor == FLOAT_DIFFERENCES) {
                gather(data, row, rowBytes, interleaved, type);
            }
        }
    }

    private static void addUp(ByteBuffer row, int interleaved, SampleType type) {
        int pixel = interleaved * type.bytes();
        for (int at = pixel; at < row.limit(); at += type.bytes()) {
            long sum = type.whole(row, at) + type.whole(row, at - pixel);
            switch (type.bytes()) {
                case 1 -> row.put(at, (byte) sum);
                case 2 -> row.putShort(at, (short) sum);
                case 4 -> row.putInt(at, (int) sum);
                default -> row.putLong(at, sum);
            }
        }
    }

    /** The row holds the highest bytes of all samples, then the next, and so on, all as differences. */
    private static void gather(byte[] data, int start, int length, int interleaved, SampleType type) {
        byte[] row = Arrays.copyOfRange(data, start, start + length);
        for (int i = interleaved; i < length; i++) {
            row[i] = (byte) (row[i] + row[i - interleaved]);
        }
        int width = type.bytes();
        int samples = length / width;
        for (int b = 0; b < width; b++) {
            int place = type.order().equals(ByteOrder.BIG_ENDIAN) ? b : width - 1 - b;
            for (int i = 0; i < samples; i++) {
                data[start + i * width + place] = row[b * samples + i];
            }
        }
    }
}
