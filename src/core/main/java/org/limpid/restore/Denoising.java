package org.limpid.restore;

import java.io.Serializable;
import java.util.List;
import java.util.Objects;
import java.util.OptionalDouble;
import java.util.OptionalInt;
import net.imglib2.Dimensions;
import net.imglib2.RandomAccessibleInterval;
import net.imglib2.type.numeric.RealType;
import org.limpid.internal.denoise.DenoisingRun;
import org.limpid.internal.imaging.Observation;
import org.limpid.internal.imaging.Volume;
import org.limpid.internal.imaging.faults.FaultSurvey;
import org.limpid.internal.imaging.faults.Faults;
import org.limpid.internal.imaging.faults.RepairSettings;
import org.limpid.internal.run.Inputs;
import org.limpid.internal.run.Progress;
import org.limpid.internal.run.Ranges;
import org.limpid.internal.run.Remarks;
import org.limpid.internal.sparse.Dictionary;
import org.limpid.internal.sparse.SparseMethod;
import org.limpid.internal.term.Models;
import org.limpid.internal.term.NoiseModel;
import org.limpid.internal.tile.DenoisedTile;
import org.limpid.restore.internal.Access;

/**
 * Removes noise, by a small trained network or by keeping what is sparse in a frame. Whatever is not set is found in the image.
 *
 * <pre>{@code
 * Img<FloatType> clean = Denoising.builder().build().denoise(image).image();
 * }</pre>
 *
 * <p>An instance is immutable, and may be used by several threads at once. Its serial form is for other processes of
 * the same version, and not for storing.
 */
public final class Denoising implements Serializable {
    private static final long serialVersionUID = 1;

    static {
        Access.grant(Denoising.class, own -> new DenoisedTile(own.choices, own.findings));
    }

    private final DenoisingRun.Choices choices;

    /** Null, unless it has been tuned. */
    private final DenoisingRun.Findings findings;

    private Denoising(DenoisingRun.Choices choices, DenoisingRun.Findings findings) {
        this.choices = choices;
        this.findings = findings;
    }

    /** Settings at their defaults. */
    public static Builder builder() {
        return new Builder();
    }

    /**
     * Denoises one channel at one time point. The input is not changed.
     *
     * @param image 1D, 2D or 3D, with axes x, y, z; pixels that are NaN or infinite are filled in from their neighbours
     * @throws BadInputException if the image cannot be used
     */
    public Restoration denoise(RandomAccessibleInterval<? extends RealType<?>> image) {
        return denoise(image, fraction -> {});
    }

    /** The same, with progress and cancelling. */
    public Restoration denoise(RandomAccessibleInterval<? extends RealType<?>> image, Monitor monitor) {
        return denoise(List.of(image), 0, monitor);
    }

    /**
     * Denoises one time point of a channel, with the help of its {@linkplain Builder#neighbours neighbours}. Only those are read.
     *
     * @param series the time points in their order, all of one size
     * @param frame the one to denoise, counted from 0
     * @throws BadInputException if an image cannot be used, or if neighbours are asked for and there is only one
     */
    public Restoration denoise(
            List<? extends RandomAccessibleInterval<? extends RealType<?>>> series, int frame, Monitor monitor) {
        Ranges.allowed(frame >= 0 && frame < series.size(), "frame", "from 0 to " + (series.size() - 1), frame);
        DenoisedTile recipe = new DenoisedTile(choices, findings);
        recipe.checkSeries(series.size());
        Remarks remarks = new Remarks(monitor);
        Observation own = read(series.get(frame), remarks);
        List<Observation> neighbours = recipe.neighbours(frame, series.size())
                .mapToObj(other -> read(series.get(other), new Remarks(Progress.silent(monitor))))
                .toList();
        for (Observation other : neighbours) {
            if (!other.shape().equals(own.shape())) {
                throw new BadInputException(
                        "The time points differ in size: " + own.shape() + " and " + other.shape() + ".");
            }
        }
        return new Restoration(
                recipe.restore(own, neighbours, remarks), series.get(frame).dimensionsAsLongArray());
    }

    /**
     * Measures the noise and chooses the frame once, so that one choice can serve a time series or the tiles of an image.
     *
     * @param image one that is typical of those to be denoised
     * @throws BadInputException if the image cannot be used
     */
    public Denoising tune(RandomAccessibleInterval<? extends RealType<?>> image, Monitor monitor) {
        Remarks remarks = new Remarks(monitor);
        return new Denoising(
                choices,
                new DenoisingRun(choices, remarks).tune(read(image, remarks).pixels()));
    }

    private Observation read(RandomAccessibleInterval<? extends RealType<?>> image, Remarks remarks) {
        Volume volume = Volume.of(image, null);
        Faults faults = FaultSurvey.of(
                volume, choices.repair(), FaultSurvey.Known.NOTHING, choices.threads(), remarks.monitor());
        return volume.with(faults.told(remarks).correction()).observe(remarks);
    }

    /** About how many bytes of Java's heap it takes to denoise an image of this size, with the image and the result. */
    public long heapBytes(Dimensions image) {
        return DenoisingRun.memory(choices, Inputs.shape(image, "image"));
    }

    /** Gathers settings. A method throws {@link BadInputException} for a value out of range. */
    public static final class Builder {
        /** The result settles long before the objective does. */
        private static final int ITERATIONS = 3;

        private static final int PURE_ITERATIONS = 5;

        private static final int MOST_NEIGHBOURS = 16;

        private Dictionary dictionary = Dictionary.of();
        private Noise noise = Noise.AUTO;
        private OptionalDouble sigma = OptionalDouble.empty();
        private double smoothing = 1;
        private SparseSolver solver = SparseSolver.AUTO;
        private int history = 1;
        private SparsePenalty penalty = SparsePenalty.SMOOTHED;
        private OptionalInt iterations = OptionalInt.empty();
        private boolean pure;
        private int neighbours;
        private RepairSettings repair = RepairSettings.DEFAULT;
        private int threads = Integer.MAX_VALUE;

        private Builder() {}

        private static boolean has(Noise noise, NoiseModel.Trait trait) {
            return Models.of(noise).filter(model -> model.is(trait)).isPresent();
        }

        /** One frame, or the union of several. With none, the image decides. */
        public Builder frame(Frame... union) {
            dictionary = Dictionary.of(union);
            return this;
        }

        /** AUTO, GAUSSIAN, or POISSON, which includes a camera's offset and read noise, as MIXED does. */
        public Builder noise(Noise value) {
            if (has(Objects.requireNonNull(value, "noise"), NoiseModel.Trait.HEAVY_TAILED)) {
                throw new BadInputException("noise must be auto, gaussian, poisson or mixed to denoise, not cauchy.");
            }
            noise = value;
            return this;
        }

        /** The standard deviation of Gaussian noise, in raw units. */
        public Builder noiseSigma(double value) {
            sigma = OptionalDouble.of(Ranges.notNegative("noise-sigma", value));
            return this;
        }

        /** A factor on thresholds and weights: below 1 for more detail, above 1 for less noise. */
        public Builder smoothing(double value) {
            smoothing = Ranges.allowed(value >= 1e-3 && value <= 1e3, "smoothing", "from 0.001 to 1000", value);
            return this;
        }

        /** How many time points to each side help a frame, from 0 to 16; by default 0. They may show the specimen moved. */
        public Builder neighbours(int value) {
            Ranges.allowed(value >= 0 && value <= MOST_NEIGHBOURS, "neighbours", "from 0 to " + MOST_NEIGHBOURS, value);
            neighbours = value;
            return this;
        }

        /**
         * Whether the result is the sparse fit alone, as in the paper of Elad, Matalon and Zibulevsky. By default the fit
         * only adds what a first estimate has missed, which is more accurate.
         */
        public Builder pure(boolean value) {
            pure = value;
            return this;
        }

        /** By default AUTO. */
        public Builder solver(SparseSolver value) {
            solver = Objects.requireNonNull(value, "solver");
            return this;
        }

        /** How many steps a SESOP solver keeps, from 0 to 16; by default 1. */
        public Builder history(int value) {
            history = SparseMethod.checkedHistory(value);
            return this;
        }

        /** By default SMOOTHED. */
        public Builder penalty(SparsePenalty value) {
            penalty = Objects.requireNonNull(value, "penalty");
            return this;
        }

        /** How many iterations to run; by default 3, or 5 for a pure fit. */
        public Builder iterations(int value) {
            iterations = OptionalInt.of(Ranges.count("iterations", value));
            return this;
        }

        /** Whether faults of the acquisition are looked for; by default AUTO. */
        public Builder repair(Repair value) {
            repair = repair.with(value);
            return this;
        }

        /** The sensitivity of each pixel, on any scale: an evenly lit field, less the dark. Like the next two, it is one slice, and is copied. */
        public Builder flat(RandomAccessibleInterval<? extends RealType<?>> value) {
            repair = repair.withFlat(value);
            return this;
        }

        /** The mean of many frames without light, in raw units. */
        public Builder dark(RandomAccessibleInterval<? extends RealType<?>> value) {
            repair = repair.withDark(value);
            return this;
        }

        /** The variance of many frames without light, in raw units squared. */
        public Builder darkVariance(RandomAccessibleInterval<? extends RealType<?>> value) {
            repair = repair.withDarkVariance(value);
            return this;
        }

        /** The most threads to use; by default, and at most, all cores. The result does not depend on it. */
        public Builder threads(int value) {
            threads = Ranges.count("threads", value);
            return this;
        }

        /**
         * Fixes the settings.
         *
         * @throws BadInputException if the solver does not fit the penalty or the history, or the noise its deviation, or if
         *     the sparse fit is asked for with the network alone
         */
        public Denoising build() {
            if (sigma.isPresent() && has(noise, NoiseModel.Trait.PHOTONS)) {
                throw new BadInputException("noise-sigma is that of Gaussian noise, so it cannot go with noise " + noise
                        + ". Leave one of them at auto.");
            }
            boolean sparse = pure
                    || solver != SparseSolver.AUTO
                    || history != 1
                    || penalty != SparsePenalty.SMOOTHED
                    || iterations.isPresent();
            if (neighbours > 0 && (sparse || !dictionary.fixed().frames().isEmpty())) {
                throw new BadInputException("neighbours works with frame learned alone, which has no sparse fit. "
                        + "Leave frame, pure, penalty, solver, history and iterations as they are.");
            }
            if (sparse && dictionary.equals(Dictionary.of(Frame.LEARNED))) {
                throw new BadInputException(
                        "frame learned has no sparse fit for pure, penalty, solver, history or iterations to set. "
                                + "Leave them as they are, or choose a union such as learned+dct.");
            }
            return new Denoising(
                    new DenoisingRun.Choices(
                            dictionary,
                            noise,
                            sigma.orElse(Double.NaN),
                            smoothing,
                            pure,
                            new SparseMethod(solver, history, penalty),
                            iterations.orElse(pure ? PURE_ITERATIONS : ITERATIONS),
                            sparse,
                            neighbours,
                            threads,
                            repair),
                    null);
        }
    }
}
