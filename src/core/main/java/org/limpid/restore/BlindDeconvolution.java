package org.limpid.restore;

import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.OptionalDouble;
import java.util.OptionalInt;
import java.util.TreeMap;
import net.imglib2.RandomAccessibleInterval;
import net.imglib2.type.numeric.RealType;
import org.limpid.internal.blind.BlindRun;
import org.limpid.internal.blind.BlindSettings;
import org.limpid.internal.blind.PupilRun;
import org.limpid.internal.imaging.psf.OpticsSettings;
import org.limpid.internal.plan.Settings;
import org.limpid.internal.run.Inputs;
import org.limpid.internal.run.JointResult;
import org.limpid.internal.run.Ranges;
import org.limpid.internal.term.Models;
import org.limpid.internal.term.PriorModel;
import org.limpid.internal.term.Tikhonov1Prior;

/**
 * Deconvolution with a PSF that is only roughly known. By default it estimates the PSF, tests the estimate against the
 * given one on pixels that were left out of the fit, and restores with the better as {@link Deconvolution} would.
 *
 * <pre>{@code
 * Deconvolution image = Deconvolution.builder().voxelSize(80, 80, 200).build();
 * JointRestoration result = BlindDeconvolution.builder(image).build().restore(stack, roughPsf);
 * }</pre>
 *
 * <p>For a stack whose {@linkplain Builder#optics optics} are known, the estimate is their PSF under fitted
 * aberrations, which {@link JointRestoration#estimates} gives in waves. Otherwise each voxel of the PSF is free.
 *
 * <p>With a {@linkplain Builder#psfWeight weight on the PSF} there is no such test. The result then minimises
 *
 * <pre>|h * x + background - g|^2 / 2 + weight * prior(x) + psfWeight * psfPrior(h)</pre>
 *
 * over an image x and a PSF h that are nowhere negative, with h of sum 1 (Cornelio, Porta and Prato, 2015).
 *
 * <p>An instance is immutable, and may be used by several threads at once.
 */
public final class BlindDeconvolution {

    private final BlindSettings settings;

    /** Empty unless a pupil may be fitted. */
    private final Optional<Pupil> pupil;

    /** What a pupil's fit needs, and whether it was asked for, and so also serves a single plane. */
    private record Pupil(OpticsSettings optics, Settings image, boolean chosen) {}

    private BlindDeconvolution(BlindSettings settings, Optional<Pupil> pupil) {
        this.settings = settings;
        this.pupil = pupil;
    }

    /** Takes the settings for the image: its prior, camera, boundary, mask, voxel size and threads. */
    public static Builder builder(Deconvolution image) {
        return new Builder(Objects.requireNonNull(image, "image").settings());
    }

    /**
     * Restores one channel at one time point, and estimates its PSF. The inputs are not changed.
     *
     * @param image 1D, 2D or 3D, with axes x, y, z; pixels that are NaN or infinite are left out of the fit
     * @param psf the start, with as many axes as the image, of any size and sum, with its centre at {@code size / 2}
     * @throws BadInputException if the image, the PSF, the support or the mask cannot be used
     */
    public JointRestoration restore(
            RandomAccessibleInterval<? extends RealType<?>> image,
            RandomAccessibleInterval<? extends RealType<?>> psf) {
        return restore(image, psf, fraction -> {});
    }

    /** The same, with progress and cancelling. */
    public JointRestoration restore(
            RandomAccessibleInterval<? extends RealType<?>> image,
            RandomAccessibleInterval<? extends RealType<?>> psf,
            Monitor monitor) {
        JointResult found = pupil.filter(
                        fit -> fit.chosen || Inputs.shape(image, "image").nz() > 1)
                .map(fit -> PupilRun.run(fit.image, fit.optics, image, psf, monitor))
                .orElseGet(() -> new BlindRun(settings, image, psf, monitor).run());
        return new JointRestoration(found, image.dimensionsAsLongArray());
    }

    /** Gathers settings. A method throws {@link BadInputException} for a value out of range. */
    public static final class Builder {

        /** The paper's epsilon 1 of 1e-14 is below the resolution of floats. */
        private static final double TOLERANCE = 1e-8;

        /** The paper's epsilon 2. */
        private static final double GRADIENT_TOLERANCE = 1e-6;

        private final Settings image;
        private PsfForm psfModel = PsfForm.AUTO;
        private Optional<OpticsSettings> optics = Optional.empty();
        private BlindSolver solver = BlindSolver.AUTO;
        private Optional<PriorModel> psfPrior = Optional.empty();
        private OptionalDouble psfWeight = OptionalDouble.empty();
        private OptionalDouble psfBeta = OptionalDouble.empty();
        private RandomAccessibleInterval<? extends RealType<?>> support;
        private OptionalInt iterations = OptionalInt.empty();
        private double tolerance = TOLERANCE;
        private double gradientTolerance = GRADIENT_TOLERANCE;

        private Builder(Settings image) {
            this.image = image;
        }

        /** What may change in the PSF; by default AUTO. */
        public Builder psfModel(PsfForm value) {
            psfModel = Objects.requireNonNull(value, "psf-model");
            return this;
        }

        /** The microscope whose aberrations are fitted. Its pixel and step are the image's; the start sets the size. */
        public Builder optics(TheoreticalPsf value) {
            optics = Optional.of(Objects.requireNonNull(value, "optics").optics());
            return this;
        }

        /** For a free PSF; by default AUTO. */
        public Builder solver(BlindSolver value) {
            solver = Objects.requireNonNull(value, "solver");
            return this;
        }

        /** One of AUTO, TIKHONOV0, TIKHONOV1 and HYPERSURFACE, or NONE, which is the same as a weight of 0. */
        public Builder psfPrior(Prior value) {
            Optional<PriorModel> model = Models.of(Objects.requireNonNull(value, "psf-prior"));
            if (!model.stream().allMatch(BlindSettings.PRIORS::contains)) {
                throw new BadInputException(
                        "psf-prior must be auto, none, hypersurface, tikhonov0 or tikhonov1, not " + value + ".");
            }
            psfPrior = model;
            return this;
        }

        /** The weight of the PSF's prior in the objective. Too low a weight lets the PSF collapse to a point. */
        public Builder psfWeight(double value) {
            psfWeight = OptionalDouble.of(Ranges.notNegative("psf-weight", value));
            return this;
        }

        /** The smoothing constant of the hypersurface prior on the PSF, whose sum is 1. */
        public Builder psfBeta(double value) {
            psfBeta = OptionalDouble.of(Ranges.positive("psf-beta", value));
            Ranges.checkMagnitude("psf-beta", value, Ranges.LARGEST);
            return this;
        }

        /**
         * The estimate gets this image's size, and is zero wherever this is. Its centre is at {@code size / 2}, and a
         * single slice serves every slice of a 3D PSF. It is not copied, but read by each run.
         */
        public Builder support(RandomAccessibleInterval<? extends RealType<?>> value) {
            support = Objects.requireNonNull(value, "support");
            return this;
        }

        /** The most iterations of one minimisation over image and PSF. */
        public Builder iterations(int value) {
            iterations = OptionalInt.of(Ranges.count("iterations", value));
            return this;
        }

        /** Stops once an iteration changes the objective by less than this share of it; 0 never does. */
        public Builder tolerance(double value) {
            tolerance = Ranges.notNegative("tolerance", value);
            return this;
        }

        /** Stops once the projected gradient is below this share of the first; 0 never does. */
        public Builder gradientTolerance(double value) {
            gradientTolerance = Ranges.notNegative("gradient-tolerance", value);
            return this;
        }

        /**
         * Fixes the settings.
         *
         * @throws BadInputException if the PSF's weight is given, and the objective cannot hold the image's prior or noise
         */
        public BlindDeconvolution build() {
            Optional<Pupil> pupil = pupil();
            return new BlindDeconvolution(
                    new BlindSettings(
                            image,
                            solver,
                            psfPrior.orElse(Tikhonov1Prior.MODEL),
                            psfWeight,
                            psfBeta,
                            support,
                            iterations,
                            tolerance,
                            gradientTolerance),
                    pupil);
        }

        private Optional<Pupil> pupil() {
            Map<String, Boolean> given = new TreeMap<>(Map.of(
                    "solver",
                    solver != BlindSolver.AUTO,
                    "psf-prior",
                    psfPrior.isPresent(),
                    "psf-weight",
                    psfWeight.isPresent(),
                    "psf-beta",
                    psfBeta.isPresent(),
                    "support",
                    support != null,
                    "gradient-tolerance",
                    gradientTolerance != GRADIENT_TOLERANCE));
            given.values().removeIf(isGiven -> !isGiven);
            boolean chosen = psfModel == PsfForm.PUPIL;
            if (chosen && !given.isEmpty()) {
                throw new BadInputException("psf-model pupil fits a few aberrations, and has no use for "
                        + String.join(" or ", given.keySet()) + ". Leave that out, or choose psf-model free.");
            } else if (chosen && optics.isEmpty()) {
                throw new BadInputException("psf-model pupil needs the microscope's optics.");
            }
            Settings limited = image.withLimits(
                    iterations.isPresent() ? iterations : image.iterations(),
                    tolerance != TOLERANCE ? OptionalDouble.of(tolerance) : image.givenTolerance());
            return optics.filter(known -> chosen || (psfModel == PsfForm.AUTO && given.isEmpty() && !known.isShape()))
                    .map(known -> new Pupil(known, limited, chosen));
        }
    }
}
