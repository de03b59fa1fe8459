package org.limpid.restore;

import java.util.ArrayList;
import org.limpid.internal.grid.Grid;
import org.limpid.internal.grid.Shape;
import org.limpid.internal.grid.Workers;
import org.limpid.internal.optics.Framing;

/**
 * Judges PSFs by held-out pixels. The hypersurface prior tells them apart best, as it cannot mimic a missing blur; but
 * on a smooth specimen it likes too wide a PSF for that same reason. So an estimate must also beat the best that the
 * curvature prior can do with its rival.
 */
final class PsfJury {

    private final PsfContest contest;
    private final Plan plan;
    private final Shape frame;
    private final Pace pace;

    /** A PSF of sum 1, with its score under the hypersurface prior. */
    record Entry(Grid psf, HeldOut.Score score) {

        double loss() {
            return score.loss;
        }
    }

    /** The planner's frames must be raw. Every PSF is cut to the frame, or padded with zeros, which cost nothing. */
    PsfJury(Planner planner, Plan plan, Shape frame, Pace pace, Workers workers) {
        this.plan = plan;
        this.frame = frame;
        this.pace = pace;
        contest = new PsfContest(planner, plan, workers);
    }

    boolean hasEnoughPixels(Grid psf) {
        return contest.heldOut(Framing.resized(psf, frame)).hasEnoughPixels();
    }

    /** The search for the weight starts at that of {@code near}, which may be null. */
    Entry enter(Grid psf, Entry near) {
        Plan first = near == null ? usual(Prior.HYPERSURFACE, psf) : plan.with(near.score.plan.penalty());
        return new Entry(psf, score(psf, first));
    }

    /** By how many standard errors an estimate leads; exact only if that is {@code enough} or more. */
    double lead(Entry estimate, Entry rival, double enough) {
        double lead = estimate.score.leadOver(rival.score);
        return lead < enough ? lead : best(estimate).leadOver(best(rival));
    }

    private HeldOut.Score best(Entry entry) {
        HeldOut.Score smooth = score(entry.psf, usual(Prior.CURVATURE, entry.psf));
        return smooth.loss < entry.loss() ? smooth : entry.score;
    }

    private Plan usual(Prior prior, Grid psf) {
        return plan.with(plan.penalty().withPrior(prior, plan.camera(), psf));
    }

    private HeldOut.Score score(Grid psf, Plan first) {
        Grid framed = Framing.resized(psf, frame);
        return new Search(contest.heldOut(framed), framed, new ArrayList<>(), pace.next()).bestWeight(first);
    }
}
