package org.limpid.io.internal.file;

import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Locale;
import org.limpid.internal.grid.Shape;
import org.limpid.restore.BadInputException;

/** The sizes past which a file is refused, before anything of that size is made. docs/files.md states them. */
public final class Limits {
    private static final int SIDE = 1 << 24;
    private static final int PLANES = 1 << 22;
    private static final long PIECE_BYTES = 1 << 30;
    private static final int TEXT_BYTES = 1 << 26;

    private Limits() {}

    /** The size of planes, and their number. */
    public static Shape shape(double width, double height, double planes) {
        if (!(width >= 1 && height >= 1 && planes >= 1)) {
            throw new BadInputException("it is damaged, or has no pixels");
        }
        if (Math.max(width, height) > SIDE || planes > PLANES || height * planes > Integer.MAX_VALUE) {
            throw new BadInputException(String.format(
                    Locale.ROOT,
                    "it declares %.0f planes of %.0fx%.0f pixels, which is past the limit of %d pixels a side, %d planes and %d rows in all",
                    planes,
                    width,
                    height,
                    SIDE,
                    PLANES,
                    Integer.MAX_VALUE));
        }
        return new Shape((int) width, (int) height, (int) planes);
    }

    /** The bytes of something that can only be read at once. */
    public static int piece(double bytes, String what) {
        long most = Math.min(PIECE_BYTES, Runtime.getRuntime().maxMemory() / 4);
        if (bytes > (double) most) {
            throw new BadInputException(String.format(
                    Locale.ROOT,
                    "%s takes %.0f MB, which is past the limit of %d MB (a quarter of Java's memory, and 1 GB at most)",
                    what,
                    Math.ceil(bytes / (1 << 20)),
                    most >> 20));
        }
        return (int) bytes;
    }

    /** The contents of a file of metadata. */
    public static String text(Path file) throws IOException {
        if (Files.size(file) > TEXT_BYTES) {
            throw new BadInputException(
                    file.getFileName() + " is past the limit of " + (TEXT_BYTES >> 20) + " MB for metadata");
        }
        return new String(Files.readAllBytes(file), StandardCharsets.UTF_8).replaceFirst("^\ufeff", "");
    }

    /** How many voxels to move at a time from one file to another. */
    public static long voxelsInTransit() {
        return Math.min(1 << 28, Runtime.getRuntime().maxMemory() / 8 / Float.BYTES);
    }
}
