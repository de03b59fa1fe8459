package org.limpid.internal.blind;

import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import net.imglib2.RandomAccessibleInterval;
import net.imglib2.type.numeric.RealType;
import org.limpid.internal.blind.joint.StoppingRules;
import org.limpid.internal.deconvolve.ChannelTuning;
import org.limpid.internal.deconvolve.DeconvolutionRun;
import org.limpid.internal.grid.Grid;
import org.limpid.internal.grid.Images;
import org.limpid.internal.grid.Shape;
import org.limpid.internal.grid.Workers;
import org.limpid.internal.imaging.Convolution;
import org.limpid.internal.imaging.Observation;
import org.limpid.internal.imaging.psf.Psfs;
import org.limpid.internal.plan.Counts;
import org.limpid.internal.plan.Penalty;
import org.limpid.internal.plan.Plan;
import org.limpid.internal.plan.Settings;
import org.limpid.internal.run.Inputs;
import org.limpid.internal.run.JointResult;
import org.limpid.internal.run.Remark;
import org.limpid.internal.run.Remarks;
import org.limpid.internal.run.Result;
import org.limpid.internal.run.TaskProgress;
import org.limpid.internal.run.Words;
import org.limpid.internal.solver.Driver;
import org.limpid.internal.term.PriorModel;
import org.limpid.internal.tune.Planner;
import org.limpid.restore.BadInputException;
import org.limpid.restore.BlindDeconvolution;
import org.limpid.restore.Monitor;
import org.limpid.restore.PsfForm;

/** The recipe of {@link BlindDeconvolution}: check the inputs, then estimate and test the PSF, or minimise as told. */
public final class BlindRun {

    /** The paper's K. */
    private static final int ITERATIONS = 1000;

    /** The shares of the progress that come before the last solve. */
    private static final double ESTIMATION_SHARE = 0.8;

    private static final double SEARCH_SHARE = 0.2;

    /** About this many scores and solves make an estimation. */
    private static final int USUAL_TASKS = 16;

    private final BlindSettings settings;
    private final RandomAccessibleInterval<? extends RealType<?>> image;
    private final RandomAccessibleInterval<? extends RealType<?>> givenPsf;
    private final Remarks remarks;

    public BlindRun(
            BlindSettings settings,
            RandomAccessibleInterval<? extends RealType<?>> image,
            RandomAccessibleInterval<? extends RealType<?>> givenPsf,
            Monitor monitor) {
        this.settings = settings;
        this.image = image;
        this.givenPsf = givenPsf;
        remarks = new Remarks(monitor);
    }

    public JointResult run() {
        Planner planner = ChannelTuning.wholePlanner(
                settings.isExact() ? settings.leastSquares() : settings.forTrials(),
                image,
                givenPsf,
                Remarks.unheard());
        Psfs.requireRankOf(planner.frames().get(0).shape(), Images.shape(givenPsf));
        PsfSupport support = PsfSupport.of(settings.support(), planner.psf(), remarks);
        warnOfIdleSettings();
        return settings.isExact() ? minimise(support) : estimate(planner, support);
    }

    private JointResult estimate(Planner planner, PsfSupport support) {
        PsfEstimation.Estimate estimate;
        try (Workers workers = new Workers(settings.image().threads())) {
            estimate = new PsfEstimation(
                            settings, planner, support, new TaskProgress(remarks, ESTIMATION_SHARE, USUAL_TASKS))
                    .run(workers);
        }
        remarks.note(Remark.Kind.PSF, estimate.note());
        boolean kept = estimate.psf() == null;
        // The given PSF is passed on as it came, so that the result is that of a deconvolution, bit for bit.
        RandomAccessibleInterval<? extends RealType<?>> psf = kept && support.allowed() == null
                ? givenPsf
                : Images.toImage(kept ? support.confine(planner.psf()) : estimate.psf());
        Shape shape = Images.shape(image);
        if (psf != givenPsf) {
            // What is wrong with the start bears on the estimate too.
            Psfs.prepare(Inputs.read(givenPsf, "PSF"), shape, settings.image().recenter(), remarks);
        }
        Result restored = DeconvolutionRun.run(settings.image(), image, psf, remarks.stage(ESTIMATION_SHARE, 1));
        Grid used = Psfs.prepare(Images.toGrid(psf), shape, settings.image().recenter(), Remarks.unheard());
        return new JointResult(restored.with("psf-model", PsfForm.FREE.toString()), used, kept, estimate.figures());
    }

    private JointResult minimise(PsfSupport support) {
        Planner given = ChannelTuning.wholePlanner(settings.leastSquares(), image, givenPsf, remarks);
        Grid start = support.confine(given.psf());
        if (support.leavesNoRoom(start)) {
            remarks.note(Remark.Kind.PSF, PsfSupport.ONE_VOXEL);
        }
        Planner.Choice choice = given.with(Convolution.of(start))
                .choose(done -> remarks.monitor().progress(SEARCH_SHARE * done));
        double before = choice.trials().isEmpty() ? 0 : SEARCH_SHARE;
        Plan plan = choice.plan();
        Observation counts = given.frames().get(0);
        Counts.convert(counts.pixels(), plan.camera(), remarks);
        Penalty onPsf = settings.psfPenalty(settings.psfWeight().orElse(0), start);
        StoppingRules rules = settings.rules(ITERATIONS);
        try (Workers workers = new Workers(settings.image().threads())) {
            JointSolver solver =
                    new JointSolver(settings, plan, counts, null, start, support.framed(start.shape()), workers);
            Driver.Trace trace = solver.minimise(onPsf, rules, done -> remarks.advance(before + (1 - before) * done));
            Grid restored = solver.image();
            restored.rescale(plan.camera().gain(), plan.camera().baseline());
            Map<String, String> words = describe(plan, onPsf, rules);
            if (!Double.isFinite(restored.sum() + solver.psf().sum())
                    || !trace.objective().stream().allMatch(Double::isFinite)) {
                throw new BadInputException("The result does not fit 32-bit floats. Check that the weights, the betas "
                        + "and the gain suit the image's order of magnitude: " + words);
            }
            warnOfCollapse(solver.psf(), start);

            return new JointResult(
                    new Result(restored, words, trace.objective(), trace.converged(), remarks),
                    solver.psf(),
                    false,
                    Map.of());
        }
    }

    private Map<String, String> describe(Plan plan, Penalty onPsf, StoppingRules rules) {
        Map<String, String> words = new LinkedHashMap<>(plan.describe());
        words.keySet().removeAll(List.of("solver", "metric", "steplength", "iterations", "tolerance"));
        words.put("psf-prior", onPsf.prior().toString());
        words.put("psf-weight", Words.number(onPsf.weight()));
        if (onPsf.usesBeta()) {
            words.put("psf-beta", Words.number(onPsf.beta()));
        }
        words.put("solver", settings.solver().toString());
        words.put("iterations", Integer.toString(rules.iterations()));
        words.put("tolerance", Words.number(rules.ofObjective()));
        words.put("gradient-tolerance", Words.number(rules.ofGradient()));
        return Collections.unmodifiableMap(words);
    }

    private void warnOfIdleSettings() {
        if (settings.psfPrior().isNone() && settings.psfWeight().orElse(0) > 0) {
            remarks.warn(
                    Remark.Kind.IDLE_SETTING,
                    "psf-weight has no effect, as psf-prior is none. Choose a psf-prior to use it.");
        }
        if (settings.psfBeta().isPresent()
                && (!settings.psfPrior().is(PriorModel.Trait.USES_BETA)
                        || settings.psfWeight().orElse(1) == 0)) {
            remarks.warn(
                    Remark.Kind.IDLE_SETTING,
                    "psf-beta has no effect, as only psf-prior hypersurface with a weight above 0 uses it.");
        }
        Settings own = settings.image();
        if (settings.isExact()
                && (!own.method().isUsual() || own.iterations().isPresent() || own.tolerance() != Driver.TOLERANCE)) {
            remarks.warn(
                    Remark.Kind.IDLE_SETTING,
                    "The Deconvolution's solver, iterations and tolerance have no effect, as image and PSF are "
                            + "solved for together. Set those of the BlindDeconvolution.");
        }
    }

    private void warnOfCollapse(Grid estimate, Grid start) {
        if (PsfSupport.hasCollapsed(estimate, start)) {
            remarks.warn(
                    Remark.Kind.PSF_FLAW,
                    "The PSF has collapsed: one pixel holds " + Words.roughly(100.0 * estimate.max())
                            + "% of its light, against " + Words.roughly(100.0 * start.max())
                            + "% at the start, so the image keeps its blur. Raise psf-weight, or leave it and psf-prior at auto.");
        }
    }
}
