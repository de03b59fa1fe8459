package org.limpid.internal.imaging.psf;

import java.util.function.DoubleConsumer;
import java.util.function.DoubleUnaryOperator;
import org.apache.commons.math3.special.Erf;
import org.limpid.internal.grid.Grid;
import org.limpid.internal.grid.Shape;
import org.limpid.internal.grid.Voxel;

/**
 * A PSF of a plain geometric form.
 *
 * @param width the full width at half maximum, which is a disk's diameter and a motion's length
 * @param axialWidth the same along z; 0 for a flat PSF
 * @param angle the direction of a motion in degrees, anticlockwise from x on a screen whose y points down
 */
public record ShapePsf(Form form, double width, double axialWidth, double angle) implements PsfSource {
    /** The full width at half maximum of the Airy pattern, in wavelengths over the numerical aperture. */
    public static final double AIRY_WIDTH = 0.514497;

    private static final int CHORDS = 256;

    /** The forms, each with the distance, in widths, to which its light matters. */
    public enum Form {
        GAUSSIAN(1.7),
        LORENTZIAN(8),
        AIRY(14),
        DISK(0.5),
        MOTION(0.5);

        private final double reach;

        Form(double reach) {
            this.reach = reach;
        }
    }

    @Override
    public double axialReach() {
        return form.reach * axialWidth;
    }

    @Override
    public double lateralReach(int axis, double defocus) {
        return form.reach * width * (form == Form.MOTION ? Math.abs(direction(axis)) : 1);
    }

    @Override
    public Grid sample(Shape shape, Voxel voxel, DoubleConsumer progress) {
        Grid psf = new Grid(shape);
        for (int z = 0; z < shape.nz(); z++) {
            progress.accept((double) z / shape.nz());
            int offset = z - shape.nz() / 2;
            if (offset == 0 || axialWidth > 0) {
                fill(psf, z, voxel, offset == 0 ? 0 : Math.pow(2 * offset * voxel.z() / axialWidth, 2));
            }
        }
        return psf;
    }

    /** The defocus is the square of the distance from the focus, in half widths. */
    private void fill(Grid psf, int z, Voxel voxel, double defocus) {
        if (form == Form.LORENTZIAN || form == Form.AIRY) {
            DoubleUnaryOperator pattern =
                    form == Form.AIRY ? this::airy : r -> 1 / (1 + defocus + Math.pow(2 * r / width, 2));
            new Pixelation(voxel, width / 2).fill(psf, z, pattern, 1);
            return;
        }
        int cx = psf.shape().nx() / 2;
        int cy = psf.shape().ny() / 2;
        double[] columns = new double[psf.shape().nx()];
        for (int x = 0; x < columns.length; x++) {
            columns[x] = gaussian((x - cx) * voxel.x(), voxel.x());
        }
        for (int y = 0; y < psf.shape().ny(); y++) {
            double v = (y - cy) * voxel.y();
            double row = gaussian(v, voxel.y()) * Math.pow(0.5, defocus);
            for (int x = 0; x < columns.length; x++) {
                double u = (x - cx) * voxel.x();
                double light = switch (form) {
                    case DISK -> disk(Math.abs(u), Math.abs(v), voxel);
                    case MOTION -> motion(u, v, voxel);
                    default -> row * columns[x];
                };
                psf.set(x, y, z, light);
            }
        }
    }

    private double airy(double r) {
        double v = 2 * Math.PI * AIRY_WIDTH * r / width;
        return v == 0 ? 1 : Math.pow(2 * Bessel.firstFour(v)[1] / v, 2);
    }

    private double gaussian(double middle, double side) {
        double scale = LineFilters.FWHM / (Math.sqrt(2) * width);
        return Erf.erf((middle - side / 2) * scale, (middle + side / 2) * scale);
    }

    /** The share of a pixel that the disk covers. */
    private double disk(double u, double v, Voxel voxel) {
        double radius = width / 2;
        double margin = Math.hypot(voxel.x(), voxel.y()) / 2;
        if (Math.abs(Math.hypot(u, v) - radius) > margin) {
            return Math.hypot(u, v) < radius ? 1 : 0;
        }
        double left = Math.max(-radius, u - voxel.x() / 2);
        double span = Math.max(0, Math.min(radius, u + voxel.x() / 2) - left);
        double sum = 0;
        for (int i = 0; i < CHORDS; i++) {
            double x = left + span * (i + 0.5) / CHORDS;
            double half = Math.sqrt(Math.max(0, radius * radius - x * x));
            sum += Math.max(0, Math.min(half, v + voxel.y() / 2) - Math.max(-half, v - voxel.y() / 2));
        }
        return sum * span / CHORDS / (voxel.x() * voxel.y());
    }

    /** The share of the path that lies within a pixel. */
    private double motion(double u, double v, Voxel voxel) {
        double enter = -width / 2;
        double leave = width / 2;
        for (int axis = 0; axis < 2; axis++) {
            double middle = axis == 0 ? u : v;
            double a = (middle - voxel.side(axis) / 2) / direction(axis);
            double b = (middle + voxel.side(axis) / 2) / direction(axis);
            enter = Math.max(enter, Math.min(a, b));
            leave = Math.min(leave, Math.max(a, b));
        }
        return Math.max(0, leave - enter) / width;
    }

    private double direction(int axis) {
        return axis == 0 ? Math.cos(Math.toRadians(angle)) : -Math.sin(Math.toRadians(angle));
    }
}
