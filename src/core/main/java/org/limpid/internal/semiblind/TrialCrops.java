package org.limpid.internal.semiblind;

import java.util.List;
import org.limpid.internal.grid.Grid;
import org.limpid.internal.grid.Shape;
import org.limpid.internal.grid.Workers;
import org.limpid.internal.imaging.noise.Outliers;
import org.limpid.internal.imaging.sample.Crops;
import org.limpid.internal.plan.Camera;
import org.limpid.internal.plan.Counts;
import org.limpid.internal.plan.PartSolver;
import org.limpid.internal.plan.Plan;
import org.limpid.internal.run.Remarks;
import org.limpid.internal.solver.Driver;
import org.limpid.internal.solver.Method;
import org.limpid.internal.term.Measurement;
import org.limpid.internal.tune.Planner;
import org.limpid.restore.Boundary;

/** Parts of an image that speak for it, on which a PSF can be tried without the cost of the whole. */
final class TrialCrops {
    private static final int MOST = 8;

    /** Enough to predict a lost pixel from its neighbours. */
    private static final Driver ROUGH = new Driver(40, 1e-2);

    private final Planner planner;
    private final Workers workers;
    private final Shape size;
    private final Boundary boundary;

    /** The planner's frame must be raw, and stays so. */
    TrialCrops(Planner planner, Workers workers) {
        this.planner = planner;
        this.workers = workers;
        Shape whole = planner.frames().get(0).shape();
        size = Crops.size(whole);
        boundary = size.equals(whole) ? planner.settings().boundary() : Boundary.UNKNOWN;
    }

    /** Some patches as counts. A pixel that is lost, hot or saturated holds what the others predict of it. */
    List<Grid> completed(Plan plan) {
        long room = planner.frames().get(0).shape().count() / size.count();
        List<Grid> patches = counts(plan, (int) Math.min(MOST, room));
        for (Grid patch : patches) {
            if (Double.isNaN(patch.sum())) {
                PartSolver solver = new PartSolver(size, planner.psf(), boundary, workers);
                Grid predicted = solver.blurred(solve(solver, plan, patch, ROUGH));
                for (int r = 0; r < size.rows(); r++) {
                    float[] row = patch.row(r);
                    for (int x = 0; x < row.length; x++) {
                        row[x] = Float.isNaN(row[x]) ? predicted.row(r)[x] + (float) plan.background() : row[x];
                    }
                }
            }
        }
        return patches;
    }

    /** The restoration of one patch, always the same one, in raw units. */
    Grid restored(Plan plan, Grid psf) {
        PartSolver solver = new PartSolver(size, psf, boundary, workers);
        Grid x = solver.fieldOfView(solve(solver, plan, counts(plan, 1).get(0), plan.driver()));
        x.rescale(plan.camera().gain(), plan.camera().baseline());
        return x;
    }

    private List<Grid> counts(Plan plan, int count) {
        Camera camera = plan.camera();
        List<Grid> patches = Crops.choose(planner.frames(), size, count);
        for (Grid patch : patches) {
            Counts.convert(patch, camera, new Remarks(done -> {}));
            Counts.dropWhere(patch, patch, camera.counts(plan.saturation()));
            Outliers.dropHot(patch, camera.background(), camera.signal());
        }
        return patches;
    }

    private Grid solve(PartSolver solver, Plan plan, Grid counts, Driver driver) {
        Grid fitted = counts.copy();
        solver.dropUnfit(plan, fitted);
        Measurement measured = Counts.measurement(fitted, plan.background());
        return solver.solve(
                        plan,
                        Method.DEFAULT,
                        measured,
                        solver.start(plan, counts),
                        driver,
                        done -> planner.remarks().checkCancelled())
                .x();
    }
}
