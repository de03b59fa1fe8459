package org.limpid.plugins.internal.option;

import java.lang.reflect.Field;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.limpid.io.internal.imagej.ReadOptions;
import org.limpid.plugins.Batch;
import org.limpid.plugins.Blind;
import org.limpid.plugins.Compare;
import org.limpid.plugins.Compress;
import org.limpid.plugins.Convert;
import org.limpid.plugins.Decompress;
import org.limpid.plugins.Deconvolve;
import org.limpid.plugins.Denoise;
import org.limpid.plugins.GeneratePsf;
import org.limpid.plugins.Inpaint;
import org.limpid.plugins.PsfFromBeads;
import org.limpid.plugins.Recover;
import org.limpid.plugins.SemiBlind;
import org.limpid.plugins.Simulate;
import org.limpid.restore.BadInputException;
import org.scijava.InstantiableException;
import org.scijava.command.CommandInfo;
import org.scijava.command.CommandModuleItem;
import org.scijava.module.ModuleItem;
import org.scijava.service.Service;

/** A command as its annotations declare it. Needs no SciJava context. A new command is registered here. */
public final class Tool {
    public static final List<Tool> ALL = List.of(
            new Tool(Deconvolve.class),
            new Tool(Blind.class),
            new Tool(SemiBlind.class),
            new Tool(Denoise.class),
            new Tool(GeneratePsf.class),
            new Tool(PsfFromBeads.class),
            new Tool(Recover.class),
            new Tool(Inpaint.class),
            new Tool(Compress.class),
            new Tool(Decompress.class),
            new Tool(Simulate.class),
            new Tool(Compare.class),
            new Tool(Batch.class),
            new Tool(Convert.class));

    private final CommandInfo info;
    private final List<Option> options;

    private Tool(Class<? extends LimpidCommand> type) {
        info = new CommandInfo(type);
        options = declared().stream()
                .filter(option -> !option.key().equals("type") || mainImage().isPresent())
                .sorted(Comparator.comparingInt(Tool::rank))
                .toList();
    }

    /** Finds a command by its word in the shell, its menu label or its class name. */
    public static Tool named(String name) {
        return ALL.stream()
                .filter(tool -> List.of(tool.word(), tool.label(), tool.info.getClassName())
                        .contains(name))
                .findFirst()
                .orElseThrow(() -> new BadInputException("There is no command \"" + name + "\". The commands are "
                        + String.join(", ", ALL.stream().map(Tool::word).toList()) + "."));
    }

    /** Its name in the shell. */
    public String word() {
        return info.getAnnotation().name().substring("limpid.".length());
    }

    /** Its name in the menu and in macros. */
    public String label() {
        return info.getAnnotation().label();
    }

    public String description() {
        return info.getAnnotation().description();
    }

    /** Its inputs, in the order of declaration, but with the images in plain view first, and the files and the advanced optics last. */
    public List<Option> options() {
        return options;
    }

    /** Those that it does not offer too. */
    List<Option> declared() {
        return optionsOf(info.inputs());
    }

    public Optional<Option> find(String name) {
        return options.stream().filter(option -> option.name().equals(name)).findFirst();
    }

    /** One that it is known to have. */
    public Option option(String key) {
        return options().stream()
                .filter(option -> option.key().equals(key))
                .findFirst()
                .orElseThrow();
    }

    private static int rank(Option option) {
        // ImageJ's recorder would take depth for a duplicate if it came later.
        if (option.name().equals("first-depth")) {
            return 5;
        } else if (option.isAdvanced()) {
            return option.isOptical()
                    ? 4
                    : option.kind() == Option.Kind.FILE
                                    || option.isReading()
                                    || option.key().equals("type")
                            ? 3
                            : 2;
        }
        return option.kind() == Option.Kind.IMAGE ? 0 : 1;
    }

    /** The image that it works on, if there is one. */
    public Optional<Option> subject() {
        return options().stream().filter(Option::isSubject).findFirst();
    }

    /** The image to which the options series and axes apply. */
    public Optional<Option> firstImage() {
        return options().stream()
                .filter(option -> option.kind() == Option.Kind.IMAGE)
                .findFirst();
    }

    public Optional<Option> slider() {
        return options().stream().filter(Option::isSlider).findFirst();
    }

    /** Its images and figures, the main one first. */
    public List<Option> outputs() {
        return optionsOf(info.outputs()).stream()
                .filter(output -> output.field().getDeclaringClass() != LimpidCommand.class)
                .toList();
    }

    public Optional<Option> mainImage() {
        return outputs().stream()
                .filter(output -> output.kind() == Option.Kind.IMAGE)
                .findFirst();
    }

    /** Whether it is one of those that restore, which take settings and end with a verdict. */
    public boolean restores() {
        return options.stream().anyMatch(Option::isSettings);
    }

    /** A run with every option at its default. */
    public Invocation invocation() {
        return new Invocation(this, Map.of());
    }

    /** A checked run with the given options. Images among them are left for the caller to find and set. */
    public Invocation invocation(Map<Option, String> given) {
        Invocation invocation = new Invocation(this, given);
        invocation.check();
        return invocation;
    }

    /** How the options series and axes have the first image read. */
    public ReadOptions reading(Map<Option, String> given) {
        return new Invocation(this, given).reading();
    }

    LimpidCommand newCommand() {
        try {
            return (LimpidCommand) info.createInstance();
        } catch (InstantiableException e) {
            throw new IllegalStateException(e);
        }
    }

    private static List<Option> optionsOf(Iterable<ModuleItem<?>> items) {
        List<Option> options = new ArrayList<>();
        for (ModuleItem<?> item : items) {
            Field field = ((CommandModuleItem<?>) item).getField();
            if (!Service.class.isAssignableFrom(field.getType())) {
                options.add(new Option(field));
            }
        }
        return options;
    }
}
