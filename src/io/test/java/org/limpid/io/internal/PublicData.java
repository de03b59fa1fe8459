package org.limpid.io.internal;

import static org.junit.jupiter.api.Assumptions.assumeTrue;

import java.nio.file.Files;
import java.nio.file.Path;

/** Files that may not be distributed with Limpid. */
final class PublicData {
    static final Path FOLDER = Path.of(System.getProperty("limpid.root"), "../shared/data");

    private PublicData() {}

    /** Skips the test if the folder is absent, unless the data are required. */
    static void require(Path folder) {
        assumeTrue(
                Files.isDirectory(folder) || Boolean.getBoolean("limpid.requireData"),
                "The public sample files are not beside the checkout.");
    }
}
