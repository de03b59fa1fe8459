package org.limpid.internal.imaging.psf;

import org.apache.commons.math3.complex.Complex;
import org.limpid.internal.fourier.ComplexGrid;
import org.limpid.internal.grid.Shape;

/**
 * The scalar transfer function of a widefield microscope, without computing its PSF. The field's spectrum Q lies on a
 * cap of the sphere of radius n / wavelength, and the transfer function is its autocorrelation. Two such caps, a
 * distance K apart, meet in an arc, so
 *
 * <pre>H(kr, kz) = 1 / K * integral of Q(q - kz / 2) conj Q(q + kz / 2) db,  q = sqrt(radius^2 - K^2 / 4) kr / K cos b.</pre>
 */
public final class WidefieldOtf {
    private static final int TABLE = 1024;

    /** Enough for a phase that turns a few times along the arc. */
    private static final int NODES = 24;

    private final double radius;

    /** The axial frequency of the rays at the rim. */
    private final double rim;

    private final double direction;
    private final double[] re = new double[TABLE + 1];
    private final double[] im = new double[TABLE + 1];

    /** About a position of the lens. */
    WidefieldOtf(Pupil pupil, double focus, boolean inward) {
        Objective lens = pupil.lens();
        radius = lens.immersion() / pupil.wavelength();
        rim = radius * Math.cos(Math.asin(lens.na() / lens.immersion()));
        direction = inward ? 1 : -1;
        for (int i = 0; i <= TABLE; i++) {
            double q = rim + (radius - rim) * Math.min(i, TABLE - 0.01) / TABLE;
            double angle = Math.acos(q / radius);
            Complex field = pupil.amplitudes(angle)[0].multiply(new Complex(0, -2 * Math.PI * q * focus).exp());
            re[i] = field.getReal() / Math.sin(angle);
            im[i] = field.getImaginary() / Math.sin(angle);
        }
    }

    /** In any unit, with a row for each axial frequency and a column for each lateral one, in cycles for a nanometre. */
    public ComplexGrid at(double[] lateral, double[] axial) {
        ComplexGrid table = new ComplexGrid(new Shape(lateral.length, axial.length, 1));
        for (int row = 0; row < axial.length; row++) {
            for (int column = 0; column < lateral.length; column++) {
                integrate(lateral[column], direction * axial[row], table, column, row);
            }
        }
        return table;
    }

    private void integrate(double kr, double kz, ComplexGrid table, int column, int row) {
        double distance = Math.sqrt(kr * kr + kz * kz);
        double top = Math.sqrt(radius * radius - distance * distance / 4) * kr / distance;
        double lowest = rim + Math.abs(kz) / 2;
        if (!(top > lowest)) {
            return;
        }
        double step = Math.acos(lowest / top) / NODES;
        double twice = 2 * Math.cos(step);
        double q = top * Math.cos(step / 2);
        double before = q;
        double real = 0;
        double imaginary = 0;
        for (int i = 0; i < NODES; i++) {
            int a = entry(q - kz / 2);
            int b = entry(q + kz / 2);
            real += re[a] * re[b] + im[a] * im[b];
            imaginary += im[a] * re[b] - re[a] * im[b];
            // Chebyshev's recurrence for the cosine of the next node.
            double next = twice * q - before;
            before = q;
            q = next;
        }
        table.re().set(column, row, 0, real * step * radius / distance);
        table.im().set(column, row, 0, imaginary * step * radius / distance);
    }

    private int entry(double q) {
        return Math.max(0, Math.min(TABLE, (int) ((q - rim) / (radius - rim) * TABLE + 0.5)));
    }
}
