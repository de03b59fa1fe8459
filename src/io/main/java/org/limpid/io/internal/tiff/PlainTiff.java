package org.limpid.io.internal.tiff;

import com.twelvemonkeys.imageio.metadata.tiff.TIFF;
import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import org.limpid.io.internal.imagej.AxisOrder;
import org.limpid.io.internal.imagej.StoredImage;
import org.limpid.restore.BadInputException;

/** A TIFF of no known dialect. Its pages are slices, unless Python's tifffile has described an array of another shape. */
public final class PlainTiff {
    private static final Pattern SHAPE = Pattern.compile("^\\{.*?\"shape\": ?\\[([0-9, ]+)]");
    private static final Pattern AXES = Pattern.compile("\"axes\": ?\"([A-Z]+)\"");

    private PlainTiff() {}

    public static StoredImage open(TiffFile file, TiffTags tags) throws IOException {
        List<AxisOrder.Axis> declared = declared(tags.description());
        double page = tags.number(TIFF.TAG_IMAGE_WIDTH, 0) * tags.number(TIFF.TAG_IMAGE_HEIGHT, 0) * tags.samples();
        double pages = new AxisOrder(declared).planes() / page;
        TiffPlanes planes = TiffPlanes.of(file, pages);
        if (pages > planes.pages()) {
            throw new BadInputException("it declares the shape "
                    + declared.stream().map(AxisOrder.Axis::size).toList() + ", but has pages for " + planes.pages()
                    + " planes");
        }
        // The first axes run over the pages.
        List<AxisOrder.Axis> axes = new ArrayList<>();
        while (axes.size() < declared.size() && new AxisOrder(axes).planes() < pages) {
            axes.add(declared.get(axes.size()));
        }
        if (axes.stream().anyMatch(axis -> axis.size() > 1 && "XY".indexOf(axis.letter()) >= 0)) {
            throw new BadInputException("its pages are not planes of Y and X, as its axes are stored in the order "
                    + new AxisOrder(declared).toString().replaceFirst("YX$", "") + ". Save it with Y and X last");
        }
        if (new AxisOrder(axes).planes() != planes.pages()) {
            axes = new ArrayList<>(List.of(new AxisOrder.Axis('Q', planes.pages())));
        }
        // Unless it is told otherwise, tifffile stores an array of 3 or 4 planes as the colours of one page.
        boolean unsure = !declared.isEmpty() && declared.get(0).letter() == 'Q' && planes.colours() > 1;
        axes.add(new AxisOrder.Axis('C', planes.colours()));
        StoredImage stored = new StoredImage(planes, AxisOrder.guessed(axes));
        stored.guessed = unsure || AxisOrder.needGuessing(axes);
        if (file.isPicture) {
            stored.doubts.add("has an alpha channel, which is left out");
        }
        stored.details = image -> {
            tags.calibrate(image.getCalibration());
            tags.colour(image);
        };
        return stored;
    }

    /** Q is an axis without a name. */
    private static List<AxisOrder.Axis> declared(String description) {
        Matcher shape = SHAPE.matcher(description);
        if (!shape.find()) {
            return List.of();
        }
        String[] lengths = shape.group(1).split(",", -1);
        Matcher axes = AXES.matcher(description);
        String letters =
                axes.find() && axes.group(1).length() == lengths.length ? axes.group(1) : "Q".repeat(lengths.length);
        return IntStream.range(0, lengths.length)
                .mapToObj(i -> new AxisOrder.Axis(letters.charAt(i), Integer.parseInt(lengths[i].strip())))
                .toList();
    }
}
