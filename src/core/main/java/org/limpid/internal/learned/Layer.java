package org.limpid.internal.learned;

import java.nio.ByteBuffer;
import org.limpid.internal.grid.Rows;
import org.limpid.internal.grid.Workers;

/** A bank of square filters, each of which takes in all planes, with zeros beyond their edges. */
final class Layer {
    /** The pixels that are filtered at once: enough for vector loops to pay, and few enough for the first cache. */
    private static final int STRETCH = 1024;

    /** The taps of a vector loop. The JIT leaves a loop of many more scalar. */
    private static final int TAPS = 3;

    /** The taps whose pixels stay in the cache while all filters pass over them. */
    private static final int HELD = 3 * TAPS;

    private final int inputs;
    private final int side;

    /** For each filter, by plane, row and column, and then zeros. */
    private final float[][] weights;

    /** Reads the next layer of a file, whose format network.py states. */
    Layer(ByteBuffer file) {
        int outputs = file.getInt();
        inputs = file.getInt();
        side = file.getInt();
        weights = new float[outputs][taps() + HELD];
        for (float[] filter : weights) {
            float unit = file.getFloat();
            for (int tap = 0; tap < taps(); tap++) {
                filter[tap] = unit * file.get();
            }
        }
    }

    private int taps() {
        return inputs * side * side;
    }

    Features apply(Features in, Workers workers) {
        Features out = new Features(weights.length, in.width, in.height);
        add(in, out, workers);
        return out;
    }

    void add(Features in, Features out, Workers workers) {
        int rows = Math.min(in.height, Math.max(1, STRETCH / in.stride()));
        workers.run(
                (in.height + rows - 1) / rows,
                (part, worker) -> add(in, out, part * rows, Math.min(rows, in.height - part * rows)));
    }

    private void add(Features in, Features out, int top, int rows) {
        int length = rows * in.stride() - 1;
        float[][] sums = new float[weights.length][length];
        float[][] shifted = new float[HELD][length];
        for (int first = 0; first < taps(); first += HELD) {
            int held = Math.min(HELD, taps() - first);
            for (int tap = first; tap < first + held; tap++) {
                int from = in.start(top + tap / side % side - side / 2) + tap % side - side / 2;
                System.arraycopy(in.planes[tap / (side * side)], from, shifted[tap - first], 0, length);
            }
            for (int filter = 0; filter < sums.length; filter++) {
                float[] w = weights[filter];
                for (int t = 0; t < held; t += TAPS) {
                    int at = first + t;
                    Rows.addMix(sums[filter], w[at], shifted[t], w[at + 1], shifted[t + 1], w[at + 2], shifted[t + 2]);
                }
            }
        }
        for (int filter = 0; filter < sums.length; filter++) {
            System.arraycopy(out.planes[filter], out.start(top), shifted[0], 0, length);
            Rows.add(sums[filter], shifted[0]);
            for (int y = 0; y < rows; y++) {
                System.arraycopy(sums[filter], y * in.stride(), out.planes[filter], out.start(top + y), in.width);
            }
        }
    }
}
