package org.limpid.restore;

import java.util.Objects;
import java.util.OptionalDouble;
import java.util.OptionalInt;
import net.imglib2.RandomAccessibleInterval;
import net.imglib2.img.Img;
import net.imglib2.type.numeric.RealType;
import net.imglib2.type.numeric.real.FloatType;
import org.limpid.internal.codec.Lpd;
import org.limpid.internal.codec.UnreadableException;
import org.limpid.internal.diffusion.CompressionRun;
import org.limpid.internal.diffusion.Decompression;
import org.limpid.internal.grid.Workers;
import org.limpid.internal.run.Ranges;
import org.limpid.internal.run.Remarks;
import org.limpid.internal.solver.Driver;

/**
 * Lossy compression that stores a few pixels of each slice, from which diffusion rebuilds the others.
 *
 * <pre>{@code
 * byte[] file = Compression.builder().density(0.05).build().compress(image).bytes();
 * Img<FloatType> back = Compression.decompress(file);
 * }</pre>
 *
 * <p>An instance is immutable, and may be used by several threads at once.
 */
public final class Compression {
    private final CompressionRun.Choices choices;

    private Compression(CompressionRun.Choices choices) {
        this.choices = choices;
    }

    /** Settings at their defaults, which keep 5% of the pixels. */
    public static Builder builder() {
        return new Builder();
    }

    /**
     * Compresses one channel at one time point. The input is not changed.
     *
     * @param image 1D, 2D or 3D, with axes x, y, z
     * @throws BadInputException if the image has NaN or infinite pixels, or is too large for the format
     */
    public CompressedImage compress(RandomAccessibleInterval<? extends RealType<?>> image) {
        return compress(image, fraction -> {});
    }

    /** The same, with progress and cancelling. */
    public CompressedImage compress(RandomAccessibleInterval<? extends RealType<?>> image, Monitor monitor) {
        return new CompressedImage(new CompressionRun(choices, monitor).run(image), image.dimensionsAsLongArray());
    }

    /**
     * Rebuilds the image of an .lpd file. Its axes are x, y, z, channel and time, less any at the end that have the
     * size 1, down to two.
     *
     * @throws BadInputException if the file is truncated, altered, or of a later version
     */
    public static Img<FloatType> decompress(byte[] file) {
        return decompress(file, fraction -> {});
    }

    /** The same, with progress and cancelling. */
    public static Img<FloatType> decompress(byte[] file, Monitor monitor) {
        try (Workers workers = new Workers(Runtime.getRuntime().availableProcessors())) {
            return Decompression.image(Lpd.read(file), workers, new Remarks(monitor), monitor::progress);
        } catch (UnreadableException e) {
            throw new BadInputException("Cannot decompress the file: " + e.getMessage() + ".");
        }
    }

    /** Gathers settings. A method throws {@link BadInputException} for a value out of range. */
    public static final class Builder {
        private static final double DENSITY = 0.05;

        private OptionalDouble weight = OptionalDouble.empty();
        private OptionalDouble density = OptionalDouble.empty();
        private OptionalDouble range = OptionalDouble.empty();
        private MaskSolver solver = MaskSolver.VMILAN;
        private OptionalInt iterations = OptionalInt.empty();
        private double tolerance = Driver.TOLERANCE;
        private int threads = Runtime.getRuntime().availableProcessors();

        private Builder() {}

        /** The share of each slice's pixels to keep. Fewer are kept if they suffice, and never none. */
        public Builder density(double value) {
            density = OptionalDouble.of(
                    Ranges.allowed(value >= 1e-4 && value <= 1, "density", "from 0.0001 to 1 (0.05 is 5%)", value));
            return this;
        }

        /** In place of a density: the cost of the mask, against half the squared error of intensities scaled to [0, 1]. */
        public Builder weight(double value) {
            weight = OptionalDouble.of(
                    Ranges.allowed(value >= 1e-12 && value <= 1e3, "weight", "from 1e-12 to 1000", value));
            return this;
        }

        /**
         * The difference of intensities that counts as 1 for the weight. By default it is 255 for unsigned bytes, and
         * otherwise the image's largest value less its least.
         */
        public Builder range(double value) {
            range = OptionalDouble.of(Ranges.positive("range", value));
            return this;
        }

        /** By default AUTO. */
        public Builder solver(MaskSolver value) {
            solver = Objects.requireNonNull(value, "solver") == MaskSolver.AUTO ? MaskSolver.VMILAN : value;
            return this;
        }

        /** The most iterations for each slice, all of which a density takes. By default 1000, but 300 for a density with VMILAn. */
        public Builder iterations(int value) {
            iterations = OptionalInt.of(Ranges.count("iterations", value));
            return this;
        }

        /** For a weight, as {@link Deconvolution.Builder#tolerance}. */
        public Builder tolerance(double value) {
            tolerance = Ranges.notNegative("tolerance", value);
            return this;
        }

        /** The most threads to use; by default, and at most, all cores. The result does not depend on it. */
        public Builder threads(int value) {
            threads = Ranges.threads(value);
            return this;
        }

        /**
         * Fixes the settings.
         *
         * @throws BadInputException if there is both a weight and a density
         */
        public Compression build() {
            if (weight.isPresent() && density.isPresent()) {
                throw new BadInputException("weight and density both set how many pixels are kept. Give only one.");
            }
            return new Compression(new CompressionRun.Choices(
                    weight,
                    density.orElse(DENSITY),
                    range,
                    solver,
                    iterations.orElse(weight.isPresent() || solver == MaskSolver.IPIANO ? 1000 : 300),
                    tolerance,
                    threads));
        }
    }
}
