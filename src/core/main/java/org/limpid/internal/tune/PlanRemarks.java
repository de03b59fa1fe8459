package org.limpid.internal.tune;

import java.util.List;
import org.limpid.internal.grid.Grid;
import org.limpid.internal.imaging.Observation;
import org.limpid.internal.imaging.noise.CameraEstimate;
import org.limpid.internal.imaging.noise.EmptyField;
import org.limpid.internal.imaging.noise.NoiseSurvey;
import org.limpid.internal.plan.Plan;
import org.limpid.internal.plan.Settings;
import org.limpid.internal.run.Remark;
import org.limpid.internal.run.Remarks;
import org.limpid.internal.run.Words;
import org.limpid.internal.term.NoiseModel.Trait;
import org.limpid.restore.Solver;

/** Tells the user what the planner has found, and what speaks against the result. */
final class PlanRemarks {
    /** A sound result may miss by the noise and by this share of the light. */
    private static final double EXCUSED = 0.02;

    /** A residual of so many times that variance is a misfit. */
    private static final double MISFIT = 2;

    private final Settings settings;
    private final List<Observation> frames;
    private final Grid psf;
    private final Remarks remarks;

    PlanRemarks(Planner planner) {
        settings = planner.settings();
        frames = planner.frames();
        psf = planner.psf();
        remarks = planner.remarks();
    }

    /** Without a blur, nothing tells noise from the specimen. */
    void onSignal() {
        if (psf.max() < 1 && frames.stream().allMatch(frame -> EmptyField.is(frame.pixels()))) {
            remarks.warn(
                    Remark.Kind.NO_SIGNAL,
                    "The image shows no signal above its noise, so any structure in the result is noise. Check the channel, the focus and the exposure.");
        }
    }

    /** Of a processed image the noise is not known. */
    void onMisfit(Misfit misfit, NoiseSurvey survey) {
        if (survey.texture() == NoiseSurvey.Texture.NOISY && misfit.over(EXCUSED) > MISFIT) {
            remarks.warn(
                    Remark.Kind.MISFIT,
                    "The PSF does not fit: blurred by it, the result misses the image by "
                            + Words.roughly(100 * misfit.share())
                            + "% of the light, far more than noise explains. Check the pixel size, the step, the optics and the model, and that the image was not enlarged or deconvolved before.");
        }
    }

    void onIdleSettings(Plan plan) {
        if (settings.smoothing() != 1
                && (settings.weight().isPresent() || plan.penalty().weight() == 0)) {
            remarks.warn(Remark.Kind.IDLE_SETTING, "smoothing has no effect, as it scales only an automatic weight.");
        }
        if (settings.readNoise().orElse(0) > 0 && !plan.camera().is(Trait.USES_READ_NOISE)) {
            remarks.warn(
                    Remark.Kind.IDLE_SETTING,
                    "read-noise has no effect under noise " + plan.camera().noise()
                            + ". Choose noise mixed to use it.");
        }
        if (settings.offset().orElse(0) > 0
                && frames.stream()
                        .allMatch(frame -> frame.pixels().max() < plan.camera().offset())) {
            remarks.warn(
                    Remark.Kind.NO_SIGNAL,
                    "The offset is above every pixel, so nothing is left to restore. It is meant in grey levels.");
        }
    }

    void onCamera(NoiseSurvey survey, CameraEstimate estimate) {
        boolean estimated = settings.offset().isEmpty()
                && settings.solver() != Solver.RL
                && (settings.noise().isEmpty() || settings.is(Trait.PHOTONS));
        if (survey.texture() == NoiseSurvey.Texture.PROCESSED) {
            boolean automatic = estimated || settings.weight().isEmpty();
            String text =
                    "The image has far less noise between neighbouring pixels than a camera leaves, so it seems to "
                            + "have been processed: filtered, enlarged, rotated or restored."
                            + (automatic ? " No camera is estimated, and an automatic weight is less sure." : "")
                            + " Raw data restore best.";
            if (survey.isClearlySmoothed()) {
                remarks.warn(Remark.Kind.PROCESSED, text);
            } else if (automatic) {
                remarks.note(Remark.Kind.PROCESSED, text);
            }
        } else if (survey.texture() == NoiseSurvey.Texture.NOISY && estimated) {
            double correlation = Math.max(survey.correlation(0), survey.correlation(1));
            remarks.note(
                    Remark.Kind.CAMERA,
                    estimate.describe()
                            + (correlation > 2 * Holes.CORRELATED
                                            && !estimate.figures().isEmpty()
                                    ? " The noise is correlated between neighbours (" + Math.round(100 * correlation)
                                            + "%), so the gain is less sure."
                                    : ""));
        }
    }
}
