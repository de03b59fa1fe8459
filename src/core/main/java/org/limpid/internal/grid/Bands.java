package org.limpid.internal.grid;

import java.util.List;
import java.util.function.IntToDoubleFunction;
import java.util.stream.IntStream;

/** A vector that is made of grids of any sizes, as the coefficients of a frame are. Its rows are numbered through. */
public final class Bands {
    private final List<Grid> grids;
    private final float[][] rows;

    /** Shares the grids. */
    public Bands(List<Grid> grids) {
        this.grids = List.copyOf(grids);
        rows = grids.stream()
                .flatMap(grid -> IntStream.range(0, grid.shape().rows()).mapToObj(grid::row))
                .toArray(float[][]::new);
    }

    public static Bands zeros(List<Shape> shapes) {
        return new Bands(shapes.stream().map(Grid::new).toList());
    }

    /** One value for each band, at the memory of one row each. They must not be written to. */
    public static Bands constants(List<Shape> shapes, IntToDoubleFunction value) {
        return new Bands(IntStream.range(0, shapes.size())
                .mapToObj(band -> Grid.constant(shapes.get(band), value.applyAsDouble(band)))
                .toList());
    }

    public int size() {
        return grids.size();
    }

    public Grid band(int index) {
        return grids.get(index);
    }

    public List<Grid> grids() {
        return grids;
    }

    public List<Shape> shapes() {
        return grids.stream().map(Grid::shape).toList();
    }

    public int rows() {
        return rows.length;
    }

    public float[] row(int index) {
        return rows[index];
    }

    /** Visits every row. Its temporaries are as long as the longest, so a kernel must take its length from the band. */
    public Sweep sweep(Workers workers, int mostSums) {
        int longest = grids.stream().mapToInt(grid -> grid.shape().nx()).max().orElseThrow();
        return new Sweep(new Shape(longest, rows.length, 1), workers, mostSums);
    }
}
