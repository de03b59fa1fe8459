package org.limpid.plugins.internal.batch;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.FileSystems;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.PathMatcher;
import java.text.Normalizer;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.regex.PatternSyntaxException;
import org.limpid.io.internal.ImageFiles;
import org.limpid.io.internal.bioformats.BioFormats;
import org.limpid.io.internal.file.FileKinds;
import org.limpid.io.internal.file.Folders;
import org.limpid.plugins.internal.option.FileRun;
import org.limpid.plugins.internal.option.Option;
import org.limpid.plugins.internal.option.Tool;
import org.limpid.plugins.internal.report.Numbers;
import org.limpid.restore.BadInputException;

/** The files of a folder that a batch takes, and the share of them that falls to one job. */
public final class BatchFiles {
    private static final Pattern SHARD = Pattern.compile("(\\d{1,9}) */ *(\\d{1,9})");

    static final String VENDOR = "a vendor's file, and there is no Bio-Formats";

    private static final String SUBFOLDER = "a subfolder, and recursive is off";

    final Path folder;
    private final String pattern;
    private final boolean recursive;
    private final int shard;
    private final int shards;

    /** The images of all jobs, in natural order, and why each other entry is passed over, by its name. */
    record Listing(List<BatchInput> inputs, Map<String, String> passedOver) {}

    public BatchFiles(Path folder, String pattern, boolean recursive, String shard) {
        this.recursive = recursive;
        this.folder = folder;
        this.pattern = Objects.toString(pattern, "").strip();
        Matcher parts = SHARD.matcher(Numbers.tidy(shard));
        this.shard = parts.matches() ? Integer.parseInt(parts.group(1)) : 0;
        shards = parts.matches() ? Integer.parseInt(parts.group(2)) : 0;
        if (this.shard < 1 || this.shard > shards) {
            throw Numbers.refusal("shard", "i/n with i from 1 to n, such as 2/8", shard);
        }
        if (!Files.isDirectory(folder) || FileKinds.isZarr(folder)) {
            throw new BadInputException("input must be a folder of images, but " + folder
                    + (Files.exists(folder) ? " is a single file or image." : " does not exist."));
        }
        matcher(this.pattern);
    }

    /** Takes what is no input, with the reason for each, and whether every series of a file is one. */
    Listing all(Tool tool, Map<Path, String> others, boolean everySeries) {
        Option subject = tool.subject().orElseThrow();
        String glob = !Numbers.isWord(pattern, Numbers.AUTO)
                ? pattern
                : subject.isFileToRead()
                        ? "*.lpd"
                        : "*.{tif,tiff,btf,tf8,png,zarr" + (BioFormats.isOffered() ? "," + BioFormats.ENDINGS : "")
                                + (subject.isColumn() ? ",txt,csv,tsv}" : "}");
        Search search = new Search(glob, others, everySeries);
        search.visit(folder, "");
        if (search.found.inputs.isEmpty()) {
            throw new BadInputException("Nothing in " + folder + " matches the pattern " + glob + "."
                    + (search.found.passedOver.containsValue(SUBFOLDER)
                            ? " To search its subfolders, turn on recursive."
                            : "")
                    + (search.found.passedOver.containsValue(VENDOR)
                            ? " Its vendor files take Bio-Formats. " + BioFormats.HOW_TO_GET + "."
                            : ""));
        }
        return search.found;
    }

    private final class Search {
        private final Listing found = new Listing(new ArrayList<>(), new LinkedHashMap<>());
        private final String glob;
        private final PathMatcher matcher;
        private final Map<Path, String> others;
        private final boolean everySeries;

        /** An OME-TIFF of several files is one image, which its first file stands for. */
        private final Set<Path> taken = new HashSet<>();

        private final Set<Path> visited = new HashSet<>(Set.of(FileRun.real(folder)));

        Search(String glob, Map<Path, String> others, boolean everySeries) {
            this.glob = glob;
            matcher = matcher(glob);
            this.others = others;
            this.everySeries = everySeries;
        }

        void visit(Path parent, String prefix) {
            List<Path> entries;
            try {
                entries = Folders.list(parent);
            } catch (IOException e) {
                if (prefix.isEmpty()) {
                    throw new UncheckedIOException("Cannot list " + parent + ": " + e.getMessage() + ".", e);
                }
                found.passedOver.put(prefix, "a folder that cannot be read");
                return;
            }
            for (Path entry : entries) {
                BatchInput input = new BatchInput(entry, prefix, 0, false);
                take(input).ifPresent(reason -> found.passedOver.put(input.name(), reason));
            }
        }

        /** Returns why not, if it does not. */
        private Optional<String> take(BatchInput input) {
            Path entry = input.file();
            boolean plainFolder =
                    Files.isDirectory(entry) && !FileKinds.isZarr(entry) && !FileKinds.isNamedAsZarr(entry);
            if (others.containsKey(FileRun.real(entry))) {
                return Optional.of(others.get(FileRun.real(entry)));
            } else if (plainFolder && recursive) {
                return descend(input);
            } else if (!matcher.matches(Path.of(folded(entry.getFileName().toString())))) {
                boolean lacking = BioFormats.hasVendorEnding(entry)
                        && !BioFormats.isOffered()
                        && Numbers.isWord(pattern, Numbers.AUTO);
                return Optional.of(plainFolder ? SUBFOLDER : lacking ? VENDOR : "not named " + glob);
            } else if (taken.contains(entry) || !taken.addAll(ImageFiles.parts(entry))) {
                return Optional.of("part of an image of several files");
            }
            List<Integer> series = everySeries ? ImageFiles.series(entry) : List.of();
            if (series.isEmpty()) {
                found.inputs.add(input);
            }
            series.forEach(number ->
                    found.inputs.add(new BatchInput(entry, input.folder(), number, !number.equals(series.get(0)))));
            return Optional.empty();
        }

        private Optional<String> descend(BatchInput input) {
            if (Files.isDirectory(input.file().resolve(BatchSlot.FOLDER))) {
                return Optional.of("the results of a batch");
            } else if (!input.hasReadableName()) {
                return Optional.of("a folder whose name is in another encoding than this computer's");
            } else if (!visited.add(FileRun.real(input.file()))) {
                return Optional.of("a link to a folder that is searched already");
            }
            visit(input.file(), input.name() + "/");
            return Optional.empty();
        }
    }

    /** Whether the file at a place among all is this job's. */
    boolean isOwn(int index) {
        return index % shards == shard - 1;
    }

    /** Without an ending. */
    String summaryName() {
        return "limpid-summary" + (shards > 1 ? "-" + shard + "-of-" + shards : "");
    }

    /** As a disk that knows no case would take it. File names from macOS spell an accented letter as two characters. */
    static String folded(String name) {
        return Normalizer.normalize(name, Normalizer.Form.NFC).toLowerCase(Locale.ROOT);
    }

    private static PathMatcher matcher(String glob) {
        try {
            if (!glob.isEmpty() && !glob.contains("/")) {
                return FileSystems.getDefault().getPathMatcher("glob:" + folded(glob));
            }
        } catch (PatternSyntaxException e) {
            throw new BadInputException("pattern " + glob + " cannot be read: " + e.getDescription() + ".", e);
        }
        throw Numbers.refusal("pattern", "auto, or names without a folder, such as *.tif", glob);
    }
}
