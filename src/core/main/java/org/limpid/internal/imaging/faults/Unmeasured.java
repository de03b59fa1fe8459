package org.limpid.internal.imaging.faults;

import java.util.Arrays;
import java.util.BitSet;
import java.util.List;
import java.util.Optional;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.limpid.internal.grid.Grid;
import org.limpid.internal.grid.PixelSet;
import org.limpid.internal.grid.Region;
import org.limpid.internal.grid.Shape;
import org.limpid.internal.grid.Source;
import org.limpid.internal.run.Words;

/**
 * Pixels that were never measured: black slices, the rest of a frame that was stopped, dead rows and columns, and the padding
 * that deskewing, registration or stitching leave. {@link FlatLines} and {@link FillValues} tell them from true zeros.
 *
 * @param fill the value of most of them
 */
record Unmeasured(PixelSet pixels, Shape shape, float fill, String note) implements Fault {
    /** A gap of up to so many pixels is filled in from both sides. A wider one is padding. */
    private static final int BRIDGED = 3;

    /** If a fill value is this rare outside its long runs, it is no value of the measurement, and all of it is left out. */
    private static final double STRAY = 0.005;

    static Optional<Unmeasured> find(Source volume) {
        Shape shape = volume.shape();
        FlatLines slices = new FlatLines(shape.nz());
        FillValues fills = new FillValues();
        BitSet[] rows = new BitSet[shape.nz()];
        BitSet[] columns = new BitSet[shape.nz()];
        float top = Float.NEGATIVE_INFINITY;
        for (int z = 0; z < shape.nz(); z++) {
            int slice = z;
            FlatLines across = new FlatLines(shape.ny());
            FlatLines down = new FlatLines(shape.nx());
            float[] most = {Float.NEGATIVE_INFINITY};
            Slices.eachRow(volume, z, (row, y) -> {
                fills.add(row);
                for (int x = 0; x < row.length; x++) {
                    if (!Float.isNaN(row[x])) {
                        slices.add(slice, row[x]);
                        across.add(y, row[x]);
                        down.add(x, row[x]);
                        most[0] = Math.max(most[0], row[x]);
                    }
                }
            });
            rows[z] = across.unmeasured(most[0]);
            columns[z] = down.unmeasured(most[0]);
            top = Math.max(top, most[0]);
        }
        BitSet black = slices.unmeasured(Float.POSITIVE_INFINITY);
        List<Float> values = fills.below(top);
        if (black.isEmpty()
                && values.isEmpty()
                && Stream.of(rows, columns).flatMap(Arrays::stream).allMatch(BitSet::isEmpty)) {
            return Optional.empty();
        }
        Marking marking = new Marking(volume, black, rows, columns, values);
        PixelSet pixels = marking.pixels(FillValues.LONG);
        if (marking.stray > 0 && (double) marking.stray < STRAY * (double) (shape.count() - pixels.size())) {
            pixels = marking.pixels(1);
        }
        return Optional.of(new Unmeasured(pixels, shape, marking.fill, describe(pixels, shape, black)));
    }

    /** Turns the findings into pixels. */
    private static final class Marking {
        private final Source volume;
        private final BitSet slices;
        private final BitSet[] rows;
        private final BitSet[] columns;
        private final List<Float> values;

        /** The pixels of a fill value that were not marked. */
        private long stray;

        /** The value of most marked pixels, and its lead in Boyer and Moore's majority vote. */
        private float fill;

        private long lead;

        Marking(Source volume, BitSet slices, BitSet[] rows, BitSet[] columns, List<Float> values) {
            this.volume = volume;
            this.slices = slices;
            this.rows = rows;
            this.columns = columns;
            this.values = values;
        }

        /** Takes the shortest run of a fill value that is marked within a row. At its ends, any is. */
        PixelSet pixels(int shortest) {
            PixelSet pixels = new PixelSet(volume.shape());
            for (int slice = 0; slice < rows.length; slice++) {
                int z = slice;
                Slices.eachRow(volume, z, (row, y) -> {
                    BitSet lost = new BitSet();
                    lost.or(columns[z]);
                    lost.set(0, slices.get(z) || rows[z].get(y) ? row.length : 0);
                    for (float value : values) {
                        markRuns(row, value, shortest, lost);
                    }
                    lost.stream().filter(x -> !Float.isNaN(row[x])).forEach(x -> vote(row[x]));
                    pixels.put(y, z, lost);
                });
            }
            return pixels;
        }

        private void vote(float value) {
            fill = lead == 0 ? value : fill;
            lead += value == fill ? 1 : -1;
        }

        private void markRuns(float[] row, float value, int shortest, BitSet lost) {
            int x = 0;
            while (x < row.length) {
                int end = FillValues.endOfRun(row, x);
                if (row[x] == value && (end - x >= shortest || x == 0 || end == row.length)) {
                    lost.set(x, end);
                } else if (row[x] == value && !lost.get(x)) {
                    stray += end - x;
                }
                x = end;
            }
        }
    }

    private static String describe(PixelSet pixels, Shape shape, BitSet slices) {
        String which =
                slices.stream().limit(8).mapToObj(z -> Integer.toString(z + 1)).collect(Collectors.joining(", "));
        return Words.pixels(pixels.size(), shape)
                + " left out as never measured: they hold one value, without any noise."
                + (slices.isEmpty()
                        ? ""
                        : slices.cardinality() == 1
                                ? " Slice " + which + " is blank."
                                : " Slices " + which + (slices.cardinality() > 8 ? " and more" : "") + " are blank.");
    }

    @Override
    public Grid repaired(Source volume, Region region) {
        return pixels.dropFrom(volume.read(region), region);
    }

    void restorePadding(Grid result, Region region) {
        Shape size = region.size();
        for (int r = 0; r < size.rows(); r++) {
            for (int x = 0; x < size.nx(); x++) {
                int[] at = {region.x() + x, region.y() + r % size.ny(), region.z() + r / size.ny()};
                if (pixels.contains(at[0], at[1], at[2]) && !isBridged(at)) {
                    result.row(r)[x] = fill;
                }
            }
        }
    }

    private boolean isBridged(int[] at) {
        for (int axis = 0; axis < Shape.AXES; axis++) {
            int before = distanceToMeasured(at, axis, -1);
            if (before <= BRIDGED && before + distanceToMeasured(at, axis, 1) <= BRIDGED + 1) {
                return true;
            }
        }
        return false;
    }

    /** More than {@link #BRIDGED} if there is none so near. */
    private int distanceToMeasured(int[] from, int axis, int direction) {
        int[] at = from.clone();
        for (int distance = 1; distance <= BRIDGED; distance++) {
            at[axis] += direction;
            if (at[axis] >= 0 && at[axis] < shape.size(axis) && !pixels.contains(at[0], at[1], at[2])) {
                return distance;
            }
        }
        return BRIDGED + 1;
    }
}
