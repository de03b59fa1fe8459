package org.limpid.plugins.internal.option;

import ij.ImagePlus;
import ij.WindowManager;
import java.io.File;
import java.nio.file.Path;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import net.imglib2.RandomAccessibleInterval;
import org.limpid.io.internal.imagej.ReadOptions;
import org.limpid.io.internal.imglib.ImgLibImage;
import org.limpid.plugins.internal.host.Host;
import org.limpid.restore.BadInputException;
import org.scijava.convert.ConvertService;
import org.scijava.module.Module;

/** Runs a command whose fields a script has set through SciJava, and sets its outputs. */
public final class ScriptRun {
    private final LimpidCommand scripted;
    private final Tool tool;
    private final Optional<ConvertService> converters;
    private final Host host;

    /** The first ImgLib2 image that was passed. */
    private Optional<ImgLibImage> pattern = Optional.empty();

    private boolean withAxes;

    ScriptRun(LimpidCommand scripted, Optional<ConvertService> converters, Host host) {
        this.scripted = scripted;
        this.converters = converters;
        this.host = host;
        tool = Tool.named(scripted.getClass().getName());
    }

    /**
     * Lets the options that a script leaves out keep their defaults, and the image be the active one. SciJava would ask for them in a dialog of its
     * own, which cannot leave an image empty, and so would take some open image as the mask.
     */
    public static void prepare(Module module) {
        if (module.getDelegateObject() instanceof LimpidCommand command) {
            for (Option option : Tool.named(command.getClass().getName()).declared()) {
                String name = option.field().getName();
                if (option.isSubject()
                        && !option.isFileToRead()
                        && !module.isInputResolved(name)
                        && option.get(command) == null) {
                    option.set(command, WindowManager.getCurrentImage());
                }
                if (!option.isSubject() || !option.isFileToRead()) {
                    module.resolveInput(name);
                }
            }
            // Or else Fiji would show the result twice.
            module.resolveOutput("img");
        }
    }

    /** What differs from its default counts as given. */
    void run() {
        LimpidCommand defaults = tool.newCommand();
        Map<Option, Object> images = new LinkedHashMap<>();
        Map<Option, String> given = new LinkedHashMap<>();
        for (Option option : tool.options()) {
            Object value = option.get(scripted);
            if (option.kind() == Option.Kind.IMAGE && value != null && !isName(value)) {
                images.put(option, value);
            } else if (!Objects.equals(value, option.get(defaults))) {
                given.put(option, Invocation.plain(value));
            }
        }
        Invocation invocation = tool.invocation(given);
        invocation.given().forEach((option, text) -> {
            if (option.kind() == Option.Kind.IMAGE && !images.containsKey(option)) {
                OpenImages.supply(invocation, option, text, host);
            }
        });
        images.forEach((option, value) -> {
            List<?> each =
                    value instanceof List<?> list && option.isPerChannel() && !list.isEmpty() ? list : List.of(value);
            List<Object> converted = each.stream()
                    .<Object>map(one -> image(option, one, invocation.reading()))
                    .toList();
            invocation.setPassed(option, converted, withAxes);
        });
        invocation.run(host);
        tool.outputs().forEach(output -> output.set(scripted, invocation.value(output)));
        scripted.img = pattern.flatMap(
                        passed -> tool.mainImage().map(invocation::image).map(passed::like))
                .orElse(null);
        invocation.writeFiles();
    }

    /** A title or a file. */
    private static boolean isName(Object value) {
        return value instanceof CharSequence || value instanceof File || value instanceof Path;
    }

    private ImagePlus image(Option option, Object value, ReadOptions reading) {
        if (value instanceof ImagePlus image) {
            return image;
        } else if (value instanceof RandomAccessibleInterval<?> interval) {
            return ofImgLib(option, interval, reading);
        }
        return converted(value)
                .orElseThrow(() -> new BadInputException(option.name()
                        + " must be an ImagePlus, an ImgLib2 image, a Dataset, a title or a file, but is "
                        + (value == null ? "null" : "a " + value.getClass().getName()) + "."));
    }

    private ImagePlus ofImgLib(Option option, RandomAccessibleInterval<?> interval, ReadOptions reading) {
        ImgLibImage passed = new ImgLibImage(interval);
        pattern = pattern.or(() -> Optional.of(passed));
        // Fiji knows the window that shows a Dataset, with its info and selection. But it takes an axis without a label
        // for channels.
        Optional<ImagePlus> known = passed.isLabelled() ? converted(interval) : Optional.empty();
        if (known.isPresent()) {
            return known.get();
        }
        boolean first = tool.firstImage().orElseThrow().equals(option);
        withAxes |= first;
        return passed.image(option.name(), first ? Optional.of(reading) : Optional.empty(), host);
    }

    /** As the host converts it, which in Fiji covers displays and the numbers of images too. */
    private Optional<ImagePlus> converted(Object value) {
        return converters
                .filter(service -> value != null && service.supports(value, ImagePlus.class))
                .map(service -> service.convert(value, ImagePlus.class));
    }
}
