package org.limpid.restore;

import java.util.EnumMap;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import net.imglib2.img.Img;
import net.imglib2.type.numeric.real.FloatType;
import org.limpid.internal.deconvolve.Instruments;
import org.limpid.internal.grid.Images;
import org.limpid.internal.grid.Shape;
import org.limpid.internal.imaging.Instrument;
import org.limpid.internal.imaging.psf.OpticalParameter;
import org.limpid.internal.imaging.psf.OpticsSettings;
import org.limpid.internal.imaging.psf.PsfRun;
import org.limpid.internal.run.Remark;

/**
 * A point spread function computed from a microscope's figures. All lengths are in nanometres.
 *
 * <pre>{@code
 * Img<FloatType> psf = TheoreticalPsf.builder()
 *         .na(1.4).immersion(1.518).wavelength(520).pixel(65).step(200).build().compute();
 * }</pre>
 *
 * <p>An instance is immutable, and may be used by several threads at once.
 */
public final class TheoreticalPsf {
    private final OpticsSettings optics;
    private final Shape size;

    private TheoreticalPsf(OpticsSettings optics, Shape size) {
        this.optics = optics;
        this.size = size;
    }

    /** No figure is set at first. {@link Builder#build} names those that the model still needs. */
    public static Builder builder() {
        return new Builder();
    }

    /** The PSF with the axes x, y and z, integrated over each pixel, with sum 1 and its focus at {@code size / 2}. */
    public Img<FloatType> compute() {
        return compute(fraction -> {});
    }

    /** The same, with progress, cancelling, a note of what was assumed and a warning of undersampling. */
    public Img<FloatType> compute(Monitor monitor) {
        assumptions().ifPresent(monitor::note);
        PsfRun run = new PsfRun(optics, 1, monitor);
        return Images.toImage(size == null ? run.automatic() : run.ofSize(size));
    }

    /** With a PSF of the size that the commands take for the image, unless a size was set. */
    Instrument instrument(Instruments instruments) {
        assumptions().ifPresent(note -> instruments.remarks().note(Remark.Kind.PSF, note));
        return instruments.computed(optics, Optional.ofNullable(size));
    }

    private Optional<String> assumptions() {
        return Optional.of(optics.assumptions())
                .filter(words -> !words.isEmpty())
                .map(words -> "The PSF assumes " + words + ".");
    }

    OpticsSettings optics() {
        return optics;
    }

    /** Gathers figures. A method throws {@link BadInputException} for a value out of range. */
    public static final class Builder {
        private final Map<OpticalParameter, Double> figures = new EnumMap<>(OpticalParameter.class);
        private PsfModel model = PsfModel.AUTO;
        private Shape size;

        private Builder() {}

        /** By default AUTO. */
        public Builder model(PsfModel value) {
            model = Objects.requireNonNull(value, "model");
            return this;
        }

        /** The objective's numerical aperture. */
        public Builder na(double value) {
            return set(OpticalParameter.NA, value);
        }

        /** The wavelength of the emitted light. */
        public Builder wavelength(double value) {
            return set(OpticalParameter.WAVELENGTH, value);
        }

        /** The refractive index of the immersion medium. */
        public Builder immersion(double value) {
            return set(OpticalParameter.IMMERSION, value);
        }

        /** The width of a pixel in the specimen. */
        public Builder pixel(double value) {
            return set(OpticalParameter.PIXEL, value);
        }

        /** The distance between slices. Without it, the PSF has one slice. */
        public Builder step(double value) {
            return set(OpticalParameter.STEP, value);
        }

        /** The wavelength of the laser, for the confocal, spinning-disk and two-photon models. */
        public Builder excitation(double value) {
            return set(OpticalParameter.EXCITATION, value);
        }

        /** The pinhole's diameter, in Airy units of the emitted light. */
        public Builder pinhole(double value) {
            return set(OpticalParameter.PINHOLE, value);
        }

        /** The distance between the pinholes of a spinning disk, in their diameters. */
        public Builder pinholeSpacing(double value) {
            return set(OpticalParameter.PINHOLE_SPACING, value);
        }

        /** The specimen's refractive index. */
        public Builder sampleIndex(double value) {
            return set(OpticalParameter.SAMPLE_INDEX, value);
        }

        /** The distance of the point from the coverslip; negative if the slices run towards the coverslip. */
        public Builder depth(double value) {
            return set(OpticalParameter.DEPTH, value);
        }

        /**
         * The depth of a stack's first slice, with the sign of {@link #depth} and in its place. A deconvolution then lets the PSF
         * change along z; {@link TheoreticalPsf#compute} gives that of the first slice.
         */
        public Builder firstDepth(double value) {
            return set(OpticalParameter.FIRST_DEPTH, value);
        }

        /** The aperture that is really filled, as a refinement has found it. The PSF is then not refined again. */
        public Builder effectiveNa(double value) {
            return set(OpticalParameter.EFFECTIVE_NA, value);
        }

        /** Spherical aberration in waves RMS, likewise. */
        public Builder spherical(double value) {
            return set(OpticalParameter.SPHERICAL, value);
        }

        /** The full width at half maximum of a light sheet. */
        public Builder sheet(double value) {
            return set(OpticalParameter.SHEET, value);
        }

        /** The saturation factor s of a STED microscope, whose focus is narrower than the confocal one by sqrt(1 + s). */
        public Builder stedFactor(double value) {
            return set(OpticalParameter.STED_FACTOR, value);
        }

        /** The wavelength of the depleting laser. */
        public Builder stedWavelength(double value) {
            return set(OpticalParameter.STED_WAVELENGTH, value);
        }

        /** The share of the depleting power, from 0 to 1, that narrows the focus along z. */
        public Builder stedAxial(double value) {
            return set(OpticalParameter.STED_AXIAL, value);
        }

        /** A shape's full width at half maximum, which is a disk's diameter and a motion's length. */
        public Builder width(double value) {
            return set(OpticalParameter.WIDTH, value);
        }

        /** The full width at half maximum along z of a Gaussian or a Lorentzian. */
        public Builder axialWidth(double value) {
            return set(OpticalParameter.AXIAL_WIDTH, value);
        }

        /** The direction of a motion in degrees, anticlockwise from x on a screen whose y points down. */
        public Builder angle(double value) {
            return set(OpticalParameter.ANGLE, value);
        }

        /** The size in voxels. Without it, the PSF is as large as its light needs. */
        public Builder size(int x, int y, int z) {
            if (x < 1 || y < 1 || z < 1 || (long) y * z > Integer.MAX_VALUE) {
                throw new BadInputException("A PSF cannot have the size " + x + "x" + y + "x" + z + ".");
            }
            size = new Shape(x, y, z);
            return this;
        }

        /**
         * Figures that the model does not use are ignored.
         *
         * @throws BadInputException if the optics are impossible, or naming all the figures that are missing
         */
        public TheoreticalPsf build() {
            OpticsSettings optics = new OpticsSettings(
                    model, figures, size == null ? figures.containsKey(OpticalParameter.STEP) : size.nz() > 1);
            optics.check();
            return new TheoreticalPsf(optics, size);
        }

        private Builder set(OpticalParameter figure, double value) {
            figures.put(figure, figure.checked(value));
            return this;
        }
    }
}
