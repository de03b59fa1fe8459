package org.limpid.internal.imaging.psf;

import java.util.function.DoubleUnaryOperator;
import org.limpid.internal.grid.Grid;
import org.limpid.internal.grid.Shape;

/** Full widths at half maximum. */
public final class Widths {
    private static final double STEP = 0.125;

    private Widths() {}

    /** Along an axis through the centre of a PSF, in samples; NaN if the light does not fall to half on both sides. */
    public static double of(Grid psf, int axis) {
        int[] at = PsfGeometry.centre(psf.shape());
        int centre = at[axis];
        double[] line = new double[psf.shape().size(axis)];
        for (at[axis] = 0; at[axis] < line.length; at[axis]++) {
            line[at[axis]] = psf.get(at[0], at[1], at[2]);
        }
        double peak = centre;
        for (double step : new double[] {STEP / 4, -STEP / 4}) {
            while (Lanczos.at(line, peak + step) > Lanczos.at(line, peak)) {
                peak += step;
            }
        }
        double top = peak;
        return about(t -> top + t < 0 || top + t > line.length - 1 ? Double.NaN : Lanczos.at(line, top + t));
    }

    /** Of a peak at 0, in a profile that is NaN beyond its ends. */
    public static double about(DoubleUnaryOperator profile) {
        return toHalf(profile, STEP) - toHalf(profile, -STEP);
    }

    /** Interpolates linearly; NaN outside the grid. */
    public static double valueAt(Grid grid, double x, double y, double z) {
        Shape shape = grid.shape();
        if (!(x >= 0 && y >= 0 && z >= 0 && x <= shape.nx() - 1 && y <= shape.ny() - 1 && z <= shape.nz() - 1)) {
            return Double.NaN;
        }
        double sum = 0;
        for (int k = (int) z; k < z + 1; k++) {
            for (int j = (int) y; j < y + 1; j++) {
                for (int i = (int) x; i < x + 1; i++) {
                    sum += (1 - Math.abs(x - i)) * (1 - Math.abs(y - j)) * (1 - Math.abs(z - k)) * grid.get(i, j, k);
                }
            }
        }
        return sum;
    }

    private static double toHalf(DoubleUnaryOperator profile, double step) {
        double before = profile.applyAsDouble(0);
        double half = before / 2;
        for (int i = 1; before > half; i++) {
            double value = profile.applyAsDouble(i * step);
            if (!(value > half)) {
                return (i - (half - value) / (before - value)) * step;
            }
            before = value;
        }
        return Double.NaN;
    }
}
