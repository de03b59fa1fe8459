package org.limpid.internal.semiblind;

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
import org.limpid.internal.solver.Method;
import org.limpid.internal.tune.Planner;

/** Parts of an image that speak for it, on which a PSF can be tried without the cost of the whole. */
final class TrialCrops {
    private static final int MOST = 8;

    /** Enough to predict a lost pixel from its neighbours. */
    private static final Driver ROUGH = new Driver(40, 1e-2);

    private final Planner planner;
    private final Workers workers;
    private final Shape size;

    /** The planner's frame must be raw, and stays so. */
    TrialCrops(Planner planner, Workers workers) {
        this.planner = planner;
        this.workers = workers;
        size = Crops.size(planner.frames().get(0).shape());
    }

    /** Some patches as counts. A pixel that is lost, hot or saturated holds what the others predict of it. */
    List<Grid> completed(Plan plan) {
        long room = planner.frames().get(0).shape().count() / size.count();
        List<Observation> patches = counts(plan, (int) Math.min(MOST, room));
        for (Observation counts : patches) {
            Grid patch = counts.pixels();
            if (Double.isNaN(patch.sum())) {
                PartSolver solver = new PartSolver(plan, counts.with(patch.copy()), workers);
                Grid predicted = solver.predicted(solve(solver, ROUGH));
                for (int r = 0; r < size.rows(); r++) {
                    float[] row = patch.row(r);
                    for (int x = 0; x < row.length; x++) {
                        row[x] = Float.isNaN(row[x]) ? predicted.row(r)[x] : row[x];
                    }
                }
            }
        }
        return patches.stream().map(patch -> patch.levelled(plan.background())).toList();
    }

    /** The restoration of one patch, always the same one, in raw units. */
    Grid restored(Plan plan) {
        PartSolver solver = new PartSolver(plan, counts(plan, 1).get(0), workers);
        Grid x = solver.fieldOfView(solve(solver, plan.driver()));
        x.rescale(plan.camera().gain(), plan.camera().baseline());
        return x;
    }

    private List<Observation> counts(Plan plan, int count) {
        Camera camera = plan.camera();
        List<Observation> patches = Crops.choose(planner.frames(), size, count);
        for (Grid patch : Observation.pixels(patches)) {
            Counts.convert(patch, camera, Remarks.unheard());
            Counts.dropWhere(patch, patch, camera.counts(plan.saturation()));
            Outliers.dropHot(patch, camera.background(), camera.signal());
        }
        return patches;
    }

    private Grid solve(PartSolver solver, Driver driver) {
        Grid start = solver.start();
        solver.dropUnfit();
        return solver.solve(
                        Method.DEFAULT, start, driver, done -> planner.remarks().checkCancelled())
                .x();
    }
}
