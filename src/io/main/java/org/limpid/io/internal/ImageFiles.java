package org.limpid.io.internal;

import ij.CompositeImage;
import ij.ImagePlus;
import ij.ImageStack;
import ij.io.FileInfo;
import ij.io.FileSaver;
import ij.io.TiffEncoder;
import java.awt.image.BufferedImage;
import java.awt.image.IndexColorModel;
import java.io.EOFException;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Objects;
import javax.imageio.ImageIO;
import org.limpid.restore.BadInputException;

/** Reads TIFF and PNG files whole, and writes ImageJ's TIFF. */
public final class ImageFiles {
    private static final String TIFF = "II[*+]\0|MM\0[*+]";
    private static final String PNG = "\u0089PNG";

    private ImageFiles() {}

    /** Whether a file begins as a TIFF or a PNG does. One that cannot be opened does not. */
    public static boolean isImage(Path file) {
        try {
            return Files.isRegularFile(file) && magic(file).matches(TIFF + "|" + PNG);
        } catch (IOException e) {
            return false;
        }
    }

    /**
     * Reads an image. ImageJ's own opener will not do: it reports failure in dialogs, pads truncated files with zeros,
     * and cannot read several common kinds of TIFF.
     *
     * @throws BadInputException if the file is missing, damaged or of another kind
     */
    public static ImagePlus read(Path file) {
        requireFile(file);
        try {
            String magic = magic(file);
            if (magic.matches(TIFF)) {
                return TiffFile.read(file);
            }
            if (magic.matches(PNG)) {
                return readPng(file);
            }
            throw new BadInputException(
                    magic.isEmpty()
                            ? "it is empty"
                            : "it is neither TIFF nor PNG. Open it in Fiji and save it as TIFF");
        } catch (BadInputException e) {
            throw new BadInputException("Cannot read " + file + ": " + e.getMessage() + ".", e);
        } catch (EOFException e) {
            throw new BadInputException("Cannot read " + file + ": it is truncated. Copy it again.", e);
        } catch (IOException | RuntimeException e) {
            // The decoders meet damage with exceptions of every kind.
            throw new BadInputException(
                    "Cannot read " + file + ": it is damaged, protected or of an unsupported kind ("
                            + Objects.toString(e.getMessage(), e.getClass().getSimpleName()) + ").",
                    e);
        }
    }

    /** Writes an image that is held in memory, with its axes, calibration, LUTs, labels and info. */
    public static void writeTiff(ImagePlus image, OutputStream out) throws IOException {
        FileSaver saver = new FileSaver(image);
        FileInfo info = image.getFileInfo();
        info.description = saver.getDescriptionString();
        info.info = image.getInfoProperty();
        info.sliceLabels = image.getStack().getSliceLabels();
        info.properties = image.getPropertiesAsArray();
        if (image.isComposite()) {
            saver.saveDisplayRangesAndLuts(image, info);
        }
        new TiffEncoder(info).write(out);
    }

    static void requireFile(Path file) {
        if (!Files.isRegularFile(file)) {
            throw new BadInputException("Cannot read " + file + ": "
                    + (Files.exists(file) ? "it is not a file." : "there is no such file."));
        }
    }

    private static String magic(Path file) throws IOException {
        try (InputStream in = Files.newInputStream(file)) {
            return new String(in.readNBytes(4), StandardCharsets.ISO_8859_1);
        }
    }

    private static ImagePlus readPng(Path file) throws IOException {
        BufferedImage png = ImageIO.read(file.toFile());
        String title = file.getFileName().toString();
        if (png.getColorModel() instanceof IndexColorModel) {
            return new ImagePlus(title, png);
        }
        int channels = png.getColorModel().getNumColorComponents();
        ImageStack stack = new ImageStack(png.getWidth(), png.getHeight());
        Stacks.addBands(stack, png.getRaster(), channels, false);
        return Stacks.assemble(title, stack, new Stacks.Axes(channels, 1, 1), CompositeImage.COMPOSITE);
    }
}
