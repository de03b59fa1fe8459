package org.limpid.internal.imaging.psf;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.DoubleConsumer;
import java.util.function.DoubleUnaryOperator;
import org.apache.commons.math3.complex.Complex;

/**
 * The Debye integral of an aplanatic lens, at one wavelength. With the angles a in the immersion medium (index n) and b
 * in the specimen (index m), the depth d and the lens's position f,
 *
 * <pre>U_j(r, f) = integral of T_j sqrt(cos a) sin a J_j(k n r sin a) exp(i k (d m cos b - f n cos a)) da.</pre>
 *
 * The scalar intensity is |U_0|^2 with T_0 = 1. The vectorial one, of dipoles in all directions, is the sum of
 * |U_j|^2 with T_0 = ts + tp cos b, T_1 = sqrt(2) tp sin b and T_2 = ts - tp cos b, where ts and tp are Fresnel's
 * coefficients. Beyond the critical angle, cos b is imaginary.
 */
record Pupil(Objective lens, double wavelength, boolean vectorial, Plate plate) {
    private static final int PROBES = 64;

    /** A node of the integral: its angle in the immersion medium, and the range of angles that it stands for. */
    private record Ray(double angle, double weight) {}

    /** A phase plate in the pupil, which leaves the focus dark. */
    enum Plate {
        NONE,
        /** A whole turn about the axis, for circular polarisation of the same hand. It raises the order of each J_j by one. */
        VORTEX,
        /** Half a turn over the middle, which is as wide as it takes to cancel the rest at the focus. */
        STEP
    }

    Pupil(Objective lens, double wavelength, boolean vectorial) {
        this(lens, wavelength, vectorial, Plate.NONE);
    }

    double period() {
        return lens.lateralPeriod(wavelength);
    }

    /** The intensity out to a radius, for each position of the lens. */
    RadialProfile[] intensity(double[] positions, double reach, DoubleConsumer progress) {
        List<Ray> rays = plate == Plate.STEP ? stepped(rays(positions, reach)) : rays(positions, reach);
        int count = rays.size();
        int terms = vectorial ? 3 : 1;
        double[][][] real = new double[positions.length][terms][count];
        double[][][] imaginary = new double[positions.length][terms][count];
        double[] frequencies = new double[count];
        for (int i = 0; i < count; i++) {
            Ray ray = rays.get(i);
            frequencies[i] = wavenumber() * lens.immersion() * Math.sin(ray.angle);
            Complex[] amplitudes = amplitudes(ray.angle);
            for (int z = 0; z < positions.length; z++) {
                double phase = -wavenumber() * positions[z] * lens.immersion() * Math.cos(ray.angle);
                Complex defocus = new Complex(ray.weight * Math.cos(phase), ray.weight * Math.sin(phase));
                for (int j = 0; j < terms; j++) {
                    Complex wave = amplitudes[j].multiply(defocus);
                    real[z][j][i] = wave.getReal();
                    imaginary[z][j][i] = wave.getImaginary();
                }
            }
        }
        double[][] tables = new double[positions.length][RadialProfile.length(period(), reach)];
        double[][] bessels = new double[terms][count];
        for (int r = 0; r < tables[0].length; r++) {
            progress.accept((double) r / tables[0].length);
            for (int i = 0; i < count; i++) {
                double[] values = Bessel.firstFour(frequencies[i] * r * period() / RadialProfile.DENSITY);
                for (int j = 0; j < terms; j++) {
                    bessels[j][i] = values[plate == Plate.VORTEX ? j + 1 : j];
                }
            }
            for (int z = 0; z < positions.length; z++) {
                for (int j = 0; j < terms; j++) {
                    tables[z][r] += squaredSum(real[z][j], imaginary[z][j], bessels[j]);
                }
            }
        }
        return Arrays.stream(tables)
                .map(table -> new RadialProfile(period(), table))
                .toArray(RadialProfile[]::new);
    }

    /** The integral of the intensity over any one plane, by Parseval's theorem. */
    double energy() {
        double sum = 0;
        for (Ray ray : rays(new double[] {lens.focusOf(0)}, 0)) {
            for (Complex amplitude : amplitudes(ray.angle)) {
                sum += ray.weight * Math.pow(amplitude.abs(), 2) / (Math.sin(ray.angle) * Math.cos(ray.angle));
            }
        }
        return 2 * Math.PI * sum / Math.pow(wavenumber() * lens.immersion(), 2);
    }

    /** The ray on the step counts partly for each side. */
    private List<Ray> stepped(List<Ray> rays) {
        double[] fields = rays.stream()
                .mapToDouble(ray -> ray.weight * amplitudes(ray.angle)[0].abs())
                .toArray();
        double left = Arrays.stream(fields).sum() / 2;
        List<Ray> stepped = new ArrayList<>();
        for (int i = 0; i < fields.length; i++) {
            double turned = left <= 0 ? 0 : Math.min(1, left / fields[i]);
            stepped.add(new Ray(rays.get(i).angle, (1 - 2 * turned) * rays.get(i).weight));
            left -= fields[i];
        }
        return stepped;
    }

    private static double squaredSum(double[] real, double[] imaginary, double[] factors) {
        double a = 0;
        double b = 0;
        for (int i = 0; i < factors.length; i++) {
            a += real[i] * factors[i];
            b += imaginary[i] * factors[i];
        }
        return a * a + b * b;
    }

    /** All of the integrand that depends neither on r nor on f. */
    Complex[] amplitudes(double angle) {
        double n = lens.immersion();
        double m = lens.sample();
        Complex cosine = refractedCosine(angle);
        Complex wave = cosine.multiply(new Complex(0, wavenumber() * lens.depth() * m))
                .add(new Complex(0, wavenumber() * lens.path(angle)))
                .exp()
                .multiply(Math.sqrt(Math.cos(angle)) * Math.sin(angle));
        if (!vectorial) {
            return new Complex[] {wave};
        }
        Complex incident = wave.multiply(2 * n * Math.cos(angle));
        Complex s = incident.divide(cosine.multiply(m).add(n * Math.cos(angle)));
        Complex p = incident.divide(cosine.multiply(n).add(m * Math.cos(angle)));
        return new Complex[] {
            s.add(p.multiply(cosine)),
            p.multiply(Math.sqrt(2) * n * Math.sin(angle) / m),
            s.subtract(p.multiply(cosine))
        };
    }

    private Complex refractedCosine(double angle) {
        double square = 1 - Math.pow(lens.immersion() * Math.sin(angle) / lens.sample(), 2);
        return square >= 0 ? new Complex(Math.sqrt(square)) : new Complex(0, Math.sqrt(-square));
    }

    /** The nodes crowd towards the rim and the critical angle, where the integrand behaves like a square root. */
    private List<Ray> rays(double[] positions, double reach) {
        double rim = Math.asin(lens.na() / lens.immersion());
        double last = Math.asin(Math.min(lens.na(), lens.sample()) / lens.immersion());
        List<Ray> rays = new ArrayList<>();
        DoubleUnaryOperator below = t -> last * Math.sin(Math.PI / 2 * t);
        Quadrature rule = new Quadrature(cycles(below, positions, reach));
        for (int i = 0; i < rule.nodes.length; i++) {
            double slope = last * Math.PI / 2 * Math.cos(Math.PI / 2 * rule.nodes[i]);
            rays.add(new Ray(below.applyAsDouble(rule.nodes[i]), slope * rule.weights[i]));
        }
        if (rim > last) {
            DoubleUnaryOperator beyond = t -> last + (rim - last) * t * t;
            rule = new Quadrature(cycles(beyond, positions, reach));
            for (int i = 0; i < rule.nodes.length; i++) {
                double slope = 2 * (rim - last) * rule.nodes[i];
                rays.add(new Ray(beyond.applyAsDouble(rule.nodes[i]), slope * rule.weights[i]));
            }
        }
        return rays;
    }

    /** The cycles that the integrand would go through if it turned everywhere as fast as where it is fastest. */
    private double cycles(DoubleUnaryOperator angles, double[] positions, double reach) {
        double fastest = 0;
        for (int i = 0; i < PROBES; i++) {
            double a = angles.applyAsDouble((double) i / PROBES);
            double b = angles.applyAsDouble((i + 1.0) / PROBES);
            double across = reach * lens.immersion() * (Math.sin(b) - Math.sin(a));
            Complex inSample = refractedCosine(b).subtract(refractedCosine(a)).multiply(lens.depth() * lens.sample());
            for (double position : positions) {
                double inMedium = position * lens.immersion() * (Math.cos(b) - Math.cos(a));
                fastest = Math.max(
                        fastest, across + Math.abs(inSample.getReal() - inMedium + lens.path(b) - lens.path(a)));
            }
        }
        return 6 + PROBES * fastest / wavelength;
    }

    double wavenumber() {
        return 2 * Math.PI / wavelength;
    }
}
