package org.limpid.io.internal;

import ij.process.LUT;
import java.awt.Rectangle;
import java.awt.image.ColorModel;
import java.awt.image.IndexColorModel;
import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Path;
import java.util.HashSet;
import java.util.Set;
import java.util.stream.IntStream;
import javax.imageio.ImageIO;
import javax.imageio.ImageReader;
import javax.imageio.stream.FileImageInputStream;
import javax.imageio.stream.ImageInputStream;
import org.limpid.internal.grid.Shape;
import org.limpid.io.internal.file.Limits;
import org.limpid.io.internal.imagej.AxisOrder;
import org.limpid.io.internal.imagej.Planes;
import org.limpid.io.internal.imagej.Stacks;
import org.limpid.io.internal.imagej.StoredImage;

/** A PNG file, whose colours are channels. It is decoded whole for each read. */
final class PngFile implements Planes {
    private final Path file;
    private final Shape shape;
    private final ColorModel colours;

    private PngFile(Path file, Shape shape, ColorModel colours) {
        this.file = file;
        this.shape = shape;
        this.colours = colours;
    }

    static StoredImage open(Path file) throws IOException {
        ImageReader reader = ImageIO.getImageReadersByFormatName("png").next();
        try (ImageInputStream in = new FileImageInputStream(file.toFile())) {
            Set<String> kinds = chunks(in);
            reader.setInput(in);
            ColorModel model = reader.getRawImageType(0).getColorModel();
            int channels = model instanceof IndexColorModel ? 1 : model.getNumColorComponents();
            Shape shape = Limits.shape(reader.getWidth(0), reader.getHeight(0), channels);
            Limits.piece((double) shape.count() * Float.BYTES, "its picture, which must be decoded whole,");
            StoredImage stored = new StoredImage(new PngFile(file, shape, model), AxisOrder.of(channels, 1, 1));
            if (model instanceof IndexColorModel palette && !isGrey(palette)) {
                stored.doubts.add(
                        "has a palette of colours, so its values are places in that, which need not be intensities");
                if (palette.getMapSize() == Stacks.LUT_BYTES / 3) {
                    stored.details = image -> Stacks.setLut(image, 0, new LUT(palette, 0, 255));
                }
            }
            if (kinds.contains("acTL")) {
                stored.doubts.add("is animated, and only its first frame is read");
            }
            return stored;
        } finally {
            reader.dispose();
        }
    }

    /** Follows the chunks to the last, so that a file that is cut off is refused before any work. */
    private static Set<String> chunks(ImageInputStream in) throws IOException {
        Set<String> kinds = new HashSet<>();
        byte[] kind = new byte[4];
        in.seek(8);
        while (!kinds.contains("IEND")) {
            long length = in.readUnsignedInt();
            in.readFully(kind);
            kinds.add(new String(kind, StandardCharsets.US_ASCII));
            in.skipBytes(length + 4);
        }
        in.seek(0);
        return kinds;
    }

    private static boolean isGrey(IndexColorModel palette) {
        return IntStream.range(0, palette.getMapSize())
                .allMatch(i -> palette.getRed(i) == palette.getGreen(i) && palette.getRed(i) == palette.getBlue(i));
    }

    @Override
    public Shape shape() {
        return shape;
    }

    @Override
    public int bitDepth() {
        return colours.getComponentSize(0) > Byte.SIZE ? Short.SIZE : Byte.SIZE;
    }

    @Override
    public float[][] read(int[] planes, Rectangle area) throws IOException {
        float[][] values = Stacks.bands(ImageIO.read(file.toFile()).getRaster(), planes, area);
        if (colours instanceof IndexColorModel palette && isGrey(palette)) {
            for (float[] plane : values) {
                IntStream.range(0, plane.length).forEach(i -> plane[i] = palette.getRed((int) plane[i]));
            }
        }
        return values;
    }
}
