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
import org.limpid.internal.tune.CrossValidation;
import org.limpid.internal.tune.Planner;
import org.limpid.internal.tune.Score;

/**
 * The PSF of a blind deconvolution whose weight is automatic: first its width and then its shape, each changed only
 * if pixels that were left out of the fit clearly speak for that.
 */
final class PsfEstimation {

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
    record Estimate(Grid psf, Map<String, Double> figures, String note) {}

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

    Estimate run(Workers workers) {
        if (support.leavesNoRoom(planner.psf())) {
            return new Estimate(null, Map.of(), PsfSupport.ONE_VOXEL);
        }
        Plan plan = planner.choose(done -> {}).plan();

        Grid start = support.confine(trimmed(planner.psf()));
        CrossValidation validation = new CrossValidation(planner, plan, CrossValidation.Design.QUICK, workers);
        if (!validation.hasEnoughPixels()) {
            return kept("The image has too few pixels to test an estimate of the PSF");
        }
        return decide(new PsfScorer(validation, plan, pace), start, workers);
    }

    private Estimate decide(PsfScorer scorer, Grid start, Workers workers) {
        WidthSearch search = new WidthSearch(scorer, start, support);
        Score given = search.score(WidthSearch.Stretch.NONE);
        Score bestWidth = search.score(search.find());
        WidthSearch.Stretch stretch = search.cautious();
        boolean stretches = !stretch.equals(WidthSearch.Stretch.NONE) && scorer.wins(bestWidth, given, WIDTH_GAIN);
        Score stretched = stretches ? search.score(stretch) : given;
        Optional<Score> reshaped = Optional.empty();
        if (stretches && stretch.lateralFactor() < DRASTIC) {
            // A narrow PSF of any shape fits the data, so a wrong shape can pass for too great a width, and the result
            // would keep most of its blur. That is the case if reshaping alone wins back most of the difference.
            reshaped = reshaped(scorer, given, workers)
                    .filter(score -> score.loss() < (given.loss() + bestWidth.loss()) / 2
                            && scorer.wins(score, given, SHAPE_GAIN));
        }
        if (reshaped.isEmpty()) {
            reshaped = reshaped(scorer, stretched, workers).filter(score -> scorer.wins(score, bestWidth, SHAPE_GAIN));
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
    private Optional<Score> reshaped(PsfScorer scorer, Score from, Workers workers) {
        ShapeSearch search = new ShapeSearch(settings, from.plan(), support, pace, workers);
        List<Grid> estimates = scorer.evidence().stream()
                .map(counts -> search.estimate(counts, from.psfs().get(0)))
                .toList();
        return estimates.stream()
                        .allMatch(psf -> Double.isFinite(psf.sum()) && !PsfSupport.hasCollapsed(psf, planner.psf()))
                ? Optional.of(scorer.score(estimates, from))
                : Optional.empty();
    }

    /** With the mean of the folds' PSFs. */
    private static Estimate used(Score winner, Score given, Map<String, Double> figures, String change) {
        List<Grid> psfs = winner.psfs();
        Grid mean = Grid.of(
                psfs.get(0).shape(),
                (x, y, z) -> psfs.stream()
                        .mapToDouble(psf -> psf.get(x, y, z))
                        .average()
                        .orElseThrow());
        figures.put("lead", Words.rounded(winner.leadOver(given)));
        return new Estimate(
                mean, figures, "Left-out pixels speak against the given PSF, so one with " + change + " is used.");
    }

    private static Grid trimmed(Grid psf) {
        Grid trimmed = PsfCropping.trimmed(psf.centred(enlarged(psf.shape(), 1)), NEGLIGIBLE);
        trimmed.rescale(1 / trimmed.sum(), 0);
        return trimmed;
    }

    private static Estimate kept(String reason) {
        return new Estimate(null, Map.of(), reason + ", so the given PSF is kept.");
    }
}
