package org.limpid.internal.sparse;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import org.apache.commons.math3.linear.ArrayRealVector;
import org.apache.commons.math3.linear.RealVector;
import org.limpid.internal.grid.Bands;
import org.limpid.internal.grid.Workers;
import org.limpid.internal.solver.Stepper;

/**
 * Sequential subspace optimisation of |A z - b|^2 + sum of w[j] rho(z[j]): each step is the best combination of a new
 * direction and the last M steps (Elad, Matalon and Zibulevsky, equations 4.1 to 4.4).
 *
 * <p>By its {@link Direction} this is SESOP-M, PRE-SESOP-M, PCD-SESOP-M or SSF-SESOP-M. With M = 0 it is a line search,
 * and the last two are PCD and SSF-LS.
 */
public final class Sesop implements Stepper {
    /** The search would play on a larger relative error in a step's image, so the steps are then forgotten. */
    private static final double MOST_DOUBT = 1e-4;

    private final SparsePoint point;
    private final Direction direction;
    private final int memory;

    /** The next direction, and then the last steps, the newest first. */
    private final List<SparsePoint.Move> moves = new ArrayList<>();

    /** For each step in use, how far rounding may have taken its image from A times it. */
    private final List<Double> doubts = new ArrayList<>();

    /** Moves the start in place. */
    public Sesop(SparseFit fit, Direction direction, int memory, Bands start, Workers workers) {
        point = new SparsePoint(fit, start, memory + 1, workers);
        this.direction = direction;
        this.memory = memory;
        moves.add(point.newMove());
    }

    @Override
    public void step() {
        point.aim(direction, moves.get(0));
        Subspace subspace = new Subspace(point, moves.subList(0, doubts.size() + 1));
        double[] shares = subspace.minimum();
        double doubt = 0;
        for (int i = 0; i < shares.length; i++) {
            RealVector alone = new ArrayRealVector(shares.length);
            alone.setEntry(i, shares[i]);
            doubt = Math.hypot(doubt, SparsePoint.ROUNDING * subspace.imageLength(alone));
            doubt = Math.hypot(doubt, i == 0 ? 0 : shares[i] * doubts.get(i - 1));
        }
        // The step takes a new place while there is room, and then that of the oldest.
        int place = Math.min(shares.length, memory);
        if (place == moves.size()) {
            moves.add(point.newMove());
        }
        boolean moved = point.advance(moves, Arrays.copyOf(shares, place + 1));
        if (memory > 0 && moved && doubt < MOST_DOUBT * subspace.imageLength(new ArrayRealVector(shares))) {
            moves.add(1, moves.remove(place));
            doubts.add(0, doubt);
            doubts.subList(place, doubts.size()).clear();
        } else {
            doubts.clear();
        }
    }

    @Override
    public double objective() {
        return point.objective();
    }
}
