package org.limpid.internal.plan;

import java.util.function.DoubleConsumer;
import org.limpid.internal.grid.Grid;
import org.limpid.internal.grid.Shape;
import org.limpid.internal.grid.Workers;
import org.limpid.internal.imaging.Instrument;
import org.limpid.internal.imaging.Observation;
import org.limpid.internal.operator.Binning;
import org.limpid.internal.solver.Driver;
import org.limpid.internal.solver.Plateau;
import org.limpid.internal.term.PriorModel;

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

    /** All of it takes about as long as so many steps on the fine grid. */
    private static final double COST = 30;

    /** The share of a level's time that those below it take. */
    private static final double COARSER = 0.25;

    /** About the share that it has in the time of a solve. */
    public static double share(PartSolver fine) {
        Plan.Numerics numerics = fine.plan().numerics();
        return pays(fine)
                ? COST / (COST + Math.min(numerics.iterations(), Plateau.usualSteps(numerics.tolerance())))
                : 0;
    }

    /** Takes the driver of the run that follows. */
    public static WarmStart of(PartSolver fine, Driver driver, DoubleConsumer progress) {
        return of(fine, driver, progress, LEVELS);
    }

    private static WarmStart of(PartSolver fine, Driver driver, DoubleConsumer progress, int levels) {
        if (levels == 0 || !pays(fine)) {
            return new WarmStart(fine.start(), 0);
        }
        Binning binning = new Binning(fine.workers());
        Plan binned = fine.plan().within(fine.counts()).binned(fine.blur().domain());
        PartSolver coarse = new PartSolver(binned, fine.counts().binned(binning), fine.workers());
        int most = driver.rule().isStrict() ? MOST_IF_STRICT : MOST_ITERATIONS;
        Driver rough = driver.limitedTo((int) Math.min(most, (long) Binning.PIXELS * driver.iterations()));
        WarmStart start = of(coarse, rough, done -> progress.accept(COARSER * done), levels - 1);
        coarse.dropUnfit();
        PartSolver.Solution solution = coarse.minimise(
                binned.usualMethod(),
                start.x,
                rough.after(start.gain),
                done -> progress.accept(COARSER + (1 - COARSER) * done));
        Grid x = solution.nodes().unbinned().carry(solution.x(), fine.blur().nodes(), fine.workers());
        Grid fitted = Counts.measurement(coarse.counts().pixels(), 0).data();
        return new WarmStart(
                InitialGuess.raised(x, fitted, fine.workers()),
                Binning.PIXELS * (start.gain + solution.trace().decrease()));
    }

    /** The field of view of a quick solution for counts, on pixels that are binned as far as a start's. */
    public static Grid coarsest(Plan plan, Observation counts, Workers workers) {
        Plan binned = plan.within(counts);
        Observation pixels = counts;
        for (int level = 0; level < LEVELS && isWideEnough(pixels.shape()); level++) {
            binned = binned.binned(pixels.shape());
            pixels = pixels.binned(new Binning(workers));
        }
        PartSolver solver = new PartSolver(binned, pixels, workers);
        Grid start = solver.start();
        solver.dropUnfit();
        return solver.fieldOfView(
                solver.minimise(binned.usualMethod(), start, new Driver(MOST_ITERATIONS, 0), done -> {})
                        .x());
    }

    private static boolean isWideEnough(Shape field) {
        return Math.min(field.nx(), field.ny()) >= SHORTEST_SIDE;
    }

    /** The bins of skewed slices do not lie above each other, and their jitter would last. */
    public static boolean serves(Instrument instrument) {
        return !instrument.layout().skew().exists();
    }

    /** Only where the objective has one clear minimum does the start leave the result as it is. */
    private static boolean pays(PartSolver solver) {
        return solver.plan().hasClearMinimum()
                && !solver.plan().penalty().prior().is(PriorModel.Trait.UNKNOWN_SCALING)
                && serves(solver.plan().instrument())
                && isWideEnough(solver.blur().range())
                && solver.blur().domain().count() >= FEWEST_UNKNOWNS;
    }
}
