package org.limpid.plugins.internal.report;

import java.math.BigDecimal;
import java.text.Normalizer;
import java.util.Arrays;
import java.util.Locale;
import java.util.Optional;
import java.util.OptionalInt;
import java.util.function.DoubleConsumer;
import java.util.function.IntConsumer;
import java.util.regex.Pattern;
import org.limpid.internal.grid.Shape;
import org.limpid.restore.BadInputException;

/** Reads numbers as people type them, the same in every locale. A refusal names the option and what it allows. */
public final class Numbers {
    public static final String AUTO = "auto";

    private static final Pattern NUMBER = Pattern.compile("[+-]?(\\d+[.,]?\\d*|[.,]\\d+)(e[+-]?\\d+)?");
    private static final Pattern GROUPED_OR_DECIMAL = Pattern.compile("[+-]?[1-9]\\d{0,2},\\d{3}");
    private static final int LONGEST_SIDE = 32768;

    private Numbers() {}

    /** Passes the number on, unless the text is "auto". */
    public static void unlessAuto(String name, String text, DoubleConsumer setting) {
        if (!isWord(text, AUTO)) {
            setting.accept(real(name, text, "auto or a number"));
        }
    }

    public static void wholeUnlessAuto(String name, String text, IntConsumer setting) {
        wholeUnlessAuto(name, text).ifPresent(setting);
    }

    public static OptionalInt wholeUnlessAuto(String name, String text) {
        return isWord(text, AUTO) ? OptionalInt.empty() : OptionalInt.of(whole(name, text, "auto or a whole number"));
    }

    public static boolean isWord(String text, String word) {
        return tidy(text).equals(word);
    }

    public static Optional<Shape> sizeUnlessAuto(String name, String text) {
        return isWord(text, AUTO) ? Optional.empty() : Optional.of(size(name, text));
    }

    /** Reads XxY or XxYxZ. */
    public static Shape size(String name, String text) {
        String[] sides = tidy(text).split("\\s*[x\u00d7]\\s*", -1);
        int[] sizes = {1, 1, 1};
        boolean valid = sides.length == 2 || sides.length == 3;
        for (int axis = 0; valid && axis < sides.length; axis++) {
            sizes[axis] = sides[axis].matches("\\d{1,6}") ? Integer.parseInt(sides[axis]) : 0;
            valid = sizes[axis] >= 1 && sizes[axis] <= LONGEST_SIDE;
        }
        if (!valid) {
            throw refusal(name, "XxY or XxYxZ with sides from 1 to " + LONGEST_SIDE + ", such as 256x256x32", text);
        }
        return Shape.of(sizes);
    }

    /** Reads one factor for all axes, or XxY or XxYxZ. */
    public static Shape factors(String name, String text) {
        String words = tidy(text).replaceFirst("^(\\d+)\\s*[x\u00d7]?$", "$1x$1x$1");
        if (!words.matches("[1-9]\\d{0,3}(\\s*[x\u00d7]\\s*[1-9]\\d{0,3}){1,2}")) {
            throw refusal(name, "a whole factor, or XxYxZ, such as 2 or 2x2x1", text);
        }
        return size(name, words);
    }

    /** Reads XxY or XxYxZ in nanometres, with either sign, or 0. */
    public static double[] displacement(String name, String text) {
        String allowed = "0, or XxY or XxYxZ in nanometres, such as 40x-25x120";
        String[] parts = tidy(text).split("\\s*[x\u00d7]\\s*", -1);
        double[] sides = Arrays.stream(parts)
                .mapToDouble(part -> length(name, part, allowed))
                .toArray();
        if (sides.length > Shape.AXES || (sides.length == 1 && sides[0] != 0)) {
            throw refusal(name, allowed, text);
        }
        return Arrays.copyOf(sides, Shape.AXES);
    }

    /** A number that may end in nm. */
    public static double length(String name, String text, String allowed) {
        return real(name, tidy(text).replaceFirst("(?<=\\d)\\s*nm$", ""), allowed);
    }

    /** The shortest plain text that reads back as the same number. */
    public static String text(Number number) {
        return Double.isFinite(number.doubleValue())
                ? new BigDecimal(number.toString()).stripTrailingZeros().toPlainString()
                : number.toString();
    }

    public static double real(String name, String text, String allowed) {
        String word = tidy(text);
        if (GROUPED_OR_DECIMAL.matcher(word).matches()) {
            throw new BadInputException(name + " is ambiguous: " + word + " may mean " + word.replace(",", "") + " or "
                    + word.replace(',', '.') + ". Write one of those.");
        }
        if (!NUMBER.matcher(word).matches()) {
            throw refusal(name, allowed, text);
        }
        return Double.parseDouble(word.replace(',', '.'));
    }

    public static int whole(String name, String text, String allowed) {
        double value = real(name, text, allowed);
        // 1.000 is a thousand in much of the world.
        if (value != Math.rint(value) || tidy(text).matches("[1-9]\\d{0,2}\\.000")) {
            throw refusal(name, allowed + ", in digits alone", text);
        }
        if (Math.abs(value) > Integer.MAX_VALUE) {
            throw refusal(name, allowed + " of at most " + Integer.MAX_VALUE, text);
        }
        return (int) value;
    }

    /** In lower case, and without the blanks, wide digits and typographic minus that pasting brings along. */
    public static String tidy(String text) {
        return Normalizer.normalize(String.valueOf(text), Normalizer.Form.NFKC)
                .replace('\u2212', '-')
                .replaceAll("\\p{Cf}", "")
                .strip()
                .toLowerCase(Locale.ROOT);
    }

    public static BadInputException refusal(String name, String allowed, Object value) {
        return new BadInputException(name + " must be " + allowed + ", not \"" + value + "\".");
    }
}
