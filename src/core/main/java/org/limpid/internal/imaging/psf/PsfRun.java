package org.limpid.internal.imaging.psf;

import static org.limpid.internal.imaging.psf.OpticalParameter.ANGLE;
import static org.limpid.internal.imaging.psf.OpticalParameter.AXIAL_WIDTH;
import static org.limpid.internal.imaging.psf.OpticalParameter.DEPTH;
import static org.limpid.internal.imaging.psf.OpticalParameter.EXCITATION;
import static org.limpid.internal.imaging.psf.OpticalParameter.PINHOLE;
import static org.limpid.internal.imaging.psf.OpticalParameter.PINHOLE_SPACING;
import static org.limpid.internal.imaging.psf.OpticalParameter.PIXEL;
import static org.limpid.internal.imaging.psf.OpticalParameter.SHEET;
import static org.limpid.internal.imaging.psf.OpticalParameter.STEP;
import static org.limpid.internal.imaging.psf.OpticalParameter.WAVELENGTH;
import static org.limpid.internal.imaging.psf.OpticalParameter.WIDTH;
import static org.limpid.internal.imaging.psf.OpticalParameter.text;

import java.util.ArrayList;
import java.util.List;
import org.limpid.internal.grid.Grid;
import org.limpid.internal.grid.Shape;
import org.limpid.internal.grid.Voxel;
import org.limpid.internal.grid.Workers;
import org.limpid.internal.run.Progress;
import org.limpid.restore.BadInputException;
import org.limpid.restore.Monitor;
import org.limpid.restore.PsfModel;

/** Computes the PSF of a prescription, with sum 1. */
public final class PsfRun {
    /** The share of the light that an automatic size may leave out on each axis, where the light dies away. */
    private static final double NEGLIGIBLE = 0.01;

    /** The most axial reaches of a widefield PSF for an image. */
    private static final double DEEPEST = 4;

    /** In pixels. Haze within this radius costs little, so coarse pixels get more of each cone. */
    private static final int CHEAP_RADIUS = 72;

    private static final double MOST_VOXELS = 1 << 28;

    /** The most planes times the square of the reach in periods: about a minute's work. */
    private static final double MOST_WORK = 1e8;

    private final OpticsSettings optics;
    private final Voxel voxel;
    private final PsfSource source;
    private final Monitor monitor;

    /** The aspect is a pixel's height over its width. */
    public PsfRun(OpticsSettings optics, double aspect, Monitor monitor) {
        this(optics, new Voxel(optics.get(PIXEL), aspect * optics.get(PIXEL), optics.get(STEP)), monitor);
    }

    private PsfRun(OpticsSettings optics, Voxel voxel, Monitor monitor) {
        optics.check();
        this.optics = optics;
        this.monitor = monitor;
        this.voxel = voxel;
        source = optics.isShape()
                ? new ShapePsf(
                        ShapePsf.Form.valueOf(optics.model().name()),
                        optics.get(WIDTH),
                        optics.get(AXIAL_WIDTH),
                        optics.get(ANGLE))
                : diffraction();
    }

    /** In nanometres. */
    public Voxel voxel() {
        return voxel;
    }

    public OpticsSettings optics() {
        return optics;
    }

    public Monitor monitor() {
        return monitor;
    }

    /** For another voxel than that of the optics. */
    public PsfRun on(Voxel other) {
        return new PsfRun(optics, other, monitor);
    }

    /** For another pupil. */
    public PsfRun with(PupilFigures pupil) {
        return new PsfRun(optics.with(pupil), voxel, monitor);
    }

    /** The position of the lens at which the point is brightest, in nanometres from the coverslip. */
    public double focus() {
        return diffraction().middle(done -> {});
    }

    /** Rescales one of this run's PSFs in place, so that it compares with those for other depths. */
    public Grid onCommonScale(Grid psf) {
        Shape shape = psf.shape();
        psf.rescale(diffraction().centralPixel(voxel) / psf.get(shape.nx() / 2, shape.ny() / 2, shape.nz() / 2), 0);
        return psf;
    }

    private DiffractionPsf diffraction() {
        return new DiffractionPsf(microscope(), optics.pupil().depth() >= 0);
    }

    /** For widefield optics. Polarisation is left out, as it moves neither the edges nor the phase. */
    public WidefieldOtf otf() {
        DiffractionPsf diffraction = diffraction();
        return new WidefieldOtf(
                new Pupil(optics.lens(), optics.get(WAVELENGTH), false),
                diffraction.middle(done -> {}),
                diffraction.inward());
    }

    public Grid ofSize(Shape size) {
        Grid psf = sample(size);
        psf.rescale(1 / psf.sum(), 0);
        return psf;
    }

    /**
     * The PSF as a function of further aberrations.
     *
     * @throws BadInputException if the model is a plain shape
     */
    public AberratedPsf aberrated(Shape size, Workers workers) {
        if (!(source instanceof DiffractionPsf diffraction)) {
            throw new BadInputException(
                    "A " + optics.model() + " PSF is a plain shape, and has no pupil to hold aberrations. "
                            + "Choose the model of your microscope.");
        }
        requireAffordable(size);
        return new AberratedPsf(diffraction, size, voxel, workers);
    }

    /** Of odd sizes that hold the light which matters. */
    public Grid automatic() {
        return trimmed(within(new Shape(Integer.MAX_VALUE / 2, 1 << 15, 1 << 15), 1, 1, 0));
    }

    /**
     * Reaching no further than from one edge of an image to the other. It is also deeper and narrower: for the same
     * work, distant planes do more for a restoration than the faint rims of their cones. A widefield PSF loses no light with
     * distance, so it reaches through the stack, or until most of its cone has left it at the sides. A restoration would answer
     * an abrupt end with sheets.
     */
    public Grid forImage(Shape image) {
        return trimmed(sizeFor(image));
    }

    /** The size of that PSF before any faint rim is cut off. */
    public Shape sizeFor(Shape image) {
        if (optics.isShape()) {
            return within(image, 1, 1 / 3.0, 0);
        }
        if (!optics.isWidefield()) {
            return within(image, 1.5, 0.5, 0);
        }
        return within(image, DEEPEST, 0.5, CHEAP_RADIUS);
    }

    /** Takes the depth of the PSF and that of the planes which keep all their light, in axial reaches, and a radius in pixels. */
    private Shape within(Shape image, double stretch, double whole, int leastRadius) {
        int slices = voxel.z() > 0 ? half(stretch * source.axialReach(), 2, image) : 0;
        double defocus = Math.min(slices * voxel.z(), whole * source.axialReach() + voxel.z());
        return Shape.of(axis -> {
            if (axis == 2) {
                return 2 * slices + 1;
            }
            double least = slices > 0 ? leastRadius * voxel.side(axis) : 0;
            return 2 * half(Math.max(least, source.lateralReach(axis, defocus)), axis, image) + 1;
        });
    }

    private Grid trimmed(Shape size) {
        Grid psf = sample(size);
        psf = switch (optics.model()) {
            case CONFOCAL, SPINNING_DISK, TWO_PHOTON, LIGHT_SHEET, STED, ISM -> PsfCropping.trimmed(psf, NEGLIGIBLE);
            case DISK, MOTION -> PsfCropping.trimmed(psf, 0);
            default -> psf;
        };
        psf.rescale(1 / psf.sum(), 0);
        return psf;
    }

    private int half(double reach, int axis, Shape image) {
        return (int) Math.min(image.size(axis) - 1, Math.ceil(reach / voxel.side(axis) - 1e-9));
    }

    private Grid sample(Shape size) {
        requireAffordable(size);
        if (!optics.isShape()) {
            warnOfDoubts(size.nz() > 1);
        }
        return source.sample(size, voxel, share -> Progress.advance(monitor, share));
    }

    private void requireAffordable(Shape size) {
        double span = Math.hypot(size.nx() * voxel.x(), size.ny() * voxel.y());
        double period =
                optics.isShape() ? Double.POSITIVE_INFINITY : optics.lens().lateralPeriod(wavelength());
        double work = size.nz() * (span / period / 2) * (span / 2 + size.nz() * voxel.z() / 2) / period;
        if ((double) size.count() > MOST_VOXELS || work > MOST_WORK) {
            throw new BadInputException(
                    "A PSF of " + size + " voxels of " + text(voxel.x())
                            + " nm is too large to compute. Check that all lengths are in nanometres, or choose a smaller size.");
        }
    }

    private Microscope microscope() {
        Objective lens = optics.lens();
        double emission = optics.get(WAVELENGTH);
        double excitation = optics.get(EXCITATION);
        return switch (optics.model()) {
            case CONFOCAL -> Microscope.confocal(lens, emission, excitation, optics.get(PINHOLE));
            case SPINNING_DISK ->
                Microscope.spinningDisk(lens, emission, excitation, optics.get(PINHOLE), optics.get(PINHOLE_SPACING));
            case ISM -> Microscope.imageScanning(lens, emission, excitation, optics.get(PINHOLE));
            case STED ->
                Microscope.depleted(
                        any -> Microscope.confocal(any, emission, excitation, optics.get(PINHOLE)),
                        lens,
                        optics.get(OpticalParameter.STED_WAVELENGTH),
                        optics.get(OpticalParameter.STED_FACTOR),
                        optics.get(OpticalParameter.STED_AXIAL));
            case TWO_PHOTON -> Microscope.twoPhoton(lens, excitation);
            case LIGHT_SHEET ->
                Microscope.lightSheet(
                        lens, emission, optics.get(SHEET) > 0 ? optics.get(SHEET) : Double.POSITIVE_INFINITY);
            default -> Microscope.widefield(lens, emission, optics.model() == PsfModel.VECTORIAL);
        };
    }

    /**
     * The wavelength at which a widefield microscope would pass as fine detail. A pinhole doubles the band in theory, but
     * from one Airy unit on, the added part holds next to nothing.
     */
    private double wavelength() {
        return switch (optics.model()) {
            case CONFOCAL, SPINNING_DISK, STED -> optics.get(EXCITATION) / (2 - Math.min(1, optics.get(PINHOLE)));
            case TWO_PHOTON, ISM -> optics.get(EXCITATION) / 2;
            default -> optics.get(WAVELENGTH);
        };
    }

    private void warnOfDoubts(boolean deep) {
        double depletion = optics.get(OpticalParameter.STED_FACTOR);
        double axial = optics.get(OpticalParameter.STED_AXIAL);
        double pixel = optics.lens().lateralPeriod(wavelength()) / 2 / Math.sqrt(1 + (1 - axial) * depletion);
        double band = 1 / optics.lens().axialPeriod(wavelength()) + (optics.get(SHEET) > 0 ? 1 / optics.get(SHEET) : 0);
        double step = 1 / (2 * band) / Math.sqrt(1 + axial * depletion);
        List<String> coarse = new ArrayList<>();
        double widest = Math.max(voxel.x(), voxel.y());
        if (widest > 1.02 * pixel) {
            coarse.add("pixels of " + text(widest, 4) + " nm should be at most " + text(pixel, 3) + " nm");
        }
        if (deep && voxel.z() > 1.02 * step) {
            coarse.add("steps of " + text(voxel.z(), 4) + " nm should be at most " + text(step, 3) + " nm");
        }
        if (!coarse.isEmpty()) {
            monitor.warn("These optics are undersampled: " + String.join(", and ", coarse)
                    + " (Nyquist). Deconvolution still removes haze, but cannot bring back the finest detail.");
        }
        OpticalParameter figure = optics.variesWithDepth() ? OpticalParameter.FIRST_DEPTH : DEPTH;
        double depth = Math.abs(optics.get(figure));
        if (depth > 0 && depth <= 200) {
            monitor.warn(
                    figure + " is " + text(depth) + " nm, which is on the coverslip. If that is in micrometres, write "
                            + text(1000 * optics.get(figure)) + ".");
        }
    }
}
