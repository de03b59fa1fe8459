package org.limpid.plugins.internal.option;

import ij.ImagePlus;
import java.io.File;
import java.lang.reflect.Field;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.limpid.plugins.internal.report.Numbers;
import org.limpid.restore.BadInputException;
import org.scijava.plugin.Attr;
import org.scijava.plugin.Parameter;
import org.scijava.util.ClassUtils;

/** One {@code @Parameter} field of a command: its names, its help, and how text becomes its value. */
public record Option(Field field) {
    private static final Pattern GROUP = Pattern.compile("group:(\\w+)");

    /** What an option takes. */
    public enum Kind {
        /** An open image or a file to read. */
        IMAGE,
        /** A file to write, or one of settings. */
        FILE,
        FOLDER,
        SWITCH,
        CHOICE,
        NUMBER,
        /** Text that the command reads itself, such as "auto" or a number. */
        TEXT
    }

    public Kind kind() {
        Class<?> type = field.getType();
        if (type == ImagePlus.class || type == Object.class || isFileToRead()) {
            return Kind.IMAGE;
        } else if (type == File.class) {
            return parameter().style().contains(LimpidCommand.FOLDER) ? Kind.FOLDER : Kind.FILE;
        } else if (type == boolean.class) {
            return Kind.SWITCH;
        } else if (type == String.class) {
            return choices().isEmpty() ? Kind.TEXT : Kind.CHOICE;
        }
        return Kind.NUMBER;
    }

    /** Its name in the shell and in messages: psf-weight for the field psfWeight. */
    public String name() {
        return field.getName().replaceAll("([A-Z])", "-$1").toLowerCase(Locale.ROOT);
    }

    /** Its name in a macro. */
    public String key() {
        return name().replace('-', '_');
    }

    public String label() {
        return parameter().label();
    }

    public String description() {
        return parameter().description();
    }

    /** The description, with the choices or the range. */
    public String help() {
        String choices = choices().isEmpty() ? "" : " One of: " + String.join(", ", choices()) + ".";
        return description()
                + choices
                + (isPerChannel() ? " It may be a list, with one for each channel." : "")
                + (parameter().max().isEmpty()
                        ? ""
                        : " From " + parameter().min() + " to " + parameter().max() + ".");
    }

    public List<String> choices() {
        return List.of(parameter().choices());
    }

    /** The words that the dialog's list offers: the choices, or for a text the usual ones, which are its attributes. */
    public List<String> offers() {
        return kind() == Kind.CHOICE
                ? choices()
                : Arrays.stream(parameter().attrs()).map(Attr::name).toList();
    }

    /** One of those, with what it means if an attribute of its name says so. */
    public String explained(String word) {
        return Arrays.stream(parameter().attrs())
                .filter(attribute ->
                        attribute.name().equals(word) && !attribute.value().isEmpty())
                .map(attribute -> word + " (" + attribute.value() + ")")
                .findFirst()
                .orElse(word);
    }

    /** The group that the dialog shows it in, if it is advanced and has one. */
    public Optional<String> group() {
        Matcher group = GROUP.matcher(parameter().style());
        return group.find() ? Optional.of(group.group(1)) : Optional.empty();
    }

    /** Whether it takes a list, with a value for each channel. */
    public boolean isPerChannel() {
        return parameter().style().contains(LimpidCommand.EACH);
    }

    /** Whether it names a file of settings, which is read. */
    public boolean isSettings() {
        return parameter().style().contains(LimpidCommand.SETTINGS);
    }

    /** Whether it names a report that may be a page. */
    public boolean isPage() {
        return parameter().style().contains(LimpidCommand.PAGE);
    }

    /** Whether it names a file that is written. */
    public boolean isFileToWrite() {
        return kind() == Kind.FILE && !isSettings();
    }

    public boolean isAdvanced() {
        return parameter().style().contains(LimpidCommand.ADVANCED);
    }

    /** Whether the image's file may also be a column of text. */
    public boolean isColumn() {
        return parameter().style().contains(LimpidCommand.COLUMN);
    }

    /** Whether it holds either an image or a file, since not every such file can become an image. */
    public boolean readsItsOwnFile() {
        return parameter().style().contains(LimpidCommand.MATRIX) || isFileToRead();
    }

    /** Whether it takes a file alone, and no open image. */
    public boolean isFileToRead() {
        return parameter().style().contains(LimpidCommand.OPEN);
    }

    /** Whether it names the file that is the command's main result. */
    public boolean isResult() {
        return parameter().style().contains(LimpidCommand.RESULT);
    }

    /** Whether it holds the options of another command. */
    public boolean isPassedOn() {
        return parameter().style().contains(LimpidCommand.PASSED_ON);
    }

    /** Whether it says how to read the first image. */
    public boolean isReading() {
        return field.getDeclaringClass() == ReadingCommand.class;
    }

    public boolean isSlider() {
        return parameter().style().contains(LimpidCommand.SLIDER);
    }

    /** Whether it describes the optics, from which a PSF is computed if none is given. */
    public boolean isOptical() {
        return field.getDeclaringClass() == OpticsCommand.class;
    }

    /** Whether this is the image that the command works on: the active one in ImageJ, the first word in the shell. */
    public boolean isSubject() {
        return kind() == Kind.IMAGE && parameter().autoFill();
    }

    /** Whether this is an image without which the command cannot run. */
    public boolean isNeeded() {
        return kind() == Kind.IMAGE && isRequired();
    }

    /** Whether this is an image, a file or a folder without which the command cannot run. */
    public boolean isRequired() {
        return parameter().required();
    }

    /** Names it for the shell, and by its label for the dialog. */
    BadInputException missing() {
        return new BadInputException("The option " + name() + " is missing. " + label() + ": " + description());
    }

    Object get(LimpidCommand command) {
        return ClassUtils.getValue(field, command);
    }

    void set(LimpidCommand command, Object value) {
        ClassUtils.setValue(field, command, value);
    }

    /** The value that the text stands for, for any kind but an image. */
    Object parse(String text) {
        String word = Numbers.tidy(text);
        return switch (kind()) {
            case IMAGE -> throw new IllegalArgumentException(name() + " is an image");
            case FILE, FOLDER -> text.isBlank() ? null : new File(text);
            case SWITCH ->
                switch (word) {
                    case "true", "1" -> true;
                    case "false", "0" -> false;
                    default -> throw refusal("true or false", text);
                };
            case CHOICE -> choices().contains(word) ? word : text;
            case NUMBER ->
                field.getType() == int.class
                        ? (Object) Numbers.whole(name(), text, "a whole number")
                        : (Object) Numbers.real(name(), text, "a number");
            case TEXT -> text;
        };
    }

    /** Refuses a missing file, or a value outside the declared choices or range, which SciJava does not enforce. */
    void check(Object value) {
        if (value == null && isRequired() && kind() != Kind.IMAGE) {
            throw missing();
        }
        if (kind() == Kind.CHOICE && (value == null || !choices().contains(value.toString()))) {
            throw refusal("one of " + String.join(", ", choices()), value);
        }
        if (value instanceof Number number) {
            String min = parameter().min();
            String max = parameter().max();
            if (!Double.isFinite(number.doubleValue())) {
                throw refusal("a finite number", value);
            } else if (!min.isEmpty() && number.doubleValue() < Double.parseDouble(min)) {
                throw refusal("at least " + min, Numbers.text(number));
            } else if (!max.isEmpty() && number.doubleValue() > Double.parseDouble(max)) {
                throw refusal("at most " + max, Numbers.text(number));
            }
        }
    }

    private BadInputException refusal(String allowed, Object value) {
        return Numbers.refusal(name(), allowed, value);
    }

    private Parameter parameter() {
        return field.getAnnotation(Parameter.class);
    }
}
