package org.limpid.io.internal.file;

import com.twelvemonkeys.imageio.metadata.tiff.TIFF;
import java.io.IOException;
import java.io.InputStream;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Locale;
import java.util.stream.Stream;

/** Tells the formats of images apart. */
public final class FileKinds {
    public static final String TIFF = "II[*+]\0|MM\0[*+]";
    public static final String PNG = "\u0089PNG";

    private FileKinds() {}

    public static boolean isTiff(Path file) throws IOException {
        return magic(file).matches(TIFF);
    }

    public static String magic(Path file) throws IOException {
        try (InputStream in = Files.newInputStream(file)) {
            return new String(in.readNBytes(4), StandardCharsets.ISO_8859_1);
        }
    }

    public static boolean isNamedAsZarr(Path file) {
        return file.toString().toLowerCase(Locale.ROOT).endsWith(".zarr");
    }

    /** Whether a folder has the metadata of Zarr. */
    public static boolean isZarr(Path folder) {
        return Stream.of("zarr.json", ".zarray", ".zgroup", ".zattrs")
                .anyMatch(name -> Files.isRegularFile(folder.resolve(name)));
    }
}
