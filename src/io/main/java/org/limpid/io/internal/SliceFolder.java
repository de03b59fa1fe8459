package org.limpid.io.internal;

import java.awt.Rectangle;
import java.io.IOException;
import java.math.BigInteger;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.function.Predicate;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.limpid.internal.grid.Shape;
import org.limpid.io.internal.file.Folders;
import org.limpid.io.internal.file.Limits;
import org.limpid.io.internal.file.ReadErrors;
import org.limpid.io.internal.imagej.AxisOrder;
import org.limpid.io.internal.imagej.Planes;
import org.limpid.io.internal.imagej.Stacks;
import org.limpid.io.internal.imagej.StoredImage;
import org.limpid.io.internal.tiff.TiffPlanes;
import org.limpid.restore.BadInputException;

/** A folder of numbered images of one kind. They are slices, or time points if each is a stack. */
final class SliceFolder implements Planes {
    private static final String NUMBER = "[0-9]+";

    private final List<Path> files;
    private final List<Planes> parts = new ArrayList<>();

    private SliceFolder(List<Path> files) {
        this.files = files;
    }

    static StoredImage open(Path folder, int series) throws IOException {
        List<Path> files = Folders.list(folder).stream()
                .filter(file -> name(file).matches("(?is).*\\.(tiff?|png)") && !Files.isDirectory(file))
                .toList();
        if (files.isEmpty()) {
            throw new BadInputException("it is a folder that holds neither TIFF or PNG files nor an OME-Zarr image");
        }
        StoredImage first = part(files.get(0), series);
        if (first.planes instanceof TiffPlanes pages && pages.files().size() > 1) {
            long others = files.stream()
                    .filter(Predicate.not(pages.files()::contains))
                    .count();
            if (others > 0) {
                first.doubts.add("holds " + others + " more files than those of the image that begins with "
                        + name(files.get(0)) + ". They are not read");
            }
            return first;
        }
        requireNumbered(files);
        SliceFolder all = new SliceFolder(files);
        for (Path file : files) {
            StoredImage next = all.parts.isEmpty() ? first : part(file, series);
            if (!describe(next).equals(describe(first))) {
                throw new BadInputException(name(file) + " has " + describe(next) + ", unlike " + name(files.get(0))
                        + " with " + describe(first));
            }
            all.parts.add(next.planes);
        }
        List<AxisOrder.Axis> axes = new ArrayList<>(first.order.axes());
        axes.add(0, new AxisOrder.Axis('Q', files.size()));
        StoredImage stored = new StoredImage(all, AxisOrder.guessed(axes));
        stored.guessed = first.guessed || files.size() > 1;
        stored.mode = first.mode;
        stored.labels = plane -> name(files.get(plane / first.planes.shape().nz()));
        stored.details = image -> {
            first.details.accept(image);
            // A single slice knows nothing of the next, and ImageJ then gives it the depth 1.
            if (first.order.size('Z') == 1
                    && image.getCalibration().scaled()
                    && image.getCalibration().pixelDepth == 1) {
                image.getCalibration().pixelDepth = 0;
            }
        };
        stored.doubts.addAll(first.doubts);
        oddOrder(files).or(() -> gap(files)).ifPresent(stored.doubts::add);
        return stored;
    }

    private static StoredImage part(Path file, int series) {
        return ReadErrors.inPart(name(file), () -> ImageFiles.single(file, series));
    }

    private static String describe(StoredImage part) {
        return part.planes.shape() + " pixels of " + part.planes.bitDepth() + " bits";
    }

    private static void requireNumbered(List<Path> files) {
        String pattern = name(files.get(0)).replaceAll(NUMBER, "#");
        for (Path file : files) {
            if (!name(file).replaceAll(NUMBER, "#").equalsIgnoreCase(pattern)) {
                throw new BadInputException(
                        "the names " + name(files.get(0)) + " and " + name(file)
                                + " differ in more than their numbers, so they are not slices of one image. For a folder of several images, use batch");
            }
        }
    }

    /** Names that do not count up in one whole number are sorted all the same, but perhaps not as they are meant. */
    private static Optional<String> oddOrder(List<Path> files) {
        List<String[]> numbers =
                files.stream().map(file -> name(file).split("[^0-9]+", -1)).toList();
        int[] varying = IntStream.range(0, numbers.get(0).length)
                .filter(i -> numbers.stream().anyMatch(own -> !own[i].equals(numbers.get(0)[i])))
                .toArray();
        boolean plain = varying.length == 1
                && files.stream()
                        .noneMatch(file -> name(file)
                                .matches("(?s)[^0-9]*(?:[0-9]+[^0-9]+){"
                                        + Math.max(0, varying[0] - (numbers.get(0)[0].isEmpty() ? 1 : 0))
                                        + "}(?<=[0-9][.,])[0-9].*"))
                && IntStream.range(1, files.size()).allMatch(i -> step(files.get(i - 1), files.get(i)) > 0);
        return plain || files.size() == 1
                ? Optional.empty()
                : Optional.of("has names that do not count up in one whole number. They are taken in the order "
                        + files.stream().limit(4).map(SliceFolder::name).collect(Collectors.joining(", "))
                        + " and so on. If they count channels too, give the option axes");
    }

    /** Where the last number in the names rises by more than it mostly does, while the rest of the name stays. */
    private static Optional<String> gap(List<Path> files) {
        long[] steps = IntStream.range(1, files.size())
                .mapToLong(i -> step(files.get(i - 1), files.get(i)))
                .toArray();
        long usual = Arrays.stream(steps).filter(step -> step > 0).min().orElse(1);
        return IntStream.range(0, steps.length)
                .filter(i -> steps[i] > usual)
                .mapToObj(i -> "seems to lack a file between " + name(files.get(i)) + " and " + name(files.get(i + 1)))
                .findFirst();
    }

    /** By how much two names differ, if they do in one number; otherwise 0. */
    private static long step(Path before, Path after) {
        String[] a = name(before).split("[^0-9]+", -1);
        String[] b = name(after).split("[^0-9]+", -1);
        int[] changed =
                IntStream.range(0, a.length).filter(i -> !a[i].equals(b[i])).toArray();
        return changed.length == 1
                ? new BigInteger(b[changed[0]])
                        .subtract(new BigInteger(a[changed[0]]))
                        .longValue()
                : 0;
    }

    private static String name(Path file) {
        return file.getFileName().toString();
    }

    @Override
    public Shape shape() {
        Shape one = parts.get(0).shape();
        return Limits.shape(one.nx(), one.ny(), (double) one.nz() * files.size());
    }

    @Override
    public int bitDepth() {
        return parts.get(0).bitDepth();
    }

    @Override
    public float[][] read(int[] planes, Rectangle area) throws IOException {
        return Stacks.inGroups(
                planes,
                parts.get(0).shape().nz(),
                (file, own) -> ReadErrors.inPart(
                        name(files.get(file)), () -> parts.get(file).read(own, area)));
    }
}
