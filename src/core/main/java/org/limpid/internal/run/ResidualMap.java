package org.limpid.internal.run;

import java.io.Serializable;
import java.util.List;
import org.limpid.internal.grid.Grid;
import org.limpid.internal.grid.Region;
import org.limpid.internal.grid.Shape;

/**
 * Where a result fails to explain its image: the squared residuals in units of the noise, summed along z and over square cells.
 *
 * @param cell the side of a cell, in pixels
 * @param place the cells that it covers, among those of the whole image
 */
public record ResidualMap(int cell, Region place, Grid squares, Grid counts) implements Serializable {
    private static final int MOST_CELLS = 256;
    /** A cell of fewer voxels would show the noise rather than the fit. */
    private static final int FEWEST_VOXELS = 16;

    /** An empty one for a region of an image. */
    public static ResidualMap of(Region region, Shape whole) {
        int cell = (int) Math.ceil(Math.max(
                (double) Math.max(whole.nx(), whole.ny()) / MOST_CELLS,
                Math.sqrt((double) FEWEST_VOXELS / whole.nz())));
        Shape size = region.size();
        return empty(cell, Region.between(new int[] {region.x() / cell, region.y() / cell, 0}, new int[] {
            (region.x() + size.nx() - 1) / cell + 1, (region.y() + size.ny() - 1) / cell + 1, 1
        }));
    }

    private static ResidualMap empty(int cell, Region place) {
        return new ResidualMap(cell, place, new Grid(place.size()), new Grid(place.size()));
    }

    /** Takes a pixel's place in the whole image. */
    public void add(int x, int y, double square) {
        squares.row(y / cell - place.y())[x / cell - place.x()] += (float) square;
        counts.row(y / cell - place.y())[x / cell - place.x()]++;
    }

    /** Together with that of another tile. */
    ResidualMap plus(ResidualMap other) {
        int[] from = new int[Shape.AXES];
        int[] to = new int[Shape.AXES];
        for (int axis = 0; axis < Shape.AXES; axis++) {
            from[axis] = Math.min(place.corner()[axis], other.place.corner()[axis]);
            to[axis] = Math.max(
                    place.corner()[axis] + place.size().size(axis),
                    other.place.corner()[axis] + other.place.size().size(axis));
        }
        ResidualMap both = empty(cell, Region.between(from, to));
        for (ResidualMap part : List.of(this, other)) {
            Region inner = part.place.within(both.place);
            for (int y = 0; y < inner.size().ny(); y++) {
                for (int x = 0; x < inner.size().nx(); x++) {
                    both.squares.row(inner.y() + y)[inner.x() + x] +=
                            part.squares.row(y)[x];
                    both.counts.row(inner.y() + y)[inner.x() + x] += part.counts.row(y)[x];
                }
            }
        }
        return both;
    }

    /** The root mean square of each cell: about 1 where only noise is left, and NaN where no pixel was fitted. */
    public Grid values() {
        return Grid.of(place.size(), (x, y, z) -> Math.sqrt(squares.get(x, y, 0) / counts.get(x, y, 0)));
    }

    /** The same over all cells. */
    public double overall() {
        return Math.sqrt(squares.sum() / counts.sum());
    }
}
