package org.limpid.internal.operator;

import java.util.Arrays;
import org.limpid.internal.grid.Grid;
import org.limpid.internal.grid.Workers;

/** Maps each plane of a grid by one matrix along x and one along y. The pass along x is not vectorised, so it gets the fewer rows. */
final class PlaneMap {
    private final Banded alongX;
    private final Banded alongY;
    private final Workers workers;

    /** For each worker, the rows between the two passes. */
    private final float[][][] between;

    PlaneMap(Banded alongX, Banded alongY, Workers workers) {
        this.alongX = alongX;
        this.alongY = alongY;
        this.workers = workers;
        between = new float[workers.threads()][][];
        Arrays.setAll(
                between,
                worker -> shrinks() ? new float[1][alongX.columns()] : new float[alongY.columns()][alongX.rows()]);
    }

    PlaneMap transposed() {
        return new PlaneMap(alongX.transposed(), alongY.transposed(), workers);
    }

    /** Adds the result to the output. */
    void add(Grid input, Grid output) {
        workers.run(input.shape().nz(), (z, worker) -> {
            if (shrinks()) {
                shrink(input, output, z, between[worker][0]);
            } else {
                enlarge(input, output, z, between[worker]);
            }
        });
    }

    void apply(Grid input, Grid output) {
        output.fill(0);
        add(input, output);
    }

    /** Maps along z instead. */
    static void acrossPlanes(Banded alongZ, Grid input, Grid output, Workers workers) {
        workers.run(alongZ.rows(), (z, worker) -> {
            for (int row = 0; row < input.shape().ny(); row++) {
                int y = row;
                Arrays.fill(output.row(y, z), 0);
                alongZ.addAcross(z, plane -> input.row(y, plane), output.row(y, z));
            }
        });
    }

    private boolean shrinks() {
        return alongY.rows() < alongY.columns();
    }

    private void shrink(Grid input, Grid output, int z, float[] sum) {
        for (int y = 0; y < alongY.rows(); y++) {
            Arrays.fill(sum, 0);
            alongY.addAcross(y, row -> input.row(row, z), sum);
            alongX.addAlong(sum, output.row(y, z));
        }
    }

    private void enlarge(Grid input, Grid output, int z, float[][] wide) {
        for (int y = 0; y < wide.length; y++) {
            Arrays.fill(wide[y], 0);
            alongX.addAlong(input.row(y, z), wide[y]);
        }
        for (int y = 0; y < alongY.rows(); y++) {
            alongY.addAcross(y, row -> wide[row], output.row(y, z));
        }
    }
}
