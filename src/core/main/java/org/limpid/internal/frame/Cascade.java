package org.limpid.internal.frame;

import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import org.limpid.internal.grid.Bands;
import org.limpid.internal.grid.Grid;
import org.limpid.internal.grid.Shape;

/** Levels of which each splits the first band of the one before. The bands run from fine to coarse. */
final class Cascade implements TightFrame {
    private final List<Separable> levels;

    /** The first band of each level but the last. */
    private final List<Grid> means = new ArrayList<>();

    private final List<Shape> bands = new ArrayList<>();
    private final int[] firstBand;

    Cascade(List<Separable> levels) {
        this.levels = List.copyOf(levels);
        firstBand = new int[levels.size() + 1];
        for (int level = 0; level < levels.size(); level++) {
            List<Shape> own = levels.get(level).bands();
            bands.addAll(own.subList(1, own.size()));
            firstBand[level + 1] = bands.size();
            if (level < levels.size() - 1) {
                means.add(new Grid(own.get(0)));
            } else {
                bands.add(own.get(0));
            }
        }
    }

    @Override
    public List<Shape> bands() {
        return Collections.unmodifiableList(bands);
    }

    @Override
    public Shape range() {
        return levels.get(0).range();
    }

    @Override
    public boolean isCoarse(int band) {
        return band == bands.size() - 1;
    }

    @Override
    public void apply(Bands z, Grid out) {
        for (int level = levels.size() - 1; level >= 0; level--) {
            levels.get(level).merge(outputs(z, level), 0, level == 0 ? out : means.get(level - 1));
        }
    }

    @Override
    public void applyAdjoint(Grid x, Bands out) {
        for (int level = 0; level < levels.size(); level++) {
            levels.get(level).split(level == 0 ? x : means.get(level - 1), 0, outputs(out, level));
        }
    }

    private List<Grid> outputs(Bands z, int level) {
        List<Grid> outputs = new ArrayList<>(z.grids().subList(firstBand[level], firstBand[level + 1]));
        outputs.add(0, level < means.size() ? means.get(level) : z.band(z.size() - 1));
        return outputs;
    }
}
