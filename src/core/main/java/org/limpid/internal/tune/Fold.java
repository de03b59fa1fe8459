package org.limpid.internal.tune;

import java.util.ArrayList;
import java.util.List;
import org.limpid.internal.grid.Grid;
import org.limpid.internal.grid.Shape;
import org.limpid.internal.grid.Workers;
import org.limpid.internal.imaging.Camera;
import org.limpid.internal.imaging.Observation;
import org.limpid.internal.imaging.noise.Outliers;
import org.limpid.internal.imaging.sample.Crops;
import org.limpid.internal.plan.Counts;
import org.limpid.internal.plan.PartSolver;
import org.limpid.internal.plan.Plan;
import org.limpid.internal.run.Remarks;
import org.limpid.internal.solver.Driver;

/** A crop as counts with holes of NaN, and the lifted counts that are scored. */
public record Fold(Observation holed, Grid scored) {
    /**
     * Under Poisson noise, this share of the signal is added to both prediction and count. Otherwise the darkest
     * pixels would decide, where one unexpected photon costs without bound.
     */
    public static final double LIFT = 0.3;

    /** For a solve from the usual start, and for one from a solution nearby. */
    static final Driver AFRESH = new Driver(80, 1e-3);

    static final Driver ONWARD = new Driver(40, 0.02);

    /** Crops of raw frames, as counts without the pixels that cannot be fitted or are hot. They share what they can of one operator. */
    static List<PartSolver> crops(List<Observation> frames, Shape size, int count, Plan plan, Workers workers) {
        Camera camera = plan.camera();
        List<PartSolver> crops = new ArrayList<>();
        for (Observation crop : Crops.choose(frames, size, count)) {
            PartSolver solver = crops.isEmpty()
                    ? new PartSolver(plan, crop, workers)
                    : crops.get(0).on(plan, crop);
            Counts.convert(crop.pixels(), camera, Remarks.unheard());
            solver.dropUnfit();
            Outliers.dropHot(crop.pixels(), camera.background(), camera.signal());
            crops.add(solver);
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
