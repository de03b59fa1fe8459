package org.limpid.restore;

import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.OptionalDouble;
import net.imglib2.RandomAccessibleInterval;
import net.imglib2.type.numeric.RealType;
import org.limpid.internal.imaging.psf.Psfs;
import org.limpid.internal.plan.Settings;
import org.limpid.internal.run.Inputs;
import org.limpid.internal.run.JointResult;
import org.limpid.internal.run.Ranges;
import org.limpid.internal.semiblind.SemiBlindRun;
import org.limpid.internal.semiblind.SemiBlindSettings;
import org.limpid.internal.semiblind.SpaRun;
import org.limpid.internal.semiblind.Structures;

/**
 * Deconvolution with a PSF A that is known up to errors of a given structure: the true one is A + sum(y[i] A[i]).
 *
 * <pre>{@code
 * JointRestoration result = SemiBlindDeconvolution.builder(Deconvolution.builder().build()).build().restore(image, psf);
 * }</pre>
 *
 * <p>By default y is estimated in ways that do not favour a point PSF, the estimate is taken only if it predicts
 * held-out pixels better than A, and the {@link Deconvolution} restores the image with the winner.
 *
 * <p>With a weight in the Deconvolution, with a constraint, or on request, the method SPA of Beck, Sabach and Teboulle
 * minimises their objective instead. For g = (raw - offset) / gain, and x of either sign, that is
 *
 * <pre>
 * weight prior(x) + |(A + sum(y[i] A[i])) x + background - g|^2 / (noiseSigma / gain)^2 + |y|^2 / psfSigma^2
 * </pre>
 *
 * <p>An instance is immutable, and may be used by several threads at once.
 */
public final class SemiBlindDeconvolution {
    private final SemiBlindSettings settings;

    private SemiBlindDeconvolution(SemiBlindSettings settings) {
        this.settings = settings;
    }

    /**
     * Settings at their defaults.
     *
     * @param image the settings for the image's side. Its iterations and tolerance limit the solve that makes the result
     */
    public static Builder builder(Deconvolution image) {
        return new Builder(Objects.requireNonNull(image, "image").settings());
    }

    /**
     * Restores one channel at one time point. The inputs are not changed.
     *
     * @param image 1D, 2D or 3D, with axes x, y, z; pixels that are NaN or infinite are left out of the fit
     * @param psf of any size and sum, with its centre at {@code size / 2}; 3D if the image is, and not otherwise
     * @throws BadInputException if the image, the PSF, the structure or the mask cannot be used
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
        Psfs.requireRankOf(Inputs.shape(image, "image"), Inputs.shape(psf, "PSF"));
        JointResult found = settings.usesSpa()
                ? new SpaRun(settings, image, psf, monitor).run()
                : new SemiBlindRun(settings, image, psf, monitor).run();
        return new JointRestoration(found, image.dimensionsAsLongArray());
    }

    /** Gathers settings. A method throws {@link BadInputException} for a value out of range. */
    public static final class Builder {
        private final Settings image;
        private Structures.Source structure = Structures.CLASSES;
        private OptionalDouble noiseSigma = OptionalDouble.empty();
        private OptionalDouble psfSigma = OptionalDouble.empty();
        private Optional<SemiBlindSettings.Bound> bound = Optional.empty();
        private Optional<Boolean> backtracking = Optional.empty();
        private boolean spa;

        private Builder(Settings image) {
            this.image = image;
        }

        /**
         * The A[i] are these images, each of the PSF's size and in its units. By default they are the PSF's symmetry
         * classes, and y holds their relative errors.
         */
        public Builder structure(List<? extends RandomAccessibleInterval<? extends RealType<?>>> modes) {
            structure = Structures.given(Objects.requireNonNull(modes, "modes"));
            return this;
        }

        /** The A[i] are the derivatives of this microscope's PSF with respect to its aberrations, and y is in waves. */
        public Builder structure(TheoreticalPsf optics) {
            structure =
                    Structures.optical(Objects.requireNonNull(optics, "optics").optics());
            return this;
        }

        /** The standard deviation of the noise in SPA's objective, in raw units. By default it is measured. */
        public Builder noiseSigma(double value) {
            noiseSigma = OptionalDouble.of(sigma("noise-sigma", value));
            return this;
        }

        /** The standard deviation of each y[i]. By default it is estimated, and in SPA's objective it is 0.001. */
        public Builder psfSigma(double value) {
            psfSigma = OptionalDouble.of(sigma("psf-sigma", value));
            return this;
        }

        /** Has SPA keep a norm of x, in counts, at or below a bound, in place of a prior. */
        public Builder constraint(Constraint norm, double atMost) {
            bound = Optional.of(new SemiBlindSettings.Bound(
                    Objects.requireNonNull(norm, "constraint"), Ranges.positive("bound", atMost)));
            return this;
        }

        /** Whether SPA restores the image even if the weight is automatic and there is no constraint. */
        public Builder spa(boolean value) {
            spa = value;
            return this;
        }

        /** Whether SPA finds the length of its steps by backtracking. By default it takes it from the blur's norm. */
        public Builder backtracking(boolean value) {
            backtracking = Optional.of(value);
            return this;
        }

        /**
         * Fixes the settings.
         *
         * @throws BadInputException if SPA is to run with a prior that it lacks
         */
        public SemiBlindDeconvolution build() {
            return new SemiBlindDeconvolution(
                    new SemiBlindSettings(image, structure, noiseSigma, psfSigma, bound, backtracking, spa));
        }

        /** The square of the ratio of two of them must fit a double. */
        private static double sigma(String name, double value) {
            return Ranges.allowed(
                    Ranges.positive(name, value) >= 1e-30 && value <= 1e30, name, "between 1e-30 and 1e30", value);
        }
    }
}
