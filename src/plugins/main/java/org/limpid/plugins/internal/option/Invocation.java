package org.limpid.plugins.internal.option;

import ij.ImagePlus;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.OptionalDouble;
import java.util.function.Function;
import java.util.function.Predicate;
import java.util.function.Supplier;
import java.util.stream.Stream;
import org.limpid.internal.run.Progress;
import org.limpid.io.internal.ImageFiles;
import org.limpid.io.internal.imagej.FloatImage;
import org.limpid.io.internal.imagej.Hyperstack;
import org.limpid.io.internal.imagej.ReadOptions;
import org.limpid.io.internal.imagej.SixteenBit;
import org.limpid.io.internal.ome.OmeInfo;
import org.limpid.io.internal.text.TextColumn;
import org.limpid.plugins.internal.host.Host;
import org.limpid.plugins.internal.report.Numbers;
import org.limpid.plugins.internal.report.Report;
import org.limpid.plugins.internal.run.ChannelOptics;
import org.limpid.plugins.internal.run.HyperstackDeconvolution;
import org.limpid.restore.BadInputException;
import org.limpid.restore.Monitor;

/** One run of a command, as every front end drives it: set the options, check, run, keep the images, write the files. */
public final class Invocation {
    private final Tool tool;
    private final LimpidCommand command;

    /** What was given, and what a file of settings adds. An image that was set from a file has its path here. */
    private final Map<Option, String> texts = new LinkedHashMap<>();

    private SavedSettings saved = SavedSettings.NONE;

    /** The main result as floats, where a 16-bit one has taken its place. */
    private Optional<ImagePlus> floats = Optional.empty();

    private OptionalDouble scale = OptionalDouble.empty();

    /** Whether the first image was read with its series and axes. */
    private boolean arranged;

    /** Images among the options are left for the caller to find and set. */
    Invocation(Tool tool, Map<Option, String> given) {
        this.tool = tool;
        command = tool.newCommand();
        given.forEach((option, text) -> {
            if (option.isSettings() && !text.isBlank()) {
                saved = SavedSettings.read(Path.of(text), tool, given);
            }
        });
        saved.options().forEach(this::set);
        given.forEach(this::set);
    }

    private void set(Option option, String text) {
        texts.put(option, text);
        if (option.kind() != Option.Kind.IMAGE) {
            setValues(
                    option,
                    ValueLists.split(option, text).stream().map(option::parse).toList());
        }
    }

    private void setValues(Option option, List<Object> values) {
        option.set(command, values.get(0));
        command.lists.remove(option);
        if (values.size() > 1) {
            command.lists.put(option, values);
        }
    }

    /** The text of each option that was given or is in the file of settings. */
    public Map<Option, String> given() {
        return Collections.unmodifiableMap(new LinkedHashMap<>(texts));
    }

    public void setImage(Option option, ImagePlus image) {
        option.set(command, image);
    }

    /** Sets the images that a script has passed, one for all channels or one for each. Takes whether they have been given the option axes already. */
    void setPassed(Option option, List<Object> images, boolean withAxes) {
        setValues(option, images);
        texts.remove(option);
        arranged |= withAxes;
    }

    /** Sets an option from its text, which may list an image for each channel. Takes those that are open by their names, and reads the others. */
    public void setImages(Option option, String text, Function<String, Optional<ImagePlus>> open, Host host) {
        List<Object> values = new ArrayList<>();

        for (String name : ValueLists.split(option, text)) {
            Optional<ImagePlus> ready = name.isEmpty() ? Optional.empty() : open.apply(name);
            values.add(name.isEmpty() ? null : ready.isPresent() ? ready.get() : read(option, Path.of(name), host));
        }
        setValues(option, values);
        texts.put(option, OpenImages.fromAnywhere(option, text));
    }

    /** What is assumed of its axes is said only for the first image. */
    private Object read(Option option, Path file, Host host) {
        boolean first = tool.firstImage().orElseThrow().equals(option);
        if (option.readsItsOwnFile()) {
            return option.isFileToRead() ? file.toFile() : file;
        } else if (option.isColumn() && !ImageFiles.isImage(file)) {
            return TextColumn.read(file);
        }
        Monitor listener = Progress.passing(host, 0, 0, host::warn, first ? host::note : note -> {});
        ImagePlus image = ImageFiles.open(file, first ? reading() : ReadOptions.AS_STORED, listener);
        arranged |= first;
        return image;
    }

    public ReadOptions reading() {
        return command.reading();
    }

    /** Does some work with the first image under the axes that were given for it, and with what a report holds for that image. */
    private <T> T prepared(Host host, Supplier<T> work) {
        Optional<Option> first = tool.firstImage().filter(option -> image(option) != null);
        if (first.isEmpty()) {
            return work.get();
        }
        ImagePlus original = image(first.get());
        if (!arranged) {
            if (reading().series() > 0) {
                host.warn("series has no effect, as the image is not read from a file.");
            }
            setImage(first.get(), ImageFiles.rearranged(original, reading()));
        }
        try {
            saved.optionsFor(new Hyperstack(image(first.get())), host).forEach(this::set);
            return work.get();
        } finally {
            setImage(first.get(), original);
        }
    }

    /** The value of an option that is not an image, as a user would write it; empty if it has none. */
    public String text(Option option) {
        return command.lists.containsKey(option) ? texts.get(option) : plain(value(option));
    }

    static String plain(Object value) {
        return value instanceof Number number ? Numbers.text(number) : Objects.toString(value, "");
    }

    /** The image that an option or an output holds, or null. */
    public ImagePlus image(Option option) {
        return value(option) instanceof ImagePlus image ? image : null;
    }

    /** Refuses what can be refused without the images. */
    void check() {
        for (int i = 0; i < command.longestList(); i++) {
            int index = i;
            LimpidCommand one = command.resolved((option, length) -> Math.min(index, length - 1));
            tool.options().forEach(option -> option.check(option.get(one)));
            one.reading();
            one.check();
        }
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
    public void checkImages(Host host) {
        prepared(host, () -> {
            command.checkImages();
            return command;
        });
    }

    /** The optics of the channels whose PSF would be computed, complete or not. */
    public Optional<ChannelOptics> optics() {
        return command instanceof OpticsCommand optical
                ? prepared(Host.SILENT, optical::knownOptics)
                : Optional.empty();
    }

    public void run(Host host) {
        check();
        requireImages(option -> value(option) != null);
        // ImageJ neither edits a locked image nor frees its pixels when its window is closed.
        List<ImagePlus> locked = new ArrayList<>();
        try {
            for (ImagePlus image : images()) {
                if (image.getProcessor() == null) {
                    throw new BadInputException("The image \"" + image.getTitle() + "\" has no pixels. Was it closed?");
                }
                if (!image.lockSilently()) {
                    throw new BadInputException("The image \"" + image.getTitle()
                            + "\" is in use by another command. Wait for that to end.");
                }
                locked.add(image);
                OmeInfo.of(image).doubts().forEach(doubt -> host.warn(image.getTitle() + " " + doubt + "."));
            }
            prepared(host, () -> {
                warnOfCommas(host);
                command.given = record();
                command.execute(host);
                return command;
            });
        } finally {
            locked.forEach(ImagePlus::unlock);
        }
        tool.mainImage()
                .filter(output -> command.type.equals("16-bit") && image(output) != null)
                .ifPresent(output -> {
                    floats = Optional.of(image(output));
                    SixteenBit narrow = SixteenBit.of(
                            image(output),
                            report().map(report -> report.listeningTo(host)).orElse(host));
                    scale = OptionalDouble.of(narrow.scale());
                    report().ifPresent(report -> report.describe("scale", Numbers.text(narrow.scale())));
                    setImage(output, narrow.image());
                });
    }

    private List<ImagePlus> images() {
        return Stream.concat(
                        tool.options().stream().map(this::value),
                        command.lists.values().stream().flatMap(List::stream))
                .filter(ImagePlus.class::isInstance)
                .map(ImagePlus.class::cast)
                .distinct()
                .toList();
    }

    private void warnOfCommas(Host host) {
        boolean two = tool.subject()
                .map(this::image)
                .filter(image -> new Hyperstack(image).channels() == 2)
                .isPresent();
        texts.forEach((option, text) -> {
            if (two && option.isPerChannel() && !command.lists.containsKey(option) && ValueLists.mayBeTwo(text)) {
                host.warn(option.name() + " is read as the one number " + text.replace(',', '.')
                        + ". For one in each channel, write " + text.replace(',', ';') + ".");
            }
        });
    }

    /** The options that bear on the result and differ from their defaults. An image that is open has its title. */
    private Map<String, String> record() {
        Invocation defaults = tool.invocation();
        Map<String, String> record = new LinkedHashMap<>();
        for (Option option : SavedSettings.savable(tool)) {
            String text = option.kind() != Option.Kind.IMAGE
                    ? text(option)
                    : texts.getOrDefault(
                            option, image(option) == null ? "" : image(option).getTitle());
            if (!text.equals(defaults.text(option)) && !option.key().equals("threads")) {
                record.put(option.name(), text);
            }
        }
        return record;
    }

    public boolean isTunable() {
        return command.isTunable();
    }

    /** The deconvolution that it would run, for a preview or to tune on. */
    public HyperstackDeconvolution tunable(Host host) {
        return prepared(host, () -> command.tunable(host));
    }

    /** Has the record of the run state a fact. */
    public void describe(String key, String value) {
        command.facts.put(key, value);
    }

    /** The record of the run, if it is that of a restoring command. */
    public Optional<Report> report() {
        return Optional.ofNullable(command.record);
    }

    /** What one step of a 16-bit result stands for. */
    public OptionalDouble scale() {
        return scale;
    }

    /** Frees the temporary files of the results. */
    public void release() {
        Stream.concat(floats.stream(), tool.outputs().stream().map(this::image).filter(Objects::nonNull))
                .forEach(FloatImage::release);
    }

    /** Writes the files that options name, in place of any that exist. */
    public void writeFiles() {
        writeFiles(true);
    }

    /** Returns where each is, by the name that was asked for. */
    Map<Path, Path> writeFiles(boolean replace) {
        Map<Path, Path> places = new LinkedHashMap<>();
        command.files.forEach((file, writer) -> places.put(file, writer.apply(replace)));
        command.files.clear();
        return places;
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

    Object value(Option option) {
        return option.get(command);
    }
}
