package org.limpid.io.internal.bioformats;

import ij.IJ;
import java.io.IOException;
import java.net.URL;
import java.net.URLClassLoader;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.stream.Stream;
import org.limpid.io.internal.file.Foreign;
import org.limpid.io.internal.file.ReadErrors;
import org.limpid.restore.BadInputException;

/** Finds Bio-Formats, which is under the GPL and is therefore never shipped or built against. */
public final class BioFormats {
    public static final String VARIABLE = "LIMPID_BIOFORMATS";

    /** Those of the files that a batch takes unasked. Bio-Formats reads more. */
    public static final String ENDINGS = "czi,lsm,zvi,nd2,lif,lof,dv,r3d,oib,oif,oir,vsi,stk,ims,ics";

    public static final String HOW_TO_GET = "Fiji has it. For the shell, set " + VARIABLE
            + " to a Fiji folder, or to bioformats_package.jar from openmicroscopy.org/bio-formats/downloads";

    static final String READER = "loci.formats.ImageReader";

    private static final String LOGGING = "loci.common.DebugTools";

    /** How deep in a folder jars are looked for. Fiji has them in jars/bio-formats. */
    private static final int DEPTH = 3;

    private static ClassLoader found;

    private BioFormats() {}

    public static boolean hasVendorEnding(Path file) {
        return file.toString().matches("(?is).*\\.(" + ENDINGS.replace(',', '|') + ")");
    }

    /** Whether it is at hand, or was meant to be. */
    public static boolean isOffered() {
        return !named().isEmpty() || Foreign.type(IJ.getClassLoader(), READER).isPresent();
    }

    /** The one that the variable names, or else the host's. */
    static synchronized ClassLoader loader() throws IOException {
        if (found == null) {
            ClassLoader loader = named().isEmpty() ? IJ.getClassLoader() : loaderOf(Path.of(named()));
            // Left alone, it logs every step to standard output, where the shell's figures go. A host's own choice
            // stands.
            Foreign logging = Foreign.type(loader, LOGGING)
                    .orElseThrow(() ->
                            new BadInputException("it needs Bio-Formats, which is incomplete here. " + HOW_TO_GET));
            if (!named().isEmpty()
                    || !within(loader, () -> logging.call("isEnabled")).isTrue()) {
                within(loader, () -> logging.call("enableLogging", named().isEmpty() ? "WARN" : "OFF"));
            }
            found = loader;
        }
        return found;
    }

    /** What the variable names; empty if it is not set. */
    public static String named() {
        return Objects.toString(System.getenv(VARIABLE), "").strip().replaceAll("^\"(.*)\"$", "$1");
    }

    /** It sees nothing of Limpid's libraries or of Spark's, whose versions differ from its own. */
    private static ClassLoader loaderOf(Path place) throws IOException {
        String problem = "it needs Bio-Formats, but " + VARIABLE + " names " + place + ", which ";
        if (!Files.exists(place)) {
            throw new BadInputException(problem + "does not exist. " + HOW_TO_GET);
        }
        List<URL> jars = new ArrayList<>();
        Path root = Files.isDirectory(place.resolve("jars")) ? place.resolve("jars") : place;
        try (Stream<Path> files = Files.walk(root.toRealPath(), DEPTH)) {
            for (Path jar : files.filter(file -> file.toString().endsWith(".jar"))
                    .sorted()
                    .toList()) {
                jars.add(jar.toUri().toURL());
            }
        }
        Path plugin = place.resolve("plugins").resolve("bioformats_package.jar");
        if (Files.isRegularFile(plugin)) {
            jars.add(plugin.toUri().toURL());
        }
        ClassLoader loader = new URLClassLoader(jars.toArray(URL[]::new), ClassLoader.getPlatformClassLoader());
        if (Foreign.type(loader, READER).isEmpty()) {
            throw new BadInputException(problem + "does not hold it. " + HOW_TO_GET);
        }
        return loader;
    }

    /** Bio-Formats and its libraries find their parts through the thread's loader. */
    static <T> T within(ClassLoader loader, ReadErrors.Work<T> work) throws IOException {
        Thread thread = Thread.currentThread();
        ClassLoader before = thread.getContextClassLoader();
        thread.setContextClassLoader(loader);
        try {
            return work.run();
        } finally {
            thread.setContextClassLoader(before);
        }
    }
}
