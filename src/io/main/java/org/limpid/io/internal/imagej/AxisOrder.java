package org.limpid.io.internal.imagej;

import java.util.ArrayList;
import java.util.Collections;
import java.util.Comparator;
import java.util.List;
import java.util.Locale;
import java.util.function.ToIntFunction;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.limpid.restore.BadInputException;

/**
 * How a row of planes divides among channels (C), slices (Z) and time points (T).
 *
 * @param axes the slowest first, and none of size 1. C comes twice where each of several channels has several colours
 */
public record AxisOrder(List<Axis> axes) {
    private static final String LETTERS = "CZT";
    private static final Pattern NAMED = Pattern.compile("([CZT])(\\d{0,8})");
    private static final String SOME = "((?:[CZT]\\d{0,8})*)";
    private static final Pattern SLOWEST_FIRST = Pattern.compile(SOME + "YX([CS]?)");
    private static final Pattern FASTEST_FIRST = Pattern.compile("XY" + SOME);

    /** An unnamed axis no longer than this is more likely channels than slices. */
    private static final int MOST_CHANNELS = 4;

    /** A size of 0 is one that is still to be found. */
    public record Axis(char letter, int size) {}

    public AxisOrder {
        axes = axes.stream().filter(axis -> axis.size != 1).toList();
    }

    /** ImageJ's order. */
    public static AxisOrder of(int channels, int slices, int frames) {
        return new AxisOrder(List.of(new Axis('T', frames), new Axis('Z', slices), new Axis('C', channels)));
    }

    /** From letters with the fastest axis first, as in OME's XYCZT without its X and Y, and the size for each. */
    public static AxisOrder fastestFirst(String letters, ToIntFunction<Character> size) {
        return new AxisOrder(IntStream.iterate(letters.length() - 1, i -> i >= 0, i -> i - 1)
                .mapToObj(letters::charAt)
                .map(letter -> new Axis(letter, size.applyAsInt(letter)))
                .toList());
    }

    /** Gives a letter to each axis that has another than C, Z and T. */
    public static AxisOrder guessed(List<Axis> given) {
        List<Axis> axes = new ArrayList<>(new AxisOrder(given).axes);
        List<Integer> open = new ArrayList<>(IntStream.range(0, axes.size())
                .filter(i -> !isKnown(axes.get(i)))
                .boxed()
                .toList());
        List<Character> free = new ArrayList<>(Stream.of('Z', 'T', 'C')
                .filter(letter -> axes.stream().noneMatch(axis -> axis.letter == letter))
                .toList());
        if (open.size() > free.size()) {
            throw new BadInputException(
                    "it has more axes than channels, slices and time points: " + new AxisOrder(axes));
        }
        Collections.reverse(open);
        if (open.size() > 1 && free.contains('C')) {
            Integer shortest = Collections.min(open, Comparator.comparingInt(i -> axes.get(i).size));
            if (axes.get(shortest).size <= MOST_CHANNELS || open.size() == free.size()) {
                axes.set(shortest, new Axis('C', axes.get(shortest).size));
                open.remove(shortest);
            }
        }
        open.forEach(i -> axes.set(i, new Axis(free.remove(0), axes.get(i).size)));
        return new AxisOrder(axes);
    }

    public static boolean needGuessing(List<Axis> axes) {
        return axes.stream().anyMatch(axis -> axis.size > 1 && !isKnown(axis));
    }

    private static boolean isKnown(Axis axis) {
        return LETTERS.indexOf(axis.letter) >= 0;
    }

    /** Reads what a user wrote for the option axes, such as TYX, XYCZ or T10ZYX. */
    static List<Axis> parse(String text) {
        String word = text.toUpperCase(Locale.ROOT).replaceAll("[\\s,]", "");
        Matcher slowest = SLOWEST_FIRST.matcher(word);
        Matcher fastest = FASTEST_FIRST.matcher(word);
        boolean valid = slowest.matches() || fastest.matches();
        String named = slowest.matches()
                ? slowest.group(1) + slowest.group(2).replace('S', 'C')
                : valid ? fastest.group(1) : "";
        List<Axis> axes = new ArrayList<>();
        NAMED.matcher(named)
                .results()
                .forEach(part -> axes.add(new Axis(
                        part.group(1).charAt(0), part.group(2).isEmpty() ? 0 : Integer.parseInt(part.group(2)))));
        if (!valid
                || word.matches(".*[CZT]0.*")
                || axes.stream().map(Axis::letter).distinct().count() < axes.size()) {
            throw new BadInputException(
                    "axes must be auto, or the stored axes from the slowest to the fastest, such as "
                            + "TYX, CZYX or, with sizes, TZ12C2YX; not \"" + text + "\".");
        }
        if (!slowest.matches()) {
            Collections.reverse(axes);
        }
        return axes;
    }

    /** The same planes under other names. Sizes that are not given are those of this order, or what is left. */
    AxisOrder renamed(List<Axis> wanted) {
        if (wanted.size() == axes.size() && wanted.stream().allMatch(axis -> axis.size == 0)) {
            return new AxisOrder(IntStream.range(0, axes.size())
                    .mapToObj(i -> new Axis(wanted.get(i).letter, axes.get(i).size))
                    .toList());
        }
        double known =
                wanted.stream().mapToDouble(axis -> Math.max(1, axis.size)).reduce(1, (a, b) -> a * b);
        long open = wanted.stream().filter(axis -> axis.size == 0).count();
        String facts = "its " + (long) planes() + " planes are stored as " + this + ", and axes ";
        if (planes() > 1 && (open > 1 || (open == wanted.size() && axes.size() > 1))) {
            throw new BadInputException(
                    facts + "names " + wanted.size() + " besides Y and X. Name as many as are stored, "
                            + "or give the sizes of all but one, as in TZ12C2YX");
        }
        if (open == 0 ? known != planes() : planes() % known != 0) {
            throw new BadInputException(facts + "gives sizes that do not divide them: " + new AxisOrder(wanted));
        }
        return new AxisOrder(wanted.stream()
                .map(axis -> axis.size == 0 ? new Axis(axis.letter, (int) (planes() / known)) : axis)
                .toList());
    }

    /** With each plane split into so many colours. */
    public AxisOrder withColours(int colours) {
        return new AxisOrder(
                Stream.concat(axes.stream(), Stream.of(new Axis('C', colours))).toList());
    }

    public double planes() {
        return axes.stream().mapToDouble(Axis::size).reduce(1, (a, b) -> a * b);
    }

    public int size(char letter) {
        return axes.stream()
                .filter(axis -> axis.letter == letter)
                .mapToInt(Axis::size)
                .reduce(1, Math::multiplyExact);
    }

    /** All are counted from 0. */
    public int plane(int channel, int slice, int frame) {
        int[] left = {channel, slice, frame};
        int plane = 0;
        int stride = 1;
        for (int i = axes.size() - 1; i >= 0; i--) {
            Axis axis = axes.get(i);
            int kind = LETTERS.indexOf(axis.letter);
            plane += stride * (left[kind] % axis.size);
            left[kind] /= axis.size;
            stride *= axis.size;
        }
        return plane;
    }

    /** The reverse of {@link #plane}, for one letter. */
    int position(int plane, char letter) {
        int left = plane;
        int position = 0;
        int stride = 1;
        for (int i = axes.size() - 1; i >= 0; i--) {
            Axis axis = axes.get(i);
            if (axis.letter == letter) {
                position += stride * (left % axis.size);
                stride *= axis.size;
            }
            left /= axis.size;
        }
        return position;
    }

    /** Such as "2 channels of 40 slices". */
    public String inWords() {
        return axes.stream()
                .map(axis -> axis.size
                        + List.of(" channels", " slices", " time points").get(LETTERS.indexOf(axis.letter)))
                .collect(Collectors.joining(" of "));
    }

    /** As the option takes it. */
    @Override
    public String toString() {
        return axes.stream()
                .map(axis -> axis.letter + (axis.size > 0 ? Integer.toString(axis.size) : ""))
                .collect(Collectors.joining("", "", "YX"));
    }
}
