package org.limpid.internal.fourier;

import java.util.Arrays;
import org.limpid.internal.grid.Grid;
import org.limpid.internal.grid.Workers;

/**
 * Convolution with a fixed kernel, and its adjoint, by real-to-complex transforms across rows. A call allocates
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
    /** Columns in a strip of a plane: enough to pay for starting a vector loop. */
    private static final int STRIP = Integer.getInteger("strip", 256);

    /** The same for a transposed slab, which has to share the cache with its source. */
    private static final int SLAB_COLUMNS = Integer.getInteger("slab", 192);

    private final Ring alongX;
    private final Ring alongY;
    private final Ring alongZ;
    private final Workers workers;
    private final RealFft.Line[] loadedPlanes;
    private final RealFft.Line[] finishedPlanes;
    private final Slab[] slabs;
    private final ComplexLine[] transposed;
    private final Workers.Task loadTask = (index, worker) -> load(index);
    private final Workers.Task filterTask = this::filter;
    private final Workers.Task storeTask = (index, worker) -> store(index);

    private Grid source;
    private Grid target;
    private boolean adjoint;

    /** Some y frequencies: their lines along z, the rows of all those lines, and the kernel's part, transposed. */
    private static final class Slab {
        private final ComplexLine[] lines;
        private final float[][] re;
        private final float[][] im;
        private final float[][] kernelRe;
        private final float[][] kernelIm;

        Slab(ComplexLine[] lines, int nx) {
            this.lines = lines;
            re = Arrays.stream(lines).flatMap(l -> Arrays.stream(l.spectrumRe)).toArray(float[][]::new);
            im = Arrays.stream(lines).flatMap(l -> Arrays.stream(l.spectrumIm)).toArray(float[][]::new);
            kernelRe = new float[nx][];
            kernelIm = new float[nx][];
            allocate(kernelRe, kernelIm, re.length);
        }
    }

    /** Prepares a convolution whose rings, along x, y and z, have sizes from {@link Sizes}. */
    public FftConvolution(Grid kernel, Ring[] rings, Workers workers) {
        this.workers = workers;
        alongX = rings[0];
        alongY = rings[1];
        alongZ = rings[2];
        int nx = alongX.size();
        int nz = alongZ.size();
        RealFft fftY = new RealFft(alongY.size());
        RowFft fftZ = new RowFft(nz);
        int frequencies = fftY.frequencies();

        loadedPlanes = new RealFft.Line[nz];
        for (int z = 0; z < nz; z++) {
            float[][] re = new float[frequencies][];
            float[][] im = new float[frequencies][];
            allocate(re, im, nx);
            loadedPlanes[z] = fftY.new Line(re, im);
        }
        finishedPlanes = new RealFft.Line[nz];
        Arrays.setAll(finishedPlanes, z -> loadedPlanes[fftZ.position(fftZ.position(z))]);

        ComplexLine[] lines = new ComplexLine[frequencies];
        Arrays.setAll(lines, k -> lineAlongZ(fftZ, k));
        int linesInSlab = Math.min(frequencies, (SLAB_COLUMNS + nz - 1) / nz);
        slabs = new Slab[(frequencies + linesInSlab - 1) / linesInSlab];
        Arrays.setAll(slabs, s -> new Slab(Arrays.copyOfRange(lines, part(frequencies, s, slabs.length), part(frequencies, s + 1, slabs.length)), nx));

        RowFft fftX = new RowFft(nx);
        transposed = new ComplexLine[workers.threads()];
        for (int worker = 0; worker < transposed.length; worker++) {
            float[][] re = new float[nx][];
            float[][] im = new float[nx][];
            allocate(re, im, linesInSlab * nz);
            transposed[worker] = new ComplexLine(fftX, re, im);
        }
        transformKernel(kernel, fftZ, fftX);
    }

    public void apply(Grid input, Grid output) {
        run(input, output, false);
    }

    public void applyAdjoint(Grid input, Grid output) {
        run(input, output, true);
    }

    private void run(Grid input, Grid output, boolean transpose) {
        source = input;
        target = output;
        adjoint = transpose;
        workers.run(alongZ.read(adjoint) * strips(alongX.read(adjoint)), loadTask);
        workers.run(slabs.length, filterTask);
        workers.run(alongZ.written(adjoint) * strips(alongX.written(adjoint)), storeTask);
        source = null;
        target = null;
    }

    private void load(int index) {
        int columns = alongX.read(adjoint);
        int strips = strips(columns);
        int z = index / strips;
        int from = part(columns, index % strips, strips);
        int to = part(columns, index % strips + 1, strips);
        RealFft.Line plane = loadedPlanes[z];
        for (int y = 0; y < alongY.read(adjoint); y++) {
            System.arraycopy(source.row(y, z), from, plane.in[y], from, to - from);
        }
        alongY.extend(plane.in, adjoint, from, to);
        plane.forward(from, to);
    }

    private void filter(int index, int worker) {
        Slab slab = slabs[index];
        ComplexLine line = transposed[worker];
        int rows = slab.re.length;
        int read = alongX.read(adjoint);
        int written = alongX.written(adjoint);
        for (ComplexLine depth : slab.lines) {
            depth.forward(alongZ, adjoint, read);
        }
        Transpose.copy(slab.re, line.inRe, rows, read);
        Transpose.copy(slab.im, line.inIm, rows, read);
        line.forward(alongX, adjoint, rows);
        // Swapping the parts of the data before and after a product conjugates the other factor.
        float[][] re = adjoint ? line.spectrumIm : line.spectrumRe;
        float[][] im = adjoint ? line.spectrumRe : line.spectrumIm;
        for (int k = 0; k < re.length; k++) {
            Butterflies.multiply(re[k], im[k], slab.kernelRe[k], slab.kernelIm[k], rows);
        }
        line.inverse(alongX, adjoint, rows);
        Transpose.copy(line.outRe, slab.re, written, rows);
        Transpose.copy(line.outIm, slab.im, written, rows);
        for (ComplexLine depth : slab.lines) {
            depth.inverse(alongZ, adjoint, written);
        }
    }

    private void store(int index) {
        int columns = alongX.written(adjoint);
        int strips = strips(columns);
        int z = index / strips;
        int from = part(columns, index % strips, strips);
        int to = part(columns, index % strips + 1, strips);
        RealFft.Line plane = finishedPlanes[z];
        plane.inverse(from, to);
        if (adjoint) {
            alongY.fold(plane.out, from, to);
        }
        for (int y = 0; y < alongY.written(adjoint); y++) {
            System.arraycopy(plane.out[y], from, target.row(y, z), from, to - from);
        }
    }

    /** Wraps the kernel onto the work rows, which are still zero, and keeps its spectrum. */
    private void transformKernel(Grid kernel, RowFft fftZ, RowFft fftX) {
        int nx = alongX.size();
        // The transforms are unscaled, and each forward real transform doubles.
        float scale = (float) (0.25 / nx / alongY.size() / alongZ.size());
        for (int z = 0; z < kernel.shape().nz(); z++) {
            for (int y = 0; y < kernel.shape().ny(); y++) {
                float[] row = loadedPlanes[alongZ.shift(z)].in[alongY.shift(y)];
                for (int x = 0; x < kernel.shape().nx(); x++) {
                    row[alongX.shift(x)] += scale * kernel.get(x, y, z);
                }
            }
        }
        workers.run(loadedPlanes.length, (z, worker) -> loadedPlanes[z].forward(0, nx));
        workers.run(slabs.length, (index, worker) -> {
            Slab slab = slabs[index];
            ComplexLine line = transposed[worker];
            int rows = slab.re.length;
            for (ComplexLine depth : slab.lines) {
                fftZ.transform(depth.inRe, depth.inIm, 0, nx);
            }
            Transpose.copy(slab.re, line.inRe, rows, nx);
            Transpose.copy(slab.im, line.inIm, rows, nx);
            fftX.transform(line.inRe, line.inIm, 0, rows);
            for (int k = 0; k < nx; k++) {
                System.arraycopy(line.spectrumRe[k], 0, slab.kernelRe[k], 0, rows);
                System.arraycopy(line.spectrumIm[k], 0, slab.kernelIm[k], 0, rows);
            }
        });
    }

    private ComplexLine lineAlongZ(RowFft fft, int frequency) {
        float[][] re = new float[loadedPlanes.length][];
        float[][] im = new float[loadedPlanes.length][];
        Arrays.setAll(re, z -> loadedPlanes[z].spectrumRe[frequency]);
        Arrays.setAll(im, z -> loadedPlanes[z].spectrumIm[frequency]);
        return new ComplexLine(fft, re, im);
    }

    private static int strips(int columns) {
        return Math.max(1, columns / STRIP);
    }

    /** Where part {@code index} of {@code parts} equal parts of a length begins. */
    private static int part(int length, int index, int parts) {
        return (int) ((long) length * index / parts);
    }

    /**
     * With its 16-byte header, each row takes a whole number of cache lines. Rows that lie together then share their
     * alignment, and the vector loops, which align one row, straddle no cache line in the others.
     */
    private static void allocate(float[][] re, float[][] im, int columns) {
        int padded = (columns + 3) / 16 * 16 + 12;
        for (int i = 0; i < re.length; i++) {
            re[i] = new float[padded];
            im[i] = new float[padded];
        }
    }
}
