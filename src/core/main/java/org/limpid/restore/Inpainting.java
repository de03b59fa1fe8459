package org.limpid.restore;

import java.util.List;
import java.util.Map;
import java.util.Objects;
import net.imglib2.RandomAccessibleInterval;
import net.imglib2.type.numeric.RealType;
import org.limpid.internal.grid.Grid;
import org.limpid.internal.grid.Workers;
import org.limpid.internal.imaging.Volume;
import org.limpid.internal.operator.Differences;
import org.limpid.internal.operator.Harmonic;
import org.limpid.internal.run.Ranges;
import org.limpid.internal.run.Remark;
import org.limpid.internal.run.Remarks;
import org.limpid.internal.run.Result;
import org.limpid.internal.run.Words;

/**
 * Fills the NaN and infinite pixels of an image by diffusion from those around them. All others keep their values.
 *
 * <pre>{@code
 * Img<FloatType> whole = Inpainting.builder().mask(goodPixels).build().inpaint(image).image();
 * }</pre>
 *
 * <p>An instance is immutable, and may be used by several threads at once.
 */
public final class Inpainting {
    /** Null if there is none. */
    private final RandomAccessibleInterval<? extends RealType<?>> mask;

    private final double[] voxel;
    private final int threads;

    private Inpainting(Builder settings) {
        mask = settings.mask;
        voxel = settings.voxel;
        threads = settings.threads;
    }

    /** Settings at their defaults. */
    public static Builder builder() {
        return new Builder();
    }

    /**
     * Fills one channel at one time point. The input is not changed. The result has no settings and no iterations.
     *
     * @param image 1D, 2D or 3D, with axes x, y, z
     * @throws BadInputException if no pixel is left to fill from, or the mask does not fit
     */
    public Restoration inpaint(RandomAccessibleInterval<? extends RealType<?>> image) {
        return inpaint(image, fraction -> {});
    }

    /** The same, with progress and cancelling. */
    public Restoration inpaint(RandomAccessibleInterval<? extends RealType<?>> image, Monitor monitor) {
        Remarks remarks = new Remarks(monitor);
        Grid pixels = Volume.of(image, mask).observe(Remarks.unheard()).pixels();
        long gaps = pixels.shape().count() - pixels.countFrom(Float.NEGATIVE_INFINITY);
        if (gaps > 0) {
            remarks.note(Remark.Kind.OTHER, Words.pixels(gaps, pixels.shape()) + " filled in.");
        }
        int[] cycles = {0};
        try (Workers workers = new Workers(threads)) {
            // Most solves take about ten cycles.
            new Harmonic(pixels.shape(), voxel, workers, () -> remarks.advance(1 - Math.exp(-cycles[0]++ / 8.0)))
                    .fill(pixels);
        }
        return new Restoration(
                new Result(pixels, Map.of(), List.of(0.0), true, remarks), image.dimensionsAsLongArray());
    }

    /** Gathers settings. A method throws {@link BadInputException} for a value out of range. */
    public static final class Builder {
        private RandomAccessibleInterval<? extends RealType<?>> mask;
        private double[] voxel = Differences.cube();
        private int threads = Runtime.getRuntime().availableProcessors();

        private Builder() {}

        /**
         * Pixels that are zero in the mask are filled too. It has the size of the image, or of one slice. It is not copied,
         * but read by each run.
         */
        public Builder mask(RandomAccessibleInterval<? extends RealType<?>> value) {
            mask = Objects.requireNonNull(value, "mask");
            return this;
        }

        /** The most threads to use; by default, and at most, all cores. The result does not depend on it. */
        public Builder threads(int value) {
            threads = Ranges.threads(value);
            return this;
        }

        /** The sides of a voxel, in any one unit, so that nearer neighbours count more; by default a cube. */
        public Builder voxelSize(double x, double y, double z) {
            voxel = Ranges.voxel(x, y, z).sides();
            double aspect = Math.max(x, Math.max(y, z)) / Math.min(x, Math.min(y, z));
            Ranges.allowed(aspect <= 1e4, "the longest side of a voxel over its shortest", "at most 10000", aspect);
            return this;
        }

        /** Fixes the settings. */
        public Inpainting build() {
            return new Inpainting(this);
        }
    }
}
