package org.limpid.io.internal.imagej;

import ij.VirtualStack;
import ij.process.ByteProcessor;
import ij.process.FloatProcessor;
import ij.process.ImageProcessor;
import ij.process.ShortProcessor;
import java.awt.Rectangle;
import java.util.Arrays;
import java.util.HashMap;
import java.util.Map;
import java.util.function.IntFunction;
import org.limpid.io.internal.file.ReadErrors;

/** A virtual stack, of which areas can be read without whole planes. */
public final class LazyStack extends VirtualStack {
    public final Planes planes;
    private final AxisOrder order;
    private final Object source;

    /** Stands for every plane, and so keeps the LUT. Null if the stack can be shown. */
    private final ImageProcessor standIn;

    private final Map<Integer, String> changedLabels = new HashMap<>();

    /** For each stored plane. */
    IntFunction<String> labels = plane -> null;

    /**
     * An ImagePlus keeps a plane in memory, and a plane may be larger than that. So the processors of a stack that is not
     * meant to be shown have no pixels.
     *
     * @param source what a refusal calls the file
     */
    LazyStack(Planes planes, AxisOrder order, Object source, boolean showable) {
        super(planes.shape().nx(), planes.shape().ny());
        this.planes = planes;
        this.order = order;
        this.source = source;
        standIn = showable ? null : hollow();
    }

    /** Takes positions in the stack, counted from 1. */
    public float[][] read(int[] positions, Rectangle area) {
        int[] stored = Arrays.stream(positions).map(this::stored).toArray();
        return planes instanceof Hyperstack.Values values
                ? values.read(stored, area)
                : ReadErrors.of(source, () -> planes.read(stored, area));
    }

    private int stored(int position) {
        if (position < 1 || position > size()) {
            throw new IllegalArgumentException("Stack argument out of range: " + position);
        }
        int channels = order.size('C');
        int slices = order.size('Z');
        int index = translate(position) - 1;
        return order.plane(index % channels, index / channels % slices, index / channels / slices);
    }

    /** A plane of this stack's type. */
    public ImageProcessor filled(float[] values) {
        ImageProcessor plane = hollow();
        if (plane instanceof FloatProcessor) {
            return new FloatProcessor(getWidth(), getHeight(), values);
        }
        plane = plane.createProcessor(getWidth(), getHeight());
        for (int i = 0; i < values.length; i++) {
            plane.set(i, (int) values[i]);
        }
        plane.resetMinAndMax();
        return plane;
    }

    private ImageProcessor hollow() {
        ImageProcessor plane = switch (getBitDepth()) {
            case 8 -> new ByteProcessor(getWidth(), getHeight(), null, null);
            case 16 -> new ShortProcessor(getWidth(), getHeight(), null, null);
            default -> new FloatProcessor(getWidth(), getHeight(), null, null);
        };
        // Or else ImageJ would look for them in the pixels.
        plane.setMinAndMax(0, 255);
        return plane;
    }

    @Override
    public ImageProcessor getProcessor(int position) {
        return standIn == null
                ? filled(read(new int[] {position}, new Rectangle(getWidth(), getHeight()))[0])
                : standIn;
    }

    @Override
    public int size() {
        return planes.shape().nz();
    }

    @Override
    public int getSize() {
        return size();
    }

    @Override
    public int getBitDepth() {
        return planes.bitDepth();
    }

    @Override
    public String getSliceLabel(int position) {
        return changedLabels.getOrDefault(position, labels.apply(stored(position)));
    }

    @Override
    public void setSliceLabel(String label, int position) {
        changedLabels.put(position, label);
    }

    @Override
    public String getFileName(int position) {
        return null;
    }

    @Override
    public void deleteSlice(int position) {
        throw new IllegalArgumentException("This stack is on disk. Duplicate a part of it to edit that.");
    }
}
