package org.limpid.io.internal.imglib;

import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.stream.IntStream;
import net.imglib2.RandomAccessibleInterval;
import org.limpid.io.internal.file.Foreign;

/**
 * An axis of an ImgLib2 image. ImgPlus and Dataset are not on Maven Central, so their axes are asked for by name.
 *
 * @param letter X, Y, C, Z, T, or Q for one that has no label that is known
 * @param unit empty for none
 */
record ImgAxis(char letter, String unit, double step, double origin) {
    static final String LETTERS = "XYCZT";
    static final List<String> LABELS = List.of("X", "Y", "Channel", "Z", "Time");

    static final ImgAxis UNKNOWN = new ImgAxis('Q', "", 1, 0);

    private static final String WITH_AXES = "net.imagej.ImgPlusMetadata";

    /** Those of an image. If none is labelled X or Y, the first ones without a label are. */
    static List<ImgAxis> of(RandomAccessibleInterval<?> image) {
        List<ImgAxis> axes = new ArrayList<>(IntStream.range(0, image.numDimensions())
                .mapToObj(d -> areOffered(image) ? of(new Foreign(image).call("axis", d)) : UNKNOWN)
                .toList());
        for (char letter : "XY".toCharArray()) {
            if (find(axes, letter) < 0 && find(axes, 'Q') >= 0) {
                axes.set(find(axes, 'Q'), axes.get(find(axes, 'Q')).named(letter));
            }
        }
        return axes;
    }

    /** Scripts spell the labels in several ways. */
    private static ImgAxis of(Foreign axis) {
        char letter = switch (label(axis).toLowerCase(Locale.ROOT)) {
            case "x", "col" -> 'X';
            case "y", "row" -> 'Y';
            case "z", "pln" -> 'Z';
            case "channel", "c", "ch" -> 'C';
            case "time", "t" -> 'T';
            default -> 'Q';
        };
        double origin = axis.call("calibratedValue", 0.0).real();
        return new ImgAxis(
                letter,
                axis.call("unit").text(),
                axis.call("calibratedValue", 1.0).real() - origin,
                origin);
    }

    static String label(Foreign axis) {
        return axis.call("type").call("getLabel").text();
    }

    static boolean isA(Object image, String type) {
        return Foreign.type(image.getClass().getClassLoader(), type)
                .filter(known -> known.as(Class.class).isInstance(image))
                .isPresent();
    }

    static boolean areOffered(Object image) {
        return isA(image, WITH_AXES);
    }

    /** -1 if there is none. */
    static int find(List<ImgAxis> axes, char letter) {
        return axes.stream().map(ImgAxis::letter).toList().indexOf(letter);
    }

    ImgAxis named(char other) {
        return new ImgAxis(other, unit, step, origin);
    }
}
