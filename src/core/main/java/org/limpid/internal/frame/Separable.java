package org.limpid.internal.frame;

import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.function.IntFunction;
import org.limpid.internal.grid.Bands;
import org.limpid.internal.grid.Grid;
import org.limpid.internal.grid.Shape;
import org.limpid.internal.grid.Workers;

/** A filter bank along each axis, in all combinations. The first band has the first filter of each; z runs fastest. */
final class Separable implements TightFrame {
    private final Shape range;
    private final List<Pass> passes = new ArrayList<>();
    private final List<Shape> bands;
    private final Workers workers;

    /** The filters of one axis, with room for their outputs unless they are the last. */
    private record Pass(int axis, FilterBank bank, List<Grid> outputs) {}

    /** Takes a tight bank for each axis. */
    Separable(Shape range, IntFunction<FilterBank> banks, Workers workers) {
        this.range = range;
        this.workers = workers;
        int last = range.nz() > 1 ? 2 : range.ny() > 1 ? 1 : 0;
        Shape shape = range;
        int count = 1;
        for (int axis = 0; axis <= last; axis++) {
            FilterBank bank = range.size(axis) > 1 ? banks.apply(axis) : FilterBank.NONE;
            shape = bank.output(shape, axis);
            count *= bank.size();
            List<Shape> kept = Collections.nCopies(axis == last ? 0 : bank.size(), shape);
            passes.add(new Pass(axis, bank, Bands.zeros(kept).grids()));
        }
        bands = Collections.nCopies(count, shape);
    }

    @Override
    public List<Shape> bands() {
        return bands;
    }

    @Override
    public Shape range() {
        return range;
    }

    @Override
    public boolean isCoarse(int band) {
        return band == 0;
    }

    @Override
    public void apply(Bands z, Grid out) {
        merge(z.grids(), 0, out);
    }

    @Override
    public void applyAdjoint(Grid x, Bands out) {
        split(x, 0, out.grids());
    }

    void split(Grid x, int depth, List<Grid> out) {
        Pass pass = passes.get(depth);
        pass.bank.split(x, pass.axis, pass.outputs.isEmpty() ? out : pass.outputs, workers);
        for (int k = 0; k < pass.outputs.size(); k++) {
            split(pass.outputs.get(k), depth + 1, share(out, k, pass));
        }
    }

    void merge(List<Grid> z, int depth, Grid out) {
        Pass pass = passes.get(depth);
        for (int k = 0; k < pass.outputs.size(); k++) {
            merge(share(z, k, pass), depth + 1, pass.outputs.get(k));
        }
        pass.bank.merge(pass.outputs.isEmpty() ? z : pass.outputs, pass.axis, out, workers);
    }

    private static List<Grid> share(List<Grid> all, int filter, Pass pass) {
        int each = all.size() / pass.bank.size();
        return all.subList(filter * each, (filter + 1) * each);
    }
}
