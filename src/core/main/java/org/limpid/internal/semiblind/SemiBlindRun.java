package org.limpid.internal.semiblind;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import net.imglib2.RandomAccessibleInterval;
import net.imglib2.img.Img;
import net.imglib2.type.numeric.RealType;
import net.imglib2.type.numeric.real.FloatType;
import org.apache.commons.math3.linear.ArrayRealVector;
import org.apache.commons.math3.linear.RealVector;
import org.limpid.internal.deconvolve.ChannelTuning;
import org.limpid.internal.deconvolve.DeconvolutionRun;
import org.limpid.internal.grid.Grid;
import org.limpid.internal.grid.Images;
import org.limpid.internal.grid.Norms;
import org.limpid.internal.grid.Workers;
import org.limpid.internal.imaging.spectrum.Periodogram;
import org.limpid.internal.imaging.spectrum.SpectralFit;
import org.limpid.internal.operator.Structure;
import org.limpid.internal.plan.LearnedRefinement;
import org.limpid.internal.plan.Penalty;
import org.limpid.internal.plan.Plan;
import org.limpid.internal.run.JointResult;
import org.limpid.internal.run.Remark;
import org.limpid.internal.run.Remarks;
import org.limpid.internal.run.Result;
import org.limpid.internal.tune.CrossValidation;
import org.limpid.internal.tune.Planner;
import org.limpid.internal.tune.Score;
import org.limpid.internal.tune.WeightWalk;
import org.limpid.restore.Monitor;
import org.limpid.restore.SemiBlindDeconvolution;

/**
 * The default recipe of a {@link SemiBlindDeconvolution}: estimate the PSF, put the estimate to the test, and deconvolve
 * with it or with the given one.
 */
public final class SemiBlindRun {
    /** The sizes of error that are tried, as a share of the PSF. */
    private static final double[] SHARES = {0.03, 0.1, 0.35};

    /** No coefficient is sought beyond this many times a given psf-sigma. */
    private static final double MOST_SIGMAS = 3;

    /** The logarithm of the odds that a spectrum must give for errors in the PSF. */
    private static final double LEAST_ODDS = 12;

    /**
     * The most by which an estimate may multiply the variance of a result. A PSF that is too wide predicts well too,
     * and shows only in that it turns smooth structures into spikes.
     */
    private static final double MOST_CONTRAST = 1.5;

    /** From this doubt on, the spectrum leaves the PSF's width open, as it does for any that is like a Gaussian. */
    private static final double OPEN_WIDTH = 0.02;

    /** An estimate then needs these odds, and must not sharpen the result, nor divide the weight by this factor. */
    private static final double DECISIVE_ODDS = 40;

    private static final double PLUNGE = 100;

    /** How far the work is once the given PSF is tuned, the contest is over, and the estimate is tuned. */
    private static final double TUNED = 0.25;

    private static final double CONTESTED = 0.55;
    private static final double RETUNED = 0.8;

    private final SemiBlindSettings own;
    private final RandomAccessibleInterval<? extends RealType<?>> image;
    private final RandomAccessibleInterval<? extends RealType<?>> givenPsf;
    private final Remarks remarks;

    /** A PSF with what deconvolve chooses for it. The planner's remarks are held back until the PSF has won. */
    private record Entry(Planner planner, Plan plan) {}

    /** The winner, the figures of its errors unless it is the given PSF, and what to tell the user. */
    private record Decision(Entry winner, Map<String, Double> figures, String note) {
        static Decision keep(Entry given, String reason) {
            return new Decision(given, Map.of(), "The given PSF is kept, as " + reason + ".");
        }
    }

    public SemiBlindRun(
            SemiBlindSettings own,
            RandomAccessibleInterval<? extends RealType<?>> image,
            RandomAccessibleInterval<? extends RealType<?>> psf,
            Monitor monitor) {
        this.own = own;
        this.image = image;
        givenPsf = psf;
        remarks = new Remarks(monitor);
    }

    public JointResult run() {
        own.warnOfIdle(remarks);
        Decision decision = decision();
        Remarks last = remarks.stage(RETUNED, 1);
        Planner planner = decision.winner.planner;
        planner.remarks().all().forEach(remarks::add);
        remarks.note(Remark.Kind.PSF, decision.note);
        // The contest was held under the adaptive prior, which a plane need not keep.
        Plan plan = LearnedRefinement.suits(planner.instrument())
                ? planner.with(Remarks.unheard())
                        .chooseToRestore(done -> remarks.checkCancelled())
                        .plan()
                : decision.winner.plan;
        Result restored = DeconvolutionRun.restore(
                plan, planner.frames().get(0), own.image().threads(), last);
        return new JointResult(
                restored.with("structure", own.structure().word()),
                planner.psf(),
                decision.figures.isEmpty(),
                decision.figures);
    }

    private Decision decision() {
        Planner planner = ChannelTuning.wholePlanner(own.image(), image, givenPsf, remarks.heldBack(0, TUNED));
        planner.remarks().all().stream().filter(Remark::isWarning).forEach(remarks::add);
        try (Workers workers = new Workers(own.image().threads())) {
            Structure structure = own.structure().of(planner.with(remarks), givenPsf, workers);
            return judge(tuned(planner), structure, workers);
        }
    }

    private Decision judge(Entry given, Structure structure, Workers workers) {
        Grid psf = given.planner.psf();
        CrossValidation validation =
                new CrossValidation(given.planner, given.plan, CrossValidation.Design.CLOSE, workers);
        WeightWalk walk = new WeightWalk(validation, done -> remarks.checkCancelled());
        if (psf.max() == 1) {
            return Decision.keep(given, "a PSF of one voxel leaves no test for an estimate");
        }
        if (!validation.hasEnoughPixels()) {
            return Decision.keep(given, "the image has too few pixels to test an estimate");
        }
        TrialCrops patches = new TrialCrops(given.planner, workers);
        SpectralFit.Estimate spectrum = fromSpectrum(structure, patches, given.plan);
        boolean open = spectrum.doubt() >= OPEN_WIDTH;
        double[] spectral = spectrum.y().toArray();
        double[] y = spectral;
        if (!PhaseSearch.lopsided(structure).isEmpty()) {
            y = new PhaseSearch(structure, validation, remarks::checkCancelled)
                    .refined(
                            spectral,
                            walk.best(given.plan.withPsf(structure.physical(spectral))),
                            MOST_SIGMAS * own.psfSigma().orElse(Double.POSITIVE_INFINITY));
        }
        Grid estimate = structure.physical(y);
        if (Arrays.stream(y).allMatch(value -> value == 0) || !Double.isFinite(estimate.sum())) {
            return Decision.keep(given, "the image does not clearly show an error of this structure in it");
        }
        remarks.monitor().progress((TUNED + CONTESTED) / 2);
        // The spectrum is evidence of its own, but the phase was fitted on these very pixels.
        Score.Evidence needed = Arrays.equals(y, spectral) ? Score.Evidence.LIKELY : Score.Evidence.CERTAIN;
        if (!walk.best(given.plan.withPsf(estimate)).beats(walk.best(given.plan), needed)) {
            return Decision.keep(given, "the estimate does not predict held-out pixels better");
        }
        Img<FloatType> found = Images.toImage(estimate);
        Entry rival =
                tuned(ChannelTuning.wholePlanner(own.image(), image, found, remarks.heldBack(CONTESTED, RETUNED)));
        double contrast =
                variance(patches.restored(rival.plan.withPsf(estimate))) / variance(patches.restored(given.plan));
        boolean sharpens = open
                ? contrast > 1 || PLUNGE * relativeWeight(rival) < relativeWeight(given)
                : contrast > MOST_CONTRAST;
        if (sharpens) {
            return Decision.keep(given, "the estimate sharpens the result more than the image can vouch for");
        }
        double change = Math.sqrt(Norms.squaredDistance(estimate, psf) / Norms.squaredNorm(psf));
        return new Decision(
                rival,
                structure.figures(y),
                "The estimated PSF is used. It differs from the given one by " + Math.round(100 * change)
                        + "%, and predicts held-out pixels better.");
    }

    /** The coefficients of the modes that are not lopsided, or zeros unless the spectrum clearly calls for them. */
    private SpectralFit.Estimate fromSpectrum(Structure structure, TrialCrops patches, Plan plan) {
        RealVector y = new ArrayRealVector(structure.size());
        SpectralFit.Estimate none = new SpectralFit.Estimate(y, 0, 0);
        List<Integer> even =
                new ArrayList<>(IntStream.range(0, structure.size()).boxed().toList());
        even.removeAll(PhaseSearch.lopsided(structure));
        if (even.isEmpty()) {
            return none;
        }
        Periodogram periodogram = new Periodogram(patches.completed(plan));
        if (!SpectralFit.canUse(periodogram)) {
            return none;
        }
        Structure seen = structure.restrictedTo(even);
        double unit = Math.sqrt(Norms.squaredNorm(seen.psf())
                / seen.modes().stream().mapToDouble(Structure.Mode::energy).sum());
        double[] sigmas = own.psfSigma().isPresent()
                ? own.psfSigma().stream().toArray()
                : Arrays.stream(SHARES).map(share -> share * unit).toArray();
        SpectralFit.Estimate estimate = new SpectralFit(periodogram, seen, remarks::checkCancelled).estimate(sigmas);
        if (!(estimate.odds() >= (estimate.doubt() < OPEN_WIDTH ? LEAST_ODDS : DECISIVE_ODDS))) {
            return none;
        }
        for (int i = 0; i < even.size(); i++) {
            y.setEntry(even.get(i), estimate.y().getEntry(i));
        }
        return new SpectralFit.Estimate(y, estimate.odds(), estimate.doubt());
    }

    private static Entry tuned(Planner planner) {
        return new Entry(
                planner, planner.choose(planner.remarks().monitor()::progress).plan());
    }

    /** Over that of the rule of thumb, so that different priors compare. */
    private static double relativeWeight(Entry entry) {
        Penalty penalty = entry.plan.penalty();
        return penalty.weight() / Penalty.automaticWeight(penalty.prior(), entry.plan.camera(), entry.planner.psf());
    }

    private static double variance(Grid x) {
        return Norms.squaredDistance(x, Grid.filled(x.shape(), x.mean()));
    }
}
