package org.limpid.io.internal.tiff;

import com.twelvemonkeys.imageio.metadata.CompoundDirectory;
import com.twelvemonkeys.imageio.metadata.tiff.TIFF;
import com.twelvemonkeys.imageio.metadata.tiff.TIFFReader;
import com.twelvemonkeys.imageio.plugins.tiff.TIFFImageReaderSpi;
import java.awt.image.Raster;
import java.io.IOException;
import java.io.RandomAccessFile;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.file.Path;
import java.util.HashMap;
import java.util.LinkedHashSet;
import java.util.Map;
import java.util.Set;
import java.util.stream.IntStream;
import javax.imageio.ImageReader;
import javax.imageio.stream.ImageInputStream;
import javax.imageio.stream.ImageInputStreamImpl;
import org.limpid.restore.BadInputException;

/** A TIFF or BigTIFF file whose list of pages is known to be whole. Of each page, only its place is kept. */
public final class TiffFile {
    static final int BIG = 43;

    final Path path;
    final ByteOrder order;
    final boolean big;
    final long length;
    private final long[] pages;

    /** Whether alpha is opacity. Python's tifffile also declares it for the last of four planes, with a description. */
    final boolean isPicture;

    /** Follows the list to its end. The library would stop at a break without a word, and lose the rest. */
    public TiffFile(Path path) throws IOException {
        this.path = path;
        try (Input in = new Input()) {
            length = in.file.length();
            order = in.readShort() == 0x4949 ? ByteOrder.LITTLE_ENDIAN : ByteOrder.BIG_ENDIAN;
            in.setByteOrder(order);
            big = in.readShort() == BIG;
            in.skipBytes(big ? 4 : 0);
            Set<Long> seen = new LinkedHashSet<>();
            for (long at = in.offset(); at != 0; at = in.offset()) {
                if (!seen.add(at)) {
                    throw new BadInputException("it is damaged: its list of pages runs in a circle");
                }
                in.skipPage(at);
            }
            pages = seen.stream().mapToLong(Long::longValue).toArray();
        }
        if (pages.length == 0) {
            throw new BadInputException("it has no pages, as if its writing had been broken off");
        }
        TiffTags first = tags(0);
        isPicture = first.alphas() > 0
                && first.number(TIFF.TAG_BITS_PER_SAMPLE, 1) == Byte.SIZE
                && !first.description().matches("(?s)\\s*[{<].*");
    }

    int pages() {
        return pages.length;
    }

    public TiffTags tags(int page) throws IOException {
        try (ImageInputStream in = only(page)) {
            return new TiffTags(((CompoundDirectory) new TIFFReader().read(in)).getDirectory(0));
        }
    }

    /** The count of a tag of the first page and where its values lie, for tags whose count is not that of their values. Not for BigTIFF. */
    long[] entry(int tag) throws IOException {
        int entries = Short.toUnsignedInt(numbers(pages[0], 2).getShort());
        ByteBuffer all = numbers(pages[0] + 2, 12 * entries);
        return IntStream.range(0, entries)
                .filter(i -> Short.toUnsignedInt(all.getShort(12 * i)) == tag)
                .mapToObj(i -> new long[] {
                    Integer.toUnsignedLong(all.getInt(12 * i + 4)), Integer.toUnsignedLong(all.getInt(12 * i + 8))
                })
                .findFirst()
                .orElse(new long[2]);
    }

    ByteBuffer numbers(long at, int count) throws IOException {
        return ByteBuffer.wrap(bytes(at, count)).order(order);
    }

    byte[] bytes(long at, int count) throws IOException {
        try (Input in = new Input()) {
            byte[] bytes = new byte[count];
            in.seek(at);
            in.readFully(bytes);
            return bytes;
        }
    }

    /** A whole page, by the library's decoder. */
    Raster raster(int page, boolean asRgb) throws IOException {
        ImageReader reader = new TIFFImageReaderSpi().createReaderInstance(null);
        try (Input in = only(page)) {
            // The decoder takes a page of more than 512 times the file's length for damaged, but a mask shrinks
            // further.
            in.claimedLength = -1;
            reader.setInput(in);
            return asRgb ? reader.read(0).getRaster() : reader.readRaster(0, null);
        } finally {
            reader.dispose();
        }
    }

    /** The file as if it had just this page, since the library would keep the tags of all in memory. */
    private Input only(int page) throws IOException {
        Input in = new Input();
        try {
            in.setByteOrder(order);
            in.skipPage(pages[page]);
            in.replace(in.getStreamPosition(), 0);
            in.replace(big ? 8 : 4, pages[page]);
            in.claimedLength = length;
            in.seek(0);
            return in;
        } catch (IOException | RuntimeException e) {
            in.close();
            throw e;
        }
    }

    /** The file's bytes, buffered, and with some offsets replaced. */
    private final class Input extends ImageInputStreamImpl {
        private final RandomAccessFile file = new RandomAccessFile(path.toFile(), "r");
        private final byte[] buffer = new byte[1 << 12];
        private final Map<Long, Byte> replaced = new HashMap<>();
        private long start;
        private int filled;
        private long claimedLength;

        Input() throws IOException {}

        long offset() throws IOException {
            return big ? readLong() : readUnsignedInt();
        }

        void skipPage(long at) throws IOException {
            seek(at);
            skipBytes(big ? 20 * readLong() : 12L * readUnsignedShort());
        }

        void replace(long at, long offset) {
            ByteBuffer bytes = ByteBuffer.allocate(Long.BYTES).order(order);
            (big ? bytes.putLong(offset) : bytes.putInt((int) offset)).flip();
            while (bytes.hasRemaining()) {
                replaced.put(at + bytes.position(), bytes.get());
            }
            filled = 0;
        }

        /** Whether the buffer holds the next byte. */
        private boolean fill() throws IOException {
            bitOffset = 0;
            if (streamPos < start || streamPos >= start + filled) {
                start = streamPos;
                filled = 0;
                if (start < length) {
                    file.seek(start);
                    filled = Math.max(0, file.read(buffer));
                }
                replaced.forEach((at, value) -> {
                    if (at >= start && at < start + filled) {
                        buffer[(int) (at - start)] = value;
                    }
                });
            }
            return filled > 0;
        }

        @Override
        public int read() throws IOException {
            return fill() ? buffer[(int) (streamPos++ - start)] & 0xff : -1;
        }

        @Override
        public int read(byte[] bytes, int from, int count) throws IOException {
            int done = 0;
            while (done < count && fill()) {
                int part = (int) Math.min(count - done, start + filled - streamPos);
                System.arraycopy(buffer, (int) (streamPos - start), bytes, from + done, part);
                streamPos += part;
                done += part;
            }
            return done == 0 && count > 0 ? -1 : done;
        }

        @Override
        public long length() {
            return claimedLength;
        }

        @Override
        public void close() throws IOException {
            file.close();
            super.close();
        }
    }
}
