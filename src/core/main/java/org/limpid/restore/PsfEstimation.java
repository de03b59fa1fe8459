package org.limpid.restore;

import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.IntStream;
import org.limpid.internal.grid.Grid;
import org.limpid.internal.grid.Shape;
import org.limpid.internal.grid.Workers;
import org.limpid.internal.optics.Framing;

/**
 * The PSF of a blind deconvolution whose weight is automatic: first its width and then its shape, each changed only
 * if pixels that were left out of the fit clearly speak for that.
 */
final class PsfEstimation {

    /** The lead, in standard errors, that a change needs. */
    private static final double CLEAR = 3;

    /** Outer layers with this share of the light are not worth a margin. */
    private static final double NEGLIGIBLE = 1e-4;

    private final BlindSettings settings;
    private final Planner planner;
    private final PsfSupport support;
    private final Pace pace;
    private final Map<String, Double> figures = new LinkedHashMap<>();
    private final List<String> changes = new ArrayList<>();

    /** An estimate, with the figures that describe it, and a sentence that says what was found. The PSF is null if there is none. */
    record Verdict(Grid psf, Map<String, Double> figures, String note) {}

    /** The planner has the settings for trials, and the start as its PSF. */
    PsfEstimation(BlindSettings settings, Planner planner, PsfSupport support, Pace pace) {
        this.settings = settings;
        this.planner = planner;
        this.support = support;
        this.pace = pace;
    }

    /** Odd sizes that are larger by a factor. An axis of one sample stays so. */
    static Shape enlarged(Shape psf, double factor) {
        return Shape.of(IntStream.range(0, Shape.AXES)
                .map(axis -> psf.size(axis) == 1 ? 1 : 2 * (int) Math.ceil((factor * psf.size(axis) - 1) / 2) + 1)
                .toArray());
    }

    Verdict run(Workers workers) {
        Plan plan = planner.choose(done -> {}).plan();
        Grid start = support.confine(trimmed(planner.psf()));
        PsfJury jury = new PsfJury(planner, plan, enlarged(start.shape(), WidthSearch.WIDEST), pace, workers);
        if (!jury.hasEnoughPixels(start)) {
            return kept("The image has too few pixels to test an estimate of the PSF");
        }
        PsfJury.Entry entry = width(jury, start);
        Grid psf = entry.psf();
        Optional<ShapeSearch.Found> shaped = new ShapeSearch(
                        settings, planner, entry.score().plan, support, pace, workers)
                .find(psf)
                .filter(found -> found.lead() >= CLEAR && !PsfSupport.hasCollapsed(found.psf(), start));
        if (shaped.isPresent()) {
            psf = shaped.get().psf();
            figures.put("shape-lead", Plan.rounded(shaped.get().lead()));
            changes.add("a new shape");
        }
        if (changes.isEmpty()) {
            return kept("No estimate of the PSF clearly predicts left-out pixels better than the given one");
        }
        return new Verdict(
                psf,
                figures,
                "An estimate of the PSF predicts left-out pixels better than the given one, and is used. It has "
                        + String.join(", and ", changes) + ".");
    }

    private PsfJury.Entry width(PsfJury jury, Grid start) {
        WidthSearch search = new WidthSearch(jury, start, support);
        WidthSearch.Stretch stretch = search.find();
        PsfJury.Entry given = search.entry(WidthSearch.Stretch.NONE);
        double lead = jury.lead(search.entry(stretch), given, CLEAR);
        if (!(lead >= CLEAR)) {
            return given;
        }
        figures.put("lateral-stretch", Plan.rounded(stretch.lateralFactor()));
        changes.add(Math.round(100 * stretch.lateralFactor()) + "% of the width");
        if (start.shape().nz() > 1) {
            figures.put("axial-stretch", Plan.rounded(stretch.axialFactor()));
            changes.add(Math.round(100 * stretch.axialFactor()) + "% of the depth");
        }
        figures.put("stretch-lead", Plan.rounded(lead));
        return search.entry(stretch);
    }

    private static Grid trimmed(Grid psf) {
        Grid trimmed = Framing.trimmed(Framing.resized(psf, enlarged(psf.shape(), 1)), NEGLIGIBLE);
        trimmed.rescale(1 / trimmed.sum(), 0);
        return trimmed;
    }

    private static Verdict kept(String reason) {
        return new Verdict(null, Map.of(), reason + ", so the given PSF is kept.");
    }
}
