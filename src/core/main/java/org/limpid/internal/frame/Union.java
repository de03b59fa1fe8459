package org.limpid.internal.frame;

import java.util.ArrayList;
import java.util.List;
import java.util.stream.IntStream;
import org.limpid.internal.grid.Bands;
import org.limpid.internal.grid.Grid;
import org.limpid.internal.grid.Rows;
import org.limpid.internal.grid.Shape;
import org.limpid.internal.grid.Sweep;
import org.limpid.internal.grid.Workers;

/** Several frames side by side, each divided by the root of their number, so that the whole is tight. */
public final class Union implements TightFrame {
    private final List<TightFrame> parts;
    private final List<Shape> bands;
    private final List<Boolean> coarse = new ArrayList<>();
    private final float factor;
    private final Grid between;
    private final Sweep sweep;

    private Union(List<TightFrame> parts, Workers workers) {
        this.parts = List.copyOf(parts);
        bands = parts.stream().flatMap(part -> part.bands().stream()).toList();
        parts.forEach(part -> IntStream.range(0, part.bands().size()).forEach(band -> coarse.add(part.isCoarse(band))));
        factor = (float) Math.sqrt(1.0 / parts.size());
        between = new Grid(range());
        sweep = new Sweep(range(), workers);
    }

    /** The frames must have one range. */
    public static TightFrame of(List<TightFrame> parts, Workers workers) {
        return parts.size() == 1 ? parts.get(0) : new Union(parts, workers);
    }

    @Override
    public List<TightFrame> parts() {
        return parts;
    }

    @Override
    public List<Shape> bands() {
        return bands;
    }

    @Override
    public Shape range() {
        return parts.get(0).range();
    }

    @Override
    public boolean isCoarse(int band) {
        return coarse.get(band);
    }

    @Override
    public void apply(Bands z, Grid out) {
        out.fill(0);
        for (int i = 0; i < parts.size(); i++) {
            parts.get(i).apply(share(z, i), between);
            sweep.each((row, lane) -> Rows.combine(out.row(row), out.row(row), factor, between.row(row)));
        }
    }

    @Override
    public void applyAdjoint(Grid x, Bands out) {
        sweep.each((row, lane) -> Rows.scale(between.row(row), factor, x.row(row)));
        for (int i = 0; i < parts.size(); i++) {
            parts.get(i).applyAdjoint(between, share(out, i));
        }
    }

    private Bands share(Bands z, int part) {
        int first = parts.subList(0, part).stream()
                .mapToInt(before -> before.bands().size())
                .sum();
        return new Bands(
                z.grids().subList(first, first + parts.get(part).bands().size()));
    }
}
