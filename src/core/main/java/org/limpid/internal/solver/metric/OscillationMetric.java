package org.limpid.internal.solver.metric;

import org.limpid.internal.grid.Grid;
import org.limpid.internal.grid.Rows;
import org.limpid.internal.grid.Sweep;

/**
 * Shortens the steps of each sample that swings to and fro, and lets them grow back while it keeps its way. It finds the
 * few stiff samples that would otherwise set the step for all, and needs to know nothing of the objective.
 */
public final class OscillationMetric implements VariableMetric {
    private static final float SHRINK = 0.8f;
    private static final float GROW = 1.1f;
    private static final float LEAST = 1e-3f;

    private final Sweep sweep;
    private final Grid lastMove;
    private Grid last;

    public OscillationMetric(Sweep sweep) {
        this.sweep = sweep;
        lastMove = new Grid(sweep.shape());
    }

    @Override
    public void update(Grid x, Grid scaling) {
        if (last == null) {
            last = x.copy();
            scaling.fill(1);
        }
        sweep.each((row, lane) -> {
            float[] move = lane.temp(0);
            float[] before = lastMove.row(row);
            float[] scale = scaling.row(row);
            Rows.difference(move, 1, x.row(row), last.row(row));
            for (int i = 0; i < move.length; i++) {
                if (move[i] != 0) {
                    scale[i] = Math.max(LEAST, Math.min(1, scale[i] * (move[i] * before[i] < 0 ? SHRINK : GROW)));
                }
            }
            Rows.copy(before, move);
            Rows.copy(last.row(row), x.row(row));
        });
    }
}
