package org.limpid.io.internal;

import ij.ImagePlus;
import java.nio.file.Path;
import java.util.List;
import org.limpid.io.internal.file.FileKinds;
import org.limpid.io.internal.file.OutputFiles;
import org.limpid.io.internal.imagej.Hyperstack;
import org.limpid.io.internal.imagej.SixteenBit;
import org.limpid.io.internal.imagej.StoredType;
import org.limpid.io.internal.tiff.ImageJWriter;
import org.limpid.io.internal.tiff.OmeTiffWriter;
import org.limpid.io.internal.zarr.ZarrLayout;
import org.limpid.io.internal.zarr.ZarrWriter;
import org.limpid.restore.Monitor;

/**
 * Writes an image of floats or of {@link SixteenBit} integers in the format that its name asks for, a part at a time.
 *
 * @param zarrVersion that of OME-Zarr
 */
public record ImageOutput(Path file, String zarrVersion) {
    public static final List<String> ENDINGS = List.of(".tif", ".tiff", ".zarr");

    /** With more bytes of pixels, the offsets of a classic TIFF may not reach its tags. */
    static final long CLASSIC_BYTES = 4_000_000_000L;

    /** The file appears under its name when it is complete. */
    public void write(ImagePlus image, Monitor monitor) {
        write(image, true, monitor);
    }

    /** Returns where it is, as {@link OutputFiles#write} does. */
    public Path write(ImagePlus image, boolean replace, Monitor monitor) {
        Hyperstack source = image.getBitDepth() == Short.SIZE ? SixteenBit.stored(image) : new Hyperstack(image);
        long bytes = source.bytes() / Float.BYTES * StoredType.of(source).bytes();
        if (FileKinds.isNamedAsZarr(file)) {
            return OutputFiles.writeFolder(
                    file,
                    replace,
                    folder -> new ZarrWriter(folder.toString(), ZarrLayout.of(source, zarrVersion))
                            .write(source, monitor));
        }
        OutputFiles.requireSpace(file.toAbsolutePath().getParent(), bytes, "Cannot write " + file + ": it");
        boolean named = file.toString().matches("(?is).*\\.ome\\.tiff?");
        // A page's tags take up to 200 bytes.
        boolean big = bytes + 200L * image.getStackSize() > CLASSIC_BYTES;
        if (!named && !big && (source.canBeShown() || !image.getStack().isVirtual())) {
            return OutputFiles.write(file, replace, out -> ImageJWriter.write(image, source, out, monitor));
        }
        if (!named) {
            monitor.note(file.getFileName()
                    + " is too large for ImageJ's TIFF, so it is an OME-TIFF. Fiji opens it with Bio-Formats.");
        }
        return OutputFiles.write(file, replace, out -> OmeTiffWriter.write(source, big, out, monitor));
    }
}
