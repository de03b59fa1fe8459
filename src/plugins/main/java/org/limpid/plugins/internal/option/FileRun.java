package org.limpid.plugins.internal.option;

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
import java.util.Optional;
import java.util.function.Consumer;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.limpid.io.internal.ImageFiles;
import org.limpid.io.internal.ImageOutput;
import org.limpid.io.internal.file.OutputFiles;
import org.limpid.io.internal.text.TextColumn;
import org.limpid.plugins.internal.host.ForwardingHost;
import org.limpid.plugins.internal.host.Host;
import org.limpid.plugins.internal.host.LocalTileExecutor;
import org.limpid.restore.BadInputException;

/** Runs a command from files to files. Whatever can be refused is refused before the work begins. */
public final class FileRun {

    private final Map<Option, String> given;
    private final List<Path> inputs = new ArrayList<>();

    private final Map<Option, ImageOutput> images;
    private final List<Path> outputs = new ArrayList<>();
    private final Invocation invocation;
    private final boolean overwrite;

    /**
     * Checks the options and the names of the outputs.
     *
     * @param given the text of each option, which for an image is its file
     * @param images where each of the wanted outputs goes
     */
    public FileRun(Tool tool, Map<Option, String> given, Map<Option, ImageOutput> images, boolean overwrite) {
        this.given = given;
        this.images = images;
        this.overwrite = overwrite;
        given.forEach((option, text) -> {
            if (option.isFileToWrite()) {
                outputs.add(path(option, text));
            } else if (option.isSettings() || option.kind() == Option.Kind.IMAGE) {
                path(option, text);
            }
        });
        images.values().forEach(image -> outputs.add(image.file()));
        invocation = tool.invocation(given);
        invocation.given().forEach((option, text) -> {
            if (option.kind() == Option.Kind.IMAGE) {
                ValueLists.split(option, text).stream()
                        .filter(name -> !name.isEmpty())
                        .map(Path::of)
                        .forEach(inputs::add);
            }
        });
        invocation.requireImages(invocation.given()::containsKey);

        images.forEach((output, image) -> OutputFiles.checkWritable(image.file(), endings(output)));
        protectFiles();
    }

    public Invocation invocation() {
        return invocation;
    }

    /** Opens the inputs, other than those that are open already, by their names. */
    public Invocation open(Map<String, ImagePlus> ready, Host host) {
        invocation.given().forEach((option, text) -> {
            if (option.kind() == Option.Kind.IMAGE) {
                invocation.setImages(
                        option,
                        text,
                        name -> Optional.ofNullable(ready.get(name)).filter(image -> !option.isSubject()),
                        host);
            }
        });
        return invocation;
    }

    /** Returns the finished invocation, for its figures. */
    public Invocation run(Map<String, ImagePlus> ready, Host host, Consumer<Path> written) {
        open(ready, host);
        Path folder = images.values().stream()
                .findFirst()
                .map(image -> image.file().toAbsolutePath().getParent())
                .orElse(Path.of(""));
        invocation.run(ForwardingHost.with(host, new LocalTileExecutor(folder)));
        Map<Path, Path> places = new LinkedHashMap<>();
        try {
            images.forEach((output, target) -> {
                ImagePlus image = invocation.image(output);
                places.put(
                        target.file(),
                        TextColumn.isNamedAsText(target.file())
                                ? OutputFiles.write(
                                        target.file(), overwrite, out -> TextColumn.write(image, target.file(), out))
                                : target.write(image, overwrite, host));
                written.accept(places.get(target.file()));
            });
        } finally {
            invocation.release();
        }
        finish(places);
        given.keySet().stream().filter(Option::isResult).forEach(option -> written.accept(Path.of(given.get(option))));
        return invocation;
    }

    public boolean mayReplace() {
        return overwrite;
    }

    /** Writes the files that options name, and fails if any output had to take another name. Takes where the images are, by the names that were asked for. */
    public void finish(Map<Path, Path> images) {
        String others = Stream.of(images, invocation.writeFiles(overwrite))
                .flatMap(places -> places.entrySet().stream())
                .filter(place -> !place.getKey().equals(place.getValue()))
                .map(place -> place.getKey() + " has appeared during the run, and is left as it is. The result is "
                        + place.getValue() + " instead.")
                .collect(Collectors.joining(" "));
        if (!others.isEmpty()) {
            throw new BadInputException(others);
        }
    }

    private static List<String> endings(Option output) {
        List<String> endings = new ArrayList<>(ImageOutput.ENDINGS);
        endings.addAll(output.isColumn() ? TextColumn.ENDINGS : List.of());
        return endings;
    }

    private void protectFiles() {
        for (int i = 0; i < outputs.size(); i++) {
            Path output = real(outputs.get(i));
            for (Path input : inputs) {
                if (isSame(real(input), output) || real(input).startsWith(output)) {
                    throw new BadInputException(outputs.get(i) + (isSame(real(input), output) ? " is" : " holds")
                            + " an input, and is never replaced. Choose another name for the output.");
                }
                if (output.startsWith(real(input))
                        || (Files.exists(output)
                                && ImageFiles.parts(input).stream().anyMatch(part -> isSame(part, output)))) {
                    throw new BadInputException(
                            outputs.get(i)
                                    + " would be part of an input, which is never changed. Choose another place for the output.");
                }
            }
            if (outputs.subList(0, i).stream().anyMatch(other -> isSame(real(other), output))) {
                throw new BadInputException(outputs.get(i) + " is named for two outputs. Give each a name of its own.");
            }
            if (!overwrite && Files.exists(outputs.get(i), LinkOption.NOFOLLOW_LINKS)) {
                throw new BadInputException(
                        outputs.get(i) + " exists. Choose another name, or add --overwrite to replace it.");
            }
        }
    }

    /** Sees through links, also for a file that does not exist yet. */
    public static Path real(Path file) {
        Path absolute = file.toAbsolutePath();
        try {
            return Files.exists(absolute)
                    ? absolute.toRealPath()
                    : real(absolute.getParent()).resolve(absolute.getFileName());
        } catch (IOException e) {
            throw new UncheckedIOException("Cannot examine " + file + ": " + e.getMessage() + ".", e);
        }
    }

    public static boolean isSame(Path a, Path b) {
        try {
            return a.equals(b) || (Files.exists(a) && Files.exists(b) && Files.isSameFile(a, b));
        } catch (IOException e) {
            throw new UncheckedIOException("Cannot examine " + a + " and " + b + ": " + e.getMessage() + ".", e);
        }
    }

    public static Path path(Option option, String name) {
        if (name.isBlank()) {
            throw new BadInputException(option.name() + " must name a file, but is empty.");
        }
        return Path.of(name);
    }
}
