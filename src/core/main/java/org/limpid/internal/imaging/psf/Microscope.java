package org.limpid.internal.imaging.psf;

import java.util.Arrays;
import java.util.List;
import java.util.function.DoubleConsumer;
import java.util.function.DoubleUnaryOperator;
import java.util.function.Function;
import java.util.stream.IntStream;
import org.limpid.internal.grid.Grid;
import org.limpid.internal.grid.Rows;

/** How a microscope combines excitation and detection into the image of a point. Lengths are in nanometres. */
public final class Microscope {
    /** The light in each plane by the distance from the axis, out to a reach, for positions of the lens. */
    @FunctionalInterface
    interface Light {
        DoubleUnaryOperator[] planes(double[] positions, double reach, DoubleConsumer progress);
    }

    final Objective lens;
    final Light light;

    /** The wavelength that sets the extent of the PSF. */
    final double wavelength;

    /** The full width at half maximum of the lit layer. */
    final double sheet;

    /** The wavelength in which aberrations are measured. */
    final double reference;

    /** The shortest period of the light, across the axis. */
    final double period;

    /** By how much the focus is narrower than its light allows. */
    final double sharpening;

    /** The same light, where it need not be round. */
    final Function<FineSampling, FineSampling.Light> onLattice;

    /** The first pupil sets the extent, and the PSF is a product of intensities if there are two. */
    private Microscope(
            List<Pupil> pupils, double sheet, Light light, Function<FineSampling, FineSampling.Light> onLattice) {
        this(pupils, sheet, 1, light, onLattice);
    }

    private Microscope(
            List<Pupil> pupils,
            double sheet,
            double sharpening,
            Light light,
            Function<FineSampling, FineSampling.Light> onLattice) {
        this.sharpening = sharpening;
        lens = pupils.get(0).lens();
        wavelength = pupils.get(0).wavelength();
        reference = pupils.stream().mapToDouble(Pupil::wavelength).max().orElseThrow();
        period = 1
                / sharpening
                / pupils.stream().mapToDouble(pupil -> 1 / pupil.period()).sum();
        this.sheet = sheet;
        this.light = light;
        this.onLattice = onLattice;
    }

    public static Microscope widefield(Objective lens, double emission, boolean vectorial) {
        return plain(new Pupil(lens, emission, vectorial), Double.POSITIVE_INFINITY);
    }

    /** Widefield detection of a Gaussian sheet that moves with the focus. */
    public static Microscope lightSheet(Objective lens, double emission, double thickness) {
        return plain(new Pupil(lens, emission, true), thickness);
    }

    /** The square of the exciting intensity, as all the light is collected. */
    public static Microscope twoPhoton(Objective lens, double excitation) {
        Pupil pupil = new Pupil(lens, excitation, true);
        return new Microscope(
                List.of(pupil, pupil),
                Double.POSITIVE_INFINITY,
                (positions, reach, progress) -> Arrays.stream(pupil.intensity(positions, reach, progress))
                        .map(plane -> product(plane, plane))
                        .toArray(DoubleUnaryOperator[]::new),
                lattice -> {
                    FineSampling.Light single = lattice.intensity(pupil);
                    return path -> {
                        Grid intensity = single.under(path);
                        return multiplied(intensity, intensity);
                    };
                });
    }

    /** The exciting intensity times the emitted light that passes a pinhole, whose diameter is in Airy units. */
    public static Microscope confocal(Objective lens, double emission, double excitation, double pinhole) {
        double radius = pinhole * lens.airyUnit(emission) / 2;
        return masked(new Pupil(lens, excitation, true), new Pupil(lens, emission, true), radius, 0);
    }

    /**
     * A camera sees the emitted intensity times the exciting light, summed over the positions of the disk that leave a
     * pinhole over the pixel. The spacing of the pinholes, on a hexagonal lattice, is in their diameters.
     */
    public static Microscope spinningDisk(
            Objective lens, double emission, double excitation, double pinhole, double spacing) {
        double radius = pinhole * lens.airyUnit(emission) / 2;
        double cell = 2 * radius * spacing * Math.sqrt(Math.sqrt(3) / (2 * Math.PI));
        return masked(new Pupil(lens, emission, true), new Pupil(lens, excitation, true), radius, cell);
    }

    /** Reassigned pixels. The detector's diameter is in Airy units. */
    public static Microscope imageScanning(Objective lens, double emission, double excitation, double detector) {
        Reassignment scan = new Reassignment(
                new Pupil(lens, excitation, true),
                new Pupil(lens, emission, true),
                detector * lens.airyUnit(emission) / 2);
        return new Microscope(
                List.of(scan.exciting(), scan.emitted()), Double.POSITIVE_INFINITY, scan::planes, scan::on);
    }

    /** The confocal light that a {@link Depletion} leaves. Further aberrations are taken to spare the depleting beam. */
    static Microscope depleted(
            Function<Objective, Microscope> confocal, Objective lens, double wavelength, double factor, double axial) {
        Microscope plain = confocal.apply(lens);
        Depletion depletion = new Depletion(lens, wavelength, factor, axial, other -> confocal.apply(other).light);
        Light light = (positions, reach, progress) -> products(
                plain.light.planes(positions, reach, share -> progress.accept(share / 2)),
                depletion.left(positions, reach, share -> progress.accept((1 + share) / 2)));
        return new Microscope(
                List.of(new Pupil(lens, plain.wavelength, true), new Pupil(lens, plain.reference, true)),
                Double.POSITIVE_INFINITY,
                Math.sqrt(1 + factor),
                light,
                lattice -> {
                    FineSampling.Light excited = plain.onLattice.apply(lattice);
                    Grid left = lattice.round(depletion::left);
                    return path -> multiplied(excited.under(path), left);
                });
    }

    /** The share of the light sheet's peak at a distance from the focus. */
    double lit(double defocus) {
        return Math.pow(0.5, Math.pow(2 * defocus / sheet, 2));
    }

    private static Microscope plain(Pupil pupil, double sheet) {
        return new Microscope(List.of(pupil), sheet, pupil::intensity, lattice -> lattice.intensity(pupil));
    }

    /**
     * One intensity times another that is convolved with a pinhole. If there is a cell, the radius of the area that
     * each pinhole has to itself, the pinholes beyond it count as a grey filter of their mean transmission.
     */
    private static Microscope masked(Pupil direct, Pupil filtered, double radius, double cell) {
        Light light = (positions, reach, progress) -> {
            RadialProfile[] first = direct.intensity(positions, reach, share -> progress.accept(share / 2));
            RadialProfile[] second = filtered.intensity(
                    positions,
                    reach + Math.max(radius, cell) + filtered.period(),
                    share -> progress.accept((1 + share) / 2));
            DoubleUnaryOperator[] passed = RadialProfile.throughDisc(second, radius, reach);
            if (cell > 0) {
                passed = withCrosstalk(
                        passed, RadialProfile.throughDisc(second, cell, reach), filtered.energy(), radius / cell);
            }
            return products(first, passed);
        };
        return new Microscope(List.of(direct, filtered), Double.POSITIVE_INFINITY, light, lattice -> {
            double grey = cell > 0 ? radius * radius / (cell * cell) : 0;
            double haze = grey * filtered.energy();
            FineSampling.Light first = lattice.intensity(direct);
            FineSampling.Light second =
                    lattice.through(filtered, lattice.discs(new double[] {radius, cell}, new double[] {1, -grey}));
            return path -> {
                Grid passed = second.under(path);
                passed.rescale(1, haze);
                return multiplied(passed, first.under(path));
            };
        });
    }

    /** Overwrites the first. */
    private static Grid multiplied(Grid a, Grid b) {
        for (int r = 0; r < a.shape().rows(); r++) {
            Rows.multiply(a.row(r), a.row(r), b.row(r));
        }
        return a;
    }

    private static DoubleUnaryOperator[] withCrosstalk(
            DoubleUnaryOperator[] own, RadialProfile[] cell, double energy, double ratio) {
        DoubleUnaryOperator[] planes = new DoubleUnaryOperator[own.length];
        Arrays.setAll(
                planes,
                z -> r -> own[z].applyAsDouble(r) + ratio * ratio * Math.max(0, energy - cell[z].applyAsDouble(r)));
        return planes;
    }

    private static DoubleUnaryOperator[] products(DoubleUnaryOperator[] a, DoubleUnaryOperator[] b) {
        return IntStream.range(0, a.length).mapToObj(z -> product(a[z], b[z])).toArray(DoubleUnaryOperator[]::new);
    }

    private static DoubleUnaryOperator product(DoubleUnaryOperator a, DoubleUnaryOperator b) {
        return r -> a.applyAsDouble(r) * b.applyAsDouble(r);
    }
}
