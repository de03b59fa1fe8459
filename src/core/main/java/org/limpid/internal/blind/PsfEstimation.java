package org.limpid.internal.blind;

import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.limpid.internal.grid.Grid;
import org.limpid.internal.grid.Shape;
import org.limpid.internal.grid.Workers;
import org.limpid.internal.imaging.psf.PsfCropping;
import org.limpid.internal.plan.Plan;
import org.limpid.internal.run.TaskProgress;
import org.limpid.internal.run.Words;
import org.limpid.internal.tune.Planner;
import org.limpid.internal.tune.PsfJury;

/**
 * The PSF of a blind deconvolution whose weight is automatic: first its width and then its shape, each changed only
 * if pixels that were left out of the fit clearly speak for that.
 */
final class PsfEstimation {

    /** The lead, in standard errors, that a change needs. */
    private static final double CLEAR = 3;

    /** The lead that it must keep under the better of two priors. */
    private static final double CONFIRMED = 2;

    /**
     * The least shares of the loss that a change must gain. A free shape gains a little even over the true PSF, by
     * making up for what the prior gets wrong.
     */
    private static final double WIDTH_GAIN = 0.002;

    private static final double SHAPE_GAIN = 0.015;

    /** A width below this share of the given one is suspect. */
    private static final double DRASTIC = 0.7;

    /** Outer layers with this share of the light are not worth a margin. */
    private static final double NEGLIGIBLE = 1e-4;

    private final BlindSettings settings;
    private final Planner planner;
    private final PsfSupport support;
    private final TaskProgress pace;

    /** An estimate, with the figures that describe it, and a sentence that says what was found. The PSF is null if there is none. */
    record Verdict(Grid psf, Map<String, Double> figures, String note) {}

    /** The planner has the settings for trials, and the start as its PSF. */
    PsfEstimation(BlindSettings settings, Planner planner, PsfSupport support, TaskProgress pace) {
        this.settings = settings;
        this.planner = planner;
        this.support = support;
        this.pace = pace;
    }

    /** Odd sizes that are larger by a factor. An axis of one sample stays so. */
    static Shape enlarged(Shape psf, double factor) {
        return Shape.of(axis -> psf.size(axis) == 1 ? 1 : 2 * (int) Math.ceil((factor * psf.size(axis) - 1) / 2) + 1);
    }

    Verdict run(Workers workers) {
        if (support.leavesNoRoom(planner.psf())) {
            return new Verdict(null, Map.of(), PsfSupport.ONE_VOXEL);
        }
        Plan plan = planner.choose(done -> {}).plan();

        Grid start = support.confine(trimmed(planner.psf()));
        PsfJury jury = new PsfJury(planner, plan, pace, workers);
        if (!jury.hasEnoughPixels()) {
            return kept("The image has too few pixels to test an estimate of the PSF");
        }
        return decide(jury, start, workers);
    }

    private Verdict decide(PsfJury jury, Grid start, Workers workers) {
        WidthSearch search = new WidthSearch(jury, start, support);
        PsfJury.Score given = search.score(WidthSearch.Stretch.NONE);
        PsfJury.Score bestWidth = search.score(search.find());
        WidthSearch.Stretch stretch = search.cautious();
        boolean stretches = !stretch.equals(WidthSearch.Stretch.NONE) && wins(jury, bestWidth, given, WIDTH_GAIN);
        PsfJury.Score stretched = stretches ? search.score(stretch) : given;
        Optional<PsfJury.Score> reshaped = Optional.empty();
        if (stretches && stretch.lateralFactor() < DRASTIC) {
            // A narrow PSF of any shape fits the data, so a wrong shape can pass for too great a width, and the result
            // would keep most of its blur. That is the case if reshaping alone wins back most of the difference.
            reshaped = reshaped(jury, given, workers)
                    .filter(score ->
                            score.loss < (given.loss + bestWidth.loss) / 2 && wins(jury, score, given, SHAPE_GAIN));
        }
        if (reshaped.isEmpty()) {
            reshaped = reshaped(jury, stretched, workers).filter(score -> wins(jury, score, bestWidth, SHAPE_GAIN));
        }
        Map<String, Double> figures = new LinkedHashMap<>();
        if (reshaped.isPresent()) {
            return used(reshaped.get(), given, figures, "a new shape");
        }
        if (!stretches) {
            return kept("No estimate of the PSF clearly predicts left-out pixels better than the given one");
        }
        figures.put("lateral-stretch", Words.rounded(stretch.lateralFactor()));
        String change = Math.round(100 * stretch.lateralFactor()) + "% of its width";
        if (start.shape().nz() > 1) {
            figures.put("axial-stretch", Words.rounded(stretch.axialFactor()));
            change += " and " + Math.round(100 * stretch.axialFactor()) + "% of its depth";
        }
        return used(stretched, given, figures, change);
    }

    /** Each fold gives an estimate, which its own holes judge. Empty if one has collapsed. */
    private Optional<PsfJury.Score> reshaped(PsfJury jury, PsfJury.Score from, Workers workers) {
        ShapeSearch search = new ShapeSearch(settings, from.plan, support, pace, workers);
        List<Grid> estimates = jury.evidence().stream()
                .map(counts -> search.estimate(counts, from.psfs.get(0)))
                .toList();
        return estimates.stream()
                        .allMatch(psf -> Double.isFinite(psf.sum()) && !PsfSupport.hasCollapsed(psf, planner.psf()))
                ? Optional.of(jury.score(estimates, from))
                : Optional.empty();
    }

    /**
     * The hypersurface prior tells PSFs apart best, as it cannot mimic a missing blur. For that same reason it likes too
     * wide a PSF on a smooth specimen, and its least weight one too narrow on a sparse specimen. So an estimate must
     * still lead in a second opinion.
     */
    private static boolean wins(PsfJury jury, PsfJury.Score estimate, PsfJury.Score rival, double leastGain) {
        return estimate.leadOver(rival) >= CLEAR
                && estimate.loss <= (1 - leastGain) * rival.loss
                && jury.secondOpinion(estimate).leadOver(jury.secondOpinion(rival)) >= CONFIRMED;
    }

    /** With the mean of the folds' PSFs. */
    private static Verdict used(PsfJury.Score winner, PsfJury.Score given, Map<String, Double> figures, String change) {
        List<Grid> psfs = winner.psfs;
        Grid mean = Grid.of(
                psfs.get(0).shape(),
                (x, y, z) -> psfs.stream()
                        .mapToDouble(psf -> psf.get(x, y, z))
                        .average()
                        .orElseThrow());
        figures.put("lead", Words.rounded(winner.leadOver(given)));
        return new Verdict(
                mean, figures, "Left-out pixels speak against the given PSF, so one with " + change + " is used.");
    }

    private static Grid trimmed(Grid psf) {
        Grid trimmed = PsfCropping.trimmed(PsfCropping.resized(psf, enlarged(psf.shape(), 1)), NEGLIGIBLE);
        trimmed.rescale(1 / trimmed.sum(), 0);
        return trimmed;
    }

    private static Verdict kept(String reason) {
        return new Verdict(null, Map.of(), reason + ", so the given PSF is kept.");
    }
}
