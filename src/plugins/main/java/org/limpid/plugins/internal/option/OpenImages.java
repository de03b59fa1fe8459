package org.limpid.plugins.internal.option;

import ij.IJ;
import ij.ImagePlus;
import ij.WindowManager;
import ij.macro.Interpreter;
import java.awt.GraphicsEnvironment;
import java.io.File;
import java.text.Normalizer;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import org.limpid.io.internal.imagej.Hyperstack;
import org.limpid.plugins.internal.host.Host;
import org.limpid.restore.BadInputException;

/** The images that are open in ImageJ, in windows or in batch mode. */
public final class OpenImages {
    private OpenImages() {}

    /** Oldest first. */
    public static List<ImagePlus> all() {
        int[] ids = Objects.requireNonNullElse(WindowManager.getIDList(), new int[0]);
        return Arrays.stream(ids)
                .mapToObj(WindowManager::getImage)
                .filter(Objects::nonNull)
                .toList();
    }

    /** Opens an image under a title of its own, as the active one. Without a display, a script needs batch mode for that. */
    public static void add(ImagePlus image) {
        // WindowManager.makeUniqueName overlooks the images of batch mode.
        String wanted = image.getTitle();
        for (int number = 1; !titled(image.getTitle()).isEmpty(); number++) {
            image.setTitle(wanted + "-" + number);
        }
        // ImageJ has no way to say that a depth is not known.
        if (image.getCalibration().pixelDepth == 0) {
            image.getCalibration().pixelDepth = 1;
        }
        if (GraphicsEnvironment.isHeadless() && !IJ.isMacro()) {
            Interpreter.batchMode = true;
        }
        image.show();
    }

    /** Sets the images that the options name. The subject is the active image, unless they name another. */
    public static void supply(
            Tool tool, Invocation invocation, Map<Option, String> given, ImagePlus active, Host host) {
        tool.subject()
                .filter(subject -> !subject.isFileToRead())
                .ifPresent(subject -> invocation.setImage(subject, active));
        given.forEach((option, text) -> {
            if (option.kind() == Option.Kind.IMAGE && !text.isEmpty()) {
                find(option, text, host)
                        .ifPresentOrElse(
                                image -> invocation.setImage(option, image),
                                () -> invocation.setFile(option, new File(text).toPath(), host));
            }
        });
        tool.subject()
                .map(invocation::image)
                .filter(image ->
                        image.getProcessor() != null && image.getProcessor().getPixels() == null)
                .filter(image -> !new Hyperstack(image).canBeShown())
                .ifPresent(image -> {
                    throw new BadInputException(
                            "The planes of " + image.getTitle()
                                    + " are too large for ImageJ's memory, so no result could be shown. Use Limpid Batch, which writes it to a file.");
                });
    }

    /** Has the command glance at its images. To open a file may take long, so that is left to the run. */
    public static void check(Tool tool, Invocation invocation, Map<Option, String> given, ImagePlus active) {
        boolean allOpen = given.entrySet().stream()
                .filter(entry -> entry.getKey().kind() == Option.Kind.IMAGE
                        && !entry.getValue().isEmpty())
                .allMatch(entry -> !entry.getKey().isFileToRead()
                        && !titled(entry.getValue()).isEmpty());
        if (allOpen) {
            supply(tool, invocation, given, active, Host.SILENT);
            invocation.checkImages(Host.SILENT);
        }
    }

    /** The open image with this title; nothing if there is none, but a file with this path. */
    public static Optional<ImagePlus> find(Option option, String name, Host host) {
        if (option.isFileToRead()) {
            return Optional.empty();
        }
        List<ImagePlus> titled = titled(name);
        if (titled.size() > 1) {
            host.warn(titled.size() + " open images are titled \"" + name + "\", and the newest is taken as "
                    + option.key() + ". Rename them to choose another.");
        }
        if (!titled.isEmpty()) {
            return Optional.of(titled.get(titled.size() - 1));
        }
        if (!new File(name).exists()) {
            List<String> titles =
                    all().stream().map(image -> '"' + image.getTitle() + '"').toList();
            throw new BadInputException(
                    option.key() + " must be an open image or a file, but \"" + name + "\" is neither. "
                            + (titles.isEmpty() ? "No image is open." : "Open are " + String.join(", ", titles) + "."));
        }
        return Optional.empty();
    }

    private static List<ImagePlus> titled(String title) {
        return all().stream()
                .filter(image -> composed(image.getTitle()).equals(composed(title)))
                .toList();
    }

    /** File names from macOS spell an accented letter as two characters. */
    private static String composed(String title) {
        return Normalizer.normalize(title, Normalizer.Form.NFC);
    }
}
