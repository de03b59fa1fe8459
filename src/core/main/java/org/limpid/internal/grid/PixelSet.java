package org.limpid.internal.grid;

import java.io.Serializable;
import java.util.Arrays;
import java.util.BitSet;
import java.util.HashMap;
import java.util.Map;
import java.util.stream.IntStream;

/** Pixels of a volume, kept as runs along x. */
public final class PixelSet implements Serializable {
    private static final long serialVersionUID = 1;

    private final Shape shape;

    /** For each row that has any, the first pixel of each run and the one behind its last. */
    private final Map<Integer, int[]> runs = new HashMap<>();

    private long size;

    /** If the shape has one slice, that stands for all. */
    public PixelSet(Shape shape) {
        this.shape = shape;
    }

    /** Sets a row that had no pixels yet. */
    public void put(int y, int z, BitSet pixels) {
        if (pixels.isEmpty()) {
            return;
        }
        IntStream.Builder ends = IntStream.builder();
        for (int x = pixels.nextSetBit(0); x >= 0; x = pixels.nextSetBit(pixels.nextClearBit(x))) {
            ends.add(x).add(pixels.nextClearBit(x));
        }
        int[] own = ends.build().toArray();
        int[] above = runs.get(row(y, z) - 1);
        runs.put(row(y, z), Arrays.equals(own, above) ? above : own);
        size += pixels.cardinality();
    }

    public long size() {
        return size;
    }

    /** False beyond the volume. */
    public boolean contains(int x, int y, int z) {
        int[] ends = y < 0 || y >= shape.ny() ? null : runs.get(row(y, z));
        if (ends == null) {
            return false;
        }
        int at = Arrays.binarySearch(ends, x);
        return (at >= 0 ? at : -at) % 2 == 0;
    }

    /** Overwrites them with NaN in the pixels of a region, and returns those. */
    public Grid dropFrom(Grid pixels, Region region) {
        Shape part = region.size();
        for (int r = 0; r < part.rows() && size > 0; r++) {
            int[] ends = runs.get(row(region.y() + r % part.ny(), region.z() + r / part.ny()));
            for (int i = 0; ends != null && i < ends.length; i += 2) {
                int from = Math.max(0, ends[i] - region.x());
                int to = Math.min(part.nx(), ends[i + 1] - region.x());
                if (from < to) {
                    Arrays.fill(pixels.row(r), from, to, Float.NaN);
                }
            }
        }
        return pixels;
    }

    private int row(int y, int z) {
        return shape.nz() == 1 ? y : y + shape.ny() * z;
    }
}
