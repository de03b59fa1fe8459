package org.limpid.io.internal.zarr;

import java.awt.Rectangle;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import org.limpid.internal.grid.Shape;
import org.limpid.io.internal.file.Limits;
import org.limpid.io.internal.imagej.AxisOrder;
import org.limpid.io.internal.imagej.Planes;

/** A Zarr array as planes. A read decodes each chunk that it touches once. */
final class ZarrPlanes implements Planes {
    private final ZarrArray array;
    private final int x;
    private final int y;

    /** The axes that run over the planes, the slowest first. */
    private final int[] others;

    private final Shape shape;

    /** Takes which of the array's axes are x and y. */
    ZarrPlanes(ZarrArray array, int x, int y) {
        this.array = array;
        this.x = x;
        this.y = y;
        others = IntStream.range(0, array.shape.length)
                .filter(d -> d != x && d != y)
                .toArray();
        shape = Limits.shape(
                array.shape[x],
                array.shape[y],
                ZarrArray.product(Arrays.stream(others).map(d -> array.shape[d]).toArray()));
    }

    /** Takes a letter for each of the array's axes. */
    List<AxisOrder.Axis> axes(String letters) {
        return Arrays.stream(others)
                .mapToObj(d -> new AxisOrder.Axis(letters.charAt(d), array.shape[d]))
                .toList();
    }

    @Override
    public Shape shape() {
        return shape;
    }

    @Override
    public int bitDepth() {
        return array.type.bitDepth();
    }

    @Override
    public float[][] read(int[] planes, Rectangle area) {
        float[][] out = new float[planes.length][area.width * area.height];
        int[] strides = array.strides();
        int[] starts = new int[planes.length];
        Map<List<Integer>, List<Integer>> layers = new LinkedHashMap<>();
        for (int i = 0; i < planes.length; i++) {
            Arrays.fill(out[i], array.fill);
            int[] corner = new int[array.shape.length];
            for (int k = others.length - 1, left = planes[i]; k >= 0; left /= array.shape[others[k--]]) {
                int d = others[k];
                int inChunk = left % array.shape[d] % array.chunk[d];
                corner[d] = left % array.shape[d] - inChunk;
                starts[i] += inChunk * strides[d];
            }
            layers.computeIfAbsent(Arrays.stream(corner).boxed().toList(), key -> new ArrayList<>())
                    .add(i);
        }
        int width = array.chunk[x];
        int height = array.chunk[y];
        layers.forEach((layer, members) -> {
            int[] at = layer.stream().mapToInt(Integer::intValue).toArray();
            for (at[y] = area.y - area.y % height; at[y] < area.y + area.height; at[y] += height) {
                for (at[x] = area.x - area.x % width; at[x] < area.x + area.width; at[x] += width) {
                    Rectangle part = area.intersection(new Rectangle(at[x], at[y], width, height));
                    int first = (part.x - at[x]) * strides[x] + (part.y - at[y]) * strides[y];
                    array.chunkAt(at)
                            .ifPresent(data -> members.forEach(i -> {
                                for (int row = 0; row < part.height; row++) {
                                    array.type.copy(
                                            data,
                                            starts[i] + first + row * strides[y],
                                            strides[x],
                                            out[i],
                                            (part.y - area.y + row) * area.width + part.x - area.x,
                                            part.width);
                                }
                            }));
                }
            }
        });
        return out;
    }
}
