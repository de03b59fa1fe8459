package org.limpid.internal.imaging.psf;

import java.util.Arrays;
import java.util.function.DoubleConsumer;
import java.util.function.DoubleUnaryOperator;
import org.limpid.internal.grid.Grid;
import org.limpid.internal.grid.Shape;
import org.limpid.internal.grid.Voxel;

/**
 * The PSF of a microscope, about its brightest point on the axis. An index mismatch moves that point by micrometres.
 *
 * @param inward whether the focus moves deeper into the specimen from one slice to the next
 */
public record DiffractionPsf(Microscope microscope, boolean inward) implements PsfSource {
    /** At so many axial periods from the focus, the peaks on the axis are down to about 0.2% in a widefield PSF. */
    private static final double PERIODS = 8;

    /** The tangent of the steepest rays that the size allows for. Steeper ones leave a faint and even haze. */
    private static final double STEEPEST = 2.5;

    /** The share of the aperture whose rays make the focus. */
    private static final double CORE = 0.9;

    @Override
    public double axialReach() {
        double spread = Math.abs(lens().focusOf(CORE) - lens().focusOf(0));
        return Math.min(plainReach() + Math.min(spread, plainReach()), 1.5 * microscope.sheet);
    }

    @Override
    public double lateralReach(int axis, double defocus) {
        double slope = Math.min(STEEPEST, Math.tan(Math.asin(lens().na() / lens().immersion())));
        double ring = lens().airyUnit(microscope.wavelength);
        double spread = Math.min(Math.abs(lens().focusOf(CORE) - lens().focusOf(0)), plainReach()) / 2;
        return Math.max(6 * ring, 3 * ring + slope * Math.min(defocus + spread, 1.25 * plainReach()));
    }

    @Override
    public Grid sample(Shape shape, Voxel voxel, DoubleConsumer progress) {
        int middle = shape.nz() / 2;
        double[] positions = positions(shape, voxel, share -> progress.accept(0));
        DoubleUnaryOperator[] planes =
                microscope.light.planes(positions, Pixelation.reach(shape, voxel), share -> progress.accept(share / 2));
        Pixelation pixels = pixelation(voxel);
        double peak = planes[middle].applyAsDouble(0);
        Grid psf = new Grid(shape);
        for (int z = 0; z < shape.nz(); z++) {
            progress.accept(0.5 + 0.5 * z / shape.nz());
            pixels.fill(psf, z, planes[z], microscope.lit((z - middle) * voxel.z()) / peak);
        }
        return psf;
    }

    /** The light on the pixel at the focus, in a unit that is the same at any depth. */
    double centralPixel(Voxel voxel) {
        Grid pixel = new Grid(Shape.ONE);
        DoubleUnaryOperator plane = microscope
                .light
                .planes(new double[] {middle(done -> {})}, Pixelation.reach(Shape.ONE, voxel), done -> {})[0];
        pixelation(voxel).fill(pixel, 0, plane, 1);
        return pixel.sum();
    }

    private Pixelation pixelation(Voxel voxel) {
        return new Pixelation(voxel, lens().lateralPeriod(microscope.wavelength) / microscope.sharpening);
    }

    /** The position of the lens for the middle slice. */
    double middle(DoubleConsumer progress) {
        return lens().isMismatched() ? focus(progress) : lens().depth();
    }

    /** The position of the lens for each slice. */
    double[] positions(Shape shape, Voxel voxel, DoubleConsumer progress) {
        double focus = middle(progress);
        int middle = shape.nz() / 2;
        double[] positions = new double[shape.nz()];
        Arrays.setAll(positions, z -> focus + (inward ? 1 : -1) * (z - middle) * voxel.z());
        return positions;
    }

    /** Scans the range in which rays cross the axis, and then the surroundings of the best position. */
    private double focus(DoubleConsumer progress) {
        double period = lens().axialPeriod(microscope.wavelength);
        double near = lens().focusOf(0);
        double far = lens().focusOf(CORE);
        double step = period / 8;
        int steps = (int) Math.min(1000, (Math.abs(far - near) / 2 + 2 * period) / step);
        // Where the range is too long to scan, the peak lies at the end of the rays nearest the axis.
        double middle = near + Math.signum(far - near) * (steps * step - 2 * period);
        return brightest(brightest(middle, step, steps, progress), step / 16, 16, progress);
    }

    private double brightest(double middle, double step, int steps, DoubleConsumer progress) {
        double[] positions = new double[2 * steps + 1];
        Arrays.setAll(positions, i -> middle + (i - steps) * step);
        DoubleUnaryOperator[] planes = microscope.light.planes(positions, 0, progress);
        int best = 0;
        for (int i = 1; i < planes.length; i++) {
            best = planes[i].applyAsDouble(0) > planes[best].applyAsDouble(0) ? i : best;
        }
        return positions[best];
    }

    private double plainReach() {
        return PERIODS * lens().axialPeriod(microscope.wavelength);
    }

    private Objective lens() {
        return microscope.lens;
    }
}
