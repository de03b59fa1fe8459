package org.limpid.internal.semiblind;

import java.util.Arrays;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.OptionalDouble;
import net.imglib2.RandomAccessibleInterval;
import net.imglib2.type.numeric.RealType;
import org.apache.commons.math3.linear.NonPositiveDefiniteMatrixException;
import org.limpid.internal.deconvolve.ChannelTuning;
import org.limpid.internal.grid.Grid;
import org.limpid.internal.grid.Heap;
import org.limpid.internal.grid.Norms;
import org.limpid.internal.grid.Shape;
import org.limpid.internal.grid.Sweep;
import org.limpid.internal.grid.Workers;
import org.limpid.internal.imaging.Camera;
import org.limpid.internal.imaging.Observation;
import org.limpid.internal.imaging.noise.NoiseSurvey;
import org.limpid.internal.imaging.noise.Saturation;
import org.limpid.internal.operator.Differences;
import org.limpid.internal.operator.Extension;
import org.limpid.internal.operator.Harmonic;
import org.limpid.internal.operator.Structure;
import org.limpid.internal.operator.StructuredBlur;
import org.limpid.internal.plan.Counts;
import org.limpid.internal.plan.Plan;
import org.limpid.internal.plan.Settings;
import org.limpid.internal.run.JointResult;
import org.limpid.internal.run.Remark;
import org.limpid.internal.run.Remarks;
import org.limpid.internal.run.Result;
import org.limpid.internal.run.Words;
import org.limpid.internal.solver.Driver;
import org.limpid.internal.term.GaussianTerm;
import org.limpid.internal.term.Measurement;
import org.limpid.internal.term.PriorModel;
import org.limpid.internal.tune.Planner;
import org.limpid.restore.BadInputException;
import org.limpid.restore.Constraint;
import org.limpid.restore.Monitor;
import org.limpid.restore.SemiBlindDeconvolution;

/** The recipe of a {@link SemiBlindDeconvolution} that minimises the objective of Beck, Sabach and Teboulle. */
public final class SpaRun {
    /** The paper's, with which the PSF hardly moves. The objective favours a point PSF, and a larger one lets it. */
    private static final double PSF_SIGMA = 1e-3;

    private static final int ITERATIONS = 500;
    private static final int WINDOW = 30;

    /** A PSF has collapsed if the sum of its squares, at a sum of 1, has grown by this factor. */
    private static final double COLLAPSED = 1.5;

    /** A change of the PSF's sum by more than this is worth a warning. */
    private static final double NOTABLE_DRIFT = 0.05;

    /** The share of the progress that a search for the weight takes. */
    private static final double SEARCH_SHARE = 0.2;

    /** Besides one for each mode, a run keeps about this many grids. */
    private static final int GRIDS = 26;

    private final SemiBlindSettings own;
    private final Settings settings;

    private final RandomAccessibleInterval<? extends RealType<?>> givenPsf;
    private final Remarks remarks;
    private final Planner planner;
    private final Camera camera;
    private final float saturation;
    private final double noiseSigma;
    private final PriorModel prior;
    private double progress;

    /** The image in counts, the PSF, and the coefficients of its modes. */
    private record Solution(Grid x, Grid psf, Map<String, Double> figures, Driver.Trace trace) {}

    public SpaRun(
            SemiBlindSettings own,
            RandomAccessibleInterval<? extends RealType<?>> image,
            RandomAccessibleInterval<? extends RealType<?>> psf,
            Monitor monitor) {
        this.own = own;

        givenPsf = psf;
        settings = own.image();
        remarks = new Remarks(monitor);
        planner = ChannelTuning.wholePlanner(settings, image, psf, remarks);
        own.warnOfIdle(remarks);
        camera = new Camera(
                GaussianTerm.MODEL,
                settings.gain().orElse(1),
                settings.offset().orElse(0),
                0,
                1,
                settings.background().orElse(0),
                settings.baseline().orElse(0),
                1,
                1);
        Grid raw = planner.frames().get(0).pixels();
        Counts.checkRange(raw, camera);
        saturation = Saturation.reached(
                raw, planner.saturation(raw, () -> planner.survey().texture()), remarks);
        noiseSigma = own.noiseSigma().orElseGet(() -> measuredNoise(raw));
        prior = own.priorOfSpa();
    }

    public JointResult run() {
        Grid counts = planner.frames().get(0).pixels();
        Counts.convert(counts, camera, remarks);
        Grid start = counts.copy();
        start.rescale(1, -camera.background());
        Counts.dropWhere(counts, counts, camera.counts(saturation));
        double weight = own.searchesForWeight()
                ? soughtWeight(counts)
                : prior.isNone() ? 0 : settings.weight().orElse(0);
        Measurement measured = Counts.measurement(counts, camera.background());
        try (Workers workers = new Workers(settings.threads())) {
            Harmonic.fill(start, workers, remarks::checkCancelled);
            Structure structure = own.structure().of(planner, givenPsf, workers);
            Solution solution = solve(structure, measured, start, weight, workers);
            boolean kept = own.psfSigma().isEmpty() && hasCollapsed(solution.psf);
            if (kept) {
                remarks.note(Remark.Kind.PSF, "The PSF collapsed towards a point, so the given PSF is kept.");
                solution = solve(new Structure(planner.psf(), List.of(), false), measured, start, weight, workers);
            }
            return finish(solution, weight, kept);
        }
    }

    private Solution solve(Structure structure, Measurement measured, Grid start, double weight, Workers workers) {
        Shape shape = start.shape();
        try {
            StructuredBlur blurs = new StructuredBlur(
                    shape, structure, Extension.valueOf(settings.boundary().name()), workers);
            StructuredFit fit = new StructuredFit(
                    blurs, measured, new StructuredFit.Sigmas(noiseSigma / camera.gain(), psfSigma()), workers);
            Sweep sweep = new Sweep(fit.blur().domain(), workers);
            Spa spa = new Spa(
                    regulariser(weight, sweep), fit, own.backtracking().orElse(false), blurs.extended(start), sweep);
            double before = progress;
            Driver.Trace trace = driver().run(spa, done -> {
                report(before + (1 - before) * done);
                requireFinite(Arrays.stream(fit.y()).sum());
            });
            return new Solution(
                    fit.blur().fieldOfView(spa.solution()), structure.with(fit.y()), structure.figures(fit.y()), trace);
        } catch (OutOfMemoryError e) {
            long unknowns = Shape.scene(shape, planner.psf().shape()).count();
            long bytes = Float.BYTES * (GRIDS * unknowns + structure.size() * shape.count());
            OutOfMemoryError error = new OutOfMemoryError("solver spa on " + shape + " pixels with " + structure.size()
                    + " modes of the PSF needs about " + Heap.text(bytes));
            error.initCause(e);
            throw error;
        } catch (NonPositiveDefiniteMatrixException e) {
            throw new BadInputException(outOfRange(), e);
        }
    }

    private ConvexPrior regulariser(double weight, Sweep sweep) {
        NormFunction.Kind kind;
        boolean ofDifferences;
        if (own.bound().isPresent()) {
            Constraint norm = own.bound().get().norm();
            kind = switch (norm) {
                case L1, GRADIENT_L1 -> NormFunction.Kind.L1_BALL;
                case L2, GRADIENT_L2 -> NormFunction.Kind.L2_BALL;
                case MAX, GRADIENT_MAX -> NormFunction.Kind.MAX_BALL;
            };
            ofDifferences = norm != Constraint.L1 && norm != Constraint.L2 && norm != Constraint.MAX;
        } else {
            boolean squared = prior.scaling().degree() == 2;
            kind = squared ? NormFunction.Kind.SQUARED_SUM : NormFunction.Kind.ABSOLUTE_SUM;
            ofDifferences = weight > 0 && prior.scaling().order() > 0;
        }
        NormFunction f = new NormFunction(
                kind, own.bound().map(SemiBlindSettings.Bound::delta).orElse(weight));
        return ofDifferences
                ? new Fdpg(f, new Differences(sweep.shape(), settings.voxel().sides()), sweep)
                : new ValuePrior(f, sweep);
    }

    /** What deconvolve finds under Gaussian noise, converted from half the squared residual to this objective. */
    private double soughtWeight(Grid counts) {
        Settings.Builder same = new Settings.Builder();
        same.noise = Optional.of(GaussianTerm.MODEL);
        same.prior = Optional.of(prior);
        same.smoothing = settings.smoothing();
        same.background = OptionalDouble.of(camera.background());
        same.saturation = OptionalDouble.of(Double.POSITIVE_INFINITY);
        same.boundary = settings.boundary();
        same.voxel = settings.voxel();
        same.threads = settings.threads();
        Plan plan = new Planner(same.build(), List.of(Observation.of(counts)), planner.instrument(), Remarks.unheard())
                .choose(done -> report(SEARCH_SHARE * done))
                .plan();
        return Words.rounded(2 * plan.penalty().weight() * Math.pow(camera.gain() / noiseSigma, 2));
    }

    private double measuredNoise(Grid raw) {
        double variance = planner.survey().variance();
        double range = (double) raw.max() - raw.min();
        return Words.rounded(variance > 0 ? Math.sqrt(variance) : range > 0 ? range / NoiseSurvey.BEST_RATIO : 1);
    }

    private JointResult finish(Solution solution, double weight, boolean kept) {
        solution.x.rescale(camera.gain(), camera.baseline());
        requireFinite(solution.x.sum() + solution.psf.sum());
        solution.trace.objective().forEach(this::requireFinite);
        if (hasCollapsed(solution.psf)) {
            remarks.warn(
                    Remark.Kind.PSF_FLAW,
                    "The PSF has collapsed towards a point, which this objective favours, so the result is still "
                            + "blurred. Lower psf-sigma, or leave weight, constraint and solver at their defaults.");
        } else if (Math.abs(solution.psf.sum() - 1) > NOTABLE_DRIFT) {
            remarks.warn(
                    Remark.Kind.PSF_FLAW,
                    "The PSF's sum has gone from 1 to " + Words.roughly(solution.psf.sum())
                            + ", and the result's brightness the other way. Lower psf-sigma to keep both.");
        }
        if (own.psfSigma().isEmpty()) {
            remarks.note(
                    Remark.Kind.PSF,
                    "Under solver spa, psf-sigma is " + PSF_SIGMA + " unless it is given, so the PSF hardly moves.");
        }
        Result restoration = new Result(
                solution.x, describe(weight), solution.trace.objective(), solution.trace.converged(), remarks);
        return new JointResult(restoration, solution.psf, kept, solution.figures);
    }

    private boolean hasCollapsed(Grid psf) {
        double sum = psf.sum();
        return Norms.squaredNorm(psf) > COLLAPSED * sum * sum * Norms.squaredNorm(planner.psf());
    }

    /** The settings that affect the result, by their names in the shell. */
    private Map<String, String> describe(double weight) {
        Map<String, String> words = new LinkedHashMap<>();
        words.put("solver", "spa");
        words.put("steplength", own.backtracking().orElse(false) ? "backtracking" : "exact");
        words.put("structure", own.structure().word());
        if (own.bound().isPresent()) {
            words.put("constraint", own.bound().get().norm().toString());
            words.put("bound", Words.number(own.bound().get().delta()));
        } else {
            words.put("prior", prior.toString());
            words.put("weight", Words.number(weight));
        }
        words.put("noise-sigma", Words.number(noiseSigma));
        words.put("psf-sigma", Words.number(psfSigma()));
        words.put("gain", Words.number(camera.gain()));
        words.put("offset", Words.number(camera.offset()));
        words.put("background", Words.number(camera.background()));
        words.put("baseline", Words.number(camera.baseline()));
        words.put("saturation", Float.isFinite(saturation) ? Words.number(saturation) : "none");
        words.put("boundary", settings.boundary().toString());
        words.put("recenter", Boolean.toString(settings.recenter()));
        words.put("iterations", Integer.toString(driver().iterations()));
        words.put("tolerance", Words.number(settings.tolerance()));
        return Collections.unmodifiableMap(words);
    }

    private Driver driver() {
        return new Driver(settings.iterations().orElse(ITERATIONS), settings.tolerance(), WINDOW, true);
    }

    private double psfSigma() {
        return own.psfSigma().orElse(PSF_SIGMA);
    }

    private void report(double done) {
        progress = Math.max(progress, done);
        remarks.advance(progress);
    }

    private void requireFinite(double value) {
        if (!Double.isFinite(value)) {
            throw new BadInputException(outOfRange());
        }
    }

    private static String outOfRange() {
        return "The result does not fit 32-bit floats. Check that the weight, the bound, noise-sigma, the gain and the "
                + "structure are of the image's and the PSF's order of magnitude.";
    }
}
