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
import org.limpid.internal.grid.Workers;
import org.limpid.internal.imaging.psf.AberratedPsf;
import org.limpid.internal.imaging.psf.Aberration;
import org.limpid.internal.imaging.psf.OpticsSettings;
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

/**
 * The PSF that a microscope's pupil gives under fitted aberrations, or the given PSF where that predicts as well.
 *
 * @param waves the root mean square of each aberration that was fitted, by name; empty if the given PSF was kept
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

    boolean isKept() {
        return waves.isEmpty();
    }

    /** Notes the outcome. The prior and the weight of the settings play no part. */
    static PupilEstimate of(Planner planner, OpticsSettings optics, TaskProgress pace) {
        Grid given = planner.psf();
        Remarks remarks = planner.remarks();
        try (Workers workers = new Workers(planner.settings().threads())) {
            AberratedPsf model =
                    optics.aberrated(given.shape(), planner.settings().voxel(), workers);
            if (given.shape().count() == 1) {
                remarks.note(Remark.Kind.PSF, PsfSupport.ONE_VOXEL);
                return new PupilEstimate(given, Map.of());
            }
            Plan plan = planner.ruleOfThumb(CurvaturePrior.MODEL).scaled(LIGHTER);
            CrossValidation crops = new CrossValidation(planner, plan, CrossValidation.Design.CLOSE, workers);
            if (!crops.hasEnoughPixels()) {
                return kept(given, "The image has too few pixels to fit aberrations", remarks);
            }
            boolean deep = given.shape().nz() > 1;
            List<Aberration> free = deep ? IN_STACKS : IN_PLANES;
            double[] waves = new AberrationFit(crops, plan, model, pace).fit(free, deep);
            double[] best = judge(candidates(waves), model, plan, crops, pace);
            if (best.length == 0) {
                return kept(given, "No aberrations explain the image clearly better", remarks);
            }
            Map<String, Double> named = new LinkedHashMap<>();
            free.forEach(aberration -> named.put(aberration.toString(), best[aberration.index()]));
            remarks.note(
                    Remark.Kind.PSF,
                    "The PSF was fitted. Its aberrations, in waves RMS: "
                            + named.entrySet().stream()
                                    .map(entry -> entry.getKey() + " " + Words.number(entry.getValue()))
                                    .collect(Collectors.joining(", "))
                            + ".");
            return new PupilEstimate(model.with(best), named);
        }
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
            if (Norms.squaredDistance(psf, given) > SAME * SAME * Norms.squaredNorm(given)) {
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

    private static PupilEstimate kept(Grid given, String reason, Remarks remarks) {
        remarks.note(Remark.Kind.PSF, reason + ", so the given PSF is kept.");
        return new PupilEstimate(given, Map.of());
    }
}
