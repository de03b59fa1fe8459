package org.limpid.internal.imaging.psf;

import java.util.Arrays;
import java.util.function.DoubleConsumer;
import java.util.function.DoubleUnaryOperator;
import java.util.function.Function;

/**
 * The share of the fluorescence that a pulse of STED light leaves: 2^(-I / I_s), after Harke et al. (2008). The intensity is scaled so that
 * the focus narrows by sqrt(1 + factor) under the vortex alone, which is the law by which users know the factor.
 */
final class Depletion {
    /** The doughnut is held against the focus in a plane, out to so many periods. */
    private static final double REACH = 2;

    private final Pupil vortex;
    private final Pupil step;
    private final double axial;
    private final double strength;

    /** Takes the confocal light of the same lens without aberrations, by which the factor is defined, and the share of the power that passes the step plate. */
    Depletion(
            Objective lens,
            double wavelength,
            double factor,
            double axial,
            Function<Objective, Microscope.Light> confocal) {
        vortex = new Pupil(lens, wavelength, true, Pupil.Plate.VORTEX);
        step = new Pupil(lens, wavelength, true, Pupil.Plate.STEP);
        this.axial = axial;
        Objective perfect = new Objective(lens.na(), lens.immersion(), lens.immersion(), 0);
        double[] focus = {0};
        double period = vortex.period();
        DoubleUnaryOperator spot = confocal.apply(perfect).planes(focus, REACH * period, done -> {})[0];
        RadialProfile doughnut = new Pupil(perfect, wavelength, true, Pupil.Plate.VORTEX)
                .intensity(focus, REACH * period, done -> {})[0];
        double edge =
                period * Widths.about(t -> spot.applyAsDouble(Math.abs(t) * period / 8)) / 16 / Math.sqrt(1 + factor);
        strength = factor == 0
                ? 0
                : Math.log(2 * spot.applyAsDouble(edge) / spot.applyAsDouble(0)) / doughnut.applyAsDouble(edge);
    }

    /** In each plane, by the distance from the axis. */
    DoubleUnaryOperator[] left(double[] positions, double reach, DoubleConsumer progress) {
        RadialProfile[] around = vortex.intensity(positions, reach, progress);
        RadialProfile[] along = axial > 0 ? step.intensity(positions, reach, done -> progress.accept(1)) : around;
        DoubleUnaryOperator[] planes = new DoubleUnaryOperator[positions.length];
        Arrays.setAll(
                planes,
                z -> r -> Math.exp(
                        -strength * ((1 - axial) * around[z].applyAsDouble(r) + axial * along[z].applyAsDouble(r))));
        return planes;
    }
}
