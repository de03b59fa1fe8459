package org.limpid.internal.frame;

import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.limpid.internal.grid.Grid;
import org.limpid.internal.grid.Shape;
import org.limpid.internal.grid.Workers;

/** Gaussian smoothing that wraps around the edges, for grids of any sizes. */
public final class Smoother {
    private static final double REACH = 2.3;

    private final FilterBank across;
    private final FilterBank deep;
    private final Workers workers;
    private final Map<Shape, Grid> spares = new HashMap<>();

    /** Takes the standard deviation along x and y, and that along z, in samples. */
    public Smoother(double lateral, double axial, Workers workers) {
        across = gaussian(lateral);
        deep = gaussian(axial);
        this.workers = workers;
    }

    private static FilterBank gaussian(double sigma) {
        int reach = (int) (REACH * sigma + 0.5);
        double[] taps = new double[2 * reach + 1];
        Arrays.setAll(taps, t -> StrictMath.exp(-0.5 * (t - reach) * (t - reach) / (sigma * sigma)));
        return new FilterBank(new double[][] {taps}, 1 / Arrays.stream(taps).sum(), 1, 1);
    }

    /** The output may be the input. */
    public void smooth(Grid in, Grid out) {
        Grid spare = spares.computeIfAbsent(in.shape(), Grid::new);
        if (in.shape().nz() > 1) {
            deep.split(in, 2, List.of(spare), workers);
            across.split(spare, 1, List.of(out), workers);
            // Along x, a row is copied before it is overwritten.
            across.split(out, 0, List.of(out), workers);
        } else {
            across.split(in, 0, List.of(spare), workers);
            across.split(spare, 1, List.of(out), workers);
        }
    }
}
