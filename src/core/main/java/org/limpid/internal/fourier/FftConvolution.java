package org.limpid.internal.fourier;

import java.util.Arrays;
import org.limpid.internal.grid.Grid;
import org.limpid.internal.grid.Workers;

/**
 * Convolution with a kernel, and its adjoint, by real-to-complex transforms across rows. A call allocates
 * nothing, and passes over memory three times:
 *
 * <ol>
 *   <li>each plane is loaded and transformed along y, in strips;
 *   <li>each slab of a few y frequencies is transformed along z, transposed, transformed along x, multiplied by the
 *       kernel's spectrum and brought back, all while it is in cache;
 *   <li>each plane is transformed back along y and stored.
 * </ol>
 *
 * <p>An axis is extended just before its own transform and cropped just after its inverse, so the earlier transforms
 * never see its padding. One instance serves one caller at a time.
 */
public final class FftConvolution {
    /** Starting a vector loop costs as much as 100 columns, so long rows beat a working set that fits the cache. */
    private static final int COLUMNS = 512;

    /** Rows are cut no shorter than this for the sake of more threads. */
    private static final int FEWEST_COLUMNS = 64;

    private static final int[] ORIGIN = {0, 0, 0};

    private final Ring alongX;
    private final Ring alongY;
    private final Ring alongZ;
    private final Workers workers;
    private final Strip[] strips;
    private final Slab[] slabs;
    private final ComplexLine[] transposed;
    private final Workers.Task loadTask = (index, worker) -> load(index);
    private final Workers.Task filterTask = this::filter;
    private final Workers.Task storeTask = (index, worker) -> store(index);

    private Grid source;
    private Grid target;
    private int[] sourceCorner;
    private int[] targetCorner;
    private boolean adjoint;

    /** Prepares a convolution whose rings, along x, y and z, have sizes from {@link Sizes}. */
    public FftConvolution(Grid kernel, Ring[] rings, Workers workers) {
        this(rings, workers);
        transformKernel(kernel);
    }

    /** The same, for kernels that are yet to be {@linkplain #setKernel set}. */
    public FftConvolution(Ring[] rings, Workers workers) {
        this.workers = workers;
        alongX = rings[0];
        alongY = rings[1];
        alongZ = rings[2];
        int nx = alongX.size();
        int nz = alongZ.size();
        RealFft fftY = new RealFft(alongY.size());
        RowFft fftZ = new RowFft(nz);
        RowFft fftX = new RowFft(nx);

        int[] edges = cut(nx, parts(nx, nz >= workers.threads() ? 1 : workers.threads()));
        strips = new Strip[edges.length - 1];
        Arrays.setAll(strips, s -> new Strip(edges[s], edges[s + 1] - edges[s], fftY, fftZ));

        int frequencies = fftY.frequencies();
        int[] bounds = cut(frequencies, Math.min(frequencies, parts(frequencies * nz, workers.threads())));
        slabs = new Slab[bounds.length - 1];
        Arrays.setAll(slabs, s -> new Slab(strips, bounds[s], bounds[s + 1], nx));
        int inSlab = (frequencies + slabs.length - 1) / slabs.length;
        transposed = new ComplexLine[workers.threads()];
        Arrays.setAll(transposed, worker -> ComplexLine.allocate(fftX, nx, inSlab * nz));
    }

    /**
     * Replaces the kernel, for about half the cost of a convolution. The layout has rings of this convolution's sizes,
     * and its position p holds tap p, so that a kernel can be an image with its extension.
     */
    public void setKernel(Grid samples, Ring[] layout) {
        int[] columns = alongX.arrange(layout[0]);
        int[] rows = alongY.arrange(layout[1]);
        int[] planes = alongZ.arrange(layout[2]);
        float scale = kernelScale();
        workers.run(planes.length * strips.length, (index, worker) -> {
            Strip strip = strips[index % strips.length];
            int z = index / strips.length;
            int width = strip.columns(columns.length);
            for (int y = 0; y < rows.length; y++) {
                float[] row = strip.loaded[z].in[y];
                if (rows[y] == Ring.NONE || planes[z] == Ring.NONE) {
                    Arrays.fill(row, 0, width, 0);
                    continue;
                }
                float[] from = samples.row(rows[y], planes[z]);
                for (int x = 0; x < width; x++) {
                    int column = columns[strip.first + x];
                    row[x] = column == Ring.NONE ? 0 : scale * from[column];
                }
            }
            strip.loaded[z].forward(width);
        });
        workers.run(slabs.length, (index, worker) -> slabs[index].keepAsKernel(transposed[worker]));
    }

    public void apply(Grid input, Grid output) {
        apply(input, ORIGIN, output);
    }

    /** Takes the box of the input that begins at a corner. */
    public void apply(Grid input, int[] corner, Grid output) {
        sourceCorner = corner;
        targetCorner = ORIGIN;
        run(input, output, false);
    }

    public void applyAdjoint(Grid input, Grid output) {
        applyAdjoint(input, output, ORIGIN);
    }

    /** Writes the box of the output that begins at a corner. */
    public void applyAdjoint(Grid input, Grid output, int[] corner) {
        sourceCorner = ORIGIN;
        targetCorner = corner;
        run(input, output, true);
    }

    private void run(Grid input, Grid output, boolean transpose) {
        source = input;
        target = output;
        adjoint = transpose;
        workers.run(alongZ.read(adjoint) * strips.length, loadTask);
        workers.run(slabs.length, filterTask);
        workers.run(alongZ.written(adjoint) * strips.length, storeTask);
        source = null;
        target = null;
    }

    private void load(int index) {
        Strip strip = strips[index % strips.length];
        int z = index / strips.length;
        int columns = strip.columns(alongX.read(adjoint));
        RealFft.Line plane = strip.loaded[z];
        if (columns > 0) {
            for (int y = 0; y < alongY.read(adjoint); y++) {
                float[] row = source.row(sourceCorner[1] + y, sourceCorner[2] + z);
                System.arraycopy(row, sourceCorner[0] + strip.first, plane.in[y], 0, columns);
            }
            alongY.extend(plane.in, adjoint, columns);
            plane.forward(columns);
        }
    }

    private void filter(int index, int worker) {
        slabs[index].filter(alongX, alongZ, adjoint, transposed[worker]);
    }

    private void store(int index) {
        Strip strip = strips[index % strips.length];
        int z = index / strips.length;
        int columns = strip.columns(alongX.written(adjoint));
        RealFft.Line plane = strip.finished[z];
        if (columns > 0) {
            plane.inverse(columns);
            if (adjoint) {
                alongY.fold(plane.out, columns);
            }
            for (int y = 0; y < alongY.written(adjoint); y++) {
                float[] row = target.row(targetCorner[1] + y, targetCorner[2] + z);
                System.arraycopy(plane.out[y], 0, row, targetCorner[0] + strip.first, columns);
            }
        }
    }

    /** Wraps the kernel onto the work rows, which are still zero, and has the slabs keep its spectrum. */
    private void transformKernel(Grid kernel) {
        int nx = alongX.size();
        float scale = kernelScale();
        for (Strip strip : strips) {
            for (int r = 0; r < kernel.shape().rows(); r++) {
                int ny = kernel.shape().ny();
                float[] row = strip.loaded[alongZ.shift(r / ny)].in[alongY.shift(r % ny)];
                for (int x = 0; x < kernel.shape().nx(); x++) {
                    int column = alongX.shift(x) - strip.first;
                    if (column >= 0 && column < strip.columns(nx)) {
                        row[column] += scale * kernel.row(r)[x];
                    }
                }
            }
            workers.run(alongZ.size(), (z, worker) -> strip.loaded[z].forward(strip.columns(nx)));
        }
        workers.run(slabs.length, (index, worker) -> slabs[index].keepAsKernel(transposed[worker]));
    }

    /** The transforms are unscaled, and each forward real transform doubles. */
    private float kernelScale() {
        return (float) (0.25 / alongX.size() / alongY.size() / alongZ.size());
    }

    /** Into how many parts to cut a number of columns, so that the threads get equal shares. */
    private static int parts(int columns, int threads) {
        int rounds = (columns + COLUMNS * threads - 1) / (COLUMNS * threads);
        return Math.max(1, Math.min(rounds * threads, columns / FEWEST_COLUMNS));
    }

    /** The edges of equal parts of a length. */
    private static int[] cut(int length, int parts) {
        int[] edges = new int[parts + 1];
        Arrays.setAll(edges, i -> (int) ((long) length * i / parts));
        return edges;
    }
}
