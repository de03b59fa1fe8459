package org.limpid.restore;

import java.util.EnumMap;
import java.util.Map;
import java.util.Objects;
import net.imglib2.img.Img;
import net.imglib2.type.numeric.real.FloatType;
import org.limpid.internal.grid.Grid;
import org.limpid.internal.grid.Images;
import org.limpid.internal.grid.Shape;
import org.limpid.internal.grid.Workers;
import org.limpid.internal.optics.AberratedPsf;
import org.limpid.restore.internal.Figure;
import org.limpid.restore.internal.Prescription;
import org.limpid.restore.internal.PsfRun;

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
    private final Prescription optics;
    private final Shape size;

    private TheoreticalPsf(Prescription optics, Shape size) {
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
        if (!optics.assumptions().isEmpty()) {
            monitor.note("The PSF assumes " + optics.assumptions() + ".");
        }
        PsfRun run = new PsfRun(optics, 1, monitor);
        Grid psf = size == null ? run.automatic() : run.ofSize(size);
        return Images.toImage(psf);
    }

    /** Whether the model is a microscope's, and not a plain shape. */
    boolean hasPupil() {
        return !optics.isShape();
    }

    /** The PSF as a function of further aberrations, for pixels of the proportions in the settings. */
    AberratedPsf aberrated(Shape shape, Settings settings, Workers workers) {
        if (shape.nz() > 1 && !optics.figures().containsKey(Figure.STEP) && hasPupil()) {
            throw new BadInputException("The PSF is 3D, so the optics need " + Figure.STEP.explained() + ".");
        }
        return new PsfRun(optics, settings.voxel().y() / settings.voxel().x(), done -> {}).aberrated(shape, workers);
    }

    /** Gathers figures. A method throws {@link BadInputException} for a value out of range. */
    public static final class Builder {
        private final Map<Figure, Double> figures = new EnumMap<>(Figure.class);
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
            return set(Figure.NA, value);
        }

        /** The wavelength of the emitted light. */
        public Builder wavelength(double value) {
            return set(Figure.WAVELENGTH, value);
        }

        /** The refractive index of the immersion medium. */
        public Builder immersion(double value) {
            return set(Figure.IMMERSION, value);
        }

        /** The width of a pixel in the specimen. */
        public Builder pixel(double value) {
            return set(Figure.PIXEL, value);
        }

        /** The distance between slices. Without it, the PSF has one slice. */
        public Builder step(double value) {
            return set(Figure.STEP, value);
        }

        /** The wavelength of the laser, for the confocal, spinning-disk and two-photon models. */
        public Builder excitation(double value) {
            return set(Figure.EXCITATION, value);
        }

        /** The pinhole's diameter, in Airy units of the emitted light. */
        public Builder pinhole(double value) {
            return set(Figure.PINHOLE, value);
        }

        /** The distance between the pinholes of a spinning disk, in their diameters. */
        public Builder pinholeSpacing(double value) {
            return set(Figure.PINHOLE_SPACING, value);
        }

        /** The specimen's refractive index. */
        public Builder sampleIndex(double value) {
            return set(Figure.SAMPLE_INDEX, value);
        }

        /** The distance of the point from the coverslip; negative if the slices run towards the coverslip. */
        public Builder depth(double value) {
            return set(Figure.DEPTH, value);
        }

        /** The full width at half maximum of a light sheet. */
        public Builder sheet(double value) {
            return set(Figure.SHEET, value);
        }

        /** A shape's full width at half maximum, which is a disk's diameter and a motion's length. */
        public Builder width(double value) {
            return set(Figure.WIDTH, value);
        }

        /** The full width at half maximum along z of a Gaussian or a Lorentzian. */
        public Builder axialWidth(double value) {
            return set(Figure.AXIAL_WIDTH, value);
        }

        /** The direction of a motion in degrees, anticlockwise from x on a screen whose y points down. */
        public Builder angle(double value) {
            return set(Figure.ANGLE, value);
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
            Prescription optics =
                    new Prescription(model, figures, size == null ? figures.containsKey(Figure.STEP) : size.nz() > 1);
            optics.check();
            return new TheoreticalPsf(optics, size);
        }

        private Builder set(Figure figure, double value) {
            figures.put(figure, figure.checked(value));
            return this;
        }
    }
}
