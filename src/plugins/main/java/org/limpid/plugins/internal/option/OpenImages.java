package org.limpid.plugins.internal.option;

import ij.IJ;
import ij.ImagePlus;
import ij.WindowManager;
import ij.macro.Interpreter;
import java.awt.GraphicsEnvironment;
import java.io.File;
import java.nio.file.Path;
import java.text.Normalizer;
import java.util.Arrays;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.stream.Collectors;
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
    public static void supply(Tool tool, Invocation invocation, ImagePlus active, Host host) {
        tool.subject()
                .filter(subject -> !subject.isFileToRead())
                .ifPresent(subject -> invocation.setImage(subject, active));
        invocation.given().forEach((option, text) -> {
            if (option.kind() == Option.Kind.IMAGE && !text.isEmpty()) {
                supply(invocation, option, text, host);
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

    static void supply(Invocation invocation, Option option, String text, Host host) {
        invocation.setImages(option, text, name -> find(option, name, host), host);
    }

    public static boolean isOpen(String title) {
        return !titled(title).isEmpty();
    }

    /** The text of an option that takes images, with the whole path of each that is a file. */
    public static String fromAnywhere(Option option, String text) {
        return ValueLists.split(option, text).stream()
                .map(name -> new File(name).exists()
                        ? Path.of(name).toAbsolutePath().normalize().toString()
                        : name)
                .collect(Collectors.joining(";"));
    }

    /** The same, with the file in the place of each open image that is as it was read from one. */
    public static String asFiles(Option option, String text) {
        return ValueLists.split(option, fromAnywhere(option, text)).stream()
                .map(name -> titled(name).stream()
                        .filter(image -> !image.changes && image.getOriginalFileInfo() != null)
                        .map(image -> image.getOriginalFileInfo().getFilePath())
                        .filter(file -> new File(file).isFile())
                        .findFirst()
                        .orElse(name))
                .collect(Collectors.joining(";"));
    }

    /** Whether it is an open image or a file. */
    static boolean isKnown(String name) {
        return new File(name).exists() || isOpen(name);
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

    public static List<ImagePlus> titled(String title) {
        return all().stream()
                .filter(image -> composed(image.getTitle()).equals(composed(title)))
                .toList();
    }

    /** File names from macOS spell an accented letter as two characters. */
    private static String composed(String title) {
        return Normalizer.normalize(title, Normalizer.Form.NFC);
    }
}
