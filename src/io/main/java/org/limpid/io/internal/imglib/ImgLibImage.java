package org.limpid.io.internal.imglib;

import ij.ImagePlus;
import ij.measure.Calibration;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.function.Function;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import net.imglib2.RandomAccessibleInterval;
import net.imglib2.img.Img;
import org.limpid.io.internal.file.Foreign;
import org.limpid.io.internal.file.ReadErrors;
import org.limpid.io.internal.imagej.AxisOrder;
import org.limpid.io.internal.imagej.ReadOptions;
import org.limpid.io.internal.imagej.StoredImage;
import org.limpid.io.internal.imagej.TimeUnits;
import org.limpid.restore.Monitor;

/** An Img, an ImgPlus, a Dataset or any other interval that a script has passed: as an image of ImageJ's, and a result in its likeness. */
public final class ImgLibImage {
    private final RandomAccessibleInterval<?> source;
    private final List<ImgAxis> axes;

    public ImgLibImage(RandomAccessibleInterval<?> source) {
        this.source = source;
        axes = ImgAxis.of(source);
    }

    /** Whether ImageJ2 knows all its axes. */
    public boolean isLabelled() {
        return ImgAxis.areOffered(source)
                && IntStream.range(0, axes.size())
                        .allMatch(d -> ImgAxis.LABELS.contains(ImgAxis.label(new Foreign(source).call("axis", d))));
    }

    /** It shares the pixels. Takes the title for one that has no name, and the options for reading it, if they apply to it. */
    public ImagePlus image(String role, Optional<ReadOptions> options, Monitor monitor) {
        ReadOptions reading = options.orElse(ReadOptions.AS_STORED);
        String name =
                ImgAxis.areOffered(source) ? new Foreign(source).call("getName").text() : "";
        String title = name.isEmpty() ? role : name;
        return ReadErrors.of("the ImgLib2 image given as " + role, () -> {
            ImgPlanes planes = new ImgPlanes(source, ImgAxis.find(axes, 'X'), ImgAxis.find(axes, 'Y'));
            List<Integer> outer = Arrays.stream(planes.others)
                    .filter(d -> source.dimension(d) > 1)
                    .boxed()
                    .sorted(Comparator.reverseOrder())
                    .toList();
            List<AxisOrder.Axis> stored = outer.stream()
                    .map(d -> new AxisOrder.Axis(axes.get(d).letter(), (int) source.dimension(d)))
                    .toList();
            StoredImage found =
                    new StoredImage(planes, AxisOrder.guessed(stored).withColours(planes.colours));
            found.guessed = AxisOrder.needGuessing(stored);
            AxisOrder order = reading.order(found);
            if (order.axes().stream()
                    .map(AxisOrder.Axis::size)
                    .toList()
                    .equals(found.order.axes().stream()
                            .map(AxisOrder.Axis::size)
                            .toList())) {
                IntStream.range(0, outer.size())
                        .forEach(i -> axes.set(
                                outer.get(i),
                                axes.get(outer.get(i)).named(order.axes().get(i).letter())));
            }
            found.details = image -> calibrate(image.getCalibration());
            found.tell(title, reading, options.isPresent() ? StoredImage.GIVE_AXES : "label them", monitor);
            return found.image(title, title, order);
        });
    }

    private void calibrate(Calibration calibration) {

        Function<Character, ImgAxis> along =
                letter -> ImgAxis.find(axes, letter) < 0 ? ImgAxis.UNKNOWN : axes.get(ImgAxis.find(axes, letter));
        calibration.pixelWidth = along.apply('X').step();
        calibration.pixelHeight = along.apply('Y').step();
        ImgAxis z = along.apply('Z');
        // An axis that was never calibrated has the step 1, which is not one micrometre.
        calibration.pixelDepth =
                z.unit().isEmpty() && z.step() == 1 && !along.apply('X').unit().isEmpty() ? 0 : z.step();
        calibration.setXUnit(
                along.apply('X').unit().isEmpty() ? null : along.apply('X').unit());
        calibration.setYUnit(
                along.apply('Y').unit().isEmpty() ? null : along.apply('Y').unit());
        calibration.setZUnit(z.unit().isEmpty() ? null : z.unit());
        StoredImage.place(
                calibration,
                Stream.of('X', 'Y', 'Z').map(along).mapToDouble(ImgAxis::origin).toArray());
        if (!along.apply('T').unit().isEmpty()) {
            calibration.frameInterval = along.apply('T').step();
            calibration.setTimeUnit(TimeUnits.forImageJ(along.apply('T').unit()));
        }
    }

    /** A result in its likeness, once {@link #image} has settled its axes. */
    public Img<?> like(ImagePlus result) {
        return new ImgLibResult(source, axes).of(result);
    }
}
