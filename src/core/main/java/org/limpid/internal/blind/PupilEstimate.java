package org.limpid.internal.blind;

import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import org.apache.commons.math3.linear.ArrayRealVector;
import org.apache.commons.math3.linear.RealVector;
import org.limpid.internal.grid.Grid;
import org.limpid.internal.grid.Norms;
import org.limpid.internal.grid.Voxel;
import org.limpid.internal.grid.Workers;
import org.limpid.internal.imaging.Convolution;
import org.limpid.internal.imaging.Instrument;
import org.limpid.internal.imaging.psf.AberratedPsf;
import org.limpid.internal.imaging.psf.Aberration;
import org.limpid.internal.imaging.psf.OpticsSettings;
import org.limpid.internal.imaging.refine.PsfRefinement;
import org.limpid.internal.plan.Plan;
import org.limpid.internal.run.Remark;
import org.limpid.internal.run.Remarks;
import org.limpid.internal.run.TaskProgress;
import org.limpid.internal.run.Words;
import org.limpid.internal.term.CurvaturePrior;
import org.limpid.internal.tune.CrossValidation;
import org.limpid.internal.tune.Planner;
import org.limpid.internal.tune.Score;
import org.limpid.internal.tune.WeightWalk;
import org.limpid.restore.Refinement;

/**
 * The PSF that a microscope's pupil gives under fitted aberrations, or the given PSF where that predicts as well. It
 * starts from the {@link PsfRefinement} of a deconvolution, and fits by cross-validation what that leaves open.
 *
 * @param waves the root mean square of each aberration that was fitted, and the refined figures of the pupil, by name;
 *     empty if the given PSF was kept
 */
record PupilEstimate(Grid psf, Map<String, Double> waves) {
    /** In a stack, defocus is a shift along z, which no data can tell from a shifted specimen. */
    private static final List<Aberration> IN_STACKS = Arrays.stream(Aberration.values())
            .filter(aberration -> aberration != Aberration.DEFOCUS)
            .toList();

    /** In a single plane, spherical aberration blurs much as defocus does. */
    private static final List<Aberration> IN_PLANES = Arrays.stream(Aberration.values())
            .filter(aberration -> aberration != Aberration.SPHERICAL)
            .toList();

    /** Waves that cost under 2% of the peak. A specimen's own shape can pass for as much. */
    private static final double NEGLIGIBLE = 0.02;

    /** The relative distance below which two PSFs are one, computed in two ways. */
    private static final double SAME = 0.03;

    /** The share of the rule of thumb's weight under which aberrations are fitted. More would hide them. */
    private static final double LIGHTER = 0.5;

    private static final double[] NONE = new double[Aberration.COUNT];

    boolean isKept() {
        return waves.isEmpty();
    }

    /** Notes the outcome. The prior and the weight of the settings play no part. */
    static PupilEstimate of(Planner planner, OpticsSettings nominal, TaskProgress pace) {
        Grid given = planner.psf();
        Remarks remarks = planner.remarks();
        Voxel voxel = planner.settings().voxel();
        try (Workers workers = new Workers(planner.settings().threads())) {
            Grid computed = nominal.aberrated(given.shape(), voxel, workers).with(NONE);
            if (given.shape().count() == 1) {
                remarks.note(Remark.Kind.PSF, PsfSupport.ONE_VOXEL);
                return new PupilEstimate(given, Map.of());
            }
            Instrument refined = PsfRefinement.of(
                    planner.frames(),
                    new Convolution(computed, nominal),
                    voxel,
                    Refinement.AUTO,
                    workers,
                    remarks.heldBack(0, 0));
            Map<String, Double> figures = PsfRefinement.estimates(refined);
            // A PSF that the optics do not give is the user's own, and has to be beaten on held-out pixels.
            PupilEstimate start = figures.isEmpty() || differ(computed, given)
                    ? new PupilEstimate(given, Map.of())
                    : new PupilEstimate(refined.psf(), figures);
            Planner from = start.isKept() ? planner : planner.with(refined);
            Plan plan = from.ruleOfThumb(CurvaturePrior.MODEL).scaled(LIGHTER);
            CrossValidation crops = new CrossValidation(from, plan, CrossValidation.Design.CLOSE, workers);
            if (!crops.hasEnoughPixels()) {
                return start.noted("The image has too few pixels to fit aberrations", remarks);
            }
            OpticsSettings optics = refined.optics().orElseThrow();
            AberratedPsf model = optics.aberrated(given.shape(), voxel, workers);
            boolean deep = given.shape().nz() > 1;
            List<Aberration> free = deep ? IN_STACKS : IN_PLANES;
            AberrationFit fit = new AberrationFit(crops, plan, model, pace);
            // Held-out pixels lean toward the sharpest PSF, so they leave alone what the phase has shown.
            double[] waves = optics.pupil().withAperture(nominal.pupil().na()).equals(nominal.pupil())
                    ? fit.fit(free, deep)
                    : fit.fitOthers(free.subList(1, free.size()));
            double[] best = judge(candidates(waves), model, plan, crops, pace);
            if (best.length == 0 && start.isKept()) {
                return start.noted("No aberrations explain the image clearly better", remarks);
            }
            double[] further = best.length == 0 ? NONE : best;
            Map<String, Double> named = new LinkedHashMap<>(figures);
            free.forEach(aberration -> named.merge(aberration.toString(), further[aberration.index()], Double::sum));
            return new PupilEstimate(best.length == 0 ? start.psf : model.with(best), named).noted("", remarks);
        }
    }

    /** Takes the reason in case the given PSF is kept. */
    private PupilEstimate noted(String reason, Remarks remarks) {
        remarks.note(
                Remark.Kind.PSF,
                isKept()
                        ? reason + ", so the given PSF is kept."
                        : waves.entrySet().stream()
                                .map(entry -> entry.getKey() + " " + Words.number(entry.getValue()))
                                .collect(Collectors.joining(
                                        ", ", "The PSF was fitted: ", ". Aberrations are in waves RMS.")));
        return this;
    }

    private static boolean differ(Grid psf, Grid given) {
        return Norms.squaredDistance(psf, given) > SAME * SAME * Norms.squaredNorm(given);
    }

    /** The round aberrations alone, and then all, rounded as they are reported. */
    private static List<double[]> candidates(double[] fitted) {
        double[] all = Arrays.stream(fitted)
                .map(waves -> Math.round(1000 * waves) / 1000.0)
                .toArray();
        double[] round = new double[all.length];
        for (Aberration aberration : Aberration.values()) {
            round[aberration.index()] = aberration.isRound() ? all[aberration.index()] : 0;
        }
        RealVector first = new ArrayRealVector(round);
        boolean slanted = first.getDistance(new ArrayRealVector(all)) >= NEGLIGIBLE;
        double[] plain = first.getNorm() >= NEGLIGIBLE ? round : new double[all.length];
        return slanted ? List.of(plain, all) : List.of(plain);
    }

    /** The last candidate that convinces against the best before it; empty if none beats the given PSF. */
    private static double[] judge(
            List<double[]> candidates, AberratedPsf model, Plan plan, CrossValidation crops, TaskProgress pace) {
        Grid given = plan.instrument().psf();
        WeightWalk walk = new WeightWalk(crops, pace.next());
        double[] best = {};
        Score toBeat = null;
        for (double[] waves : candidates) {
            Grid psf = model.with(waves);
            if (differ(psf, given)) {
                toBeat = toBeat == null ? walk.best(plan) : toBeat;
                Score score = best.length == 0
                        ? walk.best(plan.withPsf(psf))
                        : crops.roughScore(toBeat.plan().withPsf(psf), null, pace.next());
                if (score.beats(toBeat, Score.Evidence.CLEAR)) {
                    best = waves;
                    toBeat = score;
                }
            }
        }
        return best;
    }
}
