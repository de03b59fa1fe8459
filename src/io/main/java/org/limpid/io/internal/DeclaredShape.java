package org.limpid.io.internal;

import ij.CompositeImage;
import ij.ImagePlus;
import ij.ImageStack;
import java.util.Arrays;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.limpid.restore.BadInputException;

/** The axes of a plain TIFF: its pages are slices, unless Python's tifffile has described an array of another shape. */
final class DeclaredShape {
    private static final Pattern SHAPE = Pattern.compile("^\\{.*?\"shape\": ?\\[([0-9, ]+)]");
    private static final Pattern AXES = Pattern.compile("\"axes\": ?\"([A-Z]+)\"");

    private DeclaredShape() {}

    static ImagePlus assemble(String title, ImageStack planes, TiffTags tags) {
        int pages = planes.size() / tags.colours();
        int[] sizes = {tags.colours(), pages, 1};
        String order = "CZ";
        Matcher shape = SHAPE.matcher(tags.description());
        if (shape.find()) {
            int[] lengths = Arrays.stream(shape.group(1).split(","))
                    .mapToInt(length -> Integer.parseInt(length.strip()))
                    .toArray();
            Matcher axes = AXES.matcher(tags.description());
            String letters = axes.find() && axes.group(1).length() == lengths.length
                    ? axes.group(1)
                    : "Q".repeat(lengths.length);
            double values = Arrays.stream(lengths).asDoubleStream().reduce(1, (a, b) -> a * b);
            if (values > (double) pages * planes.getWidth() * planes.getHeight() * tags.samples()) {
                throw new BadInputException("it declares the shape " + Arrays.toString(lengths) + ", but has pages for "
                        + pages + " planes. Save it without truncate");
            }
            sizes[1] = 1;
            order = tags.colours() > 1 ? "C" : "";
            // The first axes run over the pages, slowest first.
            for (int axis = 0, left = pages; left > 1 && axis < lengths.length; left /= lengths[axis++]) {
                String letter = "CT".indexOf(letters.charAt(axis)) < 0 ? "Z" : letters.substring(axis, axis + 1);
                if (lengths[axis] > 1) {
                    if (order.contains(letter)) {
                        throw new BadInputException("it has the shape " + Arrays.toString(lengths)
                                + ", but does not say which axis is which. Save it with imagej=True and its axes");
                    }
                    sizes["CZT".indexOf(letter)] = lengths[axis];
                    order = tags.colours() > 1 ? "C" + letter + order.substring(1) : letter + order;
                }
            }
        }
        Stacks.Axes axes = new Stacks.Axes(sizes[0], sizes[1], sizes[2]);
        return Stacks.assemble(
                title,
                axes.planes() == planes.size() ? Stacks.sorted(planes, order, axes) : planes,
                axes,
                CompositeImage.COMPOSITE);
    }
}
