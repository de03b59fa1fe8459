package org.limpid.io.internal;

import ij.ImagePlus;
import ij.ImageStack;
import ij.gui.Roi;
import java.awt.Rectangle;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.HashSet;
import java.util.List;
import java.util.Locale;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.stream.IntStream;
import org.limpid.internal.grid.Shape;
import org.limpid.internal.run.Progress;
import org.limpid.io.internal.bioformats.BioFormats;
import org.limpid.io.internal.bioformats.VendorPlanes;
import org.limpid.io.internal.file.FileKinds;
import org.limpid.io.internal.file.Limits;
import org.limpid.io.internal.file.ReadErrors;
import org.limpid.io.internal.imagej.Hyperstack;
import org.limpid.io.internal.imagej.LazyStack;
import org.limpid.io.internal.imagej.MetadataCopy;
import org.limpid.io.internal.imagej.Planes;
import org.limpid.io.internal.imagej.ReadOptions;
import org.limpid.io.internal.imagej.Stacks;
import org.limpid.io.internal.imagej.StoredImage;
import org.limpid.io.internal.tiff.ImageJTiff;
import org.limpid.io.internal.tiff.MetaMorphTiff;
import org.limpid.io.internal.tiff.OmeTiff;
import org.limpid.io.internal.tiff.PlainTiff;
import org.limpid.io.internal.tiff.TiffFile;
import org.limpid.io.internal.tiff.TiffPlanes;
import org.limpid.io.internal.tiff.TiffTags;
import org.limpid.io.internal.zarr.OmeZarr;
import org.limpid.restore.BadInputException;
import org.limpid.restore.Monitor;

/**
 * Opens images of every supported kind. ImageJ's own opener will not do: it reports failure in dialogs, pads truncated
 * files with zeros, and cannot read several common kinds of TIFF. All methods throw {@link BadInputException} for a file
 * that is missing, damaged, too large or of another kind.
 */
public final class ImageFiles {

    private static final String OTHER_KIND = "it is neither TIFF nor PNG nor OME-Zarr";

    /** Such a file is no vendor's image, and Bio-Formats is not asked. */
    private static final String OWN_ENDINGS = "(?is).*\\.(tiff?|png|lpd|json|html|txt|csv|tsv|mtx)";

    private ImageFiles() {}

    /** Whether it is a folder, is named as a vendor's file, or begins as a TIFF or a PNG does. One that cannot be opened is neither. */
    public static boolean isImage(Path file) {
        try {
            return Files.isDirectory(file)
                    || (Files.isRegularFile(file)
                            && (BioFormats.hasVendorEnding(file)
                                    || FileKinds.magic(file).matches(FileKinds.TIFF + "|" + FileKinds.PNG)));
        } catch (IOException e) {
            return false;
        }
    }

    /**
     * Checks a file's structure, and leaves its pixels to be read through {@link Hyperstack}. The image cannot be shown.
     * The monitor learns what was assumed.
     */
    public static ImagePlus open(Path file, ReadOptions reading, Monitor monitor) {
        if (!Files.isDirectory(file)) {
            ReadErrors.requireFile(file);
        }
        String title = Objects.toString(file.toAbsolutePath().normalize().getFileName(), "image");
        return ReadErrors.of(file, () -> {
            StoredImage stored = stored(file, reading.series());
            ImagePlus image = stored.image(title, file, reading.order(stored));
            stored.tell(title, reading, StoredImage.GIVE_AXES, monitor);
            return image;
        });
    }

    /** Reads a whole image into memory. */
    public static ImagePlus read(Path file) {
        return loaded(open(file, ReadOptions.AS_STORED, fraction -> {}), file);
    }

    /** Reads an image into memory if it is small, and otherwise opens it. Of the remarks, only warnings are made. */
    public static ImagePlus openForOften(Path file, Monitor monitor) {
        ImagePlus image = open(file, ReadOptions.AS_STORED, Progress.passing(monitor, 0, 0, monitor::warn, note -> {}));
        return new Hyperstack(image).bytes() <= Limits.voxelsInTransit() ? loaded(image, file) : image;
    }

    /** The files of an OME-TIFF or of a vendor's set; for any other image, or none, just its own path. */
    public static Set<Path> parts(Path image) {
        try {
            Set<Path> parts = new HashSet<>(Set.of(image));
            boolean several = Files.isRegularFile(image)
                    && (!FileKinds.isTiff(image)
                            || BioFormats.hasVendorEnding(image)
                            || OmeTiff.xmlIn(new TiffFile(image).tags(0)).isPresent());
            Planes planes = several ? single(image, 0).planes : null;
            if (planes instanceof TiffPlanes pages) {
                parts.addAll(pages.files());
            } else if (planes instanceof VendorPlanes vendor) {
                // Bio-Formats names them from the root.
                Path folder = image.toAbsolutePath().normalize().getParent();
                vendor.files().forEach(part -> parts.add(image.resolveSibling(folder.relativize(part))));
            }
            return parts;
        } catch (IOException | RuntimeException noImage) {
            return Set.of(image);
        }
    }

    /**
     * The series that a file stands for, counted from 1, with the one that is read unasked first. Those that lie wholly in other files
     * of its set are left to them. It is empty if the file has just one, or cannot be read.
     */
    public static List<Integer> series(Path file) {
        try {
            StoredImage usual = stored(file, 0);
            boolean holdsPixels = isIn(file, usual);
            return usual.seriesCount == 1
                    ? List.of()
                    : IntStream.concat(
                                    IntStream.of(usual.seriesIndex + 1),
                                    IntStream.rangeClosed(1, usual.seriesCount)
                                            .filter(series -> series != usual.seriesIndex + 1
                                                    && !(holdsPixels && liesElsewhere(file, series))))
                            .boxed()
                            .toList();
        } catch (IOException | RuntimeException noImage) {
            return List.of();
        }
    }

    private static boolean isIn(Path file, StoredImage image) {
        return image.planes instanceof TiffPlanes pages && pages.files().contains(file);
    }

    private static boolean liesElsewhere(Path file, int series) {
        try {
            return !isIn(file, stored(file, series));
        } catch (IOException | RuntimeException damaged) {
            // Whoever opens it is told why.
            return false;
        }
    }

    private static ImagePlus loaded(ImagePlus image, Path file) {
        LazyStack lazy = (LazyStack) image.getStack();
        Shape shape = lazy.planes.shape();
        ReadErrors.of(file, () -> Limits.piece((double) shape.count() * Float.BYTES, "it"));
        float[][] planes =
                lazy.read(IntStream.rangeClosed(1, shape.nz()).toArray(), new Rectangle(shape.nx(), shape.ny()));
        ImageStack stack = new ImageStack(shape.nx(), shape.ny());
        for (int i = 0; i < planes.length; i++) {
            stack.addSlice(lazy.getSliceLabel(i + 1), lazy.filled(planes[i]));
        }
        Hyperstack original = new Hyperstack(image);
        ImagePlus loaded = Stacks.assemble(image.getTitle(), stack, original.order(), original.mode());
        MetadataCopy.copy(original, loaded);
        loaded.setCalibration(image.getCalibration());
        return loaded;
    }

    /** An open image under the axes that were given for it, if any. It shares the pixels, and cannot be shown. */
    public static ImagePlus rearranged(ImagePlus image, ReadOptions reading) {
        if (reading.axes().isEmpty()) {
            return image;
        }
        Hyperstack original = new Hyperstack(image);
        StoredImage stored = new StoredImage(original.planes(), original.order());
        stored.mode = original.mode();
        stored.labels = original::label;
        stored.details = other -> {
            MetadataCopy.copy(original, other);
            other.setRoi(image.getRoi() == null ? null : (Roi) image.getRoi().clone());
        };
        String name = "\"" + image.getTitle() + "\"";
        return ReadErrors.of(name, () -> stored.image(image.getTitle(), name, reading.order(stored)));
    }

    private static StoredImage stored(Path file, int series) throws IOException {
        if (!Files.isDirectory(file)) {
            return single(file, series);
        }
        return FileKinds.isZarr(file) ? OmeZarr.open(file, series) : SliceFolder.open(file, series);
    }

    static StoredImage single(Path file, int series) throws IOException {
        String magic = FileKinds.magic(file);
        if (magic.matches(FileKinds.TIFF)) {
            return tiff(file, series);
        } else if (magic.matches(FileKinds.PNG)) {
            StoredImage.series(series, 1);
            return PngFile.open(file);
        } else if (file.toString().toLowerCase(Locale.ROOT).endsWith(".ome") && !magic.isEmpty()) {
            return OmeTiff.open(file, Limits.text(file), series);
        }
        if (magic.isEmpty() || file.toString().matches(OWN_ENDINGS)) {
            throw new BadInputException(
                    magic.isEmpty()
                            ? "it is empty"
                            : OTHER_KIND + ". If it is a vendor's file, give it back its own ending");
        }
        return VendorPlanes.open(file, series, OTHER_KIND);
    }

    private static StoredImage tiff(Path file, int series) throws IOException {
        TiffFile tiff = new TiffFile(file);
        TiffTags tags = tiff.tags(0);
        Optional<String> xml = OmeTiff.xmlIn(tags);
        boolean imageJ = tags.description().startsWith("ImageJ=");
        if (tags.isJpeg2000()) {
            return VendorPlanes.open(file, series, "it is compressed as JPEG 2000");
        } else if (xml.isPresent()) {
            return OmeTiff.open(file, xml.get(), series);
        } else if (imageJ) {
            StoredImage.series(series, 1);
            return new ImageJTiff(tiff, tags).open();
        } else if (tags.isLsm()) {
            return VendorPlanes.open(file, series, "it is a Zeiss LSM file");
        } else if (BioFormats.hasVendorEnding(file) && BioFormats.isOffered()) {
            return VendorPlanes.open(file, series, OTHER_KIND);
        } else if (MetaMorphTiff.isStack(tags)) {
            StoredImage.series(series, 1);
            return MetaMorphTiff.open(tiff, tags);
        }
        return PlainTiff.open(tiff, series);
    }
}
