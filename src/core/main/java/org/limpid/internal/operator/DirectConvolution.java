package org.limpid.internal.operator;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import org.limpid.internal.fourier.Ring;
import org.limpid.internal.grid.Grid;
import org.limpid.internal.grid.Rows;
import org.limpid.internal.grid.Shape;
import org.limpid.internal.grid.Workers;

/** Convolution with a small kernel, or its adjoint, as a weighted sum of shifted rows. A call allocates nothing. */
final class DirectConvolution {
    private static final int ROWS_IN_TASK = 16;

    private final Grid kernel;
    private final Workers workers;
    /** For each index written along y, the pairs of a tap and the index that it reads; likewise along z. */
    private final Link[][] linksY;

    private final Link[][] linksZ;
    /** For each tap along x, the stretches that it copies. */
    private final Run[][] runs;

    private final float[][] shifted;
    private final Workers.Task task = this::rows;
    private Grid source;
    private Grid target;

    private record Link(int tap, int read) {}

    private record Run(int read, int written, int length) {}

    DirectConvolution(Grid kernel, Ring[] rings, boolean adjoint, Workers workers) {
        this.kernel = kernel;
        this.workers = workers;
        linksY = links(rings[1], kernel.shape().ny(), adjoint);
        linksZ = links(rings[2], kernel.shape().nz(), adjoint);
        runs = new Run[kernel.shape().nx()][];
        Arrays.setAll(runs, tap -> runs(rings[0], tap, adjoint));
        shifted = new float[workers.threads()][adjoint ? rings[0].inputs() : rings[0].outputs()];
    }

    void apply(Grid input, Grid output) {
        source = input;
        target = output;
        workers.run((output.shape().rows() + ROWS_IN_TASK - 1) / ROWS_IN_TASK, task);
        source = null;
        target = null;
    }

    private void rows(int index, int worker) {
        Shape shape = target.shape();
        for (int r = index * ROWS_IN_TASK; r < Math.min(shape.rows(), (index + 1) * ROWS_IN_TASK); r++) {
            float[] out = target.row(r);
            Arrays.fill(out, 0);
            for (Link z : linksZ[r / shape.ny()]) {
                for (Link y : linksY[r % shape.ny()]) {
                    addRow(out, source.row(y.read, z.read), kernel.row(y.tap, z.tap), shifted[worker]);
                }
            }
        }
    }

    /** Adds the convolution of one row. A tap's longest run is vectorised; the others lie at the edges and are short. */
    private void addRow(float[] out, float[] in, float[] taps, float[] temp) {
        for (int tap = 0; tap < taps.length; tap++) {
            for (int i = 0; i < runs[tap].length; i++) {
                Run run = runs[tap][i];
                if (2 * run.length > out.length) {
                    Arrays.fill(temp, 0, run.written, 0);
                    System.arraycopy(in, run.read, temp, run.written, run.length);
                    Arrays.fill(temp, run.written + run.length, temp.length, 0);
                    Rows.combine(out, out, taps[tap], temp);
                } else {
                    for (int j = 0; j < run.length; j++) {
                        out[run.written + j] += taps[tap] * in[run.read + j];
                    }
                }
            }
        }
    }

    private static Link[][] links(Ring ring, int taps, boolean adjoint) {
        Link[][] links = new Link[adjoint ? ring.inputs() : ring.outputs()][0];
        for (int tap = 0; tap < taps; tap++) {
            for (Run run : runs(ring, tap, adjoint)) {
                for (int j = 0; j < run.length; j++) {
                    Link[] known = links[run.written + j];
                    links[run.written + j] = Arrays.copyOf(known, known.length + 1);
                    links[run.written + j][known.length] = new Link(tap, run.read + j);
                }
            }
        }
        return links;
    }

    private static Run[] runs(Ring ring, int tap, boolean adjoint) {
        List<Run> runs = new ArrayList<>();
        int shift = ring.shift(tap);
        for (int output = 0; output < ring.outputs(); ) {
            int input = ring.source(output - shift);
            int length = 1;
            if (input != Ring.NONE) {
                while (output + length < ring.outputs() && ring.source(output + length - shift) == input + length) {
                    length++;
                }
                runs.add(adjoint ? new Run(output, input, length) : new Run(input, output, length));
            }
            output += length;
        }
        return runs.toArray(Run[]::new);
    }
}
