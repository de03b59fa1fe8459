package org.limpid.io.internal.tiff;

import com.twelvemonkeys.imageio.metadata.tiff.TIFF;
import java.awt.Rectangle;
import java.io.EOFException;
import java.io.IOException;
import java.io.RandomAccessFile;
import java.util.Arrays;
import java.util.Map;
import java.util.Set;
import org.limpid.internal.grid.Partition;
import org.limpid.internal.grid.Region;
import org.limpid.internal.grid.Shape;
import org.limpid.io.internal.file.Decompressors;
import org.limpid.io.internal.file.Limits;
import org.limpid.io.internal.file.ReadErrors;
import org.limpid.io.internal.file.SampleType;
import org.limpid.io.internal.imagej.Stacks;
import org.limpid.restore.BadInputException;

/**
 * The pixels of one page. The library decodes whole pages alone, and knows no Zstandard. So for the usual kinds of page,
 * this class finds the strips or tiles that an area touches, and has only those unpacked.
 */
final class TiffPage {
    private static final int PLAIN = 1;
    private static final int LZW = 5;
    private static final Map<Integer, Decompressors> UNPACKINGS = Map.of(
            8,
            Decompressors.ZLIB,
            32946,
            Decompressors.ZLIB,
            32773,
            Decompressors.PACKBITS,
            50000,
            Decompressors.ZSTD,
            34926,
            Decompressors.ZSTD);

    /** Fax and JPEG. */
    private static final Set<Integer> FOR_THE_LIBRARY = Set.of(2, 3, 4, 6, 7);

    /** Writers may add fewer bytes than this to a strip. */
    private static final int PADDING = 8;

    private static final int LARGEST_PROBE = 1 << 24;
    private static final int YCBCR = 6;
    private static final int IMAGE_DEPTH = 32997;

    private final TiffFile file;
    private final int index;
    private final TiffTags tags;
    final Shape shape;
    private final char kind;
    private final int bits;
    private final int compression;
    private final Partition blocks;
    private final Shape block;

    /** The samples of a pixel that lie side by side in a block. */
    private final int interleaved;

    private final double[] offsets;
    private final double[] lengths;

    /** Refuses a page that is cut off, or that could not be read. */
    TiffPage(TiffFile file, int index, TiffTags tags) throws IOException {
        this.file = file;
        this.index = index;
        this.tags = tags;
        shape = Limits.shape(
                tags.number(TIFF.TAG_IMAGE_WIDTH, 0),
                tags.number(TIFF.TAG_IMAGE_HEIGHT, 0),
                tags.samples() - (file.isPicture ? tags.alphas() : 0));
        kind = "uuifucc".charAt((int) Math.min(6, tags.number(TIFF.TAG_SAMPLE_FORMAT, 1)));
        bits = (int) tags.number(TIFF.TAG_BITS_PER_SAMPLE, 1);
        compression = (int) tags.number(TIFF.TAG_COMPRESSION, PLAIN);
        interleaved = tags.number(TIFF.TAG_PLANAR_CONFIGURATION, 1) == 2 ? 1 : tags.samples();
        block = Limits.shape(
                tags.number(TIFF.TAG_TILE_WIDTH, shape.nx()),
                tags.number(
                        TIFF.TAG_TILE_HEIGTH, Math.min(shape.ny(), tags.number(TIFF.TAG_ROWS_PER_STRIP, shape.ny()))),
                1);
        blocks = new Partition(new Shape(shape.nx(), shape.ny(), tags.samples() / interleaved), block);
        boolean tiles = tags.numbers(TIFF.TAG_TILE_OFFSETS).length > 0;
        offsets = tags.numbers(tiles ? TIFF.TAG_TILE_OFFSETS : TIFF.TAG_STRIP_OFFSETS);
        lengths = tags.numbers(tiles ? TIFF.TAG_TILE_BYTE_COUNTS : TIFF.TAG_STRIP_BYTE_COUNTS);
        requireSupported();
        requireWhole(0);
    }

    private void requireSupported() {
        if (tags.number(IMAGE_DEPTH, 1) > 1) {
            throw new BadInputException("its pages are volumes. Save it with a page for each plane");
        }
        if (!isByteWise() && !FOR_THE_LIBRARY.contains(compression)) {
            throw new BadInputException(
                    "its compression, number " + compression + ", is not supported. " + ReadErrors.BIO_FORMATS);
        }
        if (kind == 'c' || hasBlocks()) {
            Limits.piece(
                    (double) (isDirect() ? block.nx() : block.count()) * interleaved * type().bytes(),
                    "a strip or tile of it");
        } else if (kind != 'u' || bits > Short.SIZE) {
            throw new BadInputException("its pixels of " + bits + " bits are not supported. " + ReadErrors.BIO_FORMATS);
        } else {
            Limits.piece(
                    (double) Math.max(shape.count(), block.count()) * Float.BYTES,
                    "a page of it, which must be decoded whole,");
        }
    }

    /** Also for as many further planes as follow it without pages of their own. */
    void requireWhole(int followers) throws IOException {
        if (offsets.length < blocks.count() || (compression != PLAIN && lengths.length < blocks.count())) {
            throw new BadInputException("it is damaged: page " + (index + 1) + " lists too few strips or tiles");
        }
        for (int i = 0; i < blocks.count(); i++) {
            double length = compression == PLAIN ? (double) blocks.get(i).size().ny() * rowBytes() : lengths[i];
            if (!isAbsent(i) && offsets[i] + length + (double) followers * bytes() > (double) file.length) {
                throw new EOFException();
            }
        }
    }

    /** Whether further planes could follow it without pages of their own. */
    boolean isPlain() {
        return isDirect() && hasBlocks() && !tags.isTiled();
    }

    /** What pages of one image have in common. */
    String describe() {
        return shape.nx() + "x" + shape.ny() + " of " + (shape.nz() > 1 ? shape.nz() + "x" : "") + bits + "-bit "
                + (kind == 'u' ? "pixels" : kind == 'i' ? "signed pixels" : "floats");
    }

    int bitDepth() {
        return hasBlocks() && !isPacked() ? type().bitDepth() : bits <= Byte.SIZE ? Byte.SIZE : Short.SIZE;
    }

    /** Some colours of an area, in this page's plane or in the one that follows it at a distance. */
    float[][] read(int distance, int[] colours, Rectangle area) throws IOException {
        if (!hasBlocks()) {
            return Stacks.bands(
                    file.raster(index, tags.number(TIFF.TAG_PHOTOMETRIC_INTERPRETATION, 1) == YCBCR), colours, area);
        }
        float[][] planes = new float[colours.length][area.width * area.height];
        SampleType type = type();
        try (RandomAccessFile in = new RandomAccessFile(file.path.toFile(), "r")) {
            for (int i = 0; i < blocks.count(); i++) {
                Region place = blocks.get(i);
                Rectangle part = area.intersection(new Rectangle(
                        place.x(), place.y(), place.size().nx(), place.size().ny()));
                if (part.isEmpty()
                        || isAbsent(i)
                        || Arrays.stream(colours).noneMatch(c -> c / interleaved == place.z())) {
                    continue;
                }
                Rectangle own = new Rectangle(part.x - place.x(), part.y - place.y(), part.width, part.height);
                byte[] data = isDirect() ? plain(in, (long) offsets[i] + distance * bytes(), own) : unpacked(in, i);
                int width = isDirect() ? part.width : block.nx();
                int first = isDirect() ? 0 : own.y * width + own.x;
                for (int c = 0; c < colours.length; c++) {
                    for (int y = 0; y < part.height && colours[c] / interleaved == place.z(); y++) {
                        type.copy(
                                data,
                                (first + y * width) * interleaved + colours[c] % interleaved,
                                interleaved,
                                planes[c],
                                (part.y - area.y + y) * area.width + part.x - area.x,
                                part.width);
                    }
                }
            }
        }
        return planes;
    }

    private byte[] plain(RandomAccessFile in, long start, Rectangle part) throws IOException {
        int pixel = interleaved * type().bytes();
        byte[] data = new byte[Math.multiplyExact(part.width * part.height, pixel)];
        int run = part.width == block.nx() ? data.length : part.width * pixel;
        for (int y = 0; y < data.length / run; y++) {
            in.seek(start + (part.y + y) * rowBytes() + (long) part.x * pixel);
            // In pieces, as the JDK copies each read once more outside the heap.
            for (int done = 0; done < run; done += 1 << 20) {
                in.readFully(data, y * run + done, Math.min(1 << 20, run - done));
            }
        }
        return data;
    }

    private byte[] unpacked(RandomAccessFile in, int i) throws IOException {
        int row = (int) rowBytes();
        int rows = blocks.get(i).size().ny();
        byte[] packed = new byte
                [Limits.piece(compression == PLAIN ? (double) row * rows : lengths[i], "a strip or tile of it")];
        in.seek((long) offsets[i]);
        in.readFully(packed);
        byte[] data = decompressed(packed, row, rows, row * block.ny());
        if (data.length < row * rows) {
            throw new BadInputException("it is damaged: page " + (index + 1) + " holds too few pixels");
        }
        if (isPacked()) {
            return TiffCodes.widened(data, row, block.nx() * interleaved, bits, file.order);
        }
        TiffCodes.unpredict((int) tags.number(TIFF.TAG_PREDICTOR, 1), data, row, interleaved, type());
        return data;
    }

    /** LZW's decoder takes the rows that are due, and the others the most bytes to give. */
    private byte[] decompressed(byte[] packed, int row, int rows, int most) throws IOException {
        return switch (compression) {
            case PLAIN -> packed;
            case LZW -> TiffCodes.lzw(packed, row, rows);
            default -> UNPACKINGS.get(compression).apply(packed, most);
        };
    }

    /** Whether it has more strips or tiles than its size calls for, or the first is longer. Its size or its type is then likely to be wrong. */
    boolean holdsMore() {
        long more = rowBytes() * block.ny() + PADDING;
        if (!hasBlocks() || offsets.length > blocks.count() || lengths.length == 0) {
            return hasBlocks() && offsets.length > blocks.count();
        } else if (compression == PLAIN) {
            return lengths[0] >= (double) more;
        } else if (Math.max((double) more, lengths[0]) > LARGEST_PROBE) {
            return false;
        }
        try {
            byte[] packed = file.bytes((long) offsets[0], (int) lengths[0]);
            return decompressed(packed, (int) more, 1, (int) more).length == more;
        } catch (IOException | RuntimeException endsBefore) {
            return false;
        }
    }

    /** How many whole planes there is room for, from its own to the end of the file. */
    long room() {
        return (file.length - (long) offsets[0]) / bytes();
    }

    /** Whether its samples do not fill whole bytes. */
    private boolean isPacked() {
        return bits % Byte.SIZE != 0;
    }

    /** Whether a part of a strip can be read by itself. */
    private boolean isDirect() {
        return compression == PLAIN && !isPacked();
    }

    /** A block that was never written is black. */
    private boolean isAbsent(int i) {
        return offsets[i] == 0 && i < lengths.length && lengths[i] == 0;
    }

    private boolean isByteWise() {
        return compression == PLAIN || compression == LZW || UNPACKINGS.containsKey(compression);
    }

    private boolean hasBlocks() {
        return isByteWise()
                && (isPacked()
                        ? kind == 'u' && bits > 0 && bits < Short.SIZE && tags.number(TIFF.TAG_PREDICTOR, 1) == 1
                        : SampleType.isSupported(kind, bits / Byte.SIZE))
                && tags.number(TIFF.TAG_FILL_ORDER, 1) == 1
                && tags.number(TIFF.TAG_PHOTOMETRIC_INTERPRETATION, 1) != YCBCR;
    }

    private SampleType type() {
        return new SampleType(kind, isPacked() ? Short.BYTES : bits / Byte.SIZE, file.order);
    }

    private long rowBytes() {
        return ((long) block.nx() * interleaved * bits + 7) / Byte.SIZE;
    }

    private long bytes() {
        return rowBytes() * shape.ny() * blocks.along(2);
    }
}
