package org.limpid.plugins.internal.option;

import ij.ImagePlus;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.function.Predicate;
import java.util.function.Supplier;
import org.limpid.internal.run.Progress;
import org.limpid.io.internal.ImageFiles;
import org.limpid.io.internal.imagej.ReadOptions;
import org.limpid.io.internal.text.TextColumn;
import org.limpid.plugins.internal.host.Host;
import org.limpid.plugins.internal.report.Numbers;
import org.limpid.plugins.internal.run.Previewer;
import org.limpid.restore.BadInputException;
import org.limpid.restore.Monitor;
import org.scijava.util.ClassUtils;

/** One run of a command, as every front end drives it: set the options, check, run, keep the images, write the files. */
public final class Invocation {
    private final Tool tool;
    private final LimpidCommand command;

    /** Whether the first image was read with its series and axes. */
    private boolean arranged;

    Invocation(Tool tool, LimpidCommand command) {
        this.tool = tool;
        this.command = command;
    }

    /** Sets an option that is not an image. */
    void set(Option option, String text) {
        ClassUtils.setValue(option.field(), command, option.parse(text));
    }

    public void setImage(Option option, ImagePlus image) {
        ClassUtils.setValue(option.field(), command, image);
    }

    /** Sets an image from a file. What is assumed of its axes is said only for the first image. */
    public void setFile(Option option, Path file, Host host) {
        boolean first = tool.firstImage().orElseThrow().equals(option);
        if (option.readsItsOwnFile()) {
            ClassUtils.setValue(option.field(), command, option.isFileToRead() ? file.toFile() : file);
        } else if (option.isColumn() && !ImageFiles.isImage(file)) {
            setImage(option, TextColumn.read(file));
        } else {
            Monitor listener = Progress.passing(host, 0, 0, host::warn, first ? host::note : note -> {});
            setImage(option, ImageFiles.open(file, first ? reading() : ReadOptions.AS_STORED, listener));
            arranged |= first;
        }
    }

    public ReadOptions reading() {
        return command.reading();
    }

    /** Does some work with the first image under the axes that were given for it. */
    private <T> T arranged(Host host, Supplier<T> work) {
        Optional<Option> first = tool.firstImage().filter(option -> !arranged && image(option) != null);
        if (first.isEmpty()) {
            return work.get();
        }
        ImagePlus original = image(first.get());
        if (reading().series() > 0) {
            host.warn("series has no effect, as the image is not read from a file.");
        }
        setImage(first.get(), ImageFiles.rearranged(original, reading()));
        try {
            return work.get();
        } finally {
            setImage(first.get(), original);
        }
    }

    /** The value of an option that is not an image, as a user would write it; empty if it has none. */
    public String text(Option option) {
        Object value = value(option);
        return value instanceof Number number ? Numbers.text(number) : Objects.toString(value, "");
    }

    /** The image that an option or an output holds, or null. */
    public ImagePlus image(Option option) {
        return value(option) instanceof ImagePlus image ? image : null;
    }

    /** Refuses what can be refused without the images. */
    void check() {
        tool.options().forEach(option -> option.check(value(option)));
        reading();
        command.check();
    }

    /** Refuses to go on without an image that the command needs. */
    public void requireImages(Predicate<Option> isGiven) {
        for (Option option : tool.options()) {
            if (option.isNeeded() && !isGiven.test(option)) {
                throw option.isSubject() && !option.isFileToRead()
                        ? new BadInputException("There is no image to work on. Open one first"
                                + (option.isColumn() ? ", or choose a file." : "."))
                        : option.missing();
            }
        }
    }

    /** Refuses what a glance at the images shows, so that a dialog can stay open. */
    void checkImages(Host host) {
        arranged(host, () -> {
            command.checkImages();
            return command;
        });
    }

    public void run(Host host) {
        check();
        requireImages(option -> value(option) != null);
        // ImageJ neither edits a locked image nor frees its pixels when its window is closed.
        List<ImagePlus> locked = new ArrayList<>();
        try {
            for (ImagePlus image : tool.options().stream()
                    .map(this::image)
                    .filter(Objects::nonNull)
                    .distinct()
                    .toList()) {
                if (image.getProcessor() == null) {
                    throw new BadInputException("The image \"" + image.getTitle() + "\" has no pixels. Was it closed?");
                }
                if (!image.lockSilently()) {
                    throw new BadInputException("The image \"" + image.getTitle()
                            + "\" is in use by another command. Wait for that to end.");
                }
                locked.add(image);
            }
            arranged(host, () -> {
                command.execute(host);
                return command;
            });
        } finally {
            locked.forEach(ImagePlus::unlock);
        }
    }

    public boolean hasPreview() {
        return command.hasPreview();
    }

    public Previewer previewer(Host host) {
        return arranged(host, () -> command.previewer(host));
    }

    /** Writes the files that options name. */
    public void writeFiles() {
        command.files.forEach((file, writer) -> writer.accept(file));
        command.files.clear();
    }

    /** The outputs that are numbers. */
    public Map<Option, Double> figures() {
        Map<Option, Double> figures = new LinkedHashMap<>();
        for (Option output : tool.outputs()) {
            if (value(output) instanceof Number figure) {
                figures.put(output, figure.doubleValue());
            }
        }
        return figures;
    }

    /** A line for each figure: its name, a tab and its value. */
    public List<String> figureLines() {
        return figures().entrySet().stream()
                .map(figure -> figure.getKey().name() + "\t"
                        + String.format(
                                Locale.ROOT,
                                value(figure.getKey()) instanceof Integer ? "%.0f" : "%.6g",
                                figure.getValue()))
                .toList();
    }

    private Object value(Option option) {
        return ClassUtils.getValue(option.field(), command);
    }
}
