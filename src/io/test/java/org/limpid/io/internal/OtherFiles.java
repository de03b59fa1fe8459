package org.limpid.io.internal;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Set;
import java.util.TreeSet;
import java.util.zip.ZipEntry;
import java.util.zip.ZipInputStream;

/** The files that others/make.py had Python's libraries write. */
final class OtherFiles {
    private OtherFiles() {}

    /** The names of the images that match a pattern. */
    static List<String> names(String pattern) throws IOException {
        Set<String> names = new TreeSet<>();
        try (ZipInputStream zip = archive()) {
            for (ZipEntry entry = zip.getNextEntry(); entry != null; entry = zip.getNextEntry()) {
                names.add(entry.getName().replaceFirst("/.*", ""));
            }
        }
        return names.stream().filter(name -> name.matches(pattern)).toList();
    }

    static Path unpack(String name, Path folder) throws IOException {
        try (ZipInputStream zip = archive()) {
            for (ZipEntry entry = zip.getNextEntry(); entry != null; entry = zip.getNextEntry()) {
                if (entry.getName().equals(name) || entry.getName().startsWith(name + "/")) {
                    Files.createDirectories(folder.resolve(entry.getName()).getParent());
                    Files.copy(zip, folder.resolve(entry.getName()));
                }
            }
        }
        return folder.resolve(name);
    }

    /** Takes the type as in u2, and the plane in the stored order. */
    static float value(String type, int x, int y, int plane) {
        int value = (x * x / 7 + 3 * y + 31 * plane) % 251;
        return switch (type) {
            case "u1" -> value;
            case "u2" -> 257 * value;
            case "u4" -> value * 0x1p24f;
            case "u8" -> value * 0x1p56f;
            default -> (value - 125) / (type.startsWith("f") ? 8f : 1f);
        };
    }

    private static ZipInputStream archive() {
        return new ZipInputStream(OtherFiles.class.getResourceAsStream("/others/files.zip"));
    }
}
