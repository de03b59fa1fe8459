package org.limpid.plugins.internal.batch;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.FileSystems;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.PathMatcher;
import java.text.Normalizer;
import java.util.HashSet;
import java.util.List;
import java.util.Locale;
import java.util.Objects;
import java.util.Set;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.regex.PatternSyntaxException;
import org.limpid.io.internal.ImageFiles;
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

    final Path folder;
    private final String pattern;
    private final int shard;
    private final int shards;

    public BatchFiles(Path folder, String pattern, String shard) {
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

    /** Those of all jobs, in natural order, without some that are no inputs. */
    List<Path> all(Tool tool, List<Path> others) {
        Option subject = tool.subject().orElseThrow();
        String glob = !Numbers.isWord(pattern, Numbers.AUTO)
                ? pattern
                : subject.isFileToRead()
                        ? "*.lpd"
                        : "*.{tif,tiff,btf,tf8,png,zarr" + (subject.isColumn() ? ",txt,csv,tsv}" : "}");
        PathMatcher matcher = matcher(glob);
        List<Path> files;
        try {
            files = Folders.list(folder).stream()
                    .filter(file ->
                            matcher.matches(Path.of(folded(file.getFileName().toString())))
                                    && !others.contains(FileRun.real(file)))
                    .toList();
        } catch (IOException e) {
            throw new UncheckedIOException("Cannot list " + folder + ": " + e.getMessage() + ".", e);
        }
        if (files.isEmpty()) {
            throw new BadInputException("Nothing in " + folder + " matches the pattern " + glob + ".");
        }
        // An OME-TIFF of several files is one image, which its first file stands for.
        Set<Path> taken = new HashSet<>();
        return files.stream()
                .filter(file -> !taken.contains(file) && taken.addAll(ImageFiles.parts(file)))
                .toList();
    }

    /** Whether the file at a place among all is this job's. */
    boolean isOwn(int index) {
        return index % shards == shard - 1;
    }

    String summaryName() {
        return "limpid-summary" + (shards > 1 ? "-" + shard + "-of-" + shards : "") + ".csv";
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
