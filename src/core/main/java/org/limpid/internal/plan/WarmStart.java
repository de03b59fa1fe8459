package org.limpid.internal.plan;

import java.util.function.DoubleConsumer;
import org.limpid.internal.grid.Grid;
import org.limpid.internal.grid.Shape;
import org.limpid.internal.operator.Binning;
import org.limpid.internal.solver.Algorithm;
import org.limpid.internal.solver.Driver;
import org.limpid.internal.term.Measurement;

/**
 * Where a solver sets out, and by how much the way there has lowered the objective already. Most iterations go into
 * what is smooth: moving haze back to where it came from, or spreading a strong prior's pull. The same problem on pixels
 * binned two by two does that at a quarter of the cost, and may itself start from a coarser one. Slices are not binned, as
 * that loses fine specimens.
 */
public record WarmStart(Grid x, double gain) {
    /** Further levels have rows so short that they cost more than they save. */
    private static final int LEVELS = 2;

    /** Fewer unknowns take no time worth saving. */
    private static final int FEWEST_UNKNOWNS = 1 << 16;

    private static final int SHORTEST_SIDE = 32;

    /** A coarse grid gets as much time as the limit on iterations gives the finer one, up to this many steps. */
    private static final int MOST_ITERATIONS = 60;

    /** The same under a stricter tolerance than the usual one. */
    private static final int MOST_IF_STRICT = 100;

    /** Takes counts in which NaN marks pixels that do not count, and the driver of the run that follows. */
    public static WarmStart of(PartSolver fine, Plan plan, Grid counts, Driver driver, DoubleConsumer progress) {
        return of(fine, plan, counts, driver, progress, LEVELS);
    }

    private static WarmStart of(
            PartSolver fine, Plan plan, Grid counts, Driver driver, DoubleConsumer progress, int levels) {
        if (levels == 0 || !pays(fine, plan)) {
            return new WarmStart(fine.start(plan, counts), 0);
        }
        Binning binning = new Binning(fine.workers());
        Grid means = binning.means(counts);
        PartSolver coarse = fine.with(means.shape(), Binning.psf(fine.psf()));
        Plan binned = plan.binned(fine.blur().domain());
        int most = driver.tolerance() < Driver.TOLERANCE ? MOST_IF_STRICT : MOST_ITERATIONS;
        Driver rough = driver.limitedTo((int) Math.min(most, (long) Binning.PIXELS * driver.iterations()));
        WarmStart start = of(coarse, binned, means, rough, progress, levels - 1);
        coarse.dropUnfit(binned, means);
        Measurement measured = Counts.measurement(means, plan.background());
        Algorithm algorithm = coarse.algorithm(binned, binned.usualMethod(), measured, start.x);
        double gain = rough.after(start.gain)
                .run(algorithm, done -> progress.accept(0))
                .decrease();
        Grid x = binning.enlarged(algorithm.solution(), coarse.blur(), fine.blur());
        return new WarmStart(InitialGuess.raised(x, means, fine.workers()), Binning.PIXELS * (start.gain + gain));
    }

    /** Only where the objective has one clear minimum does the start leave the result as it is. */
    private static boolean pays(PartSolver solver, Plan plan) {
        Shape field = solver.blur().range();
        return plan.hasClearMinimum()
                && Math.min(field.nx(), field.ny()) >= SHORTEST_SIDE
                && solver.blur().domain().count() >= FEWEST_UNKNOWNS;
    }
}
