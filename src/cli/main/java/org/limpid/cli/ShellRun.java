package org.limpid.cli;

import ij.ImagePlus;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.LinkOption;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import org.limpid.io.internal.ImageFiles;
import org.limpid.io.internal.OutputFiles;
import org.limpid.io.internal.TextColumn;
import org.limpid.plugins.internal.Host;
import org.limpid.plugins.internal.Invocation;
import org.limpid.plugins.internal.Option;
import org.limpid.plugins.internal.Tool;
import org.limpid.restore.BadInputException;
import picocli.CommandLine.ParseResult;

/** Runs a command from files to files. Whatever can be refused is refused before the work begins. */
final class ShellRun {
    private final Tool tool;
    private final boolean overwrite;
    private final Map<Option, String> given = new LinkedHashMap<>();
    private final Map<Option, Path> inputs = new LinkedHashMap<>();
    private final Map<Option, Path> images = new LinkedHashMap<>();
    private final List<Path> outputs = new ArrayList<>();

    ShellRun(Tool tool, ParseResult parsed) {
        this.tool = tool;
        overwrite = parsed.hasMatchedOption(Flags.OVERWRITE);
        for (Option option : tool.options()) {
            Object value = option.isSubject()
                    ? parsed.matchedPositionalValue(0, "")
                    : parsed.matchedOptionValue(Flags.name(option), null);
            if (value == null) {
                continue;
            }
            given.put(option, value.toString());
            if (option.kind() == Option.Kind.IMAGE) {
                inputs.put(option, path(option, value.toString()));
            } else if (option.kind() == Option.Kind.FILE) {
                outputs.add(path(option, value.toString()));
            }
        }
        for (Option output : tool.outputs()) {
            if (parsed.hasMatchedOption(Flags.name(output))) {
                images.put(output, path(output, parsed.matchedOptionValue(Flags.name(output), "")));
            }
        }
        outputs.addAll(images.values());
    }

    /** Returns the lines for standard output. */
    List<String> run(Host host) {
        Invocation invocation = tool.invocation(given);
        invocation.requireImages(inputs::containsKey);
        images.forEach((output, file) -> OutputFiles.checkWritable(file, endings(output)));
        protectFiles();
        inputs.forEach(invocation::setFile);
        invocation.run(host);
        images.forEach((output, file) -> {
            ImagePlus image = invocation.image(output);
            OutputFiles.write(
                    file,
                    TextColumn.isNamedAsText(file)
                            ? out -> TextColumn.write(image, file, out)
                            : out -> ImageFiles.writeTiff(image, out));
            host.note("Wrote " + file + ".");
        });
        invocation.writeFiles();
        given.keySet().stream()
                .filter(Option::isResult)
                .forEach(option -> host.note("Wrote " + given.get(option) + "."));
        return invocation.figureLines();
    }

    private static List<String> endings(Option output) {
        List<String> endings = new ArrayList<>(List.of(".tif", ".tiff"));
        endings.addAll(output.isColumn() ? TextColumn.ENDINGS : List.of());
        return endings;
    }

    private void protectFiles() {
        for (int i = 0; i < outputs.size(); i++) {
            Path output = outputs.get(i);
            if (inputs.values().stream().anyMatch(input -> isSame(input, output))) {
                throw new BadInputException(
                        output + " is an input, and is never replaced. Choose another name for the output.");
            }
            if (outputs.subList(0, i).stream().anyMatch(other -> isSame(other, output))) {
                throw new BadInputException(output + " is named for two outputs. Give each a name of its own.");
            }
            if (!overwrite && Files.exists(output, LinkOption.NOFOLLOW_LINKS)) {
                throw new BadInputException(
                        output + " exists. Choose another name, or add " + Flags.OVERWRITE + " to replace it.");
            }
        }
    }

    /** Sees through links, also for files that do not exist yet. */
    private static boolean isSame(Path a, Path b) {
        try {
            if (Files.exists(a) && Files.exists(b)) {
                return Files.isSameFile(a, b);
            }
        } catch (IOException e) {
            throw new UncheckedIOException("Cannot examine " + a + " and " + b + ": " + e.getMessage() + ".", e);
        }
        return Objects.equals(a.getFileName(), b.getFileName())
                && isSame(a.toAbsolutePath().getParent(), b.toAbsolutePath().getParent());
    }

    private static Path path(Option option, String name) {
        if (name.isBlank()) {
            throw new BadInputException(option.name() + " must name a file, but is empty.");
        }
        return Path.of(name);
    }
}
