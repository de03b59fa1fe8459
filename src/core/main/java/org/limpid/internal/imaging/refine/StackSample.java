package org.limpid.internal.imaging.refine;

import java.util.Comparator;
import java.util.List;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.limpid.internal.fourier.Sizes;
import org.limpid.internal.grid.Grid;
import org.limpid.internal.grid.Region;
import org.limpid.internal.grid.Shape;
import org.limpid.internal.grid.Voxel;
import org.limpid.internal.imaging.sample.PatchStatistics;

/**
 * The crops on which a PSF is fitted and judged: from each of a few frames, the one with the most structure, without gaps.
 *
 * @param intact whether next to nothing was clipped or filled in, which would leave kinks that no PSF passes
 */
record StackSample(List<Grid> crops, Shape size, Voxel voxel, boolean intact) {

    private static final int DEEPEST = 64;

    /** What a sample is for, with the most voxels that this takes. */
    enum Use {
        FIT_STACK(2_100_000),
        CHECK_STACK(1 << 19),
        CHECK_PLANE(512 * 512);

        private final int voxels;

        Use(int voxels) {
            this.voxels = voxels;
        }

        static Use of(Shape psf, boolean fitted) {
            return psf.nz() == 1 ? CHECK_PLANE : fitted ? FIT_STACK : CHECK_STACK;
        }

        /** That of a crop from an image. */
        Shape size(Shape whole) {
            int nz = this == CHECK_PLANE ? 1 : Math.min(whole.nz(), DEEPEST);
            int area = voxels / nz;
            int ny = Math.min(whole.ny(), Math.max((int) Math.sqrt(area), area / whole.nx()));
            return new Shape(Math.min(whole.nx(), area / ny), ny, nz);
        }
    }

    /** A crop with a larger share of pixels that do not count would show mostly how they were filled in. */
    private static final double MOST_MISSING = 0.3;

    private static final double FEW_MISSING = 0.005;

    /** More pixels at the highest value are saturated. */
    private static final int MOST_AT_TOP = 8;

    private record Place(Grid frame, Region region, double energy) {}

    /** Takes frames of one size, with NaN for the pixels that do not count. */
    static StackSample of(List<Grid> frames, Voxel voxel, Use use) {
        Shape size = use.size(frames.get(0).shape());
        List<Grid> crops = frames.stream()
                .map(frame -> richest(frame, size))
                .filter(place -> place.energy > 0)
                .sorted(Comparator.comparingDouble(place -> -place.energy))
                .limit(use.voxels / size.count())
                .map(place -> place.frame.crop(place.region.corner(), size))
                .toList();
        boolean intact = crops.stream()
                .allMatch(crop -> crop.countFrom(crop.max()) <= MOST_AT_TOP
                        && crop.countFrom(Float.NEGATIVE_INFINITY) >= (1 - FEW_MISSING) * (double) size.count());
        return new StackSample(crops.stream().map(StackSample::filled).toList(), size, voxel, intact);
    }

    /** The size of the crops' transforms, with room for so many more slices. */
    Shape circle(int moreSlices) {
        return Shape.of(axis -> Sizes.atLeast(size.size(axis) + (axis == 2 ? moreSlices : 0), 0));
    }

    /** A crop without the mean of each slice, and faded toward its sides, which would add power at every frequency. */
    static Grid faded(Grid crop, double[] alongX, double[] alongY, double[] alongZ) {
        Shape shape = crop.shape();
        Grid faded = new Grid(shape);
        for (int z = 0; z < shape.nz(); z++) {
            double sum = 0;
            double weights = 0;
            for (int y = 0; y < shape.ny(); y++) {
                float[] row = crop.row(y, z);
                for (int x = 0; x < row.length; x++) {
                    sum += alongX[x] * alongY[y] * row[x];
                    weights += alongX[x] * alongY[y];
                }
            }
            for (int y = 0; y < shape.ny(); y++) {
                float[] row = crop.row(y, z);
                for (int x = 0; x < row.length; x++) {
                    faded.row(y, z)[x] = (float) ((row[x] - sum / weights) * alongX[x] * alongY[y] * alongZ[z]);
                }
            }
        }
        return faded;
    }

    /** Among crops that overlap by half or more. */
    private static Place richest(Grid frame, Shape size) {
        return corners(frame.shape().ny(), size.ny())
                .flatMap(y -> corners(frame.shape().nx(), size.nx()).map(x -> richest(frame, x, y, size)))
                .max(Comparator.comparingDouble(Place::energy))
                .orElseThrow();
    }

    private static Stream<Integer> corners(int length, int side) {
        int steps = 2 * ((length - 1) / side);
        return IntStream.rangeClosed(0, steps).mapToObj(i -> (int) ((long) i * (length - side) / Math.max(1, steps)));
    }

    /** The slices with the most structure, at one place of the field. */
    private static Place richest(Grid frame, int x, int y, Shape size) {
        Shape slice = new Shape(size.nx(), size.ny(), 1);
        int slices = frame.shape().nz();
        double[] energy = new double[slices + 1];
        long[] counted = new long[slices + 1];
        for (int z = 0; z < slices; z++) {
            Region plane = new Region(x, y, z, slice);
            energy[z + 1] = energy[z] + PatchStatistics.energy(frame, plane);
            counted[z + 1] = counted[z] + counted(frame, plane);
        }
        Place best = new Place(frame, new Region(x, y, 0, size), 0);
        for (int z = 0, end = size.nz(); end <= slices; z++, end++) {
            if (energy[end] - energy[z] > best.energy
                    && counted[end] - counted[z] >= (1 - MOST_MISSING) * (double) size.count()) {
                best = new Place(frame, new Region(x, y, z, size), energy[end] - energy[z]);
            }
        }
        return best;
    }

    private static long counted(Grid frame, Region plane) {
        long count = 0;
        for (int y = 0; y < plane.size().ny(); y++) {
            float[] row = frame.row(plane.y() + y, plane.z());
            for (int x = plane.x(); x < plane.x() + plane.size().nx(); x++) {
                count += Float.isNaN(row[x]) ? 0 : 1;
            }
        }
        return count;
    }

    /** Bridges gaps along z, where a slice is missing, and then along x and y. */
    private static Grid filled(Grid crop) {
        Shape shape = crop.shape();
        for (int axis : new int[] {2, 0, 1}) {
            if (crop.countFrom(Float.NEGATIVE_INFINITY) == shape.count()) {
                break;
            }
            Shape starts = Shape.of(other -> other == axis ? 1 : shape.size(other));
            for (int r = 0; r < starts.rows(); r++) {
                for (int x = 0; x < starts.nx(); x++) {
                    bridge(crop, new int[] {x, r % starts.ny(), r / starts.ny()}, axis);
                }
            }
        }
        return crop;
    }

    /** Linear between the pixels that count, and level beyond the first and the last. */
    private static void bridge(Grid crop, int[] at, int axis) {
        int n = crop.shape().size(axis);
        int last = -1;
        float before = Float.NaN;
        for (int i = 0; i <= n; i++) {
            at[axis] = i;
            float value = i < n ? crop.get(at[0], at[1], at[2]) : before;
            if (Float.isNaN(value)) {
                continue;
            }
            float from = last < 0 ? value : before;
            for (int gap = last + 1; gap < i; gap++) {
                at[axis] = gap;
                crop.set(at[0], at[1], at[2], from + (value - from) * (gap - last) / (i - last));
            }
            last = i;
            before = value;
        }
    }
}
