package org.limpid.internal.tune;

import java.util.ArrayList;
import org.limpid.internal.grid.Grid;
import org.limpid.internal.grid.Workers;
import org.limpid.internal.plan.Plan;

/**
 * Compares PSFs by how well they predict held-out pixels. Unlike the objective, that gains nothing from a PSF that
 * collapses to a point. The PSFs must have the size of the planner's, so that all meet the same crops and holes.
 */
public final class PsfContest {
    private final Planner planner;
    private final Plan plan;
    private final HeldOut heldOut;

    /** The planner's frames must still be raw. */
    public PsfContest(Planner planner, Plan plan, Workers workers) {
        this.planner = planner;
        this.plan = plan;
        heldOut = new HeldOut(plan, planner.frames(), Holes.suiting(planner.survey()), workers);
    }

    /** The crops and holes. */
    public HeldOut heldOut() {
        return heldOut;
    }

    /** The score of a PSF at its own best weight, which is sought from the plan's. It takes three solves or more. */
    public HeldOut.Score score(Grid psf) {
        return new Search(heldOut, new ArrayList<>(), done -> planner.remarks().checkCancelled())
                .bestWeight(plan.withPsf(psf));
    }
}
