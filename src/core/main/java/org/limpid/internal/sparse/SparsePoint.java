package org.limpid.internal.sparse;

import java.util.List;
import java.util.function.IntFunction;
import org.limpid.internal.grid.Bands;
import org.limpid.internal.grid.Grid;
import org.limpid.internal.grid.Rows;
import org.limpid.internal.grid.Sweep;
import org.limpid.internal.grid.Workers;

/** Coefficients z of a {@link SparseFit}, whose data are near 1 in size, and the residual A z - b that moves keep up. */
public final class SparsePoint {
    /** Adding and removing this flushes what is far smaller, before its square turns subnormal and slow. */
    private static final float FLUSH = 1e-11f;

    /** The relative error of a float. */
    static final double ROUNDING = 1e-7;

    private final SparseFit fit;
    private final Bands z;
    private final Grid residual;
    private final Sweep overBands;
    private final Sweep overData;

    /** A vector of coefficients, and A times it. */
    public record Move(Bands along, Grid image) {}

    /** Moves the start in place. A subspace may have up to {@code mostMoves} dimensions. */
    public SparsePoint(SparseFit fit, Bands start, int mostMoves, Workers workers) {
        this.fit = fit;
        z = start;
        int sums = mostMoves * (mostMoves + 3) / 2;
        overBands = z.sweep(workers, sums);
        overData = new Sweep(fit.data().shape(), workers, sums);
        residual = new Grid(fit.data().shape());
        fit.operator().apply(z, residual);
        overData.each((row, lane) -> Rows.difference(
                residual.row(row), 1, residual.row(row), fit.data().row(row)));
    }

    public SparseFit fit() {
        return fit;
    }

    public Bands z() {
        return z;
    }

    public Grid residual() {
        return residual;
    }

    Sweep overBands() {
        return overBands;
    }

    Sweep overData() {
        return overData;
    }

    public Move newMove() {
        return new Move(Bands.zeros(z.shapes()), new Grid(residual.shape()));
    }

    /** Fills a move with a direction, by one product with A' and one with A. */
    public void aim(Direction direction, Move move) {
        fit.operator().applyAdjoint(residual, move.along);
        overBands.each((row, lane) -> direction.replace(row, z.row(row), move.along.row(row), lane));
        fit.operator().apply(move.along, move.image);
    }

    /** Adds a combination of moves, and leaves it in the last of them. Returns whether it was more than rounding. */
    public boolean advance(List<Move> moves, double[] shares) {
        double[] squares = overBands.sums(2, (row, lane) -> {
            advance(z.row(row), i -> moves.get(i).along.row(row), shares);
            addSquares(lane.total(0), moves.get(shares.length - 1).along.row(row));
            addSquares(lane.total(1), z.row(row));
        });
        overData.each((row, lane) ->
                advance(residual.row(row), i -> moves.get(i).image.row(row), shares));
        return squares[0] > ROUNDING * ROUNDING * squares[1];
    }

    private static void addSquares(float[] total, float[] row) {
        for (int i = 0; i < row.length; i++) {
            total[i] += row[i] * row[i];
        }
    }

    private static void advance(float[] point, IntFunction<float[]> moves, double[] shares) {
        int last = shares.length - 1;
        float[] step = moves.apply(last);
        Rows.scale(step, (float) shares[last], step);
        for (int i = 0; i < last; i++) {
            Rows.combine(step, step, (float) shares[i], moves.apply(i));
        }
        for (int i = 0; i < point.length; i++) {
            step[i] = step[i] + FLUSH - FLUSH;
            point[i] = point[i] + step[i] + FLUSH - FLUSH;
        }
    }

    public double objective() {
        return overData.sum((row, lane) -> Rows.addProduct(lane.total(0), residual.row(row), residual.row(row)))
                + overBands.sum((row, lane) ->
                        fit.penalty().addValue(z.row(row), fit.weights().row(row), lane.total(0), lane.temp(0)));
    }
}
