package org.limpid.io.internal.imglib;

import ij.ImagePlus;
import ij.measure.Calibration;
import java.lang.ref.SoftReference;
import java.util.AbstractList;
import java.util.ArrayList;
import java.util.Collections;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Function;
import java.util.stream.IntStream;
import net.imglib2.RandomAccessibleInterval;
import net.imglib2.img.Img;
import net.imglib2.img.ImgView;
import net.imglib2.img.basictypeaccess.array.FloatArray;
import net.imglib2.img.planar.PlanarImg;
import net.imglib2.img.planar.PlanarImgFactory;
import net.imglib2.type.numeric.real.FloatType;
import net.imglib2.util.Fraction;
import net.imglib2.view.Views;
import org.limpid.internal.grid.Region;
import org.limpid.internal.grid.Shape;
import org.limpid.io.internal.file.Foreign;
import org.limpid.io.internal.imagej.Hyperstack;

/** Makes a result an ImgLib2 image like the one that a script has passed. */
record ImgLibResult(RandomAccessibleInterval<?> source, List<ImgAxis> axes) {
    /** A result as floats, with its axes in the source's order, and as an ImgPlus or a Dataset if the source is one. It shares the result's pixels. */
    Img<?> of(ImagePlus result) {
        Hyperstack stack = new Hyperstack(result);
        long[] sizes = {result.getWidth(), result.getHeight(), stack.channels(), result.getNSlices(), stack.frames()};
        // An axis of the source that has no like in the result keeps its place, with the length 1.
        List<Integer> order = new ArrayList<>();
        for (ImgAxis axis : axes) {
            int own = ImgAxis.LETTERS.indexOf(axis.letter());
            order.add(own < 0 || order.contains(own) ? -1 : own);
        }
        IntStream.range(0, sizes.length)
                .filter(own -> sizes[own] > 1 && !order.contains(own))
                .forEach(order::add);
        Img<FloatType> image = arranged(stack, sizes, order);
        return ImgAxis.areOffered(source) ? withAxes(image, result, order) : image;
    }

    /** Takes for each dimension which of XYCZT it is, or -1. */
    private static Img<FloatType> arranged(Hyperstack stack, long[] sizes, List<Integer> order) {
        List<Integer> stored = new ArrayList<>(List.of(0, 1));
        order.stream().filter(own -> own != 0 && own != 1).forEach(stored::add);
        PlanarImg<FloatType, FloatArray> planes = new PlanarImg<>(
                new LazyPlanes(stack, sizes, stored.subList(2, stored.size())),
                stored.stream().mapToLong(own -> own < 0 ? 1 : sizes[own]).toArray(),
                new Fraction());
        planes.setLinkedType(new FloatType(planes));
        if (stored.equals(order)) {
            return planes;
        }
        RandomAccessibleInterval<FloatType> view = planes;
        List<Integer> now = new ArrayList<>(stored);
        for (int d = 0; d < order.size(); d++) {
            int from = d + now.subList(d, now.size()).indexOf(order.get(d));
            view = Views.permute(view, d, from);
            Collections.swap(now, d, from);
        }
        while (view.numDimensions() > order.size()) {
            view = Views.hyperSlice(view, order.size(), 0);
        }
        return ImgView.wrap(view, new PlanarImgFactory<>(new FloatType()));
    }

    private Img<?> withAxes(Img<FloatType> image, ImagePlus result, List<Integer> order) {
        Function<String, Foreign> type = name -> Foreign.type(source.getClass().getClassLoader(), "net.imagej." + name)
                .orElseThrow();
        Calibration own = result.getCalibration();
        List<ImgAxis> known = List.of(
                new ImgAxis('X', own.getXUnit(), own.pixelWidth, 0 - own.xOrigin * own.pixelWidth),
                new ImgAxis('Y', own.getYUnit(), own.pixelHeight, 0 - own.yOrigin * own.pixelHeight),
                new ImgAxis('C', "", 1, 0),
                new ImgAxis(
                        'Z',
                        own.pixelDepth > 0 ? own.getZUnit() : "",
                        own.pixelDepth > 0 ? own.pixelDepth : 1,
                        0 - own.zOrigin * own.pixelDepth),
                new ImgAxis(
                        'T',
                        own.frameInterval > 0 ? own.getTimeUnit() : "",
                        own.frameInterval > 0 ? own.frameInterval : 1,
                        0));
        Foreign plus = type.apply("ImgPlus").call("new", image, result.getTitle());
        for (int d = 0; d < order.size(); d++) {
            if (order.get(d) >= 0) {
                ImgAxis axis = known.get(order.get(d));
                Foreign line = type.apply("axis.DefaultLinearAxis")
                        .call(
                                "new",
                                type.apply("axis.Axes").call("get", ImgAxis.LABELS.get(order.get(d))),
                                axis.step(),
                                axis.origin());
                if (!axis.unit().matches("|pixels?")) {
                    line.call("setUnit", axis.unit());
                }
                plus.call("setAxis", line, d);
            }
        }
        boolean dataset = ImgAxis.isA(source, "net.imagej.Dataset");
        return (dataset ? type.apply("DefaultDataset").call("new", new Foreign(source).call("getContext"), plus) : plus)
                .as(Img.class);
    }

    /** The planes of a result, which may be on disk. Takes which of XYCZT run over them, the fastest first. */
    private static final class LazyPlanes extends AbstractList<FloatArray> {
        private final Hyperstack stack;
        private final long[] sizes;
        private final List<Integer> order;
        private final Map<Integer, SoftReference<FloatArray>> read = new HashMap<>();

        LazyPlanes(Hyperstack stack, long[] sizes, List<Integer> order) {
            this.stack = stack;
            this.sizes = sizes;
            this.order = order.stream().filter(own -> own >= 0).toList();
        }

        @Override
        public synchronized FloatArray get(int index) {
            FloatArray plane = read.containsKey(index) ? read.get(index).get() : null;
            if (plane == null) {
                int[] at = new int[sizes.length];
                long left = index;
                for (int own : order) {
                    at[own] = (int) (left % sizes[own]);
                    left /= sizes[own];
                }
                plane = new FloatArray(stack.read(
                                at[2], at[4], new Region(0, 0, at[3], new Shape((int) sizes[0], (int) sizes[1], 1)))[
                        0]);
                read.put(index, new SoftReference<>(plane));
            }
            return plane;
        }

        @Override
        public int size() {
            return (int) (sizes[2] * sizes[3] * sizes[4]);
        }
    }
}
