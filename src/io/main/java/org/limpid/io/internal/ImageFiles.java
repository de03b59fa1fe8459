package org.limpid.io.internal;

import com.twelvemonkeys.imageio.metadata.tiff.TIFF;
import ij.ImagePlus;
import ij.ImageStack;
import ij.gui.Roi;
import java.awt.Rectangle;
import java.io.IOException;
import java.io.InputStream;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.HashSet;
import java.util.Locale;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.stream.IntStream;
import org.limpid.internal.grid.Shape;
import org.limpid.restore.BadInputException;
import org.limpid.restore.Monitor;
import org.limpid.restore.internal.Progress;

/**
 * Opens images of every supported kind. ImageJ's own opener will not do: it reports failure in dialogs, pads truncated
 * files with zeros, and cannot read several common kinds of TIFF. All methods throw {@link BadInputException} for a file
 * that is missing, damaged, too large or of another kind.
 */
public final class ImageFiles {
    static final String BIO_FORMATS = "Open it with Bio-Formats in Fiji, and run Limpid there or save it as TIFF";

    private static final String TIFF = "II[*+]\0|MM\0[*+]";
    private static final String PNG = "\u0089PNG";

    private ImageFiles() {}

    /** Whether it is a folder, or begins as a TIFF or a PNG does. One that cannot be opened is neither. */
    public static boolean isImage(Path file) {
        try {
            return Files.isDirectory(file)
                    || (Files.isRegularFile(file) && magic(file).matches(TIFF + "|" + PNG));
        } catch (IOException e) {
            return false;
        }
    }

    /** Whether a folder has the metadata of Zarr. */
    public static boolean isZarr(Path folder) {
        return OmeZarr.isAt(folder);
    }

    /**
     * Checks a file's structure, and leaves its pixels to be read through {@link Hyperstack}. The image cannot be shown.
     * The monitor learns what was assumed.
     */
    public static ImagePlus open(Path file, Reading reading, Monitor monitor) {
        if (!Files.isDirectory(file)) {
            requireFile(file);
        }
        String title = Objects.toString(file.toAbsolutePath().normalize().getFileName(), "image");
        return Refusals.of(file, () -> {
            Stored stored = stored(file, reading.series());
            ImagePlus image = stored.image(title, file, reading.order(stored));
            if (stored.guessed && reading.axes().isEmpty()) {
                monitor.note(title + " does not name its axes, so it is taken as " + stored.order.inWords() + " ("
                        + stored.order + "). If that is wrong, give the option axes.");
            }
            stored.notes.forEach(note -> monitor.note(title + " " + note + "."));
            stored.doubts.forEach(doubt -> monitor.warn(title + " " + doubt + "."));
            return image;
        });
    }

    /** Reads a whole image into memory. */
    public static ImagePlus read(Path file) {
        return loaded(open(file, Reading.AS_STORED, fraction -> {}), file);
    }

    /** Reads an image into memory if it is small, and otherwise opens it. Of the remarks, only warnings are made. */
    public static ImagePlus openForOften(Path file, Monitor monitor) {
        ImagePlus image = open(file, Reading.AS_STORED, Progress.passing(monitor, 0, 0, monitor::warn, note -> {}));
        return new Hyperstack(image).bytes() <= Limits.voxelsInTransit() ? loaded(image, file) : image;
    }

    /** The files that hold the planes of an OME-TIFF; for any other image, or none, just its own path. */
    public static Set<Path> parts(Path image) {
        try {
            boolean ome = Files.isRegularFile(image)
                    && (!isTiff(image)
                            || OmeTiff.xmlIn(new TiffFile(image).tags(0)).isPresent());
            Set<Path> parts = new HashSet<>(Set.of(image));
            if (ome && single(image, 0).planes instanceof TiffPlanes pages) {
                parts.addAll(pages.files());
            }
            return parts;
        } catch (IOException | RuntimeException noImage) {
            return Set.of(image);
        }
    }

    private static ImagePlus loaded(ImagePlus image, Path file) {
        LazyStack lazy = (LazyStack) image.getStack();
        Shape shape = lazy.planes.shape();
        Refusals.of(file, () -> Limits.piece((double) shape.count() * Float.BYTES, "it"));
        float[][] planes =
                lazy.read(IntStream.rangeClosed(1, shape.nz()).toArray(), new Rectangle(shape.nx(), shape.ny()));
        ImageStack stack = new ImageStack(shape.nx(), shape.ny());
        for (int i = 0; i < planes.length; i++) {
            stack.addSlice(lazy.getSliceLabel(i + 1), lazy.filled(planes[i]));
        }
        Hyperstack original = new Hyperstack(image);
        ImagePlus loaded = Stacks.assemble(image.getTitle(), stack, original.order(), original.mode());
        Likeness.copy(original, loaded);
        loaded.setCalibration(image.getCalibration());
        return loaded;
    }

    /** An open image under the axes that were given for it, if any. It shares the pixels, and cannot be shown. */
    public static ImagePlus rearranged(ImagePlus image, Reading reading) {
        if (reading.axes().isEmpty()) {
            return image;
        }
        Hyperstack original = new Hyperstack(image);
        Stored stored = new Stored(original.planes(), original.order());
        stored.mode = original.mode();
        stored.labels = original::label;
        stored.details = other -> {
            Likeness.copy(original, other);
            other.setRoi(image.getRoi() == null ? null : (Roi) image.getRoi().clone());
        };
        String name = "\"" + image.getTitle() + "\"";
        return Refusals.of(name, () -> stored.image(image.getTitle(), name, reading.order(stored)));
    }

    static void requireFile(Path file) {
        if (!Files.isRegularFile(file)) {
            throw new BadInputException("Cannot read " + file + ": "
                    + (Files.exists(file) ? "it is not a file." : "there is no such file."));
        }
    }

    private static Stored stored(Path file, int series) throws IOException {
        if (!Files.isDirectory(file)) {
            return single(file, series);
        }
        return isZarr(file) ? OmeZarr.open(file, series) : SliceFolder.open(file, series);
    }

    static Stored single(Path file, int series) throws IOException {
        String magic = magic(file);
        if (magic.matches(TIFF)) {
            TiffFile tiff = new TiffFile(file);
            TiffTags tags = tiff.tags(0);
            Optional<String> xml = OmeTiff.xmlIn(tags);
            if (xml.isPresent()) {
                return OmeTiff.open(file, xml.get(), series);
            }
            Stored.series(series, 1);
            return tags.description().startsWith("ImageJ=")
                    ? new ImageJTiff(tiff, tags).open()
                    : PlainTiff.open(tiff, tags);
        } else if (magic.matches(PNG)) {
            Stored.series(series, 1);
            return PngFile.open(file);
        } else if (file.toString().toLowerCase(Locale.ROOT).endsWith(".ome") && !magic.isEmpty()) {
            return OmeTiff.open(file, Limits.text(file), series);
        }
        throw new BadInputException(
                magic.isEmpty() ? "it is empty" : "it is neither TIFF nor PNG nor OME-Zarr. " + BIO_FORMATS);
    }

    static boolean isTiff(Path file) throws IOException {
        return magic(file).matches(TIFF);
    }

    private static String magic(Path file) throws IOException {
        try (InputStream in = Files.newInputStream(file)) {
            return new String(in.readNBytes(4), StandardCharsets.ISO_8859_1);
        }
    }
}
