package org.limpid.io.internal.tiff;

import com.twelvemonkeys.imageio.metadata.tiff.TIFF;
import java.io.IOException;
import java.util.ArrayList;
import java.util.Arrays;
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

    public static StoredImage open(TiffFile file, int series) throws IOException {
        List<Integer> starts = starts(file);
        int index = StoredImage.series(series, starts.size() - 1);
        return open(file, starts.get(index), starts.get(index + 1)).among(series, index, starts.size() - 1);
    }

    /** The first page of each series, and the end. tifffile describes each array on its first page; single planes that it appended are one stack. */
    private static List<Integer> starts(TiffFile file) throws IOException {
        List<Integer> starts = new ArrayList<>(List.of(0));
        boolean stacks = false;
        boolean shaped = !declared(file.tags(0).description()).isEmpty();
        for (int page = 0; shaped && page < file.pages(); page++) {
            TiffTags tags = file.tags(page);
            if (!tags.isAuxiliary() && !declared(tags.description()).isEmpty()) {
                stacks |= pages(tags) > 1;
                if (page > 0) {
                    starts.add(page);
                }
            }
        }
        // Some programs copy the first description to every page.
        boolean copied = starts.size() == file.pages()
                && file.tags(file.pages() - 1).description().equals(file.tags(0).description());
        starts.add(file.pages());
        return stacks && !copied ? starts : List.of(0, file.pages());
    }

    /** How many pages the array takes that a page describes. */
    private static double pages(TiffTags tags) {
        return new AxisOrder(declared(tags.description())).planes()
                / (tags.number(TIFF.TAG_IMAGE_WIDTH, 0) * tags.number(TIFF.TAG_IMAGE_HEIGHT, 0) * tags.samples());
    }

    private static StoredImage open(TiffFile file, int from, int to) throws IOException {
        TiffTags tags = file.tags(from);
        List<AxisOrder.Axis> declared = declared(tags.description());
        double pages = pages(tags);
        TiffPlanes planes = TiffPlanes.of(file, from, to, pages);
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
        String inPage = letters(new AxisOrder(declared.subList(axes.size(), declared.size())).axes(), planes, tags);
        if (inPage.matches("[XY]..")
                || axes.stream().anyMatch(axis -> axis.size() > 1 && "XY".indexOf(axis.letter()) >= 0)) {
            throw new BadInputException("its pages are not planes of Y and X, as its axes are stored in the order "
                    + new AxisOrder(declared).toString().replaceFirst("YX$", "") + ". Save it with Y and X last");
        }
        if (new AxisOrder(axes).planes() != planes.pages()) {
            axes = new ArrayList<>(List.of(new AxisOrder.Axis('Q', planes.pages())));
        }
        // Unless it is told otherwise, tifffile stores an array of 3 or 4 planes as the colours of one page.
        boolean unsure = !declared.isEmpty() && declared.get(0).letter() == 'Q' && planes.colours() > 1;
        axes.add(new AxisOrder.Axis(inPage.matches("[ZT]..") ? inPage.charAt(0) : 'C', planes.colours()));
        StoredImage stored =
                new StoredImage(inPage.endsWith("XY") ? new TransposedPlanes(planes) : planes, AxisOrder.guessed(axes));
        stored.guessed = unsure || AxisOrder.needGuessing(axes);
        planes.excess().ifPresent(stored.doubts::add);
        if (file.isPicture) {
            stored.doubts.add("has an alpha channel, which is left out");
        }
        stored.details = image -> {
            tags.calibrate(image.getCalibration());
            tags.colour(image);
        };
        return stored;
    }

    /** The letters of a page's samples, rows and columns, from the declared axes that lie within it. */
    private static String letters(List<AxisOrder.Axis> within, TiffPlanes planes, TiffTags tags) {
        int[] sizes = {planes.colours(), planes.shape().ny(), planes.shape().nx()};
        int[] nesting = Arrays.stream(
                        tags.number(TIFF.TAG_PLANAR_CONFIGURATION, 1) == 2 ? new int[] {0, 1, 2} : new int[] {1, 2, 0})
                .filter(axis -> sizes[axis] > 1)
                .toArray();
        char[] letters = "SYX".toCharArray();
        if (Arrays.equals(
                Arrays.stream(nesting).map(axis -> sizes[axis]).toArray(),
                within.stream().mapToInt(AxisOrder.Axis::size).toArray())) {
            IntStream.range(0, nesting.length)
                    .forEach(i -> letters[nesting[i]] = within.get(i).letter());
        }
        return new String(letters);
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
