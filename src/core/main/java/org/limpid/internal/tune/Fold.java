package org.limpid.internal.tune;

import java.util.List;
import org.limpid.internal.grid.Grid;
import org.limpid.internal.imaging.noise.Outliers;
import org.limpid.internal.imaging.sample.Crops;
import org.limpid.internal.plan.Camera;
import org.limpid.internal.plan.Counts;
import org.limpid.internal.plan.PartSolver;
import org.limpid.internal.plan.Plan;
import org.limpid.internal.run.Remarks;
import org.limpid.internal.solver.Driver;
import org.limpid.internal.term.Measurement;

/** A crop as counts with holes of NaN, the same as it is fitted, and the lifted counts that are scored. */
public record Fold(Grid holed, Measurement fitted, Grid scored) {
    /**
     * Under Poisson noise, this share of the signal is added to both prediction and count. Otherwise the darkest
     * pixels would decide, where one unexpected photon costs without bound.
     */
    public static final double LIFT = 0.3;

    /** For a solve from the usual start, and for one from a solution nearby. */
    static final Driver AFRESH = new Driver(80, 1e-3);

    static final Driver ONWARD = new Driver(40, 0.02);

    /** Crops of raw frames in the solver's size, as counts without the pixels that cannot be fitted or are hot. */
    static List<Grid> crops(List<Grid> frames, int count, PartSolver solver, Plan plan) {
        Camera camera = plan.camera();
        List<Grid> crops = Crops.choose(frames, solver.blur().range(), count);
        for (Grid counts : crops) {
            Counts.convert(counts, camera, new Remarks(done -> {}));
            solver.dropUnfit(plan, counts);
            Outliers.dropHot(counts, camera.background(), camera.signal());
        }
        return crops;
    }

    static long scoredPixels(List<Fold> folds) {
        return folds.stream()
                .mapToLong(fold -> fold.scored.countFrom(Float.NEGATIVE_INFINITY))
                .sum();
    }

    /** By how many standard errors the losses at the scored pixels are below others. */
    static double lead(double[] losses, double[] others) {
        double sum = 0;
        double squares = 0;
        for (int i = 0; i < losses.length; i++) {
            double gap = others[i] - losses[i];
            sum += gap;
            squares += gap * gap;
        }
        return squares > 0 ? sum / Math.sqrt(squares) : 0;
    }
}
