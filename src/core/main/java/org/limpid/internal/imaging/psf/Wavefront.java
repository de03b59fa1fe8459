package org.limpid.internal.imaging.psf;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.DoubleBinaryOperator;
import org.apache.commons.math3.complex.Complex;
import org.limpid.internal.grid.Grid;
import org.limpid.internal.grid.Shape;
import org.limpid.internal.grid.Workers;

/**
 * The integral of a {@link Pupil} as a sum over a square of points, so that its phase need not be round. The factors
 * cos(j phi) and sin(j phi) take the place of the Bessel function J_j.
 */
final class Wavefront {
    /** The tangent of the steepest rays that are kept from wrapping round. Steeper ones leave a faint and even haze. */
    private static final double STEEPEST = 3;

    /** How far aberrations may throw light, in wavelengths over the numerical aperture. */
    private static final double SPREAD = 12;

    private static final int MOST_POINTS = 400;

    private final Pupil pupil;
    private final double[] positions;
    private final Shape shape;
    private final PlaneWaves waves;
    private final int side;
    private final int fields;
    private final List<Point> points = new ArrayList<>();

    /** Its indices, its place on the unit disc, its phase for each nanometre of focus, and its part in each field. */
    private record Point(int i, int j, double u, double v, double defocus, List<Complex> parts) {}

    /** For the samples at these places, in nanometres, and these positions of the lens. */
    Wavefront(Pupil pupil, double[] xs, double[] ys, double[] positions) {
        this.pupil = pupil;
        this.positions = positions;
        shape = new Shape(xs.length, ys.length, positions.length);
        Objective lens = pupil.lens();
        double defocus = Math.abs(positions[0] - positions[positions.length - 1]) / 2
                + Math.abs(lens.focusOf(0.9) - lens.focusOf(0));
        // The sum repeats with this period, and no light of the repeats may reach the samples.
        double period = Math.max(-xs[0], -ys[0]) * 2
                + defocus * Math.min(STEEPEST, Math.tan(Math.asin(lens.na() / lens.immersion())))
                + SPREAD * pupil.wavelength() / lens.na();
        side = (int) Math.min(MOST_POINTS, Math.ceil(period / pupil.period()));
        fields = pupil.vectorial() ? 5 : 1;
        double[] frequencies = new double[side];
        Arrays.setAll(frequencies, i -> pupil.wavenumber() * lens.na() * place(i));
        waves = new PlaneWaves(frequencies, xs, ys);
        for (int j = 0; j < side; j++) {
            for (int i = 0; i < side; i++) {
                addPoint(i, j);
            }
        }
    }

    /** The intensity in the units of {@link Pupil#intensity}, under a path difference in nanometres. */
    Grid intensity(DoubleBinaryOperator path, Workers workers) {
        double[] phases = points.stream()
                .mapToDouble(point -> pupil.wavenumber() * path.applyAsDouble(point.u, point.v))
                .toArray();
        Grid light = new Grid(shape);
        float[][][][] real = new float[workers.threads()][fields][side][side];
        float[][][][] imaginary = new float[workers.threads()][fields][side][side];
        workers.run(positions.length, (z, worker) -> {
            for (int p = 0; p < phases.length; p++) {
                Point point = points.get(p);
                double phase = phases[p] + point.defocus * positions[z];
                double cos = Math.cos(phase);
                double sin = Math.sin(phase);
                for (int f = 0; f < fields; f++) {
                    Complex part = point.parts.get(f);
                    real[worker][f][point.j][point.i] = (float) (part.getReal() * cos - part.getImaginary() * sin);
                    imaginary[worker][f][point.j][point.i] = (float) (part.getReal() * sin + part.getImaginary() * cos);
                }
            }
            for (int f = 0; f < fields; f++) {
                waves.addIntensity(real[worker][f], imaginary[worker][f], light, z);
            }
        });
        return light;
    }

    /** A point on the rim counts by its share inside, and stands for the middle of that share. */
    private void addPoint(int i, int j) {
        double cell = 2.0 / side;
        double radius = Math.hypot(place(i), place(j));
        double inside = Math.min(1, 0.5 + (1 - radius) / cell);
        if (inside <= 0) {
            return;
        }
        Objective lens = pupil.lens();
        double ray = Math.max(1e-6, radius - (1 - inside) * cell / 2);
        double angle = Math.asin(ray * lens.na() / lens.immersion());
        double area = inside * Math.pow(cell * lens.na() / lens.immersion(), 2) / (2 * Math.PI);
        double azimuth = Math.atan2(place(j), place(i));
        Complex[] amplitudes = pupil.amplitudes(angle);
        Complex[] parts = new Complex[fields];
        for (int f = 0; f < fields; f++) {
            int order = (f + 1) / 2;
            double turn = f == 0 ? 1 : f % 2 == 1 ? Math.cos(order * azimuth) : Math.sin(order * azimuth);
            parts[f] = amplitudes[order].multiply(turn * area / (Math.sin(angle) * Math.cos(angle)));
        }
        double defocus = -pupil.wavenumber() * lens.immersion() * Math.cos(angle);
        points.add(new Point(i, j, ray * Math.cos(azimuth), ray * Math.sin(azimuth), defocus, List.of(parts)));
    }

    private double place(int index) {
        return (2 * index + 1.0) / side - 1;
    }
}
