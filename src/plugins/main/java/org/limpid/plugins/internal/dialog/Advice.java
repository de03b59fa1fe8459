package org.limpid.plugins.internal.dialog;

import ij.ImagePlus;
import ij.io.FileInfo;
import ij.measure.Calibration;
import java.nio.file.InvalidPathException;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.TreeMap;
import java.util.function.Function;
import java.util.stream.Collectors;
import org.limpid.internal.imaging.psf.OpticalParameter;
import org.limpid.io.internal.ImageFiles;
import org.limpid.io.internal.imagej.Hyperstack;
import org.limpid.plugins.internal.batch.BatchJob;
import org.limpid.plugins.internal.host.Host;
import org.limpid.plugins.internal.option.Invocation;
import org.limpid.plugins.internal.option.Labels;
import org.limpid.plugins.internal.option.Option;
import org.limpid.plugins.internal.option.Tool;
import org.limpid.plugins.internal.run.ChannelOptics;
import org.limpid.restore.BadInputException;

/**
 * What a dialog has to say of its values before OK is pressed.
 *
 * @param image the one that is worked on, under the axes that were given
 * @param found by each chosen channel whose PSF is computed, what its optics are, by their names in the shell
 * @param refusal why the command would not run, in the words of the shell; empty if it would
 * @param asksForAxes whether nothing tells if the image's planes are slices or time points
 */
record Advice(
        Optional<Hyperstack> image,
        Map<Integer, Map<String, ChannelOptics.Found>> found,
        Optional<String> refusal,
        boolean asksForAxes) {
    static final Advice NONE = new Advice(Optional.empty(), Map.of(), Optional.empty(), false);

    /** Takes the options that differ from their defaults, and opens an image by its title or its file. */
    static Advice of(Tool tool, Map<Option, String> chosen, boolean inBatch, Function<String, ImagePlus> opener) {
        Optional<Hyperstack> image = Optional.empty();
        Map<Integer, Map<String, ChannelOptics.Found>> found = new TreeMap<>();
        boolean unnamed = false;
        try {
            if (inBatch) {
                BatchJob.check(tool, chosen);
                return new Advice(image, found, Optional.empty(), false);
            }
            Optional<Option> first = tool.firstImage()
                    .filter(option -> !option.readsItsOwnFile() && !option.isColumn() && chosen.containsKey(option));
            if (first.isPresent()) {
                ImagePlus open = opener.apply(chosen.get(first.get()));
                unnamed = tool.restores() && hasUnnamedAxis(open);
                image = Optional.of(new Hyperstack(open));
                Map<Option, String> reading = new HashMap<>(chosen);
                reading.keySet().removeIf(option -> !option.isReading());
                image = Optional.of(new Hyperstack(ImageFiles.rearranged(open, tool.reading(reading))));
            }
            Invocation invocation = tool.invocation(chosen);
            invocation.requireImages(chosen::containsKey);
            chosen.forEach((option, text) -> {
                if (option.kind() == Option.Kind.IMAGE && !option.readsItsOwnFile() && !option.isColumn()) {
                    invocation.setImages(option, text, name -> Optional.of(opener.apply(name)), Host.SILENT);
                }
            });
            invocation
                    .optics()
                    .ifPresent(optics -> optics.channels()
                            .chosen()
                            .forEach(channel -> found.put(channel, optics.findings(channel))));
            if (unnamed && !chosen.containsKey(tool.option("axes"))) {
                throw new BadInputException(
                        "The image does not say what its planes are. Choose slices or time points.");
            }
            invocation.checkImages(Host.SILENT);
            return new Advice(image, found, Optional.empty(), unnamed);
        } catch (BadInputException | InvalidPathException e) {
            return new Advice(image, found, Optional.of(e.getMessage()), unnamed);
        }
    }

    /** While a value is refused, as one is that is half typed, the same image keeps what was found in it before. */
    Advice after(Advice earlier) {
        boolean same = image.map(Hyperstack::image)
                .map(ImagePlus::getTitle)
                .equals(earlier.image.map(Hyperstack::image).map(ImagePlus::getTitle));
        return refusal.isPresent() && found.isEmpty() && same
                ? new Advice(image, earlier.found, refusal, asksForAxes)
                : this;
    }

    /** ImageJ takes the planes of any plain stack for slices. They are, if they lie a known distance apart or its file calls them so. */
    static boolean hasUnnamedAxis(ImagePlus image) {
        FileInfo file = image.getOriginalFileInfo();
        Calibration calibration = image.getCalibration();
        boolean named = image.getOpenAsHyperStack()
                || (file != null && Objects.toString(file.description, "").contains("hyperstack=true"));
        boolean spaced = calibration.pixelDepth != 1 && calibration.pixelDepth != 0;
        return image.getNSlices() > 1 && image.getNSlices() == image.getStackSize() && !named && !spaced;
    }

    /** For a field that serves all channels. */
    Hint hint(Option option) {
        List<Hint> each = found.keySet().stream()
                .map(channel -> hint(option, channel))
                .distinct()
                .toList();
        if (each.stream().anyMatch(Hint::needed)) {
            return Hint.NEEDED;
        }
        return each.size() == 1 ? each.get(0) : each.isEmpty() ? ofCalibration(option) : new Hint("by channel", false);
    }

    /** The channel is counted from 0. */
    Hint hint(Option option, int channel) {
        ChannelOptics.Found own = found.getOrDefault(channel, Map.of()).get(option.name());
        if (own == null) {
            return Hint.NONE;
        }
        String value = option.key().equals("model") ? own.text().replaceFirst(".*\\((.*)\\)", "$1") : own.text();
        return switch (own.origin()) {
            case MISSING -> refusal.isPresent() ? Hint.NEEDED : new Hint("not recorded", false);
            case GIVEN -> Hint.NONE;
            case ASSUMED -> new Hint(value + " (assumed)", false);
            case RECORDED ->
                new Hint(value + (option.key().matches("pixel|step") ? " (calibration)" : " (metadata)"), false);
        };
    }

    private Hint ofCalibration(Option option) {
        return image.flatMap(Hyperstack::voxel)
                .filter(voxel -> voxel.metric() && option.key().matches("pixel|step"))
                .map(voxel -> option.key().equals("pixel") ? voxel.x() : voxel.z())
                .filter(Double::isFinite)
                .map(side -> new Hint(OpticalParameter.text(side) + " (calibration)", false))
                .orElse(Hint.NONE);
    }

    /** The optics that are missing in any channel. */
    List<Option> missing(Tool tool) {
        return tool.options().stream().filter(option -> hint(option).needed()).toList();
    }

    /** A refusal in the words of the dialog. Takes the texts of its fields. */
    String inLabels(String message, Tool tool, Map<Option, String> fields) {
        if (message.startsWith("To compute the PSF") && !missing(tool).isEmpty()) {
            return "To compute the PSF, fill in " + labels(missing(tool))
                    + (image.isPresent() ? ", which the image does not record" : "")
                    + (tool.find("psf").isPresent() ? ". Or choose a PSF." : ".");
        }
        List<Option> empty = fields.keySet().stream()
                .filter(option -> option.isRequired() && fields.get(option).isEmpty())
                .toList();
        return message.matches("The option \\S+ is missing.*") && !empty.isEmpty()
                ? "Fill in " + labels(empty) + "."
                : Labels.in(message, tool);
    }

    private static String labels(List<Option> options) {
        return options.stream().map(Labels::shortLabel).collect(Collectors.joining(", "));
    }
}
