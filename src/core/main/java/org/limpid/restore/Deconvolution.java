package org.limpid.restore;

import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.OptionalDouble;
import java.util.OptionalInt;
import java.util.function.Function;
import net.imglib2.Dimensions;
import net.imglib2.RandomAccessibleInterval;
import net.imglib2.type.numeric.RealType;
import org.limpid.internal.deconvolve.DeconvolutionRun;
import org.limpid.internal.deconvolve.Instruments;
import org.limpid.internal.deconvolve.SolveCost;
import org.limpid.internal.grid.Voxel;
import org.limpid.internal.imaging.Instrument;
import org.limpid.internal.imaging.Volume;
import org.limpid.internal.imaging.layout.Skew;
import org.limpid.internal.operator.Kernels;
import org.limpid.internal.plan.Settings;
import org.limpid.internal.run.Inputs;
import org.limpid.internal.run.Ranges;
import org.limpid.internal.run.Remarks;
import org.limpid.internal.term.Models;
import org.limpid.restore.internal.Access;
import org.limpid.restore.internal.CustomModels;

/**
 * Deconvolution with a known point spread function (PSF) H. With g = (raw - offset) / gain and u = H x + background, it
 * minimises data(u, g) + weight * prior(x) over x that is nowhere negative, and returns gain * x + baseline.
 *
 * <pre>{@code
 * Restoration result = Deconvolution.builder().voxelSize(80, 80, 200).build().restore(stack, psf);
 * }</pre>
 *
 * <p>An instance is immutable, and may be used by several threads at once.
 */
public final class Deconvolution {
    static {
        Access.grant(Deconvolution.class, Deconvolution::settings);
        Access.grant(Builder.class, builder -> builder.given);
    }

    private final Settings settings;

    private Deconvolution(Settings settings) {
        this.settings = settings;
    }

    /** Settings at their defaults. A number that is not set is chosen from the image. */
    public static Builder builder() {
        return new Builder(new Settings.Builder().build());
    }

    /**
     * Restores one channel at one time point. The inputs are not changed.
     *
     * @param image 1D, 2D or 3D, with axes x, y, z; pixels that are NaN or infinite are left out of the fit
     * @param psf of any size and sum, with its centre at {@code size / 2}; a 2D PSF restores a stack slice by slice
     * @throws BadInputException if the image, the PSF or the mask cannot be used
     */
    public Restoration restore(
            RandomAccessibleInterval<? extends RealType<?>> image,
            RandomAccessibleInterval<? extends RealType<?>> psf) {
        return restore(image, psf, fraction -> {});
    }

    /** The same, with progress and cancelling. */
    public Restoration restore(
            RandomAccessibleInterval<? extends RealType<?>> image,
            RandomAccessibleInterval<? extends RealType<?>> psf,
            Monitor monitor) {
        return Restoration.like(image, DeconvolutionRun.run(settings, image, psf, new Remarks(monitor)));
    }

    /** The same with PSFs that were measured at several depths, by the slice at which each holds, counted from 0. Between those they are blended. */
    public Restoration restore(
            RandomAccessibleInterval<? extends RealType<?>> image,
            Map<Double, ? extends RandomAccessibleInterval<? extends RealType<?>>> psfs,
            Monitor monitor) {
        return restore(settings, image, instruments -> instruments.given(psfs), new Remarks(monitor));
    }

    /**
     * Restores with the PSF of a microscope, which is first {@linkplain Builder#refine refined} on the image. The optics
     * also give the voxel size, unless the builder has one.
     *
     * @throws BadInputException if the image or the mask cannot be used
     */
    public Restoration restore(
            RandomAccessibleInterval<? extends RealType<?>> image, TheoreticalPsf optics, Monitor monitor) {
        return restore(measuredBy(optics), image, optics::instrument, new Remarks(monitor));
    }

    private static Restoration restore(
            Settings settings,
            RandomAccessibleInterval<? extends RealType<?>> image,
            Function<Instruments, Instrument> psf,
            Remarks remarks) {
        Volume volume = Volume.of(image, settings.mask());
        Instrument instrument = psf.apply(new Instruments(settings, volume.shape(), remarks));
        return Restoration.like(image, DeconvolutionRun.run(settings, volume, instrument, remarks));
    }

    /**
     * Chooses every automatic setting without restoring, so that one choice can serve a whole time series, or a part of
     * an image.
     *
     * @param frames the time points of one channel, all of one size; a few slices of each are read, and up to three that have signal are tuned on
     * @throws BadInputException if the frames, the PSF or the mask cannot be used
     */
    public Tuning tune(
            List<? extends RandomAccessibleInterval<? extends RealType<?>>> frames,
            RandomAccessibleInterval<? extends RealType<?>> psf,
            Monitor monitor) {
        return Tuning.of(
                settings, frames, instruments -> instruments.given(Kernels.of(Inputs.read(psf, "PSF"))), monitor);
    }

    /** The same with the PSF of a microscope. {@link Tuning#psf()} is the refined one, for all frames. */
    public Tuning tune(
            List<? extends RandomAccessibleInterval<? extends RealType<?>>> frames,
            TheoreticalPsf optics,
            Monitor monitor) {
        return Tuning.of(measuredBy(optics), frames, optics::instrument, monitor);
    }

    private Settings measuredBy(TheoreticalPsf optics) {
        Voxel voxel = optics.optics().run(Voxel.CUBE).voxel();
        return settings.voxel().equals(Voxel.CUBE) && voxel.z() > 0
                ? settings.with(copy -> copy.voxel = Ranges.voxel(voxel.x(), voxel.y(), voxel.z()))
                : settings;
    }

    /**
     * About how many bytes of Java's heap it takes to restore an image of this size, with the image and the result. A large PSF
     * whose haze is smooth takes less.
     */
    public long heapBytes(Dimensions image, Dimensions psf) {
        return SolveCost.atMost(settings, Inputs.shape(psf, "PSF")).bytes(Inputs.shape(image, "image"));
    }

    Settings settings() {
        return settings;
    }

    /** Gathers settings. A method throws {@link BadInputException} for a value out of range. */
    public static final class Builder {
        private final Settings.Builder given;

        Builder(Settings start) {
            given = start.toBuilder();
        }

        /** The data term; by default AUTO. */
        public Builder noise(Noise value) {
            given.noise = Models.of(Objects.requireNonNull(value, "noise"));
            return this;
        }

        /** By default AUTO. */
        public Builder prior(Prior value) {
            given.prior = Models.of(Objects.requireNonNull(value, "prior"));
            return this;
        }

        /** A data term of your own, in place of a {@link Noise}. The gain is then 1 and the offset 0, unless they are given. */
        public Builder customDataTerm(CustomDataTerm value) {
            given.noise = Optional.of(CustomModels.of(Objects.requireNonNull(value, "data term")));
            return this;
        }

        /** A prior of your own, in place of a {@link Prior}. */
        public Builder customPrior(CustomPrior value) {
            given.prior = Optional.of(CustomModels.of(Objects.requireNonNull(value, "prior")));
            return this;
        }

        /** By default AUTO. */
        public Builder solver(Solver value) {
            given.solver = Objects.requireNonNull(value, "solver");
            return this;
        }

        /** For the solvers that have a choice of it; by default AUTO. */
        public Builder metric(Metric value) {
            given.metric = Objects.requireNonNull(value, "metric");
            return this;
        }

        /** For the solvers that have a choice of it; by default AUTO. */
        public Builder stepLength(StepLength value) {
            given.stepLength = Objects.requireNonNull(value, "steplength");
            return this;
        }

        /** By default UNKNOWN. */
        public Builder boundary(Boundary value) {
            given.boundary = Objects.requireNonNull(value, "boundary");
            return this;
        }

        /** The weight of the prior in the objective. */
        public Builder weight(double value) {
            given.weight = OptionalDouble.of(Ranges.notNegative("weight", value));
            return this;
        }

        /** A factor on the automatic weight: below 1 for more detail, above 1 for less noise. */
        public Builder smoothing(double value) {
            given.smoothing = Ranges.positive("smoothing", value);
            return this;
        }

        /** The smoothing constant of the hypersurface, curvature, adaptive and wavelet priors, in counts. */
        public Builder beta(double value) {
            given.beta = OptionalDouble.of(Ranges.positive("beta", value));
            return this;
        }

        /** The half width of Cauchy noise, in counts. */
        public Builder cauchyScale(double value) {
            given.cauchyScale = OptionalDouble.of(Ranges.positive("cauchy-scale", value));
            return this;
        }

        /** The raw units for each count. */
        public Builder gain(double value) {
            given.gain = OptionalDouble.of(Ranges.positive("gain", value));
            return this;
        }

        /** The raw value of a pixel that saw no light. It is removed from the result. */
        public Builder offset(double value) {
            given.offset = OptionalDouble.of(Ranges.finite("offset", value));
            return this;
        }

        /** The standard deviation of the camera's own noise, in raw units. */
        public Builder readNoise(double value) {
            given.readNoise = OptionalDouble.of(Ranges.notNegative("read-noise", value));
            return this;
        }

        /** Light that did not come from the specimen, in counts. It is removed from the result. */
        public Builder background(double value) {
            given.background = OptionalDouble.of(Ranges.notNegative("background", value));
            return this;
        }

        /** A raw value to add to the result. By default, as much of the offset and the background as was estimated. */
        public Builder baseline(double value) {
            given.baseline = OptionalDouble.of(Ranges.finite("baseline", value));
            return this;
        }

        /** Pixels at or above this raw value are left out of the fit. Positive infinity keeps them all. */
        public Builder saturation(double value) {
            given.saturation = OptionalDouble.of(
                    Ranges.allowed(value > Double.NEGATIVE_INFINITY, "saturation", "a number", value));
            return this;
        }

        /** The most iterations to run. With Cauchy noise, up to 120 more may first be spent on finding a start. */
        public Builder iterations(int value) {
            given.iterations = OptionalInt.of(Ranges.count("iterations", value));
            return this;
        }

        /** Stops once the last quarter of the iterations gained at most this share of the objective's whole decrease; 0 never does. */
        public Builder tolerance(double value) {
            given.givenTolerance = OptionalDouble.of(Ranges.notNegative("tolerance", value));
            return this;
        }

        /** Whether to move the PSF's peak to its centre. */
        public Builder recenter(boolean value) {
            given.recenter = value;
            return this;
        }

        /** Whether the PSF of a {@link TheoreticalPsf} is fitted to a stack; by default AUTO. */
        public Builder refine(Refinement value) {
            given.refinement = Objects.requireNonNull(value, "refine");
            return this;
        }

        /** The sides of a voxel, in any one unit. Priors use their ratios; by default a voxel is a cube. */
        public Builder voxelSize(double x, double y, double z) {
            given.voxel = Ranges.voxel(x, y, z);
            return this;
        }

        /** That of the specimen about a lone widefield plane, whose haze is then removed. It is in the unit of the voxel size, or in the optics' nanometres, and needs a 3D PSF. */
        public Builder thickness(double value) {
            given.layout = given.layout.withThickness(value);
            return this;
        }

        /**
         * For a light sheet whose stage moves by the voxel's depth from slice to slice, at an angle to the focal plane. A PSF may be skewed
         * like the stack, or upright, with slices that lie that depth times the angle's sine apart.
         *
         * @param degrees positive if, in the specimen, later slices lie further along the axis
         * @param axis 0 for x, or 1 for y
         */
        public Builder skew(double degrees, int axis) {
            given.layout = given.layout.withSkew(Skew.checked(degrees, axis));
            return this;
        }

        /** Whether the result of a skewed stack is set upright. */
        public Builder deskew(boolean value) {
            given.layout = given.layout.withDeskew(value);
            return this;
        }

        /** How many samples of the result make a voxel, from 1 to 8 along each axis. A given PSF is still for the image's voxel. */
        public Builder upsample(int x, int y, int z) {
            given.layout = given.layout.withUpsample(x, y, z);
            return this;
        }

        /** The image's chromatic shift, which the result is without. It is in the unit of the {@link #thickness}. */
        public Builder shift(double x, double y, double z) {
            given.layout = given.layout.withShift(x, y, z);
            return this;
        }

        /**
         * Pixels that are zero in the mask are left out of the fit. It has the size of the image, or of one slice. It is not
         * copied, but read by each run.
         */
        public Builder mask(RandomAccessibleInterval<? extends RealType<?>> value) {
            given.mask = Objects.requireNonNull(value, "mask");
            return this;
        }

        /** Whether faults of the acquisition are looked for; by default AUTO. */
        public Builder repair(Repair value) {
            given.repair = given.repair.with(value);
            return this;
        }

        /** The sensitivity of each pixel, on any scale: an evenly lit field, less the dark. Like the next two, it is one slice, and is copied. */
        public Builder flat(RandomAccessibleInterval<? extends RealType<?>> value) {
            given.repair = given.repair.withFlat(value);
            return this;
        }

        /** The mean of many frames without light, in raw units. */
        public Builder dark(RandomAccessibleInterval<? extends RealType<?>> value) {
            given.repair = given.repair.withDark(value);
            return this;
        }

        /** The variance of many frames without light, in raw units squared. */
        public Builder darkVariance(RandomAccessibleInterval<? extends RealType<?>> value) {
            given.repair = given.repair.withDarkVariance(value);
            return this;
        }

        /** The most threads to use; by default, and at most, all cores. The result does not depend on it. */
        public Builder threads(int value) {
            given.threads = Ranges.threads(value);
            return this;
        }

        /**
         * Fixes the settings.
         *
         * @throws BadInputException if the solver does not fit the model, the metric or the step length
         */
        public Deconvolution build() {
            return new Deconvolution(given.build());
        }
    }
}
