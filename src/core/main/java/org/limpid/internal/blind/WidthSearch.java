package org.limpid.internal.blind;

import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.limpid.internal.grid.Grid;
import org.limpid.internal.grid.Shape;
import org.limpid.internal.imaging.psf.Resampling;
import org.limpid.internal.imaging.psf.Widths;
import org.limpid.internal.tune.Score;

/** Finds how far a PSF must be stretched, sideways and along z, to predict held-out pixels best. */
final class WidthSearch {

    /** Widths lie on a lattice of this ratio. A sparse specimen already suffers from a PSF that is 5% too wide. */
    private static final double RATIO = 1.04;

    /** The first steps span this many of its points. */
    private static final int STRIDE = 4;

    /** The lattice reaches this far to either side, which is a factor of 2.2. */
    private static final int REACH = 20;

    /** A PSF that is too narrow does little harm and one too wide much, so it is widened by this many points or not at all. */
    private static final int LEAST_WIDENING = 3;

    /** The full width, in samples, that the smallest objects are taken to have. */
    private static final double DETAIL = 2;

    private final PsfScorer scorer;
    private final Grid start;
    private final PsfSupport support;
    private final Map<Stretch, Score> tried = new LinkedHashMap<>();
    private Stretch best = Stretch.NONE;

    /** A point of the lattice. */
    record Stretch(int lateral, int axial) {

        static final Stretch NONE = new Stretch(0, 0);

        double lateralFactor() {
            return StrictMath.pow(RATIO, lateral);
        }

        double axialFactor() {
            return StrictMath.pow(RATIO, axial);
        }

        private Stretch plus(int times, Stretch step) {
            return new Stretch(lateral + times * step.lateral, axial + times * step.axial);
        }
    }

    WidthSearch(PsfScorer scorer, Grid start, PsfSupport support) {
        this.scorer = scorer;
        this.start = start;
        this.support = support;
        tried.put(Stretch.NONE, scorer.score(start, null));
    }

    /** A PSF of sum 1, wider by the factors. An axis of one sample stays so. */
    static Grid stretched(Grid psf, double lateral, double axial) {
        Shape shape = psf.shape();
        Grid wider = Resampling.resampled(
                psf, shape.nx() > 1 ? 1 / lateral : 1, shape.ny() > 1 ? 1 / lateral : 1, 1 / axial);
        double sum = wider.sum();
        return Grid.of(wider.shape(), (x, y, z) -> Math.max(0, wider.get(x, y, z)) / sum);
    }

    /** Null for a width that is out of reach, or would be a collapse. */
    Score score(Stretch stretch) {
        if (!tried.containsKey(stretch) && Math.max(Math.abs(stretch.lateral), Math.abs(stretch.axial)) <= REACH) {
            Grid psf = support.confine(stretched(start, stretch.lateralFactor(), stretch.axialFactor()));
            if (Double.isFinite(psf.sum()) && !PsfSupport.hasCollapsed(psf, start)) {
                tried.put(stretch, scorer.score(psf, tried.get(best)));
            }
        }
        return tried.get(stretch);
    }

    /** The width that predicts best. */
    Stretch find() {
        List<Stretch> ways =
                start.shape().nz() > 1 ? List.of(new Stretch(1, 0), new Stretch(0, 1)) : List.of(new Stretch(1, 0));
        for (int stride = STRIDE; stride > 1; stride /= 2) {
            // One axis can stand in for the other, so after a move both get another turn.
            Stretch before;
            do {
                before = best;
                for (Stretch way : ways) {
                    if (!walk(way, -stride)) {
                        walk(way, stride);
                    }
                }
            } while (!best.equals(before));
        }
        return best;
    }

    /**
     * The width to restore with. No image tells points under a wide PSF from small objects under a narrower one, and the
     * first would be restored to spikes. So the size of such objects is taken off, or half of it where the PSF is
     * narrowed and the specimen is not sparse.
     */
    Stretch cautious() {
        Score score = tried.get(best);
        Grid psf = score.psfs().get(0);
        Stretch chosen = new Stretch(
                cautious(
                        best.lateral,
                        PsfScorer.isSparse(score),
                        pointsOfDetail(psf, psf.shape().nx() > 1 ? 0 : 1)),
                cautious(best.axial, PsfScorer.isSparse(score), pointsOfDetail(psf, 2)));
        return score(chosen) == null ? best : chosen;
    }

    /** Caution is no reason to narrow a PSF that the data would leave or widen. */
    private static int cautious(int found, boolean sparse, int detail) {
        if (found < 0) {
            return found - (sparse ? detail : detail / 2);
        }
        return found - detail >= LEAST_WIDENING ? found - detail : 0;
    }

    /** Widths add in squares. At most half of the square is put down to the objects. */
    private static int pointsOfDetail(Grid psf, int axis) {
        double share = Math.min(0.5, Math.pow(DETAIL / Widths.of(psf, axis), 2));
        return Double.isNaN(share) ? 0 : (int) Math.round(-0.5 * StrictMath.log(1 - share) / StrictMath.log(RATIO));
    }

    /** Goes on while the loss falls, and returns whether it did. */
    private boolean walk(Stretch way, int stride) {
        Stretch from = best;
        for (Stretch next = best.plus(stride, way); isBetter(next); next = best.plus(stride, way)) {
            best = next;
        }
        return !best.equals(from);
    }

    private boolean isBetter(Stretch stretch) {
        Score score = score(stretch);
        return score != null && score.loss() < tried.get(best).loss();
    }
}
