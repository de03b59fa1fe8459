package org.limpid.internal.imaging.refine;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.function.DoubleFunction;
import org.apache.commons.math3.util.Precision;
import org.limpid.internal.grid.Shape;
import org.limpid.internal.grid.Voxel;
import org.limpid.internal.imaging.psf.Objective;
import org.limpid.internal.imaging.psf.OpticsSettings;
import org.limpid.internal.imaging.psf.PsfRun;
import org.limpid.internal.imaging.psf.PupilFigures;

/**
 * Fits the aperture and the round aberration of a microscope to a stack: the first by {@link ConeFit}, the second by
 * {@link PhaseFit}. No specimen is solved for. The figures stay as they were given unless the evidence is clear.
 */
final class PupilFit {
    /** As shares of the aperture: the step of the search, and a loss that counts as none. */
    private static final double APERTURE_STEP = 0.03;

    private static final double NO_LOSS = 0.015;
    private static final int MOST_STEPS = 15;

    /** No specimen has a lower index. Under one above the immersion's, the aberration is all but Zernike's. */
    private static final double WATER = 1.333;

    /**
     * Where the specimen's index is taken to lie, from the aperture up to the immersion's index. An image hardly tells
     * it, since another depth makes up for it.
     */
    private static final double INDEX = 0.4;

    /** Fewer rings with signal do not show the cone. */
    private static final int FEWEST_RINGS = 8;

    private final OpticsSettings optics;
    private final Shape shape;
    private final Voxel voxel;
    private final Skewness skewness;
    private final Optional<ConeFit> cone;
    private final Runnable beforeEachStep;

    /** One kind of aberration, at its best amount. */
    private record Candidate(PupilFigures figures, PhaseFit phase, double waves) {}

    /** For PSFs of a shape. The runnable may cancel the fit by throwing. */
    PupilFit(RingSpectrum spectrum, Skewness skewness, OpticsSettings optics, Shape shape, Runnable beforeEachStep) {
        this.optics = optics;
        this.skewness = skewness;
        this.shape = shape;
        this.beforeEachStep = beforeEachStep;
        voxel = spectrum.sample.voxel();
        Objective lens = optics.lens();
        // Beyond these lie noise, the aliases of coarse pixels, and the part of the band that the cone does not bound.
        int lastRing = (int) Math.min(
                Math.min(spectrum.reach(), 0.9 * spectrum.rings()),
                0.6 / lens.lateralPeriod(optics.reference()) / spectrum.ringWidth());
        cone = optics.isWidefield() && lastRing >= RingSpectrum.FIRST_RING + FEWEST_RINGS
                ? Optional.of(new ConeFit(spectrum, lastRing, 1.3 / lens.axialPeriod(optics.reference())))
                : Optional.empty();
    }

    PupilFigures fit() {
        PupilFigures given = optics.pupil();
        PupilFigures narrowed = narrowed(given);
        // An aberration gathers power at the cone's edge, which passes for a wider cone until it is allowed for.
        return aberrated(narrowed)
                .map(this::narrowed)
                .orElseGet(() -> narrowed.equals(given) || cone.orElseThrow().isClear(power(narrowed), power(given))
                        ? narrowed
                        : given);
    }

    /** With the aperture that explains the power best. No more than the engraved one carries light. */
    private PupilFigures narrowed(PupilFigures figures) {
        if (cone.isEmpty()) {
            return figures;
        }
        double engraved = optics.pupil().na();
        DoubleFunction<PupilFigures> less =
                loss -> figures.withAperture(loss > 0 ? Precision.round(engraved * (1 - loss), 3) : engraved);
        double best = LineSearch.peak(loss -> power(less.apply(loss)), APERTURE_STEP, 2, MOST_STEPS)
                .orElse(0);
        return less.apply(best >= NO_LOSS ? best : 0);
    }

    private Optional<PupilFigures> aberrated(PupilFigures from) {
        Moments given = moments(from);
        List<Candidate> candidates = new ArrayList<>();
        for (DoubleFunction<PupilFigures> kind : kinds(from)) {
            PhaseFit phase = new PhaseFit(given, waves -> moments(kind.apply(waves)));
            phase.best().ifPresent(waves -> candidates.add(new Candidate(kind.apply(waves), phase, waves)));
        }
        // The kinds differ at the rim, which the power shows better than the phase.
        return candidates.stream()
                .max(Comparator.comparingDouble(candidate -> cone.isPresent()
                        ? power(candidate.figures)
                        : candidate.phase.at(candidate.waves).total()))
                .filter(best -> best.phase.isClear(best.waves))
                .map(Candidate::figures);
    }

    /** Spherical aberration, and a mismatch. Each gives the figures under so many more waves RMS of it. */
    private List<DoubleFunction<PupilFigures>> kinds(PupilFigures from) {
        List<DoubleFunction<PupilFigures>> kinds = new ArrayList<>();
        kinds.add(waves -> from.withSpherical(Precision.round(waves, 3)));
        double immersion = optics.lens().immersion();
        double least = Math.max(from.na(), WATER);
        if (from.sampleIndex() != immersion) {
            kinds.add(deeper(from));
        } else if (immersion > least + 0.05) {
            kinds.add(deeper(from.withMismatch(Precision.round(least + INDEX * (immersion - least), 3), 0)));
            if (from.na() < optics.pupil().na() && optics.pupil().na() > WATER) {
                // No ray beyond the specimen's index leaves it, which may be what narrows the aperture.
                kinds.add(deeper(from.withMismatch(least, 0)));
            }
        }
        return kinds;
    }

    private DoubleFunction<PupilFigures> deeper(PupilFigures from) {
        double perWave = optics.reference() / optics.with(from).lens().mismatchRate();
        return waves -> from.withMismatch(from.sampleIndex(), Precision.round(from.depth() + waves * perWave, -1));
    }

    private double power(PupilFigures figures) {
        return cone.orElseThrow().logLikelihood(run(figures).otf());
    }

    private Moments moments(PupilFigures figures) {
        PsfRun run = run(figures);
        return optics.isWidefield() ? skewness.of(run.otf()) : skewness.of(run.ofSize(shape));
    }

    private PsfRun run(PupilFigures figures) {
        beforeEachStep.run();
        return optics.with(figures).run(voxel);
    }
}
