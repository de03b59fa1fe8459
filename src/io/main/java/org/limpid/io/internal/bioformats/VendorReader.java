package org.limpid.io.internal.bioformats;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.attribute.FileTime;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.TimeUnit;
import org.limpid.io.internal.file.Foreign;
import org.limpid.io.internal.ome.OmeInfo;
import org.limpid.io.internal.ome.OmeXml;
import org.limpid.io.internal.ome.OriginalMetadata;
import org.limpid.restore.BadInputException;

/** Bio-Formats' reader of one file. To open that may take minutes, so the last few stay open until they have been idle for a while. */
final class VendorReader {
    private static final int MOST_OPEN = 3;
    private static final long IDLE_SECONDS = 120;
    private static final Map<Version, VendorReader> RECENT = new LinkedHashMap<>();

    private final Path file;
    private final ClassLoader loader;

    /** Null while the file is closed. */
    private Foreign reader;

    private OmeXml xml;
    private boolean used;
    private int openings;

    /** Whether an ND2 is read by the index at its end, or block by block. */
    private boolean byIndex = true;

    private record Version(Path file, long bytes, FileTime changed) {}

    /** Work with the reader, which is set to a series, and with the file's OME-XML. */
    @FunctionalInterface
    interface Work<T> {
        T run(Foreign reader, OmeXml xml) throws IOException;
    }

    private VendorReader(Path file, ClassLoader loader) {
        this.file = file;
        this.loader = loader;
    }

    static VendorReader of(Path file) throws IOException {
        Version version =
                new Version(file.toAbsolutePath().normalize(), Files.size(file), Files.getLastModifiedTime(file));
        synchronized (RECENT) {
            VendorReader known = RECENT.remove(version);
            RECENT.put(version, known != null ? known : new VendorReader(version.file, BioFormats.loader()));
            if (RECENT.size() > MOST_OPEN) {
                RECENT.remove(RECENT.keySet().iterator().next()).close();
            }
            return RECENT.get(version);
        }
    }

    /** The series is counted from 0. */
    synchronized <T> T with(int series, Work<T> work) throws IOException {
        return BioFormats.within(loader, () -> {
            used = true;
            if (reader == null) {
                open();
                closeOnceIdle(++openings);
            }
            reader.call("setSeries", series);
            return work.run(reader, xml);
        });
    }

    /** The vendor's metadata of the file and of the reader's series. */
    static String lines(Foreign reader) {
        Map<String, String> lines = new TreeMap<>();
        for (String part : List.of("getGlobalMetadata", "getSeriesMetadata")) {
            Map<?, ?> entries = reader.call(part).as(Map.class);
            entries.forEach((key, value) -> lines.put(key.toString(), OriginalMetadata.line(key, value)));
        }
        return String.join("\n", lines.values());
    }

    private void open() throws IOException {
        Truncation.check(file);
        read();
        // Bio-Formats misreads the index of some ND2 files, and then gives a few of their planes.
        if (byIndex
                && reader.call("getFormat").text().contains("ND2")
                && !OmeInfo.of(xml, 0, lines(reader)).doubts().isEmpty()) {
            long planes = planes();
            if (!opensBlockByBlock() || planes() <= planes) {
                byIndex = true;
                close();
                read();
            }
        }
    }

    private boolean opensBlockByBlock() {
        byIndex = false;
        close();
        try {
            read();
            return true;
        } catch (IOException | RuntimeException worse) {
            return false;
        }
    }

    private long planes() {
        return (long) reader.call("getImageCount").whole()
                * reader.call("getSeriesCount").whole();
    }

    private void read() throws IOException {
        Foreign fresh = type(BioFormats.READER).call("new");
        Foreign service = type("loci.common.services.ServiceFactory")
                .call("new")
                .call("getInstance", type("loci.formats.services.OMEXMLService"));
        Foreign store = service.call("createOMEXMLMetadata");
        fresh.call("setMetadataStore", store);
        // The levels of a pyramid and the pictures of a slide's label are no series.
        fresh.call("setFlattenedResolutions", false);
        fresh.call("getMetadataOptions").call("set", "zeissczi.attachments", "false");
        for (String name : List.of("nativend2.chunkmap", "nd2.chunkmap")) {
            fresh.call("getMetadataOptions").call("set", name, Boolean.toString(byIndex));
        }
        try {
            fresh.call("setId", file.toString());
            xml = OmeXml.parse(service.call("getOMEXML", store).text());
            reader = fresh;
        } catch (IllegalStateException e) {
            throw new BadInputException(
                    e.getCause().getClass().getSimpleName().equals("UnknownFormatException")
                            ? "it is neither TIFF nor PNG nor OME-Zarr, nor of a format that Bio-Formats knows"
                            : "it is damaged, or too new for this Bio-Formats, which says: "
                                    + e.getMessage().replaceFirst("\\.$", ""),
                    e);
        } finally {
            if (reader == null) {
                release(fresh);
            }
        }
    }

    private Foreign type(String name) {
        return Foreign.type(loader, name)
                .orElseThrow(() -> new BadInputException(
                        "it needs Bio-Formats, whose " + name + " is missing. " + BioFormats.HOW_TO_GET));
    }

    private void closeOnceIdle(int opening) {
        CompletableFuture.delayedExecutor(IDLE_SECONDS, TimeUnit.SECONDS).execute(() -> {
            synchronized (this) {
                if (opening == openings && reader != null && used) {
                    used = false;
                    closeOnceIdle(opening);
                } else if (opening == openings) {
                    close();
                }
            }
        });
    }

    private synchronized void close() {
        if (reader != null) {
            release(reader);
            reader = null;
            xml = null;
        }
    }

    private static void release(Foreign reader) {
        try {
            reader.call("close");
        } catch (IllegalStateException e) {
            // Nothing was written, so nothing is lost.
        }
    }
}
